// SPDX-License-Identifier: GPL-2.0
/* Every device on a bad cable, over serdev and over the line discipline, all at once. */
#include "harness.h"
#include "rig.h"

#define ROUNDS		2
#define LEAST_FAULTS	500	/* in each round */
#define HEAL_MS		"/sys/module/seroled/parameters/heal_ms"

/* Those that take seconds to get over a fault have fewer of them. */
static const struct {
	const char *label;
	int faults;		/* in each round, besides one loss of power */
	int gap_ms;
} cables[] = {
	{ "goldelox", 45, 400 },
	{ "goldelox-tty", 45, 400 },
	{ "goldelox-spe", 30, 400 },
	{ "drpc100", 60, 200 },
	{ "drpc100-tty", 60, 200 },
	{ "o5", 65, 100 },
	{ "o5-tty", 65, 100 },
	{ "wuxga", 65, 100 },
	{ "wuxga-tty", 65, 100 },
};

static struct rig rigs[ARRAY_SIZE(cables)];
static int this_round;

static long lasting_writes(const struct rig *rig)
{
	const struct device *device = &rig->device;

	if (rig->kind == DRPC100)
		return emu_get(device, "erases") + emu_get(device, "burns");
	return rig->kind == WUXGA ? 0 : emu_get(device, rig->kind == O5 ? "saves" : "card_writes");
}

/* The user goes on for the first half of the faults, and then leaves the device to itself. */
static bool weathers(struct rig *rig, const char *kind, int count, int seed)
{
	const struct device *device = &rig->device;
	long left = count;

	emu_ask(device, "set fault %s", kind);
	emu_set(device, "fault_seed", seed);
	emu_set(device, "faults_left", count);
	while (left) {
		if (2 * left > count)
			rig_set_target(rig, rig->target + 1);
		if (!WAIT_FOR((sleep_ms(500), emu_get(device, "faults_left") < left))) {
			warnx("%s has fallen silent", device->label);
			return false;
		}
		left = emu_get(device, "faults_left");
	}
	return WAIT_FOR(!emu_get(device, "fault_lasting")) && rig_comes_right(rig);
}

/*
 * Only a damaged command can write anything that lasts. Whether it does depends on how soon the
 * emulator answers, so the host's tests count those writes, on a modelled clock.
 */
static bool survives(int index)
{
	struct rig *rig = &rigs[index];
	long writes = lasting_writes(rig);
	int seed = 1 + index * ROUNDS + this_round, faults = cables[index].faults;

	emu_set(&rig->device, "fault_gap_ms", cables[index].gap_ms);
	if (rig->kind == O5)
		emu_set(&rig->device, "resync_ms", 20);

	if (!weathers(rig, "replies", faults / 3, seed))
		return false;
	if (lasting_writes(rig) != writes)
		errx(EXIT_FAILURE, "%s had its card, flash or settings written", rig->device.label);

	/* These faults may go unseen, and healing rows 0 and 1 would put the flash at risk. */
	rig->top_row = 2;
	return weathers(rig, "line", faults - faults / 3, seed) && weathers(rig, "power", 1, seed);
}

FIXTURE(cable) { };

FIXTURE_SETUP(cable)
{
	ASSERT_EQ(0, write_file(HEAL_MS, "60"));
	for (enum kind kind = 0; kind < KINDS; kind++)
		if (!find_path(format("/sys/bus/seroled/devices/ttyS%d", kind)))
			rig_attach(rigs, kind, format("/dev/ttyS%d", kind));
	for (int i = 0; i < ARRAY_SIZE(rigs); i++)
		rig_open(&rigs[i], cables[i].label);
}

/* A damaged command is a violation, but not the driver's. */
FIXTURE_TEARDOWN(cable)
{
	write_file(HEAL_MS, "0");
	for (int i = 0; i < ARRAY_SIZE(rigs); i++) {
		emu_set(&rigs[i].device, "faults_left", 0);
		rig_open(&rigs[i], cables[i].label);
		emu_ask(&rigs[i].device, "forgive");
	}
}

static long faults_so_far(void)
{
	long faults = 0;

	for (int i = 0; i < ARRAY_SIZE(rigs); i++)
		faults += emu_get(&rigs[i].device, "faults");
	return faults;
}

static void run_round(struct __test_metadata *_metadata, int round)
{
	long before = faults_so_far();

	this_round = round;
	EXPECT_EQ(0, in_parallel(ARRAY_SIZE(rigs), survives));
	TH_LOG("%ld faults so far", faults_so_far());
	EXPECT_GE(faults_so_far() - before, LEAST_FAULTS);
}

TEST_F_TIMEOUT(cable, every_device_comes_right_and_keeps_its_memory, LONG_CASE_S)
{
	run_round(_metadata, 0);
}

TEST_F_TIMEOUT(cable, every_device_does_so_with_other_seeds, LONG_CASE_S)
{
	run_round(_metadata, 1);
}

/* The kernel's limit is 10 lines in 5 s. */
TEST_F(cable, log_is_rate_limited)
{
	const struct device *panel = &rigs[1].device;
	long refused = emu_get(panel, "naks");
	int log = kernel_log_open(), lines;
	int64_t begun_ms = clock_ms();
	static struct picture speck;

	/* A small image and short slices, since the faults must come faster than the limit. */
	ASSERT_EQ(0, device_write(panel, "costs", "model"));
	picture_init(&speck, 160, 128, 0);
	for (int i = 0; i < 16; i++)
		speck.rgb[i] = rgb_from_565(4001 * i);
	emu_set(panel, "refuse", 'I');
	fbdev_show(panel, &speck);
	EXPECT_TRUE(WAIT_FOR(emu_get(panel, "naks") > refused + 60));
	emu_set(panel, "refuse", 0);

	lines = kernel_log_count(log, "ttyS0", "repainting");
	EXPECT_GT(lines, 0);
	EXPECT_LE(lines, 10 * (2 + (clock_ms() - begun_ms) / 5000));
	rig_set_target(&rigs[1], 1);
	EXPECT_TRUE(rig_comes_right(&rigs[1]));
}

TEST_HARNESS_MAIN

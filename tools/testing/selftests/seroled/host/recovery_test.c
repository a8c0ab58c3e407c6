// SPDX-License-Identifier: GPL-2.0
/*
 * Every driver after bursts of faults, which also hit its recovery. Time is modelled, so a seed
 * always gives the same run. SEEDS="FIRST LAST" chooses others, and TRACE=1 shows the line.
 */
#include <sys/param.h>
#include <sys/wait.h>

#include "harness.h"
#include "recovery/line.h"

#define FAULTS		"20"
#define GAP_MS		400
#define STEP_MS		500
/* The longest SGC image that a damaged header can announce takes most of this to fill. */
#define MAX_DOWN_S	180
/* Healing goes over a Goldelox's whole picture, perhaps after nearly all of it. */
#define MAX_WRONG_S	(MAX_DOWN_S + 2 * 64)
/* The driver has asked for a power cycle by then. */
#define PATIENCE_S	15

FIXTURE(cable) { };

FIXTURE_VARIANT(cable) {
	struct wiring wiring;
	int seeds;
	int gap_ms;		/* the longest between two faults, if not GAP_MS */
};

FIXTURE_VARIANT_ADD(cable, sgc) { { &goldelox_user }, 100 };
FIXTURE_VARIANT_ADD(cable, sgc_on_a_busy_host) { { &goldelox_user, .as_in_qemu = true }, 30 };
FIXTURE_VARIANT_ADD(cable, sgc_that_ignores_u) { { &goldelox_user, "locked_u=silent" }, 30 };
FIXTURE_VARIANT_ADD(cable, later_sgc_with_reset) {
	{ &goldelox_user, "firmware=later read_ack=1 locked_u=nak", .reset = true }, 10
};

/* A fault empties the cache, which takes a while to fill again. */
FIXTURE_VARIANT_ADD(cable, sgc_with_cache) { { &goldelox_cache_user }, 8, 40000 };

FIXTURE_VARIANT_ADD(cable, spe) {
	{ &goldelox_user, "protocol=spe size=96x64 startup_noise=1" }, 20
};

FIXTURE_VARIANT_ADD(cable, spe_with_reset) {
	{ &goldelox_user, "protocol=spe size=96x64 result_word=1", .reset = true }, 10
};

FIXTURE_VARIANT_ADD(cable, drpc100) { { &drpc100_user }, 300 };
FIXTURE_VARIANT_ADD(cable, drpc100_all_rows) { { &drpc100_all_rows_user }, 300 };
FIXTURE_VARIANT_ADD(cable, o5) { { &o5_user, "window_ms=0 resync_ms=20" }, 100 };
FIXTURE_VARIANT_ADD(cable, wuxga_a) { { &wuxga_user, "revision=a" }, 100 };
FIXTURE_VARIANT_ADD(cable, wuxga_b) { { &wuxga_user, "revision=b" }, 100 };

FIXTURE_SETUP(cable) { }
FIXTURE_TEARDOWN(cable) { }

static long last_ready_ms, last_present_ms;

/* Lets time pass, and cycles the power where the manual says that nothing else helps. */
static void step(const struct wiring *wiring, struct emu *emu)
{
	bool hopeless = !strcmp(wiring->user->model, "goldelox") && !wiring->reset &&
			(!strcmp(line_ask("protocol"), "spe") ||
			 !strcmp(line_ask("lock"), "wrong"));

	line_run(STEP_MS);
	if (line_is_ready())
		last_ready_ms = line_ms();
	if (!line_is_absent())
		last_present_ms = line_ms();
	if (hopeless && line_ms() - last_present_ms > PATIENCE_S * 1000) {
		emu_set_lines(emu, false, false);
		emu_power_on(emu);
		last_present_ms = line_ms();
	}
}

static bool too_long(unsigned int seed, const char *what, long since_ms, long limit_s)
{
	if (line_ms() - since_ms <= limit_s * 1000)
		return false;
	printf("# seed %u: %s for over %ld s\n", seed, what, limit_s);
	return true;
}

/* The user goes on until the last fault, and then leaves the device to itself. */
static bool comes_right(const struct wiring *wiring, struct emu *emu, unsigned int seed)
{
	unsigned int choices = seed;
	long last_fault_ms = line_ms();

	/* A loss of power frees a device, and so could hide a recovery that fails. */
	emu->noise.wanted = seed % 4 ? FAULT_LINE : FAULT_ANY;
	emu->noise.seed = seed;
	srandom(seed);
	emu_set(emu, "faults_left", FAULTS);
	while (emu->noise.left || emu->noise.lasting) {
		long struck = emu->noise.struck;

		line_set(rand_r(&choices));
		step(wiring, emu);
		if (emu->noise.struck > struck)
			last_fault_ms = line_ms();
		if (too_long(seed, "silent", last_fault_ms, MAX_DOWN_S))
			return false;
	}

	while (!line_is_ready() || !line_holds()) {
		step(wiring, emu);
		if (too_long(seed, "wrong", last_fault_ms, MAX_WRONG_S) ||
		    too_long(seed, "down", MAX(last_ready_ms, last_fault_ms), MAX_DOWN_S))
			return false;
	}
	return true;
}

static bool keeps_its_memory(const struct user *user, const struct emu *emu, unsigned int seed)
{
	if (!user->writes || !user->writes(emu))
		return true;
	printf("# seed %u: the card, the flash or the saved settings were written\n", seed);
	return false;
}

static struct emu *open_and_use(struct __test_metadata *_metadata, const struct wiring *wiring)
{
	struct emu *emu = line_open(wiring);

	line_run(20000);
	ASSERT_TRUE(line_is_ready());
	line_set(0);
	line_run(5000);
	ASSERT_TRUE(line_holds());
	return emu;
}

TEST_F_TIMEOUT(cable, comes_right_after_a_burst_of_faults, LONG_CASE_S)
{
	struct emu *emu = open_and_use(_metadata, &variant->wiring);
	int first = 1, last = variant->seeds, status;

	if (getenv("SEEDS"))
		ASSERT_EQ(2, sscanf(getenv("SEEDS"), "%d %d", &first, &last));

	emu->noise.gap_ms = variant->gap_ms ?: GAP_MS;
	/* Each seed starts from a copy of this state. */
	for (int seed = first; seed <= last; seed++) {
		fflush(stdout);
		if (!fork())
			exit(!comes_right(&variant->wiring, emu, seed) ||
			     !keeps_its_memory(variant->wiring.user, emu, seed));
		ASSERT_GT(wait(&status), 0);
		EXPECT_EQ(0, status);
	}
}

/* As after a damaged header: the panel refuses one byte, and takes six others for an image's. */
TEST(sgc_is_freed_from_an_image_larger_than_its_screen)
{
	struct emu *emu = open_and_use(_metadata, &(struct wiring){ &goldelox_user });

	emu_feed(emu, (uint8_t []){ 0xff }, 1);
	line_run(1);
	emu_feed(emu, (uint8_t []){ 'I', 0, 0, 255, 255, 16 }, 6);
	line_run(15000);
	ASSERT_TRUE(line_is_absent());
	line_run(MAX_DOWN_S * 1000 - 15000);
	EXPECT_TRUE(line_is_ready() && line_holds());
}

TEST(sgc_gets_more_filler_after_noise_has_answered_the_first)
{
	struct emu *emu = open_and_use(_metadata, &(struct wiring){ &goldelox_user });

	emu_feed(emu, (uint8_t []){ 'I', 0, 0, 160, 128, 16 }, 6);
	for (int ms = 0; ms < 15000 && line_get("pending") < 1000; ms++)
		line_run(1);
	ASSERT_GE(line_get("pending"), 1000);
	emu->noise.wanted = FAULT_BABBLE;
	emu_set(emu, "faults_left", "1");
	line_run(MAX_DOWN_S * 1000);
	EXPECT_EQ(1, emu->noise.struck);
	EXPECT_TRUE(line_is_ready() && line_holds());
}

/* Any byte but U could lock a panel that wakes to a wrong rate. */
TEST(sgc_that_has_gone_is_only_polled)
{
	struct emu *emu = open_and_use(_metadata, &(struct wiring){ &goldelox_user });
	long bytes;

	emu->connected = false;
	line_run(60000);
	bytes = emu->bytes_in;
	line_run(60000);
	EXPECT_LE(emu->bytes_in - bytes, 60);
	emu->connected = true;
	line_run(10000);
	EXPECT_TRUE(line_is_ready() && line_holds());
}

/* At its first rate, it could take fast filler for any command. */
TEST(spe_that_restarts_with_noise_gets_no_filler)
{
	const struct wiring wiring = { &goldelox_user, "protocol=spe startup_noise=1" };
	struct emu *emu = open_and_use(_metadata, &wiring);
	long bytes = emu->bytes_in;

	emu_set_lines(emu, true, true);
	emu_set_lines(emu, true, false);
	line_run(2500);
	ASSERT_FALSE(line_is_ready());
	EXPECT_LT(emu->bytes_in - bytes, 100);
	line_run(20000);
	EXPECT_TRUE(line_is_ready() && line_holds());
}

/* A plug that is pushed back in can make any byte, such as the code of a burn. */
TEST(drpc100_is_freed_from_a_burn_that_began_after_its_filler)
{
	struct emu *emu = open_and_use(_metadata, &(struct wiring){ &drpc100_user });

	emu->connected = false;
	line_run(30000);
	ASSERT_TRUE(line_is_absent());
	emu->connected = true;
	emu_feed(emu, (uint8_t []){ 0x05 }, 1);
	line_run(MAX_DOWN_S * 1000);
	EXPECT_TRUE(line_is_ready() && line_holds());
}

/* A save that ran before then would store the old value. */
TEST(o5_has_a_value_that_the_port_refused_before_any_request_runs)
{
	open_and_use(_metadata, &(struct wiring){ &o5_user, "window_ms=0" });
	line_break_port();
	line_set(1);
	ASSERT_EQ(0, line_sync());
	EXPECT_TRUE(line_holds());
}

TEST_HARNESS_MAIN

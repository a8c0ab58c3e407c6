// SPDX-License-Identifier: GPL-2.0
/*
 * No single fault turns what a driver sends unasked into a lasting write.
 *
 * The drivers' workers run on a modelled line. Before each command, a copy of the process loses,
 * doubles or flips each bit of each of its first bytes in turn, and then lets the driver recover.
 */
#include <sys/wait.h>

#include "harness.h"
#include "recovery/line.h"

/* Longer than any header. Damage to later bytes only changes data, or is like that to the last. */
#define FIRST_BYTES	11
#define STEP_MS		100
#define RECOVERY_MS	20000
/* For a driver that has noticed nothing to go on with its next commands */
#define AFTERMATH_MS	2500
#define SHOWN		5

static const struct user *user;
static struct emu *emu;
static long faults, harmful;
static size_t longest = FIRST_BYTES;
/* Only a copy has a fault. */
static bool is_copy;
static long writes_before, damaged_ms;

static void try_fault(size_t offset, int fault)
{
	int status;

	fflush(stdout);
	if (!fork()) {
		is_copy = true;
		writes_before = user->writes(emu);
		damaged_ms = line_ms();
		line_watch(NULL);
		line_damage(offset, fault);
		return;
	}
	wait(&status);
	faults++;
	if (status && harmful++ < SHOWN)
		printf("# a write at %ld ms, after fault %d in byte %zu\n", line_ms(), fault,
		       offset);
}

static void try_faults(const uint8_t *bytes, size_t len)
{
	/* SPE's peek, the only way to its size, is one bit from a poke. A reset undoes that. */
	bool peek = len == 4 && bytes[0] == 0xff && bytes[1] == 0xf6;

	for (size_t offset = 0; offset < len && !is_copy; offset++)
		for (int fault = 0; fault < LINE_FAULTS && !is_copy; fault++)
			if ((offset < longest || offset == len - 1) &&
			    !(peek && offset == 1 && fault == 1))
				try_fault(offset, fault);
}

/* A copy ends here, once the driver has recovered. */
static void end_copy(void)
{
	if (!is_copy)
		return;
	line_run(AFTERMATH_MS);
	while (line_ms() - damaged_ms < RECOVERY_MS && !line_is_ready())
		line_run(STEP_MS);
	_exit(user->writes(emu) != writes_before);
}

static void run_with_faults(long ms)
{
	line_watch(try_faults);
	for (long end_ms = line_ms() + ms; line_ms() < end_ms && !is_copy;)
		line_run(STEP_MS);
	end_copy();
	line_watch(NULL);
}

static void open_line(const struct wiring *wiring)
{
	user = wiring->user;
	emu = line_open(wiring);
}

FIXTURE(unasked) { };

FIXTURE_VARIANT(unasked) {
	struct wiring wiring;
	unsigned int screen;
	long idle_s;		/* enough for healing to go over all that it repeats */
};

FIXTURE_VARIANT_ADD(unasked, drpc100_text) { { &drpc100_unlucky_user }, 0, 20 };
FIXTURE_VARIANT_ADD(unasked, drpc100_some_degrees) { { &drpc100_unlucky_user }, 1, 120 };
FIXTURE_VARIANT_ADD(unasked, drpc100_only_degrees) { { &drpc100_unlucky_user }, 2, 260 };
FIXTURE_VARIANT_ADD(unasked, drpc100_page_5) { { &drpc100_unlucky_user }, 5, 5 };
FIXTURE_VARIANT_ADD(unasked, drpc100_page_264) { { &drpc100_unlucky_user }, 264, 5 };
FIXTURE_VARIANT_ADD(unasked, sgc_colours) { { &goldelox_unlucky_user, .as_in_qemu = true }, 0, 40 };
FIXTURE_VARIANT_ADD(unasked, sgc_coordinates) { { &goldelox_unlucky_user }, 1, 15 };

FIXTURE_VARIANT_ADD(unasked, spe_colours) {
	{ &goldelox_unlucky_user, "protocol=spe size=96x64", .as_in_qemu = true }, 0, 20
};

FIXTURE_VARIANT_ADD(unasked, o5) { { &o5_user, "window_ms=0" }, 0, 30 };

FIXTURE_VARIANT_ADD(unasked, o5_right_eye_alone) {
	{ &o5_user, "window_ms=0 eyes=right checksum=xor" }, 0, 5
};

FIXTURE_VARIANT_ADD(unasked, wuxga_a) { { &wuxga_unlucky_user, "revision=a" }, 0, 10 };
FIXTURE_VARIANT_ADD(unasked, wuxga_b) { { &wuxga_unlucky_user, "revision=b" }, 0, 10 };

FIXTURE_SETUP(unasked) { }
FIXTURE_TEARDOWN(unasked) { }

/* The first screen of each kind also has the search, and a Goldelox's self-check. */
TEST_F_TIMEOUT(unasked, nothing_becomes_a_write, LONG_CASE_S)
{
	open_line(&variant->wiring);
	if (!variant->screen)
		run_with_faults(7000);
	line_run(20000);
	ASSERT_TRUE(line_is_ready());
	line_set(variant->screen);
	line_run(60000);

	run_with_faults(1000 * variant->idle_s);
	printf("# %ld faults\n", faults);
	EXPECT_GT(faults, 0);
	EXPECT_EQ(0, harmful);
}

/* A whole repaint comes every 34 minutes. */
TEST(a_drpc100_never_repeats_its_first_two_rows)
{
	open_line(&(struct wiring){ &drpc100_unlucky_user });
	line_set(0);
	line_run(20000);
	emu_feed(emu, (uint8_t []){ 0x04, 1, 0, 1, '#' }, 5);
	emu->output_len = 0;
	line_run(2 * 3600 * 1000);
	EXPECT_NE(NULL, strstr(line_ask("text"), "#bcd"));
}

TEST(an_o5_that_never_answered_gets_nothing_after_the_search)
{
	long bytes;

	open_line(&(struct wiring){ &o5_user, "replies=0" });
	line_run(20000);
	bytes = emu->bytes_in;
	line_run(600000);
	EXPECT_EQ(bytes, emu->bytes_in);
}

static void send_with_faults(struct __test_metadata *_metadata, const void *bytes, size_t len)
{
	longest = len;
	line_watch(try_faults);
	goldelox_send_native(line_link(), bytes, len);
	end_copy();
	line_watch(NULL);
	EXPECT_GE(faults, len * LINE_FAULTS);
	EXPECT_EQ(0, harmful);
}

/* The adapter has been quick so far, and now holds each reply back for 16 ms. */
TEST(a_native_string_stays_text)
{
	static const char string[] = "s\x01\x01\x01\xff\xff@w@w@w@w@w@w @C $W";

	open_line(&(struct wiring){ &goldelox_unlucky_user });
	line_run(20000);
	emu->latency_ms = 16;
	emu->realtime = true;
	send_with_faults(_metadata, string, sizeof(string));
}

TEST(the_colours_of_a_native_spe_command_stay_colours)
{
	static const uint8_t replace[] = { 0xff, 0xbe, 0xff, 0xf3, 0xff, 0xf4 };
	static const uint8_t background[] = { 0xff, 0x6e, 0xff, 0xf3 };

	open_line(&(struct wiring){ &goldelox_unlucky_user, "protocol=spe" });
	line_run(20000);
	send_with_faults(_metadata, replace, sizeof(replace));
	send_with_faults(_metadata, background, sizeof(background));
}

TEST(a_native_spe_command_does_not_hang_revision_1_2)
{
	static const uint8_t pixel[] = { 0xff, 0xcb, 0, 0, 0, 0, 0x12, 0x34 };

	open_line(&(struct wiring){ &goldelox_unlucky_user, "protocol=spe spe_version=0x0102" });
	line_run(20000);
	line_damage(1, 7);
	goldelox_send_native(line_link(), pixel, sizeof(pixel));
	EXPECT_EQ(0, line_get("hung"));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Two panels at once, which read the manual differently. */
#include "harness.h"
#include "panel.h"

#define FILLS_IN_CHECK 4

static struct picture picture, other;

TEST(two_panels_each_show_their_own)
{
	struct device first, second;

	panel_open(&first, "panel");
	panel_open(&second, "second");
	EXPECT_EQ(57600, emu_get(&second, "host_baud"));
	for (int seed = 20; seed < 26; seed += 2) {
		draw_mixture(&picture, WIDTH, HEIGHT, seed);
		draw_mixture(&other, WIDTH, HEIGHT, seed + 1);
		fbdev_show(&first, &picture);
		EXPECT_EQ(0, panel_show(&second, &other));
		ASSERT_EQ(0, panel_sync(&first));
		EXPECT_EQ(0, screen_differences(&first, &picture));
	}
}

TEST(self_check_keeps_to_what_each_panel_does_right)
{
	struct device first, second;

	panel_open(&first, "panel");
	panel_open(&second, "second");
	EXPECT_STREQ("yes", panel_debug(&first, "self_check", "glyph"));
	EXPECT_STREQ("8", panel_debug(&first, "self_check", "line_octants"));
	EXPECT_STREQ("256", panel_debug(&first, "self_check", "image8_colours"));
	EXPECT_STREQ("no", panel_debug(&second, "self_check", "glyph"));
	EXPECT_STREQ("0", panel_debug(&second, "self_check", "line_octants"));
	EXPECT_STREQ("1", emu_ask(&second, "count D"));
}

TEST(debugfs_counts_what_the_panel_got_and_under_a_mebibyte)
{
	struct device first;

	panel_open(&first, "panel");
	EXPECT_STREQ(emu_ask(&first, "count r"), format("%ld", FILLS_IN_CHECK +
		     atol(panel_debug(&first, "stats", "fill"))));
	/* A heartbeat may come between the two readings. */
	EXPECT_TRUE(WAIT_FOR(emu_get(&first, "bytes_in") ==
			     atol(device_read(&first, "link/tx_bytes"))));
	EXPECT_LT(atol(panel_debug(&first, "stats", "memory_bytes")), 1 << 20);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Two panels at once, which read the manual differently. */
#include "harness.h"
#include "panel.h"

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
		EXPECT_EQ(0, glass_differences(&first, &picture));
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

TEST_HARNESS_MAIN

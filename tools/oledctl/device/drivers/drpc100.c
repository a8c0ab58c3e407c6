// SPDX-License-Identifier: GPL-2.0
/* These tables follow the binding and Documentation/ABI/testing/sysfs-driver-drpc100. */
#include "device/driver.h"

const struct driver drpc100 = {
	.name = "drpc100",
	.title = "IEI DRPC100",
	.compatibles = WORDS("iei,drpc100-oled"),
	.properties = (const struct property []){
		{ "iei,cache-pages", SEROLED_PROPERTY_CELLS, .range = true },
		{ "iei,swap-brackets", SEROLED_PROPERTY_FLAG },
		{ "rotation", SEROLED_PROPERTY_CELLS },
		{ }
	},
	.settings = (const struct setting []){
		{ "burns_per_hour", SETTING_SAVED_NO_PING, G_MAXINT },
		{ "cache_pages", SETTING_SAVED_NO_PING, 512, 1, SETTING_RANGE },
		{ "cache_trust", SETTING_SAVED_NO_PING, 86400 },
		{ "console_keys", SETTING_SAVED_NO_PING, 1 },
		{ "dither", SETTING_SAVED_NO_PING, 1 },
		{ "show_page", SETTING_NO_PING, 511 },
		{ "cancel", SETTING_ACTION | SETTING_NO_PING, 1, 1 },
		{ "sync", SETTING_ACTION | SETTING_NO_PING, 1, 1 },
		{ "ping", SETTING_ACTION | SETTING_NO_PING, 1, 1 },
		{ }
	},
	.width_px = 128,
	.height_px = 64,
	.mono = true,
	.frame_bytes = 1040,
};

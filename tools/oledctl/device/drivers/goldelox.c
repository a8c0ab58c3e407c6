// SPDX-License-Identifier: GPL-2.0
/* These tables follow the binding and Documentation/ABI/testing/sysfs-driver-goldelox. */
#include "device/driver.h"

static const struct advice advice[] = {
	{ "absent", "no answer",
	  "Check the supply, and that TX goes to RX and RX to TX. A panel keeps its first rate,\n"
	  "so switch it off and on after changing current-speed. One that stopped answering\n"
	  "while it drew may be stuck in a damaged command, and needs a power cycle too." },
	{ }
};

const struct driver goldelox = {
	.name = "goldelox",
	.title = "4D Systems Goldelox",
	.compatibles = WORDS("4dsystems,goldelox", "4dsystems,goldelox-spe",
			     "4dsystems,uoled-160-gmd1"),
	.properties = (const struct property []){
		{ "current-speed", SEROLED_PROPERTY_CELLS },
		{ "reset", SEROLED_PROPERTY_STRING },
		{ "rotation", SEROLED_PROPERTY_CELLS },
		{ }
	},
	.settings = (const struct setting []){
		{ "brightness", SETTING_SAVED | SETTING_LIGHT, 15 },
		{ "bl_power", SETTING_SAVED, BL_POWER_OFF },
		{ "fast_motion", SETTING_SAVED_NO_PING, 1 },
		{ "idle_dim", SETTING_SAVED_NO_PING, 86400 },
		{ "scroll_speed", SETTING_SAVED_NO_PING, 7 },
		{ "scroll", SETTING_SAVED, .kind = SETTING_WORD, WORDS("off", "left", "right") },
		{ "costs", SETTING_NO_PING, .kind = SETTING_WORD, WORDS("measured", "model") },
		{ "card_cache", SETTING_SAVED_NO_PING, 1 << 24, 0, SETTING_RANGE,
		  WORDS("if-marked", "overwrite-filesystem") },
		{ "sync", SETTING_ACTION | SETTING_NO_PING, 1, 1 },
		{ "ping", SETTING_ACTION | SETTING_NO_PING, 1, 1 },
		{ }
	},
	.width_px = 160,
	.height_px = 128,
	.frame_bytes = 160 * 128 * 2,
	.advice = advice,
};

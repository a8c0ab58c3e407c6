// SPDX-License-Identifier: GPL-2.0
/* These tables follow the binding and Documentation/ABI/testing/sysfs-driver-tekgear_o5. */
#include "device/driver.h"

static const struct advice advice[] = {
	{ "unconfirmed", "no answer: the boards may be in manual mode",
	  "They ignore the port unless a packet comes 1 s to 4 s after power-up. Give the driver\n"
	  "power-supply, or switch them off and on and bind or attach at once. If RX is not\n"
	  "wired, this state is normal: give tekgear,checksum." },
	{ "absent", "no O5 answers",
	  "Check the cable, the supply, and that this is the O5's port. Boards that were switched\n"
	  "on while unplugged are in manual mode: switch them off and on, and bind or attach." },
	{ }
};

const struct driver tekgear_o5 = {
	.name = "tekgear_o5",
	.nickname = "o5",
	.title = "Tek Gear O5",
	.compatibles = WORDS("tekgear,o5"),
	.properties = (const struct property []){
		{ "tekgear,checksum", SEROLED_PROPERTY_STRING },
		{ "tekgear,eyes", SEROLED_PROPERTY_STRING },
		{ "default-brightness", SEROLED_PROPERTY_CELLS },
		{ }
	},
	.settings = (const struct setting []){
		{ "checksum", SETTING_NO_PING, .kind = SETTING_WORD,
		  WORDS("sum", "xor", "neg-sum", "not-sum", "auto") },
		{ "luminance", SETTING_SAVED_NESTED, 255 },
		{ "vblack", SETTING_SAVED_NESTED, 255 },
		{ "gain", SETTING_NESTED, 255 },
		{ "gain_red", SETTING_SAVED_NESTED, 255 },
		{ "gain_green", SETTING_SAVED_NESTED, 255 },
		{ "gain_blue", SETTING_SAVED_NESTED, 255 },
		{ "gain_mono", SETTING_SAVED_NESTED, 255 },
		{ "offset", SETTING_NESTED, 127 },
		{ "offset_red", SETTING_SAVED_NESTED, 127 },
		{ "offset_green", SETTING_SAVED_NESTED, 127 },
		{ "offset_blue", SETTING_SAVED_NESTED, 127 },
		{ "offset_mono", SETTING_SAVED_NESTED, 127 },
		{ "grayscale", SETTING_SAVED_NESTED, 1 },
		{ "zoom", SETTING_SAVED_NESTED, 1 },
		{ "enable", SETTING_SAVED_NESTED, 1 },
		{ "matched_luminance", SETTING_LIGHT, 255 },
		{ "brightness", SETTING_NESTED | SETTING_LIGHT, 255 },
		{ "bl_power", SETTING_NESTED, BL_POWER_OFF },
		{ "save", SETTING_ACTION | SETTING_NESTED, 1, 1 },
		{ "load", SETTING_ACTION | SETTING_NESTED, .kind = SETTING_WORD,
		  WORDS("saved", "factory") },
		{ "ping", SETTING_ACTION | SETTING_NO_PING, 1, 1 },
		{ }
	},
	.directories = WORDS("left", "right", "both"),
	.advice = advice,
};

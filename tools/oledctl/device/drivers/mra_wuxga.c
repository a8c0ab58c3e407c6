// SPDX-License-Identifier: GPL-2.0
/* These tables follow the binding and Documentation/ABI/testing/sysfs-driver-mra_wuxga. */
#include "device/driver.h"

static const struct advice advice[] = {
	{ "absent", "no answer",
	  "Check the supply, TX and RX. A board that has had no video since power-up is silent\n"
	  "too, so check the HDMI source." },
	{ }
};

const struct driver mra_wuxga = {
	.name = "mra_wuxga",
	.nickname = "wuxga",
	.title = "MRA Digital WUXGA",
	.compatibles = WORDS("mradigital,wuxga-oled"),
	.properties = (const struct property []){
		{ "mradigital,trailing-m", SEROLED_PROPERTY_FLAG },
		{ "mradigital,single-oled", SEROLED_PROPERTY_FLAG },
		{ "mradigital,luminance-register", SEROLED_PROPERTY_CELLS },
		{ "mradigital,luminance-max", SEROLED_PROPERTY_CELLS },
		{ }
	},
	.settings = (const struct setting []){
		{ "auto_gamma_threshold", SETTING_SAVED, 255 },
		{ "auto_gamma", SETTING_SAVED, 1 },
		{ "reg_[01][0-9a-f]", SETTING_SAVED_NESTED | SETTING_REGISTER, 255 },
		/* Setting gamma may overwrite gamma_table, so gamma comes first. */
		{ "gamma", SETTING_SAVED_NESTED, 65535, 1, SETTING_HUNDREDTHS },
		{ "gamma_table", SETTING_SAVED_NESTED, 65535, 0, SETTING_TABLE },
		{ "luminance", SETTING_NESTED | SETTING_LIGHT, 255 },
		{ "brightness", SETTING_LIGHT, 255 },
		{ "bl_power", 0, BL_POWER_OFF },
		{ "keep", SETTING_ACTION | SETTING_NESTED | SETTING_NO_PING, 31 },
		{ "reset", SETTING_ACTION, 1, 1 },
		{ "ping", SETTING_ACTION | SETTING_NO_PING, 1, 1 },
		{ }
	},
	.directories = WORDS("oled0", "oled1"),
	.advice = advice,
};

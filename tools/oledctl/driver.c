// SPDX-License-Identifier: GPL-2.0
/* These tables follow the bindings and Documentation/ABI. */
#include <linux/seroled_ldisc.h>

#include "driver.h"

#define SAVED_NESTED	(SETTING_SAVED | SETTING_NESTED)
/* The backlight class takes 0 for on, and anything up to this for off. */
#define POWER_OFF	4

const struct driver goldelox = {
	.name = "goldelox",
	.title = "4D Systems Goldelox",
	.compatibles = WORDS("4dsystems,goldelox", "4dsystems,uoled-160-gmd1"),
	.properties = (const struct property []){
		{ "current-speed", SEROLED_PROPERTY_CELLS },
		{ "rotation", SEROLED_PROPERTY_CELLS },
		{ }
	},
	.settings = (const struct setting []){
		{ "brightness", SETTING_SAVED | SETTING_LIGHT, 15 },
		{ "bl_power", SETTING_SAVED, POWER_OFF },
		{ "fast_motion", SETTING_SAVED, 1 },
		{ "idle_dim", SETTING_SAVED, 86400 },
		{ "scroll_speed", SETTING_SAVED, 7 },
		{ "scroll", SETTING_SAVED, .kind = SETTING_WORD, WORDS("off", "left", "right") },
		{ "sync", SETTING_ACTION, 1, 1 },
		{ }
	},
	.width_px = 160,
	.height_px = 128,
	.frame_bytes = 160 * 128 * 2,
};

const struct driver drpc100 = {
	.name = "drpc100",
	.title = "IEI DRPC100",
	.compatibles = WORDS("iei,drpc100-oled"),
	.properties = (const struct property []){
		{ "iei,cache-pages", SEROLED_PROPERTY_CELLS },
		{ "iei,swap-brackets", SEROLED_PROPERTY_FLAG },
		{ "rotation", SEROLED_PROPERTY_CELLS },
		{ }
	},
	.settings = (const struct setting []){
		{ "burns_per_hour", SETTING_SAVED, G_MAXINT },
		{ "dither", SETTING_SAVED, 1 },
		{ "show_page", 0, 511 },
		{ "sync", SETTING_ACTION, 1, 1 },
		{ }
	},
	.width_px = 128,
	.height_px = 64,
	.mono = true,
	.frame_bytes = 1040,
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
		{ "checksum", 0, .kind = SETTING_WORD,
		  WORDS("sum", "xor", "neg-sum", "not-sum", "auto") },
		{ "luminance", SAVED_NESTED, 255 },
		{ "vblack", SAVED_NESTED, 255 },
		{ "gain", SETTING_NESTED, 255 },
		{ "gain_red", SAVED_NESTED, 255 },
		{ "gain_green", SAVED_NESTED, 255 },
		{ "gain_blue", SAVED_NESTED, 255 },
		{ "gain_mono", SAVED_NESTED, 255 },
		{ "offset", SETTING_NESTED, 127 },
		{ "offset_red", SAVED_NESTED, 127 },
		{ "offset_green", SAVED_NESTED, 127 },
		{ "offset_blue", SAVED_NESTED, 127 },
		{ "offset_mono", SAVED_NESTED, 127 },
		{ "grayscale", SAVED_NESTED, 1 },
		{ "zoom", SAVED_NESTED, 1 },
		{ "enable", SAVED_NESTED, 1 },
		{ "brightness", SETTING_NESTED | SETTING_LIGHT, 255 },
		{ "bl_power", SETTING_NESTED, POWER_OFF },
		{ "save", SETTING_ACTION | SETTING_NESTED, 1, 1 },
		{ "load", SETTING_ACTION | SETTING_NESTED, .kind = SETTING_WORD,
		  WORDS("saved", "factory") },
		{ }
	},
	.directories = WORDS("left", "right", "both"),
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
		{ "reg_[01][0-9a-f]", SAVED_NESTED | SETTING_REGISTER, 255 },
		/* A system gamma may replace the table. */
		{ "gamma", SAVED_NESTED, 65535, 1, SETTING_HUNDREDTHS },
		{ "gamma_table", SAVED_NESTED, 65535, 0, SETTING_TABLE },
		{ "luminance", SETTING_NESTED | SETTING_LIGHT, 255 },
		{ "brightness", SETTING_LIGHT, 255 },
		{ "bl_power", 0, POWER_OFF },
		{ "reset", SETTING_ACTION, 1, 1 },
		{ }
	},
	.directories = WORDS("oled0", "oled1"),
};

const struct driver *const drivers[] = { &goldelox, &drpc100, &tekgear_o5, &mra_wuxga, NULL };

const struct driver *driver_find(const char *name)
{
	g_autofree char *lower = g_ascii_strdown(name ?: "", -1);
	g_autofree char *module = g_strdelimit(g_strdup(lower), "- ", '_');

	for (const struct driver *const *driver = drivers; *driver; driver++)
		if (!g_strcmp0(module, (*driver)->name) || !g_strcmp0(lower, (*driver)->nickname) ||
		    g_strv_contains((*driver)->compatibles, lower))
			return *driver;
	return NULL;
}

char *driver_choices(void)
{
	const char *names[G_N_ELEMENTS(drivers)] = { };

	for (int i = 0; drivers[i]; i++)
		names[i] = drivers[i]->name;
	return list_choices(names);
}

bool driver_loaded(const struct driver *driver)
{
	g_autofree char *path = g_strconcat("/sys/bus/seroled/drivers/", driver->name, NULL);

	return g_file_test(path, G_FILE_TEST_EXISTS);
}

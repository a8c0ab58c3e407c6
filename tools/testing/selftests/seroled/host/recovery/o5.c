// SPDX-License-Identifier: GPL-2.0
/* Takes the place of the O5's interfaces, and gives both eyes any luminance and gains. */
#include <video/backlight/tekgear_o5/o5.h>

#include "line.h"

int o5_backlight_add(struct o5 *o5, enum o5_side side)
{
	return 0;
}

void o5_backlight_sync(struct o5_eye *eye)
{
}

int o5_add_attributes(struct seroled_link *link)
{
	return 0;
}

static u8 luminance, gain;

static void set(struct seroled_link *link, unsigned int seed)
{
	luminance = rand_r(&seed) >> 8;
	gain = rand_r(&seed) >> 8;
	o5_settings_record(link->priv, &(struct o5_command){ O5_LUMINANCE, O5_BOTH, luminance },
			   false);
	o5_settings_record(link->priv, &(struct o5_command){ O5_GAIN, O5_BOTH, gain }, false);
}

static bool holds(struct seroled_link *link, struct emu *emu)
{
	return line_get("left_luminance") == luminance &&
	       line_get("right_luminance") == luminance &&
	       line_get("left_gain_red") == gain && line_get("right_gain_blue") == gain;
}

static long writes(const struct emu *emu)
{
	return line_get("saves");
}

extern struct seroled_driver *const loaded_o5_driver;

const struct user o5_user = { "o5", &loaded_o5_driver, set, holds, writes };

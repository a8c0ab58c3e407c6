// SPDX-License-Identifier: GPL-2.0
/* Sleep, and the luminance of both OLEDs, as one backlight. */
#include <linux/backlight.h>
#include <linux/minmax.h>

#include "wuxga.h"

static int wuxga_update_status(struct backlight_device *backlight)
{
	struct wuxga *wuxga = bl_get_data(backlight);
	int level = backlight->props.brightness;
	int ret = seroled_check_present(wuxga->link);

	if (ret)
		return ret;

	/* A change of bl_power alone sets no luminance: the brightness may be a placeholder. */
	if (wuxga->has_luminance && backlight->props.power == wuxga->bl_power)
		backlight->props.brightness = wuxga_set_brightness(wuxga, level);

	wuxga->bl_power = backlight->props.power;
	WRITE_ONCE(wuxga->want_sleep,
		   backlight_is_blank(backlight) || (!wuxga->has_luminance && !level));
	seroled_search_request(wuxga->link);
	return 0;
}

/* The worker comes here too, so this must not wait for it. */
static int wuxga_get_brightness(struct backlight_device *backlight)
{
	struct wuxga *wuxga = bl_get_data(backlight);
	int level = READ_ONCE(wuxga->board_level[0]);
	struct wuxga_value target;

	if (!wuxga->has_luminance)
		return !READ_ONCE(wuxga->want_sleep);

	if (!wuxga_get(wuxga, wuxga_id(0, wuxga->luminance_register), &target))
		level = target.n[0];
	return min_t(int, level, wuxga->luminance_max);
}

static const struct backlight_ops wuxga_backlight_ops = {
	.update_status = wuxga_update_status,
	.get_brightness = wuxga_get_brightness,
	.controls_device = seroled_controls_no_display,
};

/* The first OLED's luminance may have changed by another route. */
void wuxga_backlight_refresh(struct wuxga *wuxga)
{
	struct backlight_device *backlight = wuxga->backlight;
	int level = wuxga_get_brightness(backlight);

	if (level >= 0 && level != READ_ONCE(backlight->props.brightness))
		backlight_force_update(backlight, BACKLIGHT_UPDATE_SYSFS);
}

int wuxga_backlight_register(struct wuxga *wuxga)
{
	struct device *dev = wuxga->link->dev;
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.power = BACKLIGHT_POWER_ON,
		.max_brightness = wuxga->has_luminance ? wuxga->luminance_max : 1,
	};

	props.brightness = props.max_brightness;
	wuxga->bl_power = props.power;
	wuxga->backlight = devm_backlight_device_register(dev, wuxga->link->name, dev, wuxga,
							  &wuxga_backlight_ops, &props);
	if (IS_ERR(wuxga->backlight))
		return dev_err_probe(dev, PTR_ERR(wuxga->backlight),
				     "cannot register the backlight\n");
	return 0;
}

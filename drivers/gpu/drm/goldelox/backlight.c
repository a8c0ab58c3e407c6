// SPDX-License-Identifier: GPL-2.0
/* An OLED has no backlight. The class is how programs reach its contrast and display switch. */
#include <linux/backlight.h>

#include "goldelox.h"

static int goldelox_backlight_update(struct backlight_device *backlight)
{
	struct goldelox *panel = bl_get_data(backlight);

	guard(mutex)(&panel->lock);
	panel->wish.contrast = backlight->props.brightness;
	panel->wish.backlight_on = !backlight_is_blank(backlight);
	goldelox_wish_changed(panel);
	return 0;
}

/* Blanking arrives through the CRTC, whether it came from fbdev or DRM. */
static const struct backlight_ops goldelox_backlight_ops = {
	.update_status = goldelox_backlight_update,
	.controls_device = seroled_controls_no_display,
};

int goldelox_backlight_register(struct goldelox *panel)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.brightness = GOLDELOX_MAX_CONTRAST,
		.max_brightness = GOLDELOX_MAX_CONTRAST,
	};
	struct device *dev = panel->link->dev;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, panel->link->name, dev, panel,
							      &goldelox_backlight_ops,
							      &properties));
}

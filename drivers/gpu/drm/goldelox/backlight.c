// SPDX-License-Identifier: GPL-2.0
/* An OLED has no backlight. The class is how programs reach its contrast and display switch. */
#include <linux/backlight.h>

#include "goldelox.h"

static int goldelox_backlight_update(struct backlight_device *backlight)
{
	struct goldelox *panel = bl_get_data(backlight);
	u8 *setting = panel->target.setting;

	guard(mutex)(&panel->lock);
	setting[GOLDELOX_CONTRAST] = backlight->props.brightness;
	setting[GOLDELOX_DISPLAY] = !backlight_is_blank(backlight);
	setting[GOLDELOX_POWER] |= setting[GOLDELOX_DISPLAY];
	goldelox_undim(panel);
	return 0;
}

/* Leave idle_dim out: systemd saves this level at shutdown, and restores it at boot. */
static int goldelox_backlight_get(struct backlight_device *backlight)
{
	struct goldelox *panel = bl_get_data(backlight);

	return goldelox_program_may_run(panel) ? -ENODATA : backlight->props.brightness;
}

/* Blanking arrives through the CRTC, whether it came from fbdev or DRM. */
static const struct backlight_ops goldelox_backlight_ops = {
	.update_status = goldelox_backlight_update,
	.get_brightness = goldelox_backlight_get,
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

	panel->backlight = devm_backlight_device_register(dev, panel->link->name, dev, panel,
							  &goldelox_backlight_ops, &properties);
	return PTR_ERR_OR_ZERO(panel->backlight);
}

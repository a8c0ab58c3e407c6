// SPDX-License-Identifier: GPL-2.0
/* A backlight for each eye. It never waits: a newer value replaces one that is unsent. */
#include <linux/backlight.h>

#include "o5.h"

static unsigned long o5_eye_bit(const struct o5_eye *eye)
{
	return BIT(eye - eye->o5->eyes);
}

static int o5_backlight_update(struct backlight_device *backlight)
{
	struct o5_eye *eye = bl_get_data(backlight);
	struct o5_command cmd = { O5_LUMINANCE, o5_eye_bit(eye), backlight->props.brightness };
	int ret = seroled_check_present(eye->o5->link);

	if (ret)
		return ret;

	/* Send only what was written: the other property may be a mere placeholder. */
	if (eye->power != backlight->props.power) {
		eye->power = backlight->props.power;
		cmd.action = O5_ENABLE;
		cmd.value = eye->power == BACKLIGHT_POWER_ON;
	}
	o5_settings_record(eye->o5, &cmd, false);
	return 0;
}

static int o5_backlight_get(struct backlight_device *backlight)
{
	struct o5_eye *eye = bl_get_data(backlight);

	return o5_settings_get(eye->o5, o5_eye_bit(eye), O5_LUMINANCE);
}

static const struct backlight_ops o5_backlight_ops = {
	.update_status = o5_backlight_update,
	.get_brightness = o5_backlight_get,
	.controls_device = seroled_controls_no_display,
};

/* Follows a change that did not come through the backlight. */
void o5_backlight_sync(struct o5_eye *eye)
{
	struct backlight_device *backlight = eye->backlight;
	int enable, luminance;
	bool lit, changed;

	mutex_lock(&backlight->ops_lock);
	enable = o5_settings_get(eye->o5, o5_eye_bit(eye), O5_ENABLE);
	lit = eye->power == BACKLIGHT_POWER_ON;
	if (enable >= 0 && enable != lit) {
		eye->power = enable ? BACKLIGHT_POWER_ON : BACKLIGHT_POWER_OFF;
		backlight->props.power = eye->power;
	}
	luminance = o5_backlight_get(backlight);
	changed = luminance >= 0 && luminance != backlight->props.brightness;
	mutex_unlock(&backlight->ops_lock);

	if (changed)
		backlight_force_update(backlight, BACKLIGHT_UPDATE_SYSFS);
}

int o5_backlight_add(struct o5 *o5, enum o5_side side)
{
	int luminance = o5_settings_get(o5, BIT(side), O5_LUMINANCE);
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = O5_MAX_LEVEL,
		/* Unlike actual_brightness, this cannot be unknown. */
		.brightness = luminance < 0 ? o5_factory_values[O5_LUMINANCE] : luminance,
		.power = BACKLIGHT_POWER_ON,
	};
	struct o5_eye *eye = &o5->eyes[side];
	struct device *dev = o5->link->dev;
	const char *name;

	name = devm_kasprintf(dev, GFP_KERNEL, "%s-%s", o5->link->name, o5_eyes_name(BIT(side)));
	if (!name)
		return -ENOMEM;

	eye->o5 = o5;
	eye->power = props.power;
	eye->backlight = devm_backlight_device_register(dev, name, dev, eye, &o5_backlight_ops,
							&props);
	if (IS_ERR(eye->backlight))
		return dev_err_probe(dev, PTR_ERR(eye->backlight), "cannot register %s\n", name);
	return 0;
}

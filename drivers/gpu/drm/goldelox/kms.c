// SPDX-License-Identifier: GPL-2.0
/* The panel as a DRM device. A commit only updates the frame that the worker heads for. */
#include <drm/seroled_kms.h>

#include "encoder/mask.h"
#include "goldelox.h"

/* The uOLED-160's active area is 33.6 by 27 mm. Its siblings are taken to have the same pitch. */
#define GOLDELOX_PITCH_UM	210

static void goldelox_kms_update(void *priv, struct seroled_kms_view *view)
{
	struct goldelox *panel = priv;
	struct goldelox_wish *wish = &panel->wish;
	struct drm_rect clip;
	bool changed = false;

	guard(mutex)(&panel->lock);

	while (seroled_kms_next_clip(view, &clip)) {
		struct goldelox_box box = { clip.x1, clip.y1, clip.x2, clip.y2 };

		for (int y = clip.y1; y < clip.y2; y++) {
			for (int x = clip.x1; x < clip.x2; x++) {
				u32 rgb = seroled_kms_pixel(view, x, y);
				u16 colour = (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) |
					     (rgb >> 3 & 0x001f);

				changed |= panel->frame.px[y][x] != colour;
				panel->frame.px[y][x] = colour;
			}
		}
		if (drm_rect_visible(&clip))
			wish->damage = goldelox_box_empty(wish->damage) ?
				       box : goldelox_box_join(wish->damage, box);
	}
	wish->frames++;
	if (!wish->writers)
		wish->setting[GOLDELOX_SCROLL] = false;
	if (changed)
		wish->last_change = ktime_get();
	goldelox_wish_changed(panel);
}

static void goldelox_kms_set_active(void *priv, bool active)
{
	struct goldelox *panel = priv;

	guard(mutex)(&panel->lock);
	panel->wish.active = active;
	goldelox_wish_changed(panel);
}

static const struct drm_driver goldelox_drm_driver = {
	SEROLED_KMS_DRIVER_OPS,
	.name = "goldelox",
	.desc = "4D Systems Goldelox",
};

/* If it was registered after the cmd node, it goes while that can still be opened. */
static void goldelox_kms_withdraw(void *data)
{
	struct goldelox *panel = data;

	guard(mutex)(&panel->kms_lock);
	panel->kms = NULL;
}

/* Call once the size is known: at probe, or when the panel has answered. */
int goldelox_kms_register(struct goldelox *panel, const struct goldelox_model *model)
{
	const struct seroled_kms_panel kms_panel = {
		.driver = &goldelox_drm_driver,
		.width_px = model->width_px,
		.height_px = model->height_px,
		.width_mm = DIV_ROUND_CLOSEST(model->width_px * GOLDELOX_PITCH_UM, 1000),
		.height_mm = DIV_ROUND_CLOSEST(model->height_px * GOLDELOX_PITCH_UM, 1000),
		.quarter_turns = true,
		.fbdev_format = DRM_FORMAT_RGB565,
		.update = goldelox_kms_update,
		.set_active = goldelox_kms_set_active,
	};
	struct device *dev = panel->link->dev;
	struct seroled_kms *kms;
	void *group;
	int ret;

	/* The worker tries again when it next connects, so a failure must leave nothing. */
	group = devres_open_group(dev, NULL, GFP_KERNEL);
	if (!group)
		return -ENOMEM;

	kms = devm_seroled_kms_register(dev, &kms_panel, panel);
	ret = PTR_ERR_OR_ZERO(kms) ?: devm_add_action(dev, goldelox_kms_withdraw, panel);
	if (ret) {
		devres_release_group(dev, group);
		return ret;
	}
	devres_remove_group(dev, group);

	guard(mutex)(&panel->kms_lock);
	panel->kms = kms;
	return 0;
}

int goldelox_kms_probe(struct goldelox *panel)
{
	if (panel->named)
		return goldelox_kms_register(panel, panel->named);
	return min(seroled_kms_read_rotation(panel->link->dev, true), 0);
}

int goldelox_kms_flush(struct goldelox *panel)
{
	int ret = mutex_lock_interruptible(&panel->kms_lock);

	if (ret)
		return ret;
	ret = panel->kms ? seroled_kms_flush(panel->kms) : 0;
	mutex_unlock(&panel->kms_lock);
	return ret;
}

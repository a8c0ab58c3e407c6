// SPDX-License-Identifier: GPL-2.0
/* The panel as a DRM device. A commit only updates the target frame. */
#include <drm/seroled_kms.h>

#include "encoder/mask.h"
#include "goldelox.h"

/* The uOLED-160's active area is 33.6 by 27 mm. Its siblings are taken to have the same pitch. */
#define GOLDELOX_PITCH_UM	210

static void goldelox_kms_update(void *priv, struct seroled_kms_view *view)
{
	struct goldelox *panel = priv;
	struct goldelox_target *target = &panel->target;
	__le16 row[GOLDELOX_WIDTH];
	struct drm_rect clip;
	bool changed = false;

	guard(mutex)(&panel->lock);

	while (seroled_kms_next_clip(view, &clip)) {
		struct goldelox_box box = { clip.x1, clip.y1, clip.x2, clip.y2 };

		for (int y = clip.y1; y < clip.y2; y++) {
			seroled_kms_read_row(view, &clip, y, row);
			for (int x = clip.x1; x < clip.x2; x++) {
				u16 colour = le16_to_cpu(row[x]);

				changed |= panel->frame.px[y][x] != colour;
				panel->frame.px[y][x] = colour;
			}
		}
		target->damage = goldelox_box_empty(target->damage) ?
				 box : goldelox_box_join(target->damage, box);
	}
	target->frames++;
	goldelox_release_frame(panel);
	if (changed)
		target->last_change = ktime_get();
	seroled_changed(panel->link);
}

static void goldelox_kms_set_active(void *priv, bool active)
{
	struct goldelox *panel = priv;

	guard(mutex)(&panel->lock);
	panel->target.active = active;
	seroled_changed(panel->link);
}

DEFINE_DRM_GEM_FOPS(goldelox_fops);

static const struct drm_driver goldelox_drm_driver = {
	SEROLED_KMS_DRIVER_OPS,
	.fops = &goldelox_fops,
	.name = "goldelox",
	.desc = "4D Systems Goldelox",
};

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
		.format = DRM_FORMAT_RGB565,
		.fbdev_format = panel->fbdev_bpp == 32 ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_RGB565,
		.update = goldelox_kms_update,
		.set_active = goldelox_kms_set_active,
	};
	struct device *dev = panel->link->dev;
	void *group;
	int ret;

	/* The worker tries again when it next connects, so a failure must leave nothing. */
	group = devres_open_group(dev, NULL, GFP_KERNEL);
	if (!group)
		return -ENOMEM;

	ret = devm_seroled_kms_register(dev, &kms_panel, &panel->hold, panel);
	if (ret)
		devres_release_group(dev, group);
	else
		devres_remove_group(dev, group);
	return ret;
}

int goldelox_kms_probe(struct goldelox *panel)
{
	if (panel->named->width_px)
		return goldelox_kms_register(panel, panel->named);
	return min(seroled_kms_read_rotation(panel->link->dev, true), 0);
}

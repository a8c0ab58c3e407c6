// SPDX-License-Identifier: GPL-2.0
/* The panel as a DRM device. A commit only updates the frame that the worker heads for. */
#include <drm/seroled_kms.h>

#include "encoder/mask.h"
#include "goldelox.h"

/* The active area is 33.6 by 27 mm. */
#define GOLDELOX_WIDTH_MM	34
#define GOLDELOX_HEIGHT_MM	27

static void goldelox_kms_update(void *priv, struct seroled_kms_view *view)
{
	struct goldelox *panel = priv;
	struct goldelox_wish *wish = &panel->wish;
	struct drm_rect clip;

	guard(mutex)(&panel->lock);

	while (seroled_kms_next_clip(view, &clip)) {
		struct goldelox_box box = { clip.x1, clip.y1, clip.x2, clip.y2 };

		for (int y = clip.y1; y < clip.y2; y++) {
			for (int x = clip.x1; x < clip.x2; x++) {
				u32 rgb = seroled_kms_pixel(view, x, y);

				panel->frame.px[y][x] = (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) |
							(rgb >> 3 & 0x001f);
			}
		}
		if (drm_rect_visible(&clip))
			wish->damage = goldelox_box_empty(wish->damage) ?
				       box : goldelox_box_join(wish->damage, box);
	}
	wish->frames++;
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

static const struct seroled_kms_panel goldelox_kms_panel = {
	.driver = &goldelox_drm_driver,
	.width_px = GOLDELOX_WIDTH,
	.height_px = GOLDELOX_HEIGHT,
	.width_mm = GOLDELOX_WIDTH_MM,
	.height_mm = GOLDELOX_HEIGHT_MM,
	.quarter_turns = true,
	.fbdev_format = DRM_FORMAT_RGB565,
	.update = goldelox_kms_update,
	.set_active = goldelox_kms_set_active,
};

int goldelox_kms_register(struct goldelox *panel)
{
	panel->kms = devm_seroled_kms_register(panel->link->dev, &goldelox_kms_panel, panel);
	return PTR_ERR_OR_ZERO(panel->kms);
}

int goldelox_kms_flush(struct goldelox *panel)
{
	return seroled_kms_flush(panel->kms);
}

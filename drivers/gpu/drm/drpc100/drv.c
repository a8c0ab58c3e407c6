// SPDX-License-Identifier: GPL-2.0
/* The front panel of the IEI DRPC-100: probing, and the framebuffer. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include <drm/seroled_kms.h>

#include "drpc100.h"

#define DRPC100_CACHE_PROPERTY	"iei,cache-pages"
/* The largest cell of a console font, and its underline cursor. */
#define DRPC100_CONSOLE_CELL_PX		32
#define DRPC100_CONSOLE_CURSOR_PIXELS	(2 * DRPC100_CONSOLE_CELL_PX)

/* By the weights of ITU-R BT.601, in 256ths. */
static u8 drpc100_luma(u32 rgb)
{
	return (77 * (rgb >> 16) + 150 * (rgb >> 8 & 0xff) + 29 * (rgb & 0xff)) >> 8;
}

/* Returns how many pixels changed. */
static int drpc100_copy_row(struct drpc100 *panel, const struct seroled_kms_view *view,
			    const struct drm_rect *clip, int y)
{
	int changed = 0;

	for (int x = clip->x1; x < clip->x2; x++) {
		u8 level = drpc100_luma(seroled_kms_pixel(view, x, y));

		changed += panel->grey.level[y][x] != level;
		panel->grey.level[y][x] = level;
	}
	return changed;
}

/* Programs damage fbdev in part of one row, or in whole rows. Only a console damages a cell. */
static bool drpc100_is_console_cell(const struct drm_rect *clip)
{
	return drm_rect_width(clip) <= DRPC100_CONSOLE_CELL_PX && drm_rect_height(clip) > 1 &&
	       drm_rect_height(clip) <= DRPC100_CONSOLE_CELL_PX;
}

/*
 * Not every commit takes the glass from the logo, the text node or a page. These do not:
 * - a console that binds, and draws an empty screen with its cursor;
 * - that cursor, which blinks by inverting whole rows of one cell;
 * - setting a mode, or going back to fbdev when a program closes the card, which
 *   repeats the old picture without naming damage.
 */
static void drpc100_update(void *priv, struct seroled_kms_view *view)
{
	const struct drm_fb_helper *fb_helper = view->kms->drm.fb_helper;
	bool from_fbdev = fb_helper && fb_helper->fb == view->state->fb;
	bool cursor_only = from_fbdev, drawn;
	struct drpc100 *panel = priv;
	struct drm_rect clip;
	int changed = 0;

	guard(mutex)(&panel->lock);

	while (seroled_kms_next_clip(view, &clip)) {
		cursor_only &= drpc100_is_console_cell(&clip);
		for (int y = clip.y1; y < clip.y2; y++) {
			int in_row = drpc100_copy_row(panel, view, &clip, y);

			changed += in_row;
			cursor_only &= !in_row || in_row == drm_rect_width(&clip);
		}
	}

	if (!from_fbdev && panel->wish.source == DRPC100_FROM_NOBODY)
		drawn = true;	/* even if the program's buffer is as black as fbdev's */
	else if (!panel->registered)
		drawn = changed > DRPC100_CONSOLE_CURSOR_PIXELS;
	else
		drawn = !cursor_only && (changed || drm_plane_get_damage_clips_count(view->state));

	if (drawn)
		drpc100_wish_framebuffer(panel);
	else if (changed)
		drpc100_wish_restyle(panel);
}

static void drpc100_set_active(void *priv, bool active)
{
	struct drpc100 *panel = priv;

	guard(mutex)(&panel->lock);
	panel->blanked = !active;
	drpc100_wish_restyle(panel);
}

/* Turns all that was drawn into the framebuffer so far into a wish. */
int drpc100_flush(struct drpc100 *panel)
{
	return seroled_kms_flush(panel->kms);
}

static const struct drm_driver drpc100_drm_driver = {
	SEROLED_KMS_DRIVER_OPS,
	.name = "drpc100",
	.desc = "IEI DRPC100 front panel",
};

/* The size of the glass is not published. */
static const struct seroled_kms_panel drpc100_kms_panel = {
	.driver = &drpc100_drm_driver,
	.width_px = DRPC100_WIDTH,
	.height_px = DRPC100_HEIGHT,
	.fbdev_format = DRM_FORMAT_XRGB8888,
	.update = drpc100_update,
	.set_active = drpc100_set_active,
};

static void drpc100_free_slots(void *slots)
{
	kvfree(slots);
}

static int drpc100_init_cache(struct device *dev, struct drpc100_cache *cache)
{
	u32 range[2];

	if (!device_property_present(dev, DRPC100_CACHE_PROPERTY))
		return 0;

	if (device_property_count_u32(dev, DRPC100_CACHE_PROPERTY) != ARRAY_SIZE(range) ||
	    device_property_read_u32_array(dev, DRPC100_CACHE_PROPERTY, range, ARRAY_SIZE(range)) ||
	    !range[0] || !range[1] || (u64)range[0] + range[1] > DRPC100_PAGES)
		return dev_err_probe(dev, -EINVAL,
				     "%s must be <first count> within pages 1 to %d; page 0 is the boot logo\n",
				     DRPC100_CACHE_PROPERTY, DRPC100_PAGES - 1);

	cache->first = range[0];
	cache->count = range[1];
	cache->slots = kvcalloc(cache->count, sizeof(*cache->slots), GFP_KERNEL);
	if (!cache->slots)
		return -ENOMEM;
	return devm_add_action_or_reset(dev, drpc100_free_slots, cache->slots);
}

static int drpc100_probe(struct seroled_link *link)
{
	struct device *dev = link->dev;
	struct drpc100 *panel;
	int ret;

	panel = devm_kzalloc(dev, sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return -ENOMEM;
	link->priv = panel;
	panel->link = link;
	panel->line.filler = -1;
	panel->line.stranger = true;
	panel->budget.per_hour = DRPC100_DEFAULT_BURNS_PER_HOUR;
	panel->swap_brackets = device_property_read_bool(dev, "iei,swap-brackets");
	drpc100_text_clear(&panel->text);
	init_completion(&panel->job.done);

	ret = devm_mutex_init(dev, &panel->lock) ?:
	      devm_mutex_init(dev, &panel->job.lock) ?:
	      drpc100_init_cache(dev, &panel->painter.cache) ?:
	      drpc100_keys_register(panel);
	if (ret)
		return ret;

	panel->kms = devm_seroled_kms_register(dev, &drpc100_kms_panel, panel);
	if (IS_ERR(panel->kms))
		return PTR_ERR(panel->kms);
	panel->upside_down = panel->kms->rotation;

	/* If this is interrupted, the worst that follows is that the logo is cleared. */
	drpc100_flush(panel);
	scoped_guard(mutex, &panel->lock)
		panel->registered = true;

	/*
	 * A sync can wait for the budget for an hour. Unbinding would sit that out
	 * for one of dev_groups, but ends every wait before it releases devres.
	 */
	return drpc100_nodes_register(panel) ?: devm_device_add_group(dev, &drpc100_group);
}

static const struct of_device_id drpc100_of_match[] = {
	{ .compatible = "iei,drpc100-oled" },
	{ }
};
MODULE_DEVICE_TABLE(of, drpc100_of_match);

static const struct attribute_group *drpc100_groups[] = {
	&seroled_group,
	NULL
};

static struct seroled_driver drpc100_driver = {
	.name = "drpc100",
	.of_match_table = drpc100_of_match,
	.dev_groups = drpc100_groups,
	.baud = DRPC100_BAUD,
	.probe = drpc100_probe,
	.start = drpc100_start,
	.work = drpc100_work,
	.receive = drpc100_receive,
};
module_seroled_driver(drpc100_driver);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("IEI DRPC100 front panel");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0
/* The front panel of the IEI DRPC-100: probing, and the framebuffer. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include <drm/drm_plane.h>
#include <drm/seroled_kms.h>

#include "drpc100.h"

#define DRPC100_MAX_FAILURES	3
/* The largest cell of a console font, and its underline cursor. */
#define DRPC100_CONSOLE_CELL_PX		32
#define DRPC100_CONSOLE_CURSOR_PIXELS	(2 * DRPC100_CONSOLE_CELL_PX)

/* Returns how many pixels changed. */
static int drpc100_copy_row(struct drpc100 *panel, const struct seroled_kms_view *view,
			    const struct drm_rect *clip, int y)
{
	u8 row[DRPC100_WIDTH];
	int changed = 0;

	seroled_kms_read_row(view, clip, y, row);
	for (int x = clip->x1; x < clip->x2; x++) {
		changed += panel->fb.grey.level[y][x] != row[x];
		panel->fb.grey.level[y][x] = row[x];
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
 * A commit replaces the logo, the text node's text or a page, unless it comes from:
 * - a console that binds, and draws an empty screen with its cursor;
 * - that cursor, which blinks by inverting whole rows of one cell;
 * - setting a mode, or going back to fbdev when a program closes the card, which
 *   repeats the old picture without naming damage.
 */
static void drpc100_kms_update(void *priv, struct seroled_kms_view *view)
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

	if (!from_fbdev && panel->target.source == DRPC100_FROM_NOBODY)
		drawn = true;	/* even if the program's buffer is as black as fbdev's */
	else if (!panel->fb.registered)
		drawn = changed > DRPC100_CONSOLE_CURSOR_PIXELS;
	else
		drawn = !cursor_only && (changed || drm_plane_get_damage_clips_count(view->state));

	if (drawn)
		drpc100_show_framebuffer(panel);
	else if (changed)
		drpc100_redraw_framebuffer(panel);
}

static void drpc100_set_active(void *priv, bool active)
{
	struct drpc100 *panel = priv;

	guard(mutex)(&panel->lock);
	panel->fb.blanked = !active;
	drpc100_redraw_framebuffer(panel);
}

DEFINE_DRM_GEM_FOPS(drpc100_fops);

static const struct drm_driver drpc100_drm_driver = {
	SEROLED_KMS_DRIVER_OPS,
	.fops = &drpc100_fops,
	.name = "drpc100",
	.desc = "IEI DRPC100 front panel",
};

/* The size of the screen is not published. */
static const struct seroled_kms_panel drpc100_kms_panel = {
	.driver = &drpc100_drm_driver,
	.width_px = DRPC100_WIDTH,
	.height_px = DRPC100_HEIGHT,
	.format = DRM_FORMAT_R8,
	.fbdev_format = DRM_FORMAT_XRGB8888,
	.update = drpc100_kms_update,
	.set_active = drpc100_set_active,
};

static int drpc100_probe(struct seroled_link *link)
{
	struct device *dev = link->dev;
	struct drpc100 *panel = link->priv;
	int ret;

	panel->link = link;
	panel->swap_brackets = device_property_read_bool(dev, "iei,swap-brackets");
	drpc100_text_clear(&panel->text);

	mutex_init(&panel->lock);
	ret = devm_seroled_hold_init(dev, &panel->hold, &panel->lock);
	if (!ret)
		ret = drpc100_cache_init(panel);
	if (!ret)
		ret = drpc100_keys_register(panel);
	if (!ret)
		ret = devm_seroled_kms_register(dev, &drpc100_kms_panel, &panel->hold, panel);
	if (ret)
		return ret;
	panel->upside_down = panel->hold.kms->rotation;

	/* If this is interrupted, the worst that follows is that the logo is cleared. */
	seroled_kms_flush(&panel->hold);
	guard(mutex)(&panel->lock);
	panel->fb.registered = true;
	/* A panel starts with page 0 on its screen. Text on that could not be turned. */
	panel->target.over_page = panel->target.source == DRPC100_FROM_NOBODY &&
				  !panel->upside_down;
	return 0;
}

static const struct of_device_id drpc100_of_match[] = {
	{ .compatible = "iei,drpc100-oled" },
	{ }
};
MODULE_DEVICE_TABLE(of, drpc100_of_match);

static int drpc100_add_interfaces(struct seroled_link *link)
{
	int ret = devm_seroled_add_node(link, &drpc100_text_node);

	if (!ret)
		ret = devm_seroled_add_node(link, &drpc100_pages_node);
	if (!ret)
		ret = devm_seroled_add_node(link, &drpc100_cache_node);
	return ret ? ret : devm_seroled_add_attributes(link, NULL, 0, drpc100_attributes);
}

static struct seroled_driver drpc100_driver = {
	.name = "drpc100",
	.of_match_table = drpc100_of_match,
	.priv_size = sizeof(struct drpc100),
	.baud = DRPC100_BAUD,
	.max_failures = DRPC100_MAX_FAILURES,
	.min_backoff_ms = DRPC100_BACKOFF_MS,
	.max_backoff_ms = DRPC100_BACKOFF_MS,
	.probe = drpc100_probe,
	.add_interfaces = drpc100_add_interfaces,
	.start = drpc100_start,
	.work = drpc100_work,
	.search = drpc100_search,
	.receive = drpc100_receive,
	.ping = drpc100_ping,
};
module_seroled_driver(drpc100_driver);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("IEI DRPC100 front panel");
MODULE_LICENSE("GPL");

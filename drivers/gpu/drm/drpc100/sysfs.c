// SPDX-License-Identifier: GPL-2.0
/* The attributes; see Documentation/ABI/testing/sysfs-driver-drpc100. */
#include <linux/string.h>
#include <linux/sysfs.h>

#include "drpc100.h"

#define DRPC100_MAX_TRUST_S	86400

static ssize_t sync_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;
	int ret;

	ret = drpc100_flush(panel) ?: drpc100_sync(panel->link);
	if (ret)
		return ret;

	/* Do not wait for a frame that is held back: the caller may have the text node open. */
	guard(mutex)(&panel->lock);
	return panel->fb.held_back ? -EBUSY : count;
}
static DEVICE_ATTR_WO(sync);

static ssize_t cancel_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;
	int ret;

	ret = drpc100_flush(panel);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	drpc100_cancel(panel);
	return count;
}
static DEVICE_ATTR_WO(cancel);

static bool drpc100_shows_overlay(const struct drpc100 *panel)
{
	return panel->target.source == DRPC100_FROM_TEXT && panel->text.overlay;
}

static ssize_t source_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char *const names[] = {
		[DRPC100_FROM_NOBODY] = "none",
		[DRPC100_FROM_FRAMEBUFFER] = "framebuffer",
		[DRPC100_FROM_TEXT] = "text",
		[DRPC100_FROM_PAGE] = "page",
	};
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	guard(mutex)(&panel->lock);
	if (drpc100_shows_overlay(panel))
		return sysfs_emit(buf, "text-on-%s\n",
				  panel->target.over_page ? "page" : "framebuffer");
	return sysfs_emit(buf, "%s\n", names[panel->target.source]);
}
static DEVICE_ATTR_RO(source);

/* The panel has no tilde, which leaves that to stand for an empty cell. */
static ssize_t text_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;
	const struct drpc100_text *text = &panel->text;
	int len = 0;

	guard(mutex)(&panel->lock);
	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_COLUMNS; column++) {
			u8 code = text->printed[row][column] ? text->grid.code[row][column] :
							       DRPC100_NOT_TEXT;
			const char *symbol = drpc100_font_symbol(code);

			len += symbol ? sysfs_emit_at(buf, len, "%s", symbol) :
			       sysfs_emit_at(buf, len, "%c", code == DRPC100_NOT_TEXT ? '~' : code);
		}
	}
	return len + sysfs_emit_at(buf, len, "\n");
}

static struct device_attribute dev_attr_text = __ATTR_RO_MODE(text, 0440);

static ssize_t show_page_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	guard(mutex)(&panel->lock);
	if (!panel->target.over_page ||
	    (panel->target.source != DRPC100_FROM_PAGE && !drpc100_shows_overlay(panel)) ||
	    seroled_result(panel->link, seroled_target_seq(panel->link)))
		return -ENODATA;
	return sysfs_emit(buf, "%u\n", panel->target.page);
}

static ssize_t show_page_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;
	u32 page;
	int ret;

	ret = seroled_parse(buf, DRPC100_PAGES - 1, &page) ?: drpc100_flush(panel);
	if (ret)
		return ret;

	scoped_guard(mutex, &panel->lock)
		drpc100_show_page(panel, page);
	return drpc100_sync(panel->link) ?: count;
}
static DEVICE_ATTR_RW(show_page);

static ssize_t dither_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	guard(mutex)(&panel->lock);
	return sysfs_emit(buf, "%d\n", panel->fb.dither);
}

static ssize_t dither_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;
	u32 dither;
	int ret;

	ret = seroled_parse(buf, 1, &dither);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	panel->fb.dither = dither;
	drpc100_redraw_framebuffer(panel);
	return count;
}
static DEVICE_ATTR_RW(dither);

static ssize_t burns_per_hour_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	guard(mutex)(&panel->lock);
	return sysfs_emit(buf, "%u\n", panel->budget.per_hour);
}

static ssize_t burns_per_hour_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;
	u32 per_hour;
	int ret;

	ret = seroled_parse(buf, U32_MAX, &per_hour);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	drpc100_budget_set(&panel->budget, per_hour, ktime_to_ms(ktime_get_boottime()));
	drpc100_show_again(panel);
	return count;
}
static DEVICE_ATTR_RW(burns_per_hour);

static ssize_t burns_used_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	guard(mutex)(&panel->lock);
	return sysfs_emit(buf, "%u\n", panel->budget.used);
}
static DEVICE_ATTR_RO(burns_used);

static u32 drpc100_burns_left(struct device *dev, u32 *wait_ms)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	guard(mutex)(&panel->lock);
	return drpc100_budget_left(&panel->budget, ktime_to_ms(ktime_get_boottime()), wait_ms);
}

static ssize_t burns_left_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u32 wait_ms;

	return sysfs_emit(buf, "%u\n", drpc100_burns_left(dev, &wait_ms));
}
static DEVICE_ATTR_RO(burns_left);

static ssize_t burn_wait_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u32 wait_ms;

	if (!drpc100_burns_left(dev, &wait_ms) && !wait_ms)
		return -ENODATA;
	return sysfs_emit(buf, "%u\n", DIV_ROUND_UP(wait_ms, (u32)MSEC_PER_SEC));
}
static DEVICE_ATTR_RO(burn_wait);

static ssize_t burn_pending_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	return sysfs_emit(buf, "%d\n", READ_ONCE(panel->painter.waits_for_budget));
}
static DEVICE_ATTR_RO(burn_pending);

static ssize_t cache_pages_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	guard(mutex)(&panel->lock);
	return sysfs_emit(buf, "%u %u\n", panel->reserved.first, panel->reserved.count);
}

static ssize_t cache_pages_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;
	u32 first, pages;
	int ret;

	ret = seroled_parse_range(buf, DRPC100_PAGES, &first, &pages);
	if (ret)
		return ret;
	/* Page 0 is the boot logo. */
	if (pages && !first)
		return -ERANGE;

	guard(mutex)(&panel->lock);
	ret = drpc100_cache_reserve(panel, first, pages);
	if (ret)
		return ret;
	drpc100_show_again(panel);
	return count;
}
static DEVICE_ATTR_RW(cache_pages);

static ssize_t cache_trust_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	guard(mutex)(&panel->lock);
	return sysfs_emit(buf, "%u\n", panel->cache_trust_s);
}

static ssize_t cache_trust_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;
	u32 seconds;
	int ret;

	ret = seroled_parse(buf, DRPC100_MAX_TRUST_S, &seconds);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	panel->cache_trust_s = seconds;
	seroled_schedule(panel->link);
	return count;
}
static DEVICE_ATTR_RW(cache_trust);

static ssize_t console_keys_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;

	return sysfs_emit(buf, "%d\n", READ_ONCE(panel->keys.console));
}

static ssize_t console_keys_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct drpc100 *panel = seroled_from_dev(dev)->priv;
	u32 console;
	int ret;

	ret = seroled_parse(buf, 1, &console);
	if (ret)
		return ret;

	WRITE_ONCE(panel->keys.console, console);
	return count;
}
static DEVICE_ATTR_RW(console_keys);

static struct attribute *drpc100_attrs[] = {
	&dev_attr_sync.attr,
	&dev_attr_cancel.attr,
	&dev_attr_source.attr,
	&dev_attr_text.attr,
	&dev_attr_show_page.attr,
	&dev_attr_dither.attr,
	&dev_attr_burns_per_hour.attr,
	&dev_attr_burns_used.attr,
	&dev_attr_burns_left.attr,
	&dev_attr_burn_wait.attr,
	&dev_attr_burn_pending.attr,
	&dev_attr_cache_pages.attr,
	&dev_attr_cache_trust.attr,
	&dev_attr_console_keys.attr,
	NULL
};

const struct attribute_group drpc100_group = {
	.attrs = drpc100_attrs,
};

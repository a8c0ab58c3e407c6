// SPDX-License-Identifier: GPL-2.0
/* The attributes; see Documentation/ABI/testing/sysfs-driver-drpc100. */
#include <linux/string.h>
#include <linux/sysfs.h>

#include "drpc100.h"

static struct drpc100 *drpc100_from_dev(struct device *dev)
{
	return seroled_from_dev(dev)->priv;
}

static ssize_t sync_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct drpc100 *panel = drpc100_from_dev(dev);
	int ret;

	ret = drpc100_flush(panel) ?: drpc100_wish_wait(panel);
	if (ret)
		return ret;

	/* The caller may be the one that has the text node open, so this cannot wait. */
	guard(mutex)(&panel->lock);
	return panel->held_back ? -EBUSY : count;
}
static DEVICE_ATTR_WO(sync);

static ssize_t show_page_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = drpc100_from_dev(dev);

	guard(mutex)(&panel->lock);
	if (panel->wish.source != DRPC100_FROM_PAGE || panel->answered != panel->wish.serial ||
	    panel->answer)
		return -ENODATA;
	return sysfs_emit(buf, "%u\n", panel->wish.page);
}

static ssize_t show_page_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct drpc100 *panel = drpc100_from_dev(dev);
	u32 page;
	int ret;

	ret = seroled_parse(buf, DRPC100_PAGES - 1, &page) ?: drpc100_flush(panel);
	if (ret)
		return ret;

	scoped_guard(mutex, &panel->lock)
		drpc100_wish_page(panel, page);
	return drpc100_wish_wait(panel) ?: count;
}
static DEVICE_ATTR_RW(show_page);

static ssize_t dither_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = drpc100_from_dev(dev);

	guard(mutex)(&panel->lock);
	return sysfs_emit(buf, "%d\n", panel->dither);
}

static ssize_t dither_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct drpc100 *panel = drpc100_from_dev(dev);
	u32 dither;
	int ret;

	ret = seroled_parse(buf, 1, &dither);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	panel->dither = dither;
	drpc100_wish_restyle(panel);
	return count;
}
static DEVICE_ATTR_RW(dither);

static ssize_t burns_per_hour_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct drpc100 *panel = drpc100_from_dev(dev);

	guard(mutex)(&panel->lock);
	return sysfs_emit(buf, "%u\n", panel->budget.per_hour);
}

static ssize_t burns_per_hour_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct drpc100 *panel = drpc100_from_dev(dev);
	u32 per_hour;
	int ret;

	ret = seroled_parse(buf, U32_MAX, &per_hour);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	drpc100_budget_set(&panel->budget, per_hour, ktime_to_ms(ktime_get_boottime()));
	if (panel->wish.source != DRPC100_FROM_PAGE)
		drpc100_wish_again(panel);
	return count;
}
static DEVICE_ATTR_RW(burns_per_hour);

static struct attribute *drpc100_attrs[] = {
	&dev_attr_sync.attr,
	&dev_attr_show_page.attr,
	&dev_attr_dither.attr,
	&dev_attr_burns_per_hour.attr,
	NULL
};

const struct attribute_group drpc100_group = {
	.attrs = drpc100_attrs,
};

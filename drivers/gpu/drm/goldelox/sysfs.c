// SPDX-License-Identifier: GPL-2.0
/* See Documentation/ABI/testing/sysfs-driver-goldelox. */
#include <linux/string.h>
#include <linux/sysfs.h>

#include "goldelox.h"

#define MOST_IDLE_DIM_S	86400

enum { SCROLL_OFF, SCROLL_LEFT, SCROLL_RIGHT };

static const char *const goldelox_scroll_names[] = { "off", "left", "right" };

static struct goldelox *goldelox_from_dev(struct device *dev)
{
	return seroled_from_dev(dev)->priv;
}

static bool goldelox_sync_over(struct goldelox *panel, u64 number, int retries, bool *granted)
{
	*granted = atomic64_read(&panel->granted) >= number;
	return *granted || goldelox_hopeless(panel, retries);
}

static ssize_t sync_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct goldelox *panel = goldelox_from_dev(dev);
	int retries = atomic_read(&panel->retries);
	bool granted = false;
	u64 number;
	int ret;

	ret = goldelox_kms_flush(panel);
	if (ret)
		return ret;

	scoped_guard(mutex, &panel->lock) {
		panel->wish.syncing++;
		number = panel->wish.number;
	}

	ret = seroled_wait(panel->link, goldelox_sync_over(panel, number, retries, &granted));

	guard(mutex)(&panel->lock);
	panel->wish.syncing--;
	if (ret || !granted)
		return ret ?: -EIO;
	/* The caller may be the one that has the cmd node open, so this cannot wait. */
	return goldelox_wish_held_back(&panel->wish) ? -EBUSY : count;
}
static DEVICE_ATTR_WO(sync);

static struct goldelox_model goldelox_get_model(struct device *dev)
{
	struct goldelox *panel = goldelox_from_dev(dev);

	guard(mutex)(&panel->lock);
	return panel->model;
}

static struct goldelox_wish goldelox_get_wish(struct device *dev)
{
	struct goldelox *panel = goldelox_from_dev(dev);

	guard(mutex)(&panel->lock);
	return panel->wish;
}

static ssize_t protocol_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct goldelox_model model = goldelox_get_model(dev);

	return model.protocol ? sysfs_emit(buf, "%s\n", model.protocol->name) : -ENODATA;
}
static DEVICE_ATTR_RO(protocol);

static ssize_t version_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct goldelox_model model = goldelox_get_model(dev);

	return model.protocol ? sysfs_emit(buf, "%s\n", model.version) : -ENODATA;
}
static DEVICE_ATTR_RO(version);

static ssize_t size_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct goldelox_model model = goldelox_get_model(dev);

	if (!model.protocol)
		return -ENODATA;
	return sysfs_emit(buf, "%ux%u\n", model.width_px, model.height_px);
}
static DEVICE_ATTR_RO(size);

static ssize_t fast_motion_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", goldelox_get_wish(dev).fast_motion);
}

static ssize_t fast_motion_store(struct device *dev, struct device_attribute *attr, const char *buf,
				 size_t count)
{
	struct goldelox *panel = goldelox_from_dev(dev);
	u32 value;
	int ret;

	ret = seroled_parse(buf, 1, &value);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	panel->wish.fast_motion = value;
	return count;
}
static DEVICE_ATTR_RW(fast_motion);

static ssize_t idle_dim_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", goldelox_get_wish(dev).idle_dim_s);
}

static ssize_t idle_dim_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct goldelox *panel = goldelox_from_dev(dev);
	u32 seconds;
	int ret;

	ret = seroled_parse(buf, MOST_IDLE_DIM_S, &seconds);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	panel->wish.idle_dim_s = seconds;
	goldelox_wish_undim(panel);
	return count;
}
static DEVICE_ATTR_RW(idle_dim);

static ssize_t scroll_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct goldelox_wish wish = goldelox_get_wish(dev);
	int scroll = wish.setting[GOLDELOX_SCROLL_RIGHT] ? SCROLL_RIGHT : SCROLL_LEFT;

	if (!wish.setting[GOLDELOX_SCROLL])
		scroll = SCROLL_OFF;
	return sysfs_emit(buf, "%s\n", goldelox_scroll_names[scroll]);
}

static ssize_t scroll_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int scroll = sysfs_match_string(goldelox_scroll_names, buf);
	struct goldelox *panel = goldelox_from_dev(dev);
	int ret;

	/* A frame that was drawn before this must not arrive later, and stop it. */
	ret = scroll < 0 ? scroll : goldelox_kms_flush(panel);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	if (scroll != SCROLL_OFF) {
		if (!goldelox_can_scroll(panel->named ?: &panel->model))
			return panel->model.protocol ? -EOPNOTSUPP : -EAGAIN;
		panel->wish.setting[GOLDELOX_SCROLL_RIGHT] = scroll == SCROLL_RIGHT;
	}
	panel->wish.setting[GOLDELOX_SCROLL] = scroll != SCROLL_OFF;
	goldelox_wish_changed(panel);
	return count;
}
static DEVICE_ATTR_RW(scroll);

static ssize_t scroll_speed_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", goldelox_get_wish(dev).setting[GOLDELOX_SCROLL_SPEED]);
}

static ssize_t scroll_speed_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct goldelox *panel = goldelox_from_dev(dev);
	u32 speed;
	int ret;

	ret = seroled_parse(buf, GOLDELOX_MAX_SPEED, &speed);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	panel->wish.setting[GOLDELOX_SCROLL_SPEED] = speed;
	goldelox_wish_changed(panel);
	return count;
}
static DEVICE_ATTR_RW(scroll_speed);

static struct attribute *goldelox_attrs[] = {
	&dev_attr_sync.attr,
	&dev_attr_protocol.attr,
	&dev_attr_version.attr,
	&dev_attr_size.attr,
	&dev_attr_fast_motion.attr,
	&dev_attr_idle_dim.attr,
	&dev_attr_scroll.attr,
	&dev_attr_scroll_speed.attr,
	NULL
};

static const struct attribute_group goldelox_group = {
	.attrs = goldelox_attrs,
};

const struct attribute_group *goldelox_groups[] = {
	&seroled_group,
	&goldelox_group,
	NULL
};

// SPDX-License-Identifier: GPL-2.0
/* See Documentation/ABI/testing/sysfs-driver-goldelox. */
#include <linux/kstrtox.h>
#include <linux/sysfs.h>

#include "goldelox.h"

/* A panel that answers but keeps failing must not hold a sync, and so an unbind, for ever. */
#define GOLDELOX_SYNC_RETRIES	8

static struct goldelox *goldelox_from_dev(struct device *dev)
{
	return seroled_from_dev(dev)->priv;
}

static bool goldelox_sync_over(struct goldelox *panel, u64 number, int retries, bool *granted)
{
	*granted = atomic64_read(&panel->granted) >= number;
	return *granted || seroled_state(panel->link) == SEROLED_ABSENT ||
	       atomic_read(&panel->retries) - retries >= GOLDELOX_SYNC_RETRIES;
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
	if (ret)
		return ret;
	return granted ? count : -EIO;
}
static DEVICE_ATTR_WO(sync);

static ssize_t protocol_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct goldelox *panel = goldelox_from_dev(dev);

	guard(mutex)(&panel->lock);
	return panel->version.width_px ? sysfs_emit(buf, "sgc\n") : -ENODATA;
}
static DEVICE_ATTR_RO(protocol);

static ssize_t version_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct goldelox *panel = goldelox_from_dev(dev);

	guard(mutex)(&panel->lock);
	if (!panel->version.width_px)
		return -ENODATA;
	return sysfs_emit(buf, "hardware 0x%02x firmware 0x%02x\n", panel->version.hardware,
			  panel->version.firmware);
}
static DEVICE_ATTR_RO(version);

static ssize_t fast_motion_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct goldelox *panel = goldelox_from_dev(dev);

	guard(mutex)(&panel->lock);
	return sysfs_emit(buf, "%d\n", panel->wish.fast_motion);
}

static ssize_t fast_motion_store(struct device *dev, struct device_attribute *attr, const char *buf,
				 size_t count)
{
	struct goldelox *panel = goldelox_from_dev(dev);
	unsigned int value;
	int ret;

	ret = kstrtouint(buf, 0, &value);
	if (ret)
		return ret;
	if (value > 1)
		return -ERANGE;

	guard(mutex)(&panel->lock);
	panel->wish.fast_motion = value;
	return count;
}
static DEVICE_ATTR_RW(fast_motion);

static struct attribute *goldelox_attrs[] = {
	&dev_attr_sync.attr,
	&dev_attr_protocol.attr,
	&dev_attr_version.attr,
	&dev_attr_fast_motion.attr,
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

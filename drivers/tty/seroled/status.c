// SPDX-License-Identifier: GPL-2.0
/* What every link tells about itself, in sysfs, debugfs and the trace. */
#include <linux/debugfs.h>
#include <linux/export.h>
#include <linux/kobject.h>
#include <linux/seq_file.h>
#include <linux/sysfs.h>

#include "internal.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static const char *const seroled_state_names[] = {
	[SEROLED_STARTING] = "starting",
	[SEROLED_READY] = "ready",
	[SEROLED_ABSENT] = "absent",
	[SEROLED_ASLEEP] = "asleep",
	[SEROLED_NO_VIDEO] = "no-video",
	[SEROLED_UNCONFIRMED] = "unconfirmed",
};

/**
 * seroled_set_state - set the state attribute, and announce a change
 * @link: the link
 * @state: the new state
 */
void seroled_set_state(struct seroled_link *link, enum seroled_state state)
{
	char variable[32];
	char *envp[2] = { variable };

	if (xchg(&link->state, state) == state)
		return;

	wake_up_all(&link->progress);
	sysfs_notify(&link->dev->kobj, NULL, "state");
	snprintf(variable, sizeof(variable), "SEROLED_STATE=%s", seroled_state_names[state]);
	kobject_uevent_env(&link->dev->kobj, KOBJ_CHANGE, envp);
}
EXPORT_SYMBOL_GPL(seroled_set_state);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", seroled_state_names[seroled_state(seroled_from_dev(dev))]);
}
static DEVICE_ATTR_RO(state);

static ssize_t label_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct seroled_link *link = seroled_from_dev(dev);

	return sysfs_emit(buf, "%s\n", link->label ?: link->name);
}
static DEVICE_ATTR_RO(label);

static struct attribute *seroled_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_label.attr,
	NULL
};

const struct attribute_group seroled_group = {
	.attrs = seroled_attrs,
};
EXPORT_SYMBOL_GPL(seroled_group);

static int seroled_counters_show(struct seq_file *file, void *unused)
{
	struct seroled_link *link = file->private;
	typeof(link->count) count;

	spin_lock_irq(&link->lock);
	count = link->count;
	spin_unlock_irq(&link->lock);

	seq_printf(file, "baud: %u\n", link->baud);
	seq_printf(file, "commands: %llu\n", count.commands);
	seq_printf(file, "tx_bytes: %llu\n", count.tx_bytes);
	seq_printf(file, "rx_bytes: %llu\n", count.rx_bytes);
	seq_printf(file, "stray_bytes: %llu\n", count.stray_bytes);
	seq_printf(file, "timeouts: %llu\n", count.timeouts);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(seroled_counters);

void seroled_debugfs_add(struct seroled_link *link, struct dentry *root)
{
	link->debugfs = debugfs_create_dir(link->name, root);
	debugfs_create_file("link", 0444, link->debugfs, link, &seroled_counters_fops);
}

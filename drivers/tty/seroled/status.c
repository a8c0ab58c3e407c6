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

/* Sets the state attribute, and announces a change. */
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

/* Traces a change on the line other than bytes: "baud", "reset", "supply" or "timeout". */
void seroled_trace_line(struct seroled_link *link, const char *what, unsigned int value)
{
	trace_seroled_line(link, what, value);
}
EXPORT_SYMBOL_GPL(seroled_trace_line);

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

static ssize_t name_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", seroled_from_dev(dev)->name);
}
static DEVICE_ATTR_RO(name);

static struct attribute *seroled_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_label.attr,
	&dev_attr_name.attr,
	NULL
};

static const struct attribute_group seroled_group = {
	.attrs = seroled_attrs,
};

/* The driver core adds these last, so they tell userspace that the probe has ended. */
const struct attribute_group *seroled_dev_groups[] = { &seroled_group, NULL };

struct seroled_counter_attribute {
	struct device_attribute dev_attr;
	enum seroled_counter counter;
};

static u64 seroled_read_counter(struct seroled_link *link, const struct attribute *attr)
{
	enum seroled_counter counter =
		container_of(attr, struct seroled_counter_attribute, dev_attr.attr)->counter;

	guard(spinlock_irq)(&link->lock);
	return link->count[counter];
}

static ssize_t counter_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%llu\n", seroled_read_counter(seroled_from_dev(dev), &attr->attr));
}

#define SEROLED_COUNTER(name, counter)					\
	(&((struct seroled_counter_attribute){				\
		__ATTR(name, 0444, counter_show, NULL), counter }).dev_attr.attr)

static ssize_t baud_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(seroled_from_dev(dev)->baud));
}
static DEVICE_ATTR_RO(baud);

static ssize_t ping_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct seroled_link *link = seroled_from_dev(dev);
	int ret = link->driver->ping(link);

	return ret ? ret : count;
}
static DEVICE_ATTR_WO(ping);

static struct attribute *seroled_ping_attrs[] = {
	&dev_attr_ping.attr,
	NULL
};

const struct attribute_group seroled_ping_group = {
	.attrs = seroled_ping_attrs,
};

static struct attribute *seroled_link_attrs[] = {
	&dev_attr_baud.attr,
	SEROLED_COUNTER(commands, SEROLED_COMMANDS),
	SEROLED_COUNTER(tx_bytes, SEROLED_TX_BYTES),
	SEROLED_COUNTER(rx_bytes, SEROLED_RX_BYTES),
	SEROLED_COUNTER(stray_bytes, SEROLED_STRAY_BYTES),
	SEROLED_COUNTER(timeouts, SEROLED_TIMEOUTS),
	NULL
};

const struct attribute_group seroled_link_group = {
	.name = "link",
	.attrs = seroled_link_attrs,
};

static int seroled_counters_show(struct seq_file *file, void *unused)
{
	struct seroled_link *link = file->private;
	struct attribute **attr;

	seq_printf(file, "baud: %u\n", READ_ONCE(link->baud));
	for (attr = seroled_link_attrs + 1; *attr; attr++)
		seq_printf(file, "%s: %llu\n", (*attr)->name, seroled_read_counter(link, *attr));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(seroled_counters);

void seroled_debugfs_add(struct seroled_link *link, struct dentry *root)
{
	link->debugfs = debugfs_create_dir(link->name, root);
	debugfs_create_file("link", 0444, link->debugfs, link, &seroled_counters_fops);
}

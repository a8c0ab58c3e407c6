// SPDX-License-Identifier: GPL-2.0
/* What every link tells about itself, in sysfs and the trace. */
#include <linux/export.h>
#include <linux/kobject.h>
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

	return sysfs_emit(buf, "%s\n", link->label);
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

static s64 seroled_get_baud(struct seroled_link *link, unsigned int id)
{
	return READ_ONCE(link->baud);
}

static s64 seroled_get_counter(struct seroled_link *link, unsigned int counter)
{
	u64 count;

	scoped_guard(spinlock_irq, &link->lock)
		count = link->count[counter];
	return count;
}

static int seroled_ping(struct seroled_link *link, unsigned int id, char *text)
{
	return link->driver->ping(link);
}

int devm_seroled_add_status(struct seroled_link *link)
{
	static const struct seroled_attribute counters[] = {
		{ "baud", .get = seroled_get_baud },
		{ "commands", SEROLED_COMMANDS, seroled_get_counter },
		{ "tx_bytes", SEROLED_TX_BYTES, seroled_get_counter },
		{ "rx_bytes", SEROLED_RX_BYTES, seroled_get_counter },
		{ "stray_bytes", SEROLED_STRAY_BYTES, seroled_get_counter },
		{ "timeouts", SEROLED_TIMEOUTS, seroled_get_counter },
		{ }
	};
	static const struct seroled_attribute ping[] = { { "ping", .store = seroled_ping }, { } };
	int ret = devm_seroled_add_attributes(link, "link", 0, counters);

	if (ret || !link->driver->ping)
		return ret;
	return devm_seroled_add_attributes(link, NULL, 0, ping);
}

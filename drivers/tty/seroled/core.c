// SPDX-License-Identifier: GPL-2.0
/* A link's life: binding, the supply, suspend and reboot. */
#include <linux/debugfs.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/reboot.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>

#include "internal.h"

struct dentry *seroled_debugfs;

static void seroled_free(void *memory)
{
	kvfree(memory);
}

/* Like devm_kzalloc(), for sizes that may need vmalloc. */
void *devm_seroled_alloc(struct device *dev, size_t size)
{
	void *memory = kvzalloc(size, GFP_KERNEL);

	return !memory || devm_add_action_or_reset(dev, seroled_free, memory) ? NULL : memory;
}
EXPORT_SYMBOL_GPL(devm_seroled_alloc);

/* Switches the device's supply, if it has one. */
int seroled_set_supply(struct seroled_link *link, bool on)
{
	int ret;

	if (!link->supply || link->supply_on == on)
		return 0;

	ret = on ? regulator_enable(link->supply) : regulator_disable(link->supply);
	if (ret)
		dev_err(link->dev, "cannot switch power-supply %s: %pe\n", on ? "on" : "off",
			ERR_PTR(ret));
	else
		link->supply_on = on;
	seroled_trace_line(link, "supply", link->supply_on);
	return ret;
}
EXPORT_SYMBOL_GPL(seroled_set_supply);

/* Whether a user attached the device. Opening its port has then raised DTR and RTS. */
bool seroled_is_attached(const struct seroled_link *link)
{
	return link->port->set_modem_line;
}
EXPORT_SYMBOL_GPL(seroled_is_attached);

/* Raises or drops TIOCM_DTR or TIOCM_RTS, on an attached port. */
int seroled_set_modem_line(struct seroled_link *link, unsigned int line, bool on)
{
	if (!seroled_is_attached(link) || READ_ONCE(link->lost))
		return -ENODEV;
	return link->port->set_modem_line(link, line, on);
}
EXPORT_SYMBOL_GPL(seroled_set_modem_line);

/* This runs in a worker, since a signal to the caller would end every wait for the port. */
static void seroled_stop_work(struct work_struct *work)
{
	struct seroled_link *link = container_of(work, struct seroled_link, stop_work);

	if (link->driver->stop && !READ_ONCE(link->lost))
		link->driver->stop(link);
	seroled_drain(link, link->last_tx_len);
}

static int seroled_start(struct seroled_link *link)
{
	int ret;

	guard(mutex)(&link->run_lock);

	if (link->gone)
		return 0;

	ret = seroled_set_supply(link, true);
	if (ret) {
		seroled_set_state(link, SEROLED_ABSENT);
		return ret;
	}

	seroled_set_state(link, SEROLED_STARTING);
	seroled_trace_line(link, "baud", link->baud);
	seroled_invalidate(link);
	link->driver->start(link);
	scoped_guard(spinlock_irq, &link->lock)
		link->running = true;
	seroled_schedule(link);
	return 0;
}

static void seroled_stop(struct seroled_link *link, bool for_good)
{
	guard(mutex)(&link->run_lock);

	if (for_good) {
		WRITE_ONCE(link->gone, true);
		wake_up_all(&link->progress);
	}
	if (!link->running)
		return;

	scoped_guard(spinlock_irq, &link->lock)
		link->running = false;
	cancel_delayed_work_sync(&link->work);
	queue_work(seroled_wq, &link->stop_work);
	flush_work(&link->stop_work);
	seroled_set_supply(link, false);
	seroled_set_state(link, SEROLED_ASLEEP);
}

static int seroled_suspend(struct device *dev)
{
	seroled_stop(seroled_from_dev(dev), false);
	return 0;
}

static int seroled_resume(struct device *dev)
{
	return seroled_start(seroled_from_dev(dev));
}

DEFINE_SIMPLE_DEV_PM_OPS(seroled_pm_ops, seroled_suspend, seroled_resume);

/* A notifier runs while every kind of port still works; a shutdown callback may not. */
static int seroled_reboot(struct notifier_block *block, unsigned long action, void *data)
{
	seroled_stop(container_of(block, struct seroled_link, reboot), true);
	return NOTIFY_DONE;
}

static void seroled_release_id(void *data)
{
	struct seroled_link *link = data;

	ida_free(&link->driver->ida, link->id);
}

static int seroled_init_link(struct seroled_link *link)
{
	struct device *dev = link->dev;
	int ret;

	mutex_init(&link->run_lock);
	spin_lock_init(&link->lock);
	init_waitqueue_head(&link->io);
	init_waitqueue_head(&link->progress);
	INIT_LIST_HEAD(&link->requests);
	INIT_DELAYED_WORK(&link->work, seroled_work);
	INIT_WORK(&link->stop_work, seroled_stop_work);
	link->reboot.notifier_call = seroled_reboot;
	link->baud = link->driver->baud;
	link->target_seq = 1;
	link->label = link->name;
	device_property_read_string(dev, "label", &link->label);

	ret = devm_seroled_heal_register(link);
	if (ret)
		return ret;

	link->supply = devm_regulator_get_optional(dev, "power");
	if (PTR_ERR(link->supply) == -ENODEV)
		link->supply = NULL;
	else if (IS_ERR(link->supply))
		return dev_err_probe(dev, PTR_ERR(link->supply), "cannot get power-supply\n");

	link->priv = devm_seroled_alloc(dev, link->driver->priv_size);
	if (!link->priv)
		return -ENOMEM;

	link->id = ida_alloc(&link->driver->ida, GFP_KERNEL);
	if (link->id < 0)
		return link->id;
	snprintf(link->name, sizeof(link->name), "%s-%d", link->driver->name, link->id);

	return devm_add_action_or_reset(dev, seroled_release_id, link);
}

/*
 * Removing an attribute or a node waits for its callers, so these must go after the link has
 * stopped. The driver core would remove dev_groups before that.
 */
static int seroled_add_interfaces(struct seroled_link *link)
{
	int ret;

	if (!devres_open_group(link->dev, link, GFP_KERNEL))
		return -ENOMEM;
	ret = devm_seroled_add_status(link);
	if (!ret)
		ret = link->driver->add_interfaces(link);
	devres_close_group(link->dev, link);
	return ret;
}

/* Every back end's probe ends here. */
int seroled_bind(struct device *dev, struct seroled_driver *driver,
		 const struct seroled_port_ops *port)
{
	struct seroled_link *link;
	int ret;

	link = devm_kzalloc(dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return -ENOMEM;
	link->dev = dev;
	link->driver = driver;
	link->port = port;
	dev_set_drvdata(dev, link);

	ret = seroled_init_link(link);
	if (ret)
		return ret;

	link->debugfs = debugfs_create_dir(link->name, seroled_debugfs);
	ret = driver->probe(link);
	if (!ret)
		ret = seroled_add_interfaces(link);
	if (!ret)
		ret = devm_register_reboot_notifier(dev, &link->reboot);
	if (!ret)
		ret = port->open(link);
	if (ret)
		goto err_stop;

	ret = seroled_start(link);
	if (!ret)
		return 0;

	port->close(link);
err_stop:
	seroled_stop(link, true);
	debugfs_remove(link->debugfs);
	return ret;
}

/* Leaves nothing running that could reach the driver's data, which devres frees next. */
void seroled_unbind(struct device *dev)
{
	struct seroled_link *link = seroled_from_dev(dev);

	seroled_stop(link, true);
	devres_release_group(dev, link);
	link->port->close(link);
	debugfs_remove(link->debugfs);
}

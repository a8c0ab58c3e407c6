// SPDX-License-Identifier: GPL-2.0
/*
 * The bus of devices that a user attached. A software node stands in for the
 * devicetree's, so a driver cannot tell the difference.
 */
#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "bus.h"

struct seroled_bus_driver {
	struct device_driver base;
	struct seroled_driver *driver;
};

static struct device *seroled_root;

static struct seroled_bus_driver *to_bus_driver(struct device_driver *driver)
{
	return container_of(driver, struct seroled_bus_driver, base);
}

static int seroled_bus_match(struct device *dev, const struct device_driver *driver)
{
	const struct of_device_id *id;

	for (id = driver->of_match_table; id->compatible[0]; id++)
		if (device_property_match_string(dev, "compatible", id->compatible) >= 0)
			return true;
	return false;
}

static int seroled_bus_probe(struct device *dev)
{
	struct seroled_device *device = to_seroled_device(dev);

	device->error = seroled_bind(dev, to_bus_driver(dev->driver)->driver, device->port);
	return device->error;
}

static struct bus_type seroled_bus = {
	.name = "seroled",
	.match = seroled_bus_match,
	.probe = seroled_bus_probe,
	.remove = seroled_unbind,
};

static int seroled_convert_property(struct property_entry *entry, const struct seroled_property *in)
{
	if (!in->name[0] || !memchr(in->name, 0, sizeof(in->name)))
		return -EINVAL;

	if (in->type == SEROLED_PROPERTY_FLAG && !in->count)
		*entry = PROPERTY_ENTRY_BOOL(in->name);
	else if (in->type == SEROLED_PROPERTY_CELLS && in->count && in->count <= SEROLED_MAX_CELLS)
		*entry = PROPERTY_ENTRY_U32_ARRAY_LEN(in->name, in->cells, in->count);
	else if (in->type == SEROLED_PROPERTY_STRING && !in->count &&
		 memchr(in->string, 0, sizeof(in->string)))
		*entry = PROPERTY_ENTRY_STRING(in->name, in->string);
	else
		return -EINVAL;
	return 0;
}

static struct fwnode_handle *seroled_create_node(const struct seroled_attach *request)
{
	struct property_entry entries[SEROLED_MAX_PROPERTIES + 1] = { };
	unsigned int i;

	if (request->flags || request->count > SEROLED_MAX_PROPERTIES)
		return ERR_PTR(-EINVAL);

	for (i = 0; i < request->count; i++)
		if (seroled_convert_property(&entries[i], &request->properties[i]))
			return ERR_PTR(-EINVAL);
	return fwnode_create_software_node(entries, NULL);
}

static void seroled_device_release(struct device *dev)
{
	fwnode_remove_software_node(dev->fwnode);
	kfree(to_seroled_device(dev));
}

/* Returns a device that is bound, or the reason why no driver took it. */
struct seroled_device *seroled_device_add(struct device *parent,
					  const struct seroled_attach *request,
					  const struct seroled_port_ops *port, void *port_data)
{
	struct seroled_device *device;
	struct fwnode_handle *node;
	int ret;

	node = seroled_create_node(request);
	if (IS_ERR(node))
		return ERR_CAST(node);

	device = kzalloc(sizeof(*device), GFP_KERNEL);
	if (!device) {
		fwnode_remove_software_node(node);
		return ERR_PTR(-ENOMEM);
	}
	device->port = port;
	device->port_data = port_data;
	device->error = -ENXIO;

	device_initialize(&device->dev);
	device_set_node(&device->dev, node);
	device->dev.bus = &seroled_bus;
	device->dev.parent = parent ? parent : seroled_root;
	device->dev.release = seroled_device_release;

	ret = dev_set_name(&device->dev, "%s", request->device);
	if (!ret)
		ret = device_add(&device->dev);
	if (ret) {
		put_device(&device->dev);
		return ERR_PTR(ret);
	}

	ret = device->error;
	if (ret) {
		device_unregister(&device->dev);
		return ERR_PTR(ret);
	}
	return device;
}

int seroled_ldisc_add_driver(struct seroled_driver *driver, struct module *owner)
{
	struct seroled_bus_driver *ours = kzalloc(sizeof(*ours), GFP_KERNEL);
	int ret;

	if (!ours)
		return -ENOMEM;
	ours->driver = driver;
	ours->base = (struct device_driver) {
		.name = driver->name,
		.bus = &seroled_bus,
		.owner = owner,
		/* Whoever attaches a device is told how its probe went. */
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.of_match_table = driver->of_match_table,
		.dev_groups = seroled_dev_groups,
		.pm = pm_sleep_ptr(&seroled_pm_ops),
	};

	ret = driver_register(&ours->base);
	if (ret)
		kfree(ours);
	return ret;
}

void seroled_ldisc_remove_driver(struct seroled_driver *driver)
{
	struct device_driver *base = driver_find(driver->name, &seroled_bus);

	driver_unregister(base);
	kfree(to_bus_driver(base));
}

int __init seroled_bus_init(void)
{
	int ret;

	/* The parent of devices on a pty, which has no device of its own. */
	seroled_root = root_device_register("seroled");
	if (IS_ERR(seroled_root))
		return PTR_ERR(seroled_root);

	ret = bus_register(&seroled_bus);
	if (ret)
		root_device_unregister(seroled_root);
	return ret;
}

void seroled_bus_exit(void)
{
	bus_unregister(&seroled_bus);
	root_device_unregister(seroled_root);
}

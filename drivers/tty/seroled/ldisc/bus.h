/* SPDX-License-Identifier: GPL-2.0 */
/* Devices that a user attached. */
#ifndef _SEROLED_BUS_H
#define _SEROLED_BUS_H

#include <uapi/linux/seroled_ldisc.h>

#include "../internal.h"

/**
 * struct seroled_device - a device that a user attached
 * @dev: the device
 * @port: how to reach it
 * @port_data: the back end's own data
 * @error: the result of its last probe
 */
struct seroled_device {
	struct device dev;
	const struct seroled_port_ops *port;
	void *port_data;
	int error;
};

static inline struct seroled_device *to_seroled_device(struct device *dev)
{
	return container_of(dev, struct seroled_device, dev);
}

struct seroled_device *seroled_device_add(struct device *parent,
					  const struct seroled_attach *request,
					  const struct seroled_port_ops *port, void *port_data);
int seroled_bus_init(void);
void seroled_bus_exit(void);

#endif

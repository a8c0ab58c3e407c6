/* SPDX-License-Identifier: GPL-2.0 */
/* What the link and its back ends know of each other. */
#ifndef _SEROLED_INTERNAL_H
#define _SEROLED_INTERNAL_H

#include <linux/seroled.h>
#include <uapi/linux/seroled_ldisc.h>

/**
 * struct seroled_port_ops - a way to reach a UART
 * @open: sets &seroled_link.baud, 8N1 and no flow control, and starts receiving
 * @close: once it returns, the port calls the link no more
 * @set_baud: changes the rate at once
 * @write: buffers what fits, without waiting; returns that count or an error
 * @drain: waits until the last byte has left
 * @discard: drops what has not left yet
 * @set_modem_line: only on a port that a user attached; works before @open too
 */
struct seroled_port_ops {
	int (*open)(struct seroled_link *link);
	void (*close)(struct seroled_link *link);
	int (*set_baud)(struct seroled_link *link, unsigned int baud);
	int (*write)(struct seroled_link *link, const u8 *bytes, size_t len);
	void (*drain)(struct seroled_link *link, long timeout_jiffies);
	void (*discard)(struct seroled_link *link);
	int (*set_modem_line)(struct seroled_link *link, unsigned int line, bool on);
};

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

/* bus.c */
struct seroled_device *seroled_device_add(struct device *parent,
					  const struct seroled_attach *request,
					  const struct seroled_port_ops *port, void *port_data);
int seroled_bus_register_driver(struct seroled_driver *driver, struct module *owner);
int seroled_bus_init(void);
void seroled_bus_exit(void);

/* core.c */
extern const struct dev_pm_ops seroled_pm_ops;

int seroled_bind(struct device *dev, struct seroled_driver *driver,
		 const struct seroled_port_ops *port);
void seroled_unbind(struct device *dev);

/* heal.c */
int devm_seroled_heal_register(struct seroled_link *link);

/* ldisc.c */
extern struct tty_ldisc_ops seroled_ldisc;

/* node.c */
int devm_seroled_node_register(struct seroled_link *link, const struct seroled_node_ops *ops);

/* progress.c */
bool seroled_should_give_up(struct seroled_link *link, unsigned int failures_before);

/* transfer.c */
void seroled_drain(struct seroled_link *link, size_t len);
void seroled_port_receive(struct seroled_link *link, const u8 *bytes, size_t len);
void seroled_port_writable(struct seroled_link *link);
void seroled_port_lost(struct seroled_link *link);

/* serdev.c */
int seroled_serdev_register(struct seroled_driver *driver, struct module *owner);

/* status.c */
extern const struct attribute_group *seroled_dev_groups[];
extern const struct attribute_group seroled_link_group, seroled_ping_group;

void seroled_debugfs_add(struct seroled_link *link, struct dentry *root);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* What the link and its back ends know of each other. */
#ifndef _SEROLED_INTERNAL_H
#define _SEROLED_INTERNAL_H

#include <linux/seroled.h>

/**
 * struct seroled_port_ops - a way to reach a UART
 * @open: sets &seroled_link.baud, 8N1 and no flow control, and starts receiving
 * @close: once it returns, the port calls the link no more
 * @write: buffers what fits, without waiting; returns that count or an error
 * @drain: waits until the last byte has left
 * @discard: drops what has not left yet
 */
struct seroled_port_ops {
	int (*open)(struct seroled_link *link);
	void (*close)(struct seroled_link *link);
	int (*write)(struct seroled_link *link, const u8 *bytes, size_t len);
	void (*drain)(struct seroled_link *link, long timeout_jiffies);
	void (*discard)(struct seroled_link *link);
};

/* core.c */
extern const struct dev_pm_ops seroled_pm_ops;

int seroled_bind(struct device *dev, struct seroled_driver *driver,
		 const struct seroled_port_ops *port);
void seroled_unbind(struct device *dev);

/* transfer.c */
void seroled_port_receive(struct seroled_link *link, const u8 *bytes, size_t len);
void seroled_port_writable(struct seroled_link *link);

/* serdev.c */
int seroled_serdev_register(struct seroled_driver *driver, struct module *owner);
void seroled_serdev_unregister(struct seroled_driver *driver);

/* status.c */
void seroled_debugfs_add(struct seroled_link *link, struct dentry *root);

#endif

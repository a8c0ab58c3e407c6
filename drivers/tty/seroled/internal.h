/* SPDX-License-Identifier: GPL-2.0 */
/* What the link and its back ends know of each other. */
#ifndef _SEROLED_INTERNAL_H
#define _SEROLED_INTERNAL_H

#include <linux/seroled.h>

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

/* core.c */
extern const struct dev_pm_ops seroled_pm_ops;
extern struct dentry *seroled_debugfs;

int seroled_bind(struct device *dev, struct seroled_driver *driver,
		 const struct seroled_port_ops *port);
void seroled_unbind(struct device *dev);

/* heal.c */
int devm_seroled_heal_register(struct seroled_link *link);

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

int devm_seroled_add_status(struct seroled_link *link);

/* worker.c */
extern struct workqueue_struct *seroled_wq;

void seroled_work(struct work_struct *work);

#ifdef CONFIG_SEROLED_LDISC
int seroled_ldisc_init(void);
void seroled_ldisc_exit(void);
int seroled_ldisc_add_driver(struct seroled_driver *driver, struct module *owner);
void seroled_ldisc_remove_driver(struct seroled_driver *driver);
#else
static inline int seroled_ldisc_init(void) { return 0; }
static inline void seroled_ldisc_exit(void) { }
static inline void seroled_ldisc_remove_driver(struct seroled_driver *driver) { }

static inline int seroled_ldisc_add_driver(struct seroled_driver *driver, struct module *owner)
{
	return 0;
}
#endif

#endif

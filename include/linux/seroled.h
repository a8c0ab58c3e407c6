/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The link between a serial OLED's driver and its port.
 *
 * Each device has one worker, and only that talks to the device. Everything
 * else records what the user wants, calls seroled_schedule(), and, if it must,
 * waits with seroled_wait(). So a signal never cuts a command short.
 */
#ifndef _LINUX_SEROLED_H
#define _LINUX_SEROLED_H

#include <linux/device.h>
#include <linux/idr.h>
#include <linux/kstrtox.h>
#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/serdev.h>
#include <linux/spinlock.h>
#include <linux/string.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

struct backlight_device;
struct regulator;
struct seroled_link;
struct seroled_port_ops;

#define SEROLED_NAME_LEN	24

/* From &seroled_driver.work: there is nothing to do until seroled_schedule(). */
#define SEROLED_IDLE		UINT_MAX

enum seroled_state {
	SEROLED_STARTING,
	SEROLED_READY,
	SEROLED_ABSENT,
	SEROLED_ASLEEP,
	SEROLED_NO_VIDEO,
	SEROLED_UNCONFIRMED,
};

enum seroled_counter {
	SEROLED_COMMANDS,
	SEROLED_TX_BYTES,
	SEROLED_RX_BYTES,
	SEROLED_STRAY_BYTES,
	SEROLED_TIMEOUTS,
	SEROLED_COUNTERS
};

/**
 * struct seroled_xfer - one command and its reply
 * @tx: the command
 * @tx_len: its length; 0 only listens
 * @rx: room for the reply
 * @rx_len: the reply's length; 0 if there is none
 * @timeout_ms: how long the device may take, besides the time on the wire
 * @rx_idle_ms: if not 0, the reply may be shorter than @rx_len, and ends with
 *	this much silence
 * @gap_ms: silence to keep after the command's last byte has left
 * @drain: return no sooner than the port has sent the last byte, or discarded it
 * @received: set to the number of bytes in @rx, on failure too
 */
struct seroled_xfer {
	const void *tx;
	size_t tx_len;
	void *rx;
	size_t rx_len;
	unsigned int timeout_ms;
	unsigned int rx_idle_ms;
	unsigned int gap_ms;
	bool drain;
	size_t received;
};

/**
 * struct seroled_driver - the driver of one protocol
 * @name: the driver's name, and the stem of its devices' names
 * @of_match_table: matches in devicetree, through PRP0001 in ACPI, and on attaching
 * @dev_groups: the bound device's attributes; must list &seroled_group
 * @baud: the line's rate, unless @probe changes &seroled_link.baud
 * @probe: reads properties and registers interfaces, with devres. The port is
 *	not open yet.
 * @start: after probe and resume, with the supply on and before @work runs.
 *	The state is %SEROLED_STARTING. It must not wait.
 * @work: takes one short step, and returns the milliseconds until the next, or
 *	%SEROLED_IDLE. seroled_schedule() can bring that forward at any time.
 * @stop: optional; on unbind, suspend, reboot and power-off, once @work has
 *	stopped and before the supply goes. It may call seroled_transfer(). It is
 *	left out if the port has gone, as when an adapter is unplugged.
 * @receive: optional; gets every byte from the device, and passes those of a
 *	reply on to seroled_take_reply(). It must not wait for @work.
 */
struct seroled_driver {
	const char *name;
	const struct of_device_id *of_match_table;
	const struct attribute_group **dev_groups;
	unsigned int baud;

	int (*probe)(struct seroled_link *link);
	void (*start)(struct seroled_link *link);
	unsigned int (*work)(struct seroled_link *link);
	void (*stop)(struct seroled_link *link);
	void (*receive)(struct seroled_link *link, const u8 *bytes, size_t len);

	/* private: */
	struct serdev_device_driver serdev;
	struct device_driver attached;
	struct ida ida;
};

/**
 * struct seroled_link - one device on its port
 * @dev: the bound device
 * @name: such as "goldelox-0"
 * @baud: the line's rate
 * @priv: the driver's own data
 * @debugfs: a directory for the driver's files, removed before @priv is freed
 * @supply: the "power" supply, or %NULL
 */
struct seroled_link {
	struct device *dev;
	char name[SEROLED_NAME_LEN];
	unsigned int baud;
	void *priv;
	struct dentry *debugfs;
	struct regulator *supply;

	/* private: */
	struct seroled_driver *driver;
	const struct seroled_port_ops *port;
	const char *label;
	int id;
	enum seroled_state state;
	wait_queue_head_t progress;
	struct delayed_work work;
	struct work_struct stop_work;
	struct notifier_block reboot;
	ktime_t next_command;
	ktime_t last_tx_end;
	size_t last_tx_len;
	ktime_t last_transfer;
	ktime_t last_heal;
	bool supply_on;
	wait_queue_head_t io;
	int writable;

	struct mutex run_lock;	/* orders starting and stopping; taken before the others */
	bool gone;

	spinlock_t lock;	/* guards what follows */
	bool running;
	bool lost;
	struct seroled_xfer *xfer;
	int xfer_error;
	ktime_t last_rx;
	u64 count[SEROLED_COUNTERS];
};

extern const struct attribute_group seroled_group;

int __seroled_register_driver(struct seroled_driver *driver, struct module *owner);
void seroled_unregister_driver(struct seroled_driver *driver);

#define seroled_register_driver(driver) __seroled_register_driver(driver, THIS_MODULE)
#define module_seroled_driver(driver) \
	module_driver(driver, seroled_register_driver, seroled_unregister_driver)

/* From anywhere */
void seroled_schedule(struct seroled_link *link);

/* From the driver's work and stop */
int seroled_transfer(struct seroled_link *link, struct seroled_xfer *xfer);
bool seroled_wait_quiet(struct seroled_link *link, unsigned int quiet_ms, unsigned int limit_ms);
int seroled_set_baud(struct seroled_link *link, unsigned int baud);
int seroled_set_supply(struct seroled_link *link, bool on);
unsigned int seroled_heal_wait(struct seroled_link *link);

/* From those, and from the driver's receive while a transfer is under way */
void seroled_discard_output(struct seroled_link *link);

/* From the driver's receive */
size_t seroled_take_reply(struct seroled_link *link, const u8 *bytes, size_t len);
void seroled_fail_reply(struct seroled_link *link, int error);

/* From any context that may sleep */
void seroled_set_state(struct seroled_link *link, enum seroled_state state);

static inline enum seroled_state seroled_state(const struct seroled_link *link)
{
	return READ_ONCE(link->state);
}

static inline struct seroled_link *seroled_from_dev(const struct device *dev)
{
	return dev_get_drvdata(dev);
}

/* A number that is written to an attribute: decimal, or hexadecimal after 0x. So 010 is ten. */
static inline int seroled_parse(const char *text, u32 max, u32 *value)
{
	return kstrtou32(text, strncasecmp(text, "0x", 2) ? 10 : 16, value) ?:
	       *value > max ? -ERANGE : 0;
}

/* Whether a UART at @actual baud understands one at @wanted: they may be about 3% apart. */
static inline bool seroled_rates_agree(unsigned int actual, unsigned int wanted)
{
	return 100ULL * abs((int)(actual - wanted)) <= 3ULL * wanted;
}

/* How long this many bytes take at 8N1. */
static inline unsigned int seroled_wire_ms(const struct seroled_link *link, unsigned int bytes)
{
	return DIV_ROUND_UP(bytes * 10 * (unsigned int)MSEC_PER_SEC, link->baud);
}

/**
 * seroled_wait - wait for the worker to bring something about
 * @link: the link
 * @condition: tested after each of the worker's steps and each change of state
 *
 * Unbinding waits for sysfs calls, so in those @condition must come true in
 * bounded time, even if the device never answers.
 *
 * Return: 0, -ERESTARTSYS, or -ENODEV once the device has stopped for good.
 */
#define seroled_wait(link, condition)						\
({										\
	struct seroled_link *__link = (link);					\
										\
	wait_event_interruptible(__link->progress,				\
				 READ_ONCE(__link->gone) || (condition)) ?:	\
		(READ_ONCE(__link->gone) ? -ENODEV : 0);			\
})

/* For &backlight_ops.controls_device: no framebuffer's blanking reaches the backlight. */
static inline bool seroled_controls_no_display(struct backlight_device *backlight,
					       struct device *display)
{
	return false;
}

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The link between a serial OLED's driver and its port.
 *
 * Each device has one worker, and only the worker talks to the device, so a
 * signal never cuts a command short. Other code reaches it in two ways:
 *
 * - It changes the driver's target state and calls seroled_changed(). The worker
 *   sends the change and calls seroled_applied(). seroled_sync() waits for that.
 * - It calls seroled_request_exec() for a command that runs once and has a result.
 */
#ifndef _LINUX_SEROLED_H
#define _LINUX_SEROLED_H

#include <linux/device.h>
#include <linux/fs.h>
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
 * @stop_on_stray: discard the unsent bytes if a stray byte has come, or comes meanwhile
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
	bool stop_on_stray;
	size_t received;
};

/**
 * struct seroled_request - a command that runs once, while its caller waits
 * @run: runs in the worker, on a copy of the request and its buffers. It returns the
 *	result, or -EINPROGRESS to be run again unless the caller has left.
 * @arg: for @run
 * @in: data for @run
 * @in_len: its length
 * @out: filled in if the result is 0
 * @out_len: its length
 * @after_changes: run only once every earlier change has been applied
 */
struct seroled_request {
	int (*run)(struct seroled_link *link, const struct seroled_request *request);
	u32 arg;
	const void *in;
	size_t in_len;
	void *out;
	size_t out_len;
	bool after_changes;
};

/**
 * struct seroled_node_ops - a character node
 * @suffix: such as "card", for /dev/goldelox-0-card
 * @file_bytes: this much zeroed memory is at seroled_node_file() for each open file
 * @open: must not wait: it runs under the mutex that every misc device's open() takes
 * @release: on the last close of a file, unless the device has gone
 * @free: optional; after that, or in its place
 * @read: without it, the node cannot be opened for reading
 * @write: without it, the node cannot be opened for writing
 * @fsync: without it, there is nothing to wait for
 * @ioctl: optional; its argument is a pointer to data of one layout for 32 and 64 bits
 * @size: of a node that stores things, or an error. Without it, the node is a stream.
 *
 * Open files outlive an unbind, and then give -ENODEV.
 */
struct seroled_node_ops {
	const char *suffix;
	size_t file_bytes;
	void (*open)(struct seroled_link *link, struct file *file);
	void (*release)(struct seroled_link *link, struct file *file);
	void (*free)(struct file *file);
	ssize_t (*read)(struct seroled_link *link, struct file *file, char __user *buf,
			size_t count, loff_t *pos);
	ssize_t (*write)(struct seroled_link *link, struct file *file, const char __user *buf,
			 size_t count, loff_t *pos);
	int (*fsync)(struct seroled_link *link);
	long (*ioctl)(struct file *file, unsigned int cmd, void __user *arg);
	loff_t (*size)(struct seroled_link *link);
};

/**
 * struct seroled_driver - the driver of one protocol
 * @name: the driver's name, and the stem of its devices' names
 * @of_match_table: matches in devicetree, through PRP0001 in ACPI, and on attaching
 * @groups: its attributes, ended by %NULL. Unbinding ends their waits.
 * @nodes: optional; its character nodes, ended by %NULL
 * @priv_size: this much zeroed memory is at &seroled_link.priv
 * @baud: the line's rate, unless @probe changes &seroled_link.baud
 * @dtr_may_reset: a cable may reset the device on an edge of DTR. The link then drops DTR once,
 *	when it opens the port, so that suspend and closing the port make no edge.
 * @max_failures: if not 0, a wait fails after this many calls of seroled_failed()
 * @max_wait_ms: if not 0, a wait fails after this long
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
 * @ping: optional; for the attribute of that name. It runs in the user's system call.
 */
struct seroled_driver {
	const char *name;
	const struct of_device_id *of_match_table;
	const struct attribute_group *const *groups;
	const struct seroled_node_ops *const *nodes;
	size_t priv_size;
	unsigned int baud;
	bool dtr_may_reset;
	unsigned int max_failures;
	unsigned int max_wait_ms;

	int (*probe)(struct seroled_link *link);
	void (*start)(struct seroled_link *link);
	unsigned int (*work)(struct seroled_link *link);
	void (*stop)(struct seroled_link *link);
	void (*receive)(struct seroled_link *link, const u8 *bytes, size_t len);
	int (*ping)(struct seroled_link *link);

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
 * @failures: how often seroled_failed() has been called
 * @syncing: how many callers wait in seroled_sync()
 */
struct seroled_link {
	struct device *dev;
	char name[SEROLED_NAME_LEN];
	unsigned int baud;
	void *priv;
	struct dentry *debugfs;
	struct regulator *supply;
	unsigned int failures;
	unsigned int syncing;

	/* private: */
	struct seroled_driver *driver;
	const struct seroled_port_ops *port;
	unsigned int port_max_baud;
	const char *label;
	int id;
	enum seroled_state state;
	wait_queue_head_t progress;
	struct delayed_work work;
	struct work_struct stop_work;
	struct notifier_block reboot;
	struct list_head heal_node;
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
	bool stray;
	struct seroled_xfer *xfer;
	int xfer_error;
	ktime_t last_rx;
	u64 count[SEROLED_COUNTERS];
	u64 target_seq;
	u64 applied_seq;
	int applied_error;
	struct list_head requests;
};

int __seroled_register_driver(struct seroled_driver *driver, struct module *owner);
void seroled_unregister_driver(struct seroled_driver *driver);

#define seroled_register_driver(driver) __seroled_register_driver(driver, THIS_MODULE)
#define module_seroled_driver(driver) \
	module_driver(driver, seroled_register_driver, seroled_unregister_driver)

/* From the driver's probe; the last two also from its start and work */
void *devm_seroled_alloc(struct device *dev, size_t size);
bool seroled_is_attached(const struct seroled_link *link);
int seroled_set_modem_line(struct seroled_link *link, unsigned int line, bool on);

/* From any context */
void seroled_schedule(struct seroled_link *link);
u64 seroled_changed(struct seroled_link *link);
u64 seroled_target_seq(struct seroled_link *link);
int seroled_result(struct seroled_link *link, u64 seq);

/* From a user's system call */
void *seroled_node_file(struct file *file);
int seroled_sync(struct seroled_link *link);
int seroled_request_exec(struct seroled_link *link, const struct seroled_request *request);

/* From the driver's start, work and stop */
void seroled_refused(struct seroled_link *link, u64 seq, int error);
void seroled_failed(struct seroled_link *link);
bool seroled_request_pending(struct seroled_link *link);
bool seroled_request_run(struct seroled_link *link);
int seroled_transfer(struct seroled_link *link, struct seroled_xfer *xfer);
bool seroled_wait_quiet(struct seroled_link *link, unsigned int quiet_ms, unsigned int limit_ms);
int seroled_set_baud(struct seroled_link *link, unsigned int baud);
int seroled_set_supply(struct seroled_link *link, bool on);
unsigned int seroled_heal_wait(struct seroled_link *link);
void seroled_discard_output(struct seroled_link *link);

/* From the driver's receive */
size_t seroled_take_reply(struct seroled_link *link, const u8 *bytes, size_t len);
void seroled_fail_reply(struct seroled_link *link, int error);

/* From any context that may sleep */
void seroled_set_state(struct seroled_link *link, enum seroled_state state);
void seroled_trace_line(struct seroled_link *link, const char *what, unsigned int value);

static inline enum seroled_state seroled_state(const struct seroled_link *link)
{
	return READ_ONCE(link->state);
}

/* The device holds every change up to @seq. Pass 0 when it may have lost some. */
static inline void seroled_applied(struct seroled_link *link, u64 seq)
{
	seroled_refused(link, seq, 0);
}

/* Whether a byte has come that was no part of a reply. seroled_wait_quiet() clears this. */
static inline bool seroled_stray(const struct seroled_link *link)
{
	return READ_ONCE(link->stray);
}

static inline void seroled_set_stray(struct seroled_link *link, bool stray)
{
	WRITE_ONCE(link->stray, stray);
}

/* Whether the device has said or shown that it takes no commands. */
static inline bool seroled_unreachable(const struct seroled_link *link)
{
	return seroled_state(link) == SEROLED_ABSENT || seroled_state(link) == SEROLED_NO_VIDEO;
}

static inline struct seroled_link *seroled_from_dev(const struct device *dev)
{
	return dev_get_drvdata(dev);
}

#define SEROLED_TEXT_MAX	64

/* Copies a written value without the white space around it, such as a DOS line end. */
static inline const char *seroled_trim(char copy[SEROLED_TEXT_MAX], const char *buf)
{
	return strscpy(copy, buf, SEROLED_TEXT_MAX) < 0 ? "" : strim(copy);
}

/* A number that is written to an attribute: decimal, or hexadecimal after 0x. So 010 is ten. */
static inline int seroled_parse(const char *buf, u32 max, u32 *value)
{
	char copy[SEROLED_TEXT_MAX];
	const char *text = seroled_trim(copy, buf);

	return kstrtou32(text, strncasecmp(text, "0x", 2) ? 10 : 16, value) ?:
	       *value > max ? -ERANGE : 0;
}

/* "FIRST COUNT" within @size items. "off" is the same as "0 0". */
static inline int seroled_parse_range(const char *buf, u32 size, u32 *first, u32 *count)
{
	char copy[SEROLED_TEXT_MAX], words[2][16], more;
	int ret;

	*first = 0;
	*count = 0;
	if (!strcmp(seroled_trim(copy, buf), "off"))
		return 0;
	if (sscanf(buf, "%15s %15s %c", words[0], words[1], &more) != 2)
		return -EINVAL;

	ret = seroled_parse(words[0], size - 1, first);
	if (!ret)
		ret = seroled_parse(words[1], size - *first, count);
	if (!ret && *first && !*count)
		return -ERANGE;
	return ret;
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
 * seroled_wait - wait for a condition that the worker changes
 * @link: the link
 * @condition: tested after each of the worker's steps and each change of state
 *
 * Return: 0; -ERESTARTSYS; -ENODEV once the link has stopped for good; or
 * -ETIMEDOUT after &seroled_driver.max_wait_ms.
 */
#define seroled_wait(link, condition)							\
({											\
	struct seroled_link *__link = (link);						\
	long __limit = msecs_to_jiffies(__link->driver->max_wait_ms) ?: MAX_SCHEDULE_TIMEOUT; \
	long __left = wait_event_interruptible_timeout(__link->progress,		\
				READ_ONCE(__link->gone) || (condition), __limit);	\
											\
	__left < 0 ? __left : READ_ONCE(__link->gone) ? -ENODEV : __left ? 0 : -ETIMEDOUT; \
})

/* For &backlight_ops.controls_device: no framebuffer's blanking reaches the backlight. */
static inline bool seroled_controls_no_display(struct backlight_device *backlight,
					       struct device *display)
{
	return false;
}

#endif

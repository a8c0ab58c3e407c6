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
#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/serdev.h>
#include <linux/spinlock.h>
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
 * @open: runs under the mutex that every misc device's open() takes, so any wait must be short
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
 * struct seroled_attribute - a row of a table of sysfs attributes
 * @name: the file's name; %NULL ends the table
 * @id: passed to the functions, added to the id of the directory
 * @get: returns the number to show, or an error
 * @set: takes a number that is within range
 * @max: the largest number that @set takes
 * @words: optional, ended by %NULL; the numbers are shown and written as these words
 * @show: instead of @get, for any other text
 * @store: instead of @set; gets the text without the white space around it
 * @read_mode: who may read the file; 0 is everyone. Only root may write.
 * @copies: if not 0, there are this many files. Each one's index is added to @id, and to @name
 *	as two hexadecimal digits.
 */
struct seroled_attribute {
	const char *name;
	unsigned int id;
	s64 (*get)(struct seroled_link *link, unsigned int id);
	int (*set)(struct seroled_link *link, unsigned int id, u32 value);
	u32 max;
	const char *const *words;
	ssize_t (*show)(struct seroled_link *link, unsigned int id, char *buf);
	int (*store)(struct seroled_link *link, unsigned int id, char *text);
	umode_t read_mode;
	unsigned int copies;
};

/* The state of a search that has ended. A driver numbers its own states from 1. */
#define SEROLED_CONNECTED	0

/**
 * struct seroled_search - the search for a device
 * @state: %SEROLED_CONNECTED, or one of the driver's states
 * @tries: for the driver to count in; 0 when a state is entered
 * @begun: when the search began
 * @deadline: no step is taken before this
 * @backoff_ms: the last pause of seroled_search_back_off()
 * @wanted: a user has asked for the device. Only this field is written outside the worker.
 */
struct seroled_search {
	unsigned int state;
	unsigned int tries;
	ktime_t begun;
	ktime_t deadline;
	unsigned int backoff_ms;
	bool wanted;
};

/**
 * struct seroled_driver - the driver of one protocol
 * @name: the driver's name, and the stem of its devices' names
 * @of_match_table: matches in devicetree, through PRP0001 in ACPI, and on attaching
 * @priv_size: this much zeroed memory is at &seroled_link.priv
 * @baud: the line's rate, unless @probe changes &seroled_link.baud
 * @dtr_may_reset: a cable may reset the device on an edge of DTR. The link then drops DTR once,
 *	when it opens the port, so that suspend and closing the port make no edge.
 * @max_failures: if not 0, a wait fails after this many calls of seroled_failed()
 * @max_wait_ms: if not 0, a wait fails after this long
 * @min_backoff_ms: the first pause between two tries for an absent device
 * @max_backoff_ms: the pause doubles up to this
 * @probe: reads properties and registers with other subsystems, with devres. The port is
 *	not open yet.
 * @add_interfaces: after @probe; adds attributes and character nodes. Unbinding ends their
 *	waits, and then removes them before anything else.
 * @start: after probe and resume, with the supply on and before @work runs.
 *	The state is %SEROLED_STARTING. It must not wait.
 * @work: takes one short step, and returns the milliseconds until the next, or
 *	%SEROLED_IDLE. seroled_schedule() can bring that forward at any time.
 * @search: makes one try for seroled_search_step(), and returns as @work does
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
	size_t priv_size;
	unsigned int baud;
	bool dtr_may_reset;
	unsigned int max_failures;
	unsigned int max_wait_ms;
	unsigned int min_backoff_ms;
	unsigned int max_backoff_ms;

	int (*probe)(struct seroled_link *link);
	int (*add_interfaces)(struct seroled_link *link);
	void (*start)(struct seroled_link *link);
	unsigned int (*work)(struct seroled_link *link);
	unsigned int (*search)(struct seroled_link *link);
	void (*stop)(struct seroled_link *link);
	void (*receive)(struct seroled_link *link, const u8 *bytes, size_t len);
	int (*ping)(struct seroled_link *link);

	/* private: */
	struct serdev_device_driver serdev;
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
 * @search: the search for the device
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
	struct seroled_search search;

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
int seroled_read_u32(struct device *dev, const char *property, u32 min, u32 max, u32 *value);
void *devm_seroled_alloc(struct device *dev, size_t size);
bool seroled_is_attached(const struct seroled_link *link);
int seroled_set_modem_line(struct seroled_link *link, unsigned int line, bool on);

/* From the driver's add_interfaces */
int devm_seroled_add_attributes(struct seroled_link *link, const char *directory,
				unsigned int id, const struct seroled_attribute *table);
int devm_seroled_add_node(struct seroled_link *link, const struct seroled_node_ops *ops);

/* From any context */
void seroled_schedule(struct seroled_link *link);
u64 seroled_changed(struct seroled_link *link);
u64 seroled_target_seq(struct seroled_link *link);
int seroled_result(struct seroled_link *link, u64 seq);

/* From a user's system call */
void *seroled_node_file(struct file *file);
int seroled_parse(const char *text, u32 max, u32 *value);
int seroled_parse_range(const char *text, u32 size, u32 *first, u32 *count);
void seroled_search_request(struct seroled_link *link);
int seroled_check_present(struct seroled_link *link);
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
void seroled_search_begin(struct seroled_link *link, unsigned int state, unsigned int pause_ms);
void seroled_search_enter(struct seroled_link *link, unsigned int state, unsigned int pause_ms);
void seroled_search_back_off(struct seroled_link *link);
__printf(2, 3) void seroled_report_absent(struct seroled_link *link, const char *format, ...);
unsigned int seroled_search_step(struct seroled_link *link);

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

static inline bool seroled_connected(const struct seroled_link *link)
{
	return link->search.state == SEROLED_CONNECTED;
}

static inline s64 seroled_search_age_ms(const struct seroled_link *link)
{
	return ktime_ms_delta(ktime_get(), link->search.begun);
}

/* The device holds every change up to @seq. */
static inline void seroled_applied(struct seroled_link *link, u64 seq)
{
	seroled_refused(link, seq, 0);
}

/* The device may have lost changes, so a sync waits until they are applied again. */
static inline void seroled_invalidate(struct seroled_link *link)
{
	seroled_applied(link, 0);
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

static inline int seroled_wait_result(const struct seroled_link *link, long left_jiffies)
{
	if (left_jiffies < 0)
		return left_jiffies;
	if (READ_ONCE(link->gone))
		return -ENODEV;
	return left_jiffies ? 0 : -ETIMEDOUT;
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
	unsigned int __ms = __link->driver->max_wait_ms;				\
	long __left = wait_event_interruptible_timeout(__link->progress,		\
				READ_ONCE(__link->gone) || (condition),			\
				__ms ? msecs_to_jiffies(__ms) : MAX_SCHEDULE_TIMEOUT);	\
											\
	seroled_wait_result(__link, __left);						\
})

/* For &backlight_ops.controls_device: no framebuffer's blanking reaches the backlight. */
static inline bool seroled_controls_no_display(struct backlight_device *backlight,
					       struct device *display)
{
	return false;
}

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * sysfs.c and backlight.c record wishes in settings.c. worker.c decides when
 * the board may be told, and protocol.c tells it.
 *
 * Lock order: call_lock, the backlight's locks, lock. rx_lock nests with none.
 */
#ifndef _MRA_WUXGA_H
#define _MRA_WUXGA_H

#include <linux/mutex.h>
#include <linux/seroled.h>
#include <linux/spinlock.h>

#include "parser.h"

#define WUXGA_OLEDS		2
#define WUXGA_REGISTERS		32
#define WUXGA_COEFFICIENTS	9

/* Each OLED has these slots, after those of its registers. */
enum {
	WUXGA_GAMMA = WUXGA_REGISTERS,	/* in hundredths */
	WUXGA_TABLE,
	WUXGA_SLOTS
};

/* A setting's id is one of these, or comes from wuxga_id(). */
enum {
	WUXGA_AUTO_GAMMA = WUXGA_OLEDS * WUXGA_SLOTS,
	WUXGA_THRESHOLD,
	WUXGA_SETTINGS
};

/* Only a table needs more than the first number. */
struct wuxga_value {
	u16 n[WUXGA_COEFFICIENTS];
};

/**
 * struct wuxga_setting - what the user wants of one setting
 * @value: the value
 * @written: the ticket of the write that gave it; 0 if there was none
 * @due: its place in the queue for the board; 0 if the board has it
 * @sent: @written of the last value that the worker finished with
 * @held: @written of the last value that the board was seen to keep
 * @error: how the last one went
 * @unstable: it is a register that did not keep the value, and so may trigger an action
 */
struct wuxga_setting {
	struct wuxga_value value;
	u64 written;
	u64 due;
	u64 sent;
	u64 held;
	int error;
	bool unstable;
};

/**
 * struct wuxga_job - a write to the board, or a read from it
 * @id: the setting
 * @read: which of the two
 * @ticket: the call that asked for it; 0 for none
 * @value: what to write, or what was read
 * @error: how it went
 * @unstable: a register that was written reads back differently
 */
struct wuxga_job {
	unsigned int id;
	bool read;
	u64 ticket;
	struct wuxga_value value;
	int error;
	bool unstable;
};

enum wuxga_phase {
	WUXGA_LISTENING,	/* for an announcement, until the deadline */
	WUXGA_MUTED,		/* the same, with no deadline */
	WUXGA_CALLING,		/* trying for any answer */
	WUXGA_GIVEN_UP,		/* none came; not calling again before the deadline */
	WUXGA_ONLINE,
};

enum wuxga_power {
	WUXGA_POWER_UNKNOWN,
	WUXGA_AWAKE,
	WUXGA_ASLEEP,
};

/**
 * struct wuxga_contact - what the worker knows of the board; no one else's
 * @phase: what it does next
 * @power: whether the board sleeps
 * @deadline: of the phase
 * @backoff_ms: the last pause after giving up
 * @misses: calls in a row that got no answer
 * @garbled: calls besides those whose answer made no sense
 * @job_failures: failures of the job at the head of the queue
 * @sleep_failures: failures of the sleep command
 * @reviewed: the setting that was last looked at in idle time
 * @met: the board has been heard since the link started
 * @no_video: it said so, and has not been heard since
 * @healing: the settings are being repeated after an error on the line
 * @level_stale: the luminance that it starts with has not been read
 */
struct wuxga_contact {
	enum wuxga_phase phase;
	enum wuxga_power power;
	ktime_t deadline;
	unsigned int backoff_ms;
	unsigned int misses;
	unsigned int garbled;
	unsigned int job_failures;
	unsigned int sleep_failures;
	unsigned int reviewed;
	bool met;
	bool no_video;
	bool healing;
	bool level_stale;
};

struct wuxga {
	struct seroled_link *link;
	unsigned int oleds;
	bool trailing_m;
	bool has_luminance;
	u32 luminance_register;
	u32 luminance_max;

	struct backlight_device *backlight;
	int bl_power;		/* as last seen; under the backlight's update_lock */

	struct wuxga_contact contact;
	bool overdue;		/* the last reply did not come in time; the worker's */

	/* Words that stand alone, for READ_ONCE() and WRITE_ONCE(). */
	bool want_sleep;
	bool want_reset;
	bool want_contact;	/* a user has asked for something since the last call */
	int board_level;	/* the first OLED's own luminance, or -ENODATA */
	unsigned int announcements;

	struct mutex call_lock;	/* one waiting caller at a time, who owns request */

	spinlock_t lock;	/* guards the next four */
	struct wuxga_setting settings[WUXGA_SETTINGS];
	struct wuxga_job request;
	u64 last_ticket;
	u64 restore_ticket;	/* last_ticket when all settings were last queued */

	spinlock_t rx_lock;	/* guards the next three */
	struct wuxga_parser parser;
	enum wuxga_event news;	/* the latest message, until the worker takes it */
	bool unexplained;	/* the last byte completed nothing */
};

static inline unsigned int wuxga_id(unsigned int oled, unsigned int slot)
{
	return oled * WUXGA_SLOTS + slot;
}

static inline bool wuxga_is_table(unsigned int id)
{
	return id < WUXGA_AUTO_GAMMA && id % WUXGA_SLOTS == WUXGA_TABLE;
}

/* sysfs.c */
extern const struct attribute_group *wuxga_groups[];

void wuxga_sysfs_init(void);
int wuxga_sysfs_add_second_oled(struct wuxga *wuxga);

/* backlight.c */
int wuxga_backlight_register(struct wuxga *wuxga);
void wuxga_backlight_refresh(struct wuxga *wuxga);

/* settings.c, for the interfaces */
u64 wuxga_wish(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value);
void wuxga_wish_sleep(struct wuxga *wuxga, bool sleep);
int wuxga_recall(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value);
int wuxga_write(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value);
int wuxga_read(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value);
int wuxga_reset(struct wuxga *wuxga);

/* settings.c, for the worker */
void wuxga_queue_all(struct wuxga *wuxga);
void wuxga_queue_again(struct wuxga *wuxga, unsigned int id);
bool wuxga_next_to_review(struct wuxga *wuxga, unsigned int *id, struct wuxga_value *value);
bool wuxga_restored(struct wuxga *wuxga);
bool wuxga_automatic_since(struct wuxga *wuxga, u64 ticket);
bool wuxga_next_job(struct wuxga *wuxga, struct wuxga_job *job);
void wuxga_finish_job(struct wuxga *wuxga, const struct wuxga_job *job);

/* worker.c */
void wuxga_start(struct seroled_link *link);
unsigned int wuxga_work(struct seroled_link *link);
void wuxga_stop(struct seroled_link *link);

/*
 * protocol.c. A command fails with -ECANCELED while a message waits to be taken,
 * with -ETIMEDOUT if no proper reply came, and with -EIO if the board holds
 * something other than it was given.
 */
void wuxga_receive(struct seroled_link *link, const u8 *bytes, size_t len);
enum wuxga_event wuxga_take_news(struct wuxga *wuxga);
bool wuxga_heard_noise(struct wuxga *wuxga);
int wuxga_cmd_ping(struct wuxga *wuxga);
int wuxga_cmd_sleep(struct wuxga *wuxga);
int wuxga_cmd_wake(struct wuxga *wuxga);
int wuxga_cmd_reset(struct wuxga *wuxga);
int wuxga_cmd_read_register(struct wuxga *wuxga, unsigned int oled, u8 reg, u16 *value);
int wuxga_cmd_write_register(struct wuxga *wuxga, unsigned int oled, u8 reg, u8 value,
			     bool *unstable);
int wuxga_cmd_read_table(struct wuxga *wuxga, unsigned int oled, u16 *table);
int wuxga_cmd_write_table(struct wuxga *wuxga, unsigned int oled, const u16 *table);
int wuxga_cmd_gamma(struct wuxga *wuxga, unsigned int oled, u16 hundredths);
int wuxga_cmd_auto_gamma(struct wuxga *wuxga, bool on, u8 threshold);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * sysfs.c and backlight.c record targets in settings.c. connect.c decides when the
 * board may be spoken to, worker.c what to send next, and protocol.c sends it.
 *
 * Lock order: write_lock, the backlight's locks, lock. rx.lock nests with none.
 */
#ifndef _MRA_WUXGA_H
#define _MRA_WUXGA_H

#include <linux/mutex.h>
#include <linux/seroled.h>
#include <linux/seroled_ratio.h>
#include <linux/spinlock.h>

#include "parser.h"

#define WUXGA_OLEDS		2
#define WUXGA_REGISTERS		32
#define WUXGA_COEFFICIENTS	9
#define WUXGA_TRIES		3
/* The documents give no start-up time. This is for a board that was just powered or reset. */
#define WUXGA_START_MS		6000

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
 * @written: the sequence number of the write that gave it; 0 if there was none
 * @due: its place in the queue for the board; 0 if the board has it
 * @held: @written of the last value that the board was seen to keep
 * @error: the result of the last write to the board
 * @unstable: it is a register that did not keep the value, and so may trigger an action
 */
struct wuxga_setting {
	struct wuxga_value value;
	u64 written;
	u64 due;
	u64 held;
	int error;
	bool unstable;
};

/**
 * struct wuxga_job - a write to the board, or a read from it
 * @id: the setting
 * @read: it is a read
 * @seq: for a write, &wuxga_setting.written
 * @value: what to write, or what was read
 * @error: the result
 * @unstable: a register that was written reads back differently
 */
struct wuxga_job {
	unsigned int id;
	bool read;
	u64 seq;
	struct wuxga_value value;
	int error;
	bool unstable;
};

/* connect.c has the diagram. */
enum wuxga_conn_state {
	WUXGA_LISTENING,
	WUXGA_NO_VIDEO,
	WUXGA_PINGING,
	WUXGA_BACKING_OFF,
	WUXGA_CONNECTED,
};

enum wuxga_power {
	WUXGA_POWER_UNKNOWN,
	WUXGA_AWAKE,
	WUXGA_ASLEEP,
};

/**
 * struct wuxga_conn - the connection to the board; only the worker uses it
 * @state: its state
 * @power: whether the board sleeps
 * @deadline: the end of this state
 * @backoff_ms: the length of the last %WUXGA_BACKING_OFF
 * @misses: pings in a row that got no answer
 * @garbled: further pings whose answer made no sense
 * @job_failures: failures of the present job
 * @sleep_failures: failures of the sleep command
 * @last_healed: the setting that healing looked at last
 * @levels_unread: how many OLEDs' own luminances have not been read since the board started
 * @ever_heard: the board has been heard since the link started
 * @no_video: the board reported no video, and has not been heard since
 * @resending: the settings are being sent again after an error on the line
 * @overdue: the last reply did not come in time
 */
struct wuxga_conn {
	enum wuxga_conn_state state;
	enum wuxga_power power;
	ktime_t deadline;
	unsigned int backoff_ms;
	unsigned int misses;
	unsigned int garbled;
	unsigned int job_failures;
	unsigned int sleep_failures;
	unsigned int last_healed;
	unsigned int levels_unread;
	bool ever_heard;
	bool no_video;
	bool resending;
	bool overdue;
};

struct wuxga_rx {
	spinlock_t lock;		/* guards the rest */
	struct wuxga_parser parser;
	enum wuxga_event message;	/* the board's latest, until the worker takes it */
	bool unexplained;		/* the last byte completed nothing */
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

	struct wuxga_conn conn;
	struct wuxga_rx rx;

	/* No lock guards these: use READ_ONCE() and WRITE_ONCE(). */
	bool want_sleep;
	bool want_ping;		/* a user has asked for something since the last ping */
	int board_level[WUXGA_OLEDS];	/* each OLED's own luminance, or -ENODATA */
	unsigned int announcements;

	struct mutex write_lock;	/* one waiting writer at a time */

	struct mutex lock;	/* guards the rest */
	struct wuxga_setting settings[WUXGA_SETTINGS];
	u64 restore_seq;	/* the last change when all settings were last queued */
	struct seroled_ratio ratio;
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
extern const struct attribute_group *const wuxga_groups[];

int wuxga_sysfs_add_oled(struct wuxga *wuxga, unsigned int oled);

/* backlight.c */
int wuxga_backlight_register(struct wuxga *wuxga);
void wuxga_backlight_refresh(struct wuxga *wuxga);

/* settings.c, for the interfaces */
int wuxga_check_present(struct wuxga *wuxga);
int wuxga_set_brightness(struct wuxga *wuxga, int level);
void wuxga_set_sleep(struct wuxga *wuxga, bool sleep);
int wuxga_get(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value);
int wuxga_write(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value);
int wuxga_read(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value);
int wuxga_keep(struct wuxga *wuxga, unsigned int id);
int wuxga_reset(struct wuxga *wuxga);
int wuxga_ping_for_user(struct seroled_link *link);

/* settings.c, for the worker */
void wuxga_adopt(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value);
void wuxga_queue_all(struct wuxga *wuxga);
void wuxga_queue_again(struct wuxga *wuxga, unsigned int id);
bool wuxga_next_to_heal(struct wuxga *wuxga, unsigned int *id, struct wuxga_value *value);
bool wuxga_report_progress(struct wuxga *wuxga);
bool wuxga_automatic_since(struct wuxga *wuxga, u64 seq);
bool wuxga_next_job(struct wuxga *wuxga, struct wuxga_job *job);
void wuxga_finish_job(struct wuxga *wuxga, const struct wuxga_job *job);

/* connect.c */
void wuxga_start(struct seroled_link *link);
void wuxga_enter(struct wuxga *wuxga, enum wuxga_conn_state state, unsigned int ms);
void wuxga_listen(struct wuxga *wuxga, unsigned int ms);
void wuxga_handle_message(struct wuxga *wuxga);
unsigned int wuxga_connect_step(struct wuxga *wuxga);

/* worker.c */
int wuxga_run_read(struct seroled_link *link, const struct seroled_request *request);
int wuxga_run_keep(struct seroled_link *link, const struct seroled_request *request);
int wuxga_run_reset(struct seroled_link *link, const struct seroled_request *request);
unsigned int wuxga_work(struct seroled_link *link);
void wuxga_stop(struct seroled_link *link);

/*
 * protocol.c. A command fails with -ECANCELED while a message waits to be taken,
 * with -ETIMEDOUT if no proper reply came, and with -EIO if the board holds
 * something other than it was given.
 */
void wuxga_receive(struct seroled_link *link, const u8 *bytes, size_t len);
enum wuxga_event wuxga_take_message(struct wuxga *wuxga);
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

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * sysfs.c waits for the board through request.c, and backlight.c only records values in
 * settings.c. worker.c decides what to send next, connect.c when the board may be spoken to,
 * and protocol.c sends it.
 *
 * Lock order: write_lock, the backlight's locks, lock. rx.lock nests with none.
 */
#ifndef _MRA_WUXGA_H
#define _MRA_WUXGA_H

#include <linux/mutex.h>
#include <linux/seroled.h>
#include <linux/seroled_log.h>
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

/* What the user wants of one setting. The log says whether it has been written. */
struct wuxga_setting {
	struct wuxga_value value;
	bool kept;		/* the board has been seen to keep this value */
	bool refused;		/* the last write read back differently */
	int error;		/* of the last write to the board */
};

/* A write to the board, or a read from it */
struct wuxga_job {
	unsigned int id;
	bool read;
	u64 seq;		/* of a write, in the log */
	struct wuxga_value value;
	int error;
	bool unstable;		/* a register did not keep the value, so it may trigger an action */
};

/* connect.c has the diagram. */
enum wuxga_search_state { WUXGA_PINGING = SEROLED_CONNECTED + 1, WUXGA_BACKING_OFF };

enum wuxga_power {
	WUXGA_POWER_UNKNOWN,
	WUXGA_AWAKE,
	WUXGA_ASLEEP,
};

/* Only the worker uses this. */
struct wuxga_conn {
	enum wuxga_power power;
	unsigned int garbled;		/* pings in this search whose answer made no sense */
	unsigned int job_failures;	/* of the present job */
	unsigned int sleep_failures;
	unsigned int last_healed;	/* the setting that healing looked at last */
	unsigned int levels_unread;	/* OLEDs whose own luminance has yet to be read */
	bool ever_heard;		/* since the link started */
	bool no_video;			/* the board has said so, and has not been heard since */
	bool resending;			/* the settings, after an error on the line */
	bool overdue;			/* the last reply did not come in time */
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
	int board_level[WUXGA_OLEDS];	/* each OLED's own luminance, or -ENODATA */
	unsigned int announcements;

	struct mutex write_lock;	/* one waiting writer at a time */

	struct mutex lock;	/* guards the rest */
	struct wuxga_setting settings[WUXGA_SETTINGS];
	struct seroled_log log;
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
int wuxga_add_attributes(struct seroled_link *link);

/* backlight.c */
int wuxga_backlight_register(struct wuxga *wuxga);
void wuxga_backlight_refresh(struct wuxga *wuxga);

/* request.c */
int wuxga_write(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value);
int wuxga_read(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value);
int wuxga_keep(struct wuxga *wuxga, unsigned int id);
int wuxga_reset(struct wuxga *wuxga);
int wuxga_ping_for_user(struct seroled_link *link);

/* settings.c. The first needs the lock. */
void wuxga_set(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value);
int wuxga_set_brightness(struct wuxga *wuxga, int level);
int wuxga_get(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value);
void wuxga_adopt(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value);
void wuxga_resend_all(struct wuxga *wuxga);
bool wuxga_next_to_heal(struct wuxga *wuxga, unsigned int *id, struct wuxga_value *value);
bool wuxga_automatic_since(struct wuxga *wuxga, u64 seq);
bool wuxga_next_job(struct wuxga *wuxga, struct wuxga_job *job);
void wuxga_finish_job(struct wuxga *wuxga, const struct wuxga_job *job);

/* connect.c */
void wuxga_start(struct seroled_link *link);
void wuxga_reconnect(struct wuxga *wuxga, unsigned int pause_ms);
void wuxga_listen(struct wuxga *wuxga, unsigned int ms);
void wuxga_handle_message(struct wuxga *wuxga);
unsigned int wuxga_search(struct seroled_link *link);

/* worker.c */
bool wuxga_run(struct wuxga *wuxga, struct wuxga_job *job);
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

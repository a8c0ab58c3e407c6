/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _GOLDELOX_H
#define _GOLDELOX_H

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/seroled.h>

#include "encoder/encoder.h"
#include "sgc.h"

struct gpio_desc;
struct seroled_kms;

/* No panel starts faster, so one that answered more recently has not restarted. */
#define GOLDELOX_LEAST_START_MS	500
#define GOLDELOX_UNKNOWN	(-1)

/* What the user wants. Each change gets the next number. */
struct goldelox_wish {
	u64 number;
	u64 frames;
	struct goldelox_box damage;
	u8 contrast;
	bool backlight_on;
	bool active;
	bool fast_motion;
	unsigned int syncing;
};

/* The search for a panel that is not answering; see connect.c. */
struct goldelox_search {
	ktime_t begun;
	ktime_t next_try;
	ktime_t next_reset;
	unsigned int tries;
	unsigned int filler_left;
	bool image_cut_short;
};

struct goldelox_stats {
	u64 frames_skipped;
	u64 ops[GOLDELOX_OP_KINDS];
	struct goldelox_abilities abilities;
};

struct goldelox {
	struct seroled_link *link;
	struct seroled_kms *kms;
	struct gpio_desc *reset;
	bool plain;

	struct mutex lock;	/* guards this group; never held while waiting for the panel */
	struct goldelox_wish wish;
	struct goldelox_frame frame;
	struct goldelox_version version;
	struct goldelox_stats stats;

	/* Set by the worker, for those who wait */
	atomic64_t granted;	/* the last wish that the glass has caught up with */
	atomic_t retries;

	/* Set by the receiver */
	bool stray;

	/* The worker's own */
	struct goldelox_encoder *encoder;
	struct goldelox_search search;
	bool connected;
	bool in_doubt;
	unsigned int checks_left;
	int auto_baud_reply;
	int setting[GOLDELOX_SETTINGS];
	ktime_t last_reply;
	u64 taken;
	u64 frames_taken;
	u64 last_frame;
	u8 command[GOLDELOX_SGC_LONGEST];
};

/* Call with the lock held, after changing the wish. */
static inline void goldelox_wish_changed(struct goldelox *panel)
{
	panel->wish.number++;
	seroled_schedule(panel->link);
}

/* kms.c, backlight.c, sysfs.c, debugfs.c */
int goldelox_kms_register(struct goldelox *panel);
int goldelox_kms_flush(struct goldelox *panel);
int goldelox_backlight_register(struct goldelox *panel);
extern const struct attribute_group *goldelox_groups[];
void goldelox_debugfs_register(struct goldelox *panel);

/* worker.c */
void goldelox_start(struct seroled_link *link);
unsigned int goldelox_work(struct seroled_link *link);
void goldelox_stop(struct seroled_link *link);

/* connect.c */
void goldelox_search_begin(struct goldelox *panel, bool cold, bool reset_now);
unsigned int goldelox_search_step(struct goldelox *panel);
bool goldelox_search_last_chance(struct goldelox *panel);
bool goldelox_still_locked(struct goldelox *panel);

/* command.c. A NAK is -EOPNOTSUPP, and any other wrong reply -EBADMSG. */
void goldelox_receive(struct seroled_link *link, const u8 *bytes, size_t len);
int goldelox_auto_baud(struct goldelox *panel, unsigned int count, unsigned int timeout_ms);
int goldelox_read_version(struct goldelox *panel, struct goldelox_version *version);
int goldelox_set(struct goldelox *panel, enum goldelox_setting setting, u8 value);
int goldelox_draw(void *panel, const struct goldelox_op *op, const struct goldelox_frame *frame);
int goldelox_read_pixel(void *panel, unsigned int x, unsigned int y);

#endif

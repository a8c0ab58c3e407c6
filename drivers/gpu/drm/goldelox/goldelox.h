/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interfaces (kms.c, backlight.c, sysfs.c, cmd.c, card.c) change the wish or
 * queue a job. worker.c decides what to send, and protocol/ knows the bytes.
 *
 * Locks nest in this order: the job's, the backlight's, the panel's.
 */
#ifndef _GOLDELOX_H
#define _GOLDELOX_H

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/seroled_node.h>

#include "encoder/encoder.h"
#include "protocol/native.h"
#include "protocol/sgc.h"

struct goldelox;
struct gpio_desc;
struct seroled_kms;

#define GOLDELOX_DEFAULT_BAUD	115200
#define GOLDELOX_SGC_MAX_BAUD	256000
#define GOLDELOX_SPE_START_BAUD	9600

/* Our slowest drawing keeps the panel busy for about a tenth of this. */
#define GOLDELOX_REPLY_MS	1500
#define GOLDELOX_CARD_MS	3000
/* For a byte that may well get no answer, and for one that most likely gets none. */
#define GOLDELOX_ANSWER_MS	300
#define GOLDELOX_GLANCE_MS	15

/* Whoever waits for a panel that answers, but keeps failing, gives up after this many. */
#define GOLDELOX_MOST_RETRIES	8

/* What the panel has said of itself. */
struct goldelox_model {
	const struct goldelox_protocol *protocol;
	char version[32];
	unsigned int width_px;
	unsigned int height_px;
};

/**
 * struct goldelox_protocol - SGC or SPE. A NAK, or another refusal, is -EREMOTEIO.
 * @name: for the protocol attribute
 * @codec: its drawing commands and settings
 * @identify: after filler, which was @answered or not, finds out if the panel speaks this
 * @ping: checks that the panel is still there
 * @raise_rate: optional; moves a panel that has just been found to the rate wanted
 * @leave: optional; after the power-down
 * @start_card: finds a card that was put in later
 * @read_sector: reads from the card
 * @write_sector: writes to it
 */
struct goldelox_protocol {
	const char *name;
	const struct goldelox_codec *codec;
	int (*identify)(struct goldelox *panel, bool answered, struct goldelox_model *model);
	int (*ping)(struct goldelox *panel);
	int (*raise_rate)(struct goldelox *panel);
	void (*leave)(struct goldelox *panel);
	int (*start_card)(struct goldelox *panel);
	int (*read_sector)(struct goldelox *panel, u32 sector, u8 *data);
	int (*write_sector)(struct goldelox *panel, u32 sector, const u8 *data);
};

extern const struct goldelox_protocol goldelox_sgc;
extern const struct goldelox_protocol goldelox_spe;

/* What the user wants. Each change gets the next number. */
struct goldelox_wish {
	u64 number;
	u64 frames;
	struct goldelox_box damage;
	u8 setting[GOLDELOX_SETTINGS];
	bool active;
	bool fast_motion;
	unsigned int idle_dim_s;
	ktime_t last_change;
	unsigned int syncing;
	/* While the cmd node has writers, frames after the first so many are held back. */
	unsigned int writers;
	u64 frames_let_through;
};

enum goldelox_job_kind {
	GOLDELOX_JOB_NATIVE,
	GOLDELOX_JOB_START_CARD,
	GOLDELOX_JOB_READ_SECTOR,
	GOLDELOX_JOB_WRITE_SECTOR,
};

/* One command that a caller waits for. It is the panel's, so that the caller can be killed. */
struct goldelox_job {
	struct mutex lock;	/* one caller at a time; also guards the replies */
	wait_queue_head_t over;
	atomic_t state;
	enum goldelox_job_kind kind;
	struct goldelox_native native;
	u32 sector;
	int result;
	u8 data[GOLDELOX_LONGEST];
};

/* The search for a panel that is not answering. */
struct goldelox_search {
	ktime_t begun;
	ktime_t last_start;
	ktime_t next_try;
	ktime_t next_reset;
	unsigned int tries;
	unsigned int filler_left;
	unsigned int sgc_baud;
	unsigned int spe_baud;
	int u_reply;		/* what a locked SGC panel answers to U, or -ETIMEDOUT */
	u16 spe_version;
	bool misfit;
	bool cut_short;		/* a long command of ours may be waiting for its end */
};

struct goldelox_stats {
	u64 frames_skipped;
	u64 ops[GOLDELOX_OP_KINDS];
	struct goldelox_abilities abilities;
};

struct goldelox {
	struct seroled_link *link;
	struct backlight_device *backlight;
	struct gpio_desc *reset;
	const struct goldelox_model *named;	/* by the compatible; NULL if it may be any */
	unsigned int baud;			/* current-speed */
	bool plain;

	struct mutex lock;	/* guards this group; never held while waiting for the panel */
	struct goldelox_wish wish;
	struct goldelox_frame frame;
	struct goldelox_model model;	/* only the worker writes it */
	struct goldelox_stats stats;

	struct mutex kms_lock;		/* held to change or flush it; taken before the panel's */
	struct seroled_kms *kms;	/* NULL until the size is known, and while unbinding */

	struct goldelox_job job;
	u8 *replies;
	size_t replies_len;
	loff_t replies_read;
	bool card_started;

	/* Set by the worker, for others to read */
	atomic64_t granted;	/* the last wish that the glass has caught up with */
	atomic_t retries;
	bool dimmed;
	bool program;		/* one may be running from the card */

	/* Set by the receiver */
	bool stray;

	/* The worker's own */
	const struct goldelox_protocol *protocol;	/* NULL while it may be either */
	struct goldelox_encoder *encoder;
	unsigned int encoder_baud;
	struct goldelox_search search;
	bool connected;
	bool in_doubt;		/* it may have restarted unnoticed */
	bool foreign;		/* the glass shows what native commands drew */
	bool scrolling;
	unsigned int checks_left;
	u8 setting[GOLDELOX_SETTINGS];
	unsigned long settings_known;
	ktime_t last_reply;
	ktime_t next_job;
	u64 taken;
	u64 frames_taken;
	u64 last_frame;
	u8 command[GOLDELOX_LONGEST];
};

/* Call these with the lock held, after changing the wish. */
static inline void goldelox_wish_changed(struct goldelox *panel)
{
	panel->wish.number++;
	seroled_schedule(panel->link);
}

static inline void goldelox_wish_undim(struct goldelox *panel)
{
	panel->wish.last_change = ktime_get();
	goldelox_wish_changed(panel);
}

static inline bool goldelox_wish_held_back(const struct goldelox_wish *wish)
{
	return wish->writers && wish->frames > wish->frames_let_through;
}

/* @retries: the count when the wait began. */
static inline bool goldelox_hopeless(struct goldelox *panel, int retries)
{
	return seroled_state(panel->link) == SEROLED_ABSENT ||
	       atomic_read(&panel->retries) - retries >= GOLDELOX_MOST_RETRIES;
}

static inline bool goldelox_is_answer(int reply)
{
	return reply == GOLDELOX_ACK || reply == GOLDELOX_NAK;
}

/* Only the manual's own panel is known to have the command. */
static inline bool goldelox_can_scroll(const struct goldelox_model *model)
{
	return model->protocol == &goldelox_sgc && model->width_px == GOLDELOX_WIDTH;
}

static inline u8 goldelox_dim(u8 contrast)
{
	return contrast / 4;
}

/* The interfaces */
int goldelox_kms_probe(struct goldelox *panel);
int goldelox_kms_register(struct goldelox *panel, const struct goldelox_model *model);
int goldelox_kms_flush(struct goldelox *panel);
int goldelox_backlight_register(struct goldelox *panel);
void goldelox_backlight_follow(struct goldelox *panel, enum goldelox_setting setting, u8 value);
int goldelox_cmd_register(struct goldelox *panel);
int goldelox_card_register(struct goldelox *panel);
void goldelox_debugfs_register(struct goldelox *panel);
extern const struct attribute_group *goldelox_groups[];

/* job.c */
int goldelox_job_lock(struct goldelox *panel);
int goldelox_job_run(struct goldelox *panel, enum goldelox_job_kind kind);
bool goldelox_job_waiting(struct goldelox *panel);
int goldelox_job_work(struct goldelox *panel);

/* worker.c */
void goldelox_start(struct seroled_link *link);
unsigned int goldelox_work(struct seroled_link *link);
void goldelox_stop(struct seroled_link *link);

/* settings.c */
int goldelox_set(struct goldelox *panel, enum goldelox_setting setting, u8 value);
int goldelox_send_setting(struct goldelox *panel, const struct goldelox_wish *wish);
void goldelox_forget_settings(struct goldelox *panel);
void goldelox_doubt_settings(struct goldelox *panel);

/* connect.c */
void goldelox_search_init(struct goldelox *panel);
void goldelox_search_begin(struct goldelox *panel, bool cold, bool reset_now);
unsigned int goldelox_search_step(struct goldelox *panel);
bool goldelox_search_last_chance(struct goldelox *panel);

/* command.c. A NAK is -EREMOTEIO, and any other wrong reply -EBADMSG. */
void goldelox_receive(struct seroled_link *link, const u8 *bytes, size_t len);
int goldelox_ask(struct goldelox *panel, size_t len, u8 *reply, size_t reply_len,
		 unsigned int timeout_ms);
int goldelox_acknowledged(struct goldelox *panel, u8 reply);
int goldelox_order(struct goldelox *panel, size_t len, unsigned int timeout_ms);
int goldelox_fill(struct goldelox *panel, unsigned int count, unsigned int timeout_ms);
bool goldelox_settle(struct goldelox *panel);
int goldelox_draw(void *panel, const struct goldelox_op *op, const struct goldelox_frame *frame);
int goldelox_read_pixel(void *panel, unsigned int x, unsigned int y);

/* protocol/ */
int goldelox_sgc_native(struct goldelox *panel, const struct goldelox_native *native, u8 *reply);
bool goldelox_sgc_may_misread(const struct goldelox_model *model, const u8 *command);
void goldelox_sgc_stop_program(struct goldelox *panel);
unsigned int goldelox_spe_baud(unsigned int baud);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interfaces (kms.c, backlight.c, sysfs.c, cmd.c, card.c) change the target or
 * make a request. worker.c decides what to send, and protocol/ knows the bytes.
 *
 * Lock order: nodes.lock, the backlight's locks, lock.
 */
#ifndef _GOLDELOX_H
#define _GOLDELOX_H

#include <linux/bitmap.h>
#include <linux/mutex.h>
#include <linux/seroled.h>

#include "encoder/encoder.h"
#include "protocol/native.h"
#include "protocol/sgc.h"

struct goldelox;
struct gpio_desc;
struct seroled_kms;

#define GOLDELOX_DEFAULT_BAUD	115200
#define GOLDELOX_SGC_MAX_BAUD	256000
#define GOLDELOX_SPE_MAX_BAUD	600000
#define GOLDELOX_SPE_START_BAUD	9600

/* Our slowest drawing keeps the panel busy for about a tenth of this. */
#define GOLDELOX_REPLY_MS	1500
#define GOLDELOX_CARD_MS	3000
/* Owners report 2 s for the slowest native drawing, and a card's speed is not known. */
#define GOLDELOX_NATIVE_MS	10000
/* Time-outs for a byte that may get no answer, and for one that most likely gets none. */
#define GOLDELOX_ANSWER_MS	300
#define GOLDELOX_SHORT_WAIT_MS	15

/* What the panel has said of itself. */
struct goldelox_model {
	const struct goldelox_protocol *protocol;
	char version[32];
	unsigned int width_px;
	unsigned int height_px;
	bool refused_scroll;
};

/**
 * struct goldelox_protocol - SGC or SPE. A NAK, or another refusal, is -EREMOTEIO.
 * @name: for the protocol attribute
 * @codec: its drawing commands and settings
 * @max_baud: its highest rate
 * @identify: after filler, which was @answered or not, finds out if the panel speaks this
 * @ping: checks that the panel is still there
 * @set: sends a setting that the codec has put in the buffer; -EOPNOTSUPP if it has no such command
 * @native: runs a user's command from the buffer, and gives its reply
 * @raise_rate: optional; moves a panel that has just been found to the rate wanted
 * @restore_rate: optional; after the power-down, returns to the rate of power-up
 * @start_card: finds a card that was put in later
 * @read_sector: reads from the card
 * @write_sector: writes to it
 */
struct goldelox_protocol {
	const char *name;
	const struct goldelox_codec *codec;
	unsigned int max_baud;
	int (*identify)(struct goldelox *panel, bool answered, struct goldelox_model *model);
	int (*ping)(struct goldelox *panel);
	int (*set)(struct goldelox *panel, size_t len);
	int (*native)(struct goldelox *panel, const struct goldelox_native *native, u8 *reply);
	int (*raise_rate)(struct goldelox *panel);
	void (*restore_rate)(struct goldelox *panel);
	int (*start_card)(struct goldelox *panel);
	int (*read_sector)(struct goldelox *panel, u32 sector, u8 *data);
	int (*write_sector)(struct goldelox *panel, u32 sector, const u8 *data);
};

extern const struct goldelox_protocol goldelox_sgc;
extern const struct goldelox_protocol goldelox_spe;

struct goldelox_sectors {
	u32 first;
	u32 count;
};

/* What the user wants the panel to show. */
struct goldelox_target {
	struct goldelox_box damage;
	u8 setting[GOLDELOX_SETTINGS];
	bool active;
	bool fast_motion;
	bool model_costs;
	unsigned int idle_dim_s;
	struct goldelox_cache *cache;	/* allocated when sectors are first lent */
	struct goldelox_sectors reserved;	/* for the cache; stays when that is turned off */
	bool cache_on;
	ktime_t last_change;
	u64 frames;
	u64 frames_released;	/* later frames are held back */
	unsigned int writers;	/* of the cmd node */
	bool holding;		/* there are writers, and all that was drawn before is released */
};

/* connect.c has the diagram. */
enum goldelox_conn_state {
	GOLDELOX_PINGING,
	GOLDELOX_IDENTIFYING,
	GOLDELOX_FILLING,
	GOLDELOX_UNPOWERED,
	GOLDELOX_POLLING,
	GOLDELOX_CONNECTED,
};

struct goldelox_rate {
	unsigned int sgc_baud;	/* the rates that are wanted */
	unsigned int spe_baud;
	unsigned int too_fast;
	bool on_trial;		/* the wanted rate has yet to pass a read-back */
	unsigned int faults;
	ktime_t first_fault;
};

/* SPE's commands that set a mode, and may answer with the old one */
#define GOLDELOX_SPE_FIRST_MODE	0xff60
#define GOLDELOX_SPE_MODES	32

/* Where firmwares differ. Each is 0 until its first use after a search. */
struct goldelox_learnt {
	u8 read_reply;				/* the length of a pixel's reply */
	u8 mode_reply[GOLDELOX_SPE_MODES];
	bool words_known;			/* the order of a word's bytes on SPE's card */
	bool words_swapped;
	DECLARE_BITMAP(accepted, S8_MAX + 1);	/* optional SGC commands, by their last letter */
};

struct goldelox_conn {
	enum goldelox_conn_state state;
	const struct goldelox_protocol *protocol;	/* NULL while it may be either */
	ktime_t begun;		/* the search */
	ktime_t last_start;	/* the latest moment at which the panel may have started */
	ktime_t next_try;
	ktime_t next_ping;	/* while filling */
	ktime_t next_filling;
	ktime_t next_reset;
	ktime_t last_filler;
	ktime_t last_reply;
	ktime_t last_fast_answer;	/* to filler, above the rate at which SPE starts */
	unsigned int filler_left;
	struct goldelox_rate rate;
	struct goldelox_learnt learnt;
	int u_reply;		/* what a locked SGC panel answers to U, or -ETIMEDOUT */
	u16 spe_version;
	bool guarded;		/* the last command had a guard */
	bool wrong_size;	/* this has been logged */
	bool half_sent;		/* the panel may be waiting for the rest of a long command */
	bool half_written;	/* or of a card write, whose address may have lost a byte */
};

/* What the screen shows. A native command leads to the second or third, and a frame back. */
enum goldelox_content {
	GOLDELOX_SHOWS_FRAME,
	GOLDELOX_DRAWN_NATIVELY,
	GOLDELOX_RUNS_PROGRAM,	/* from the card */
	GOLDELOX_STOPS_PROGRAM,	/* a frame is due, but the program may still be running */
};

struct goldelox_screen {
	enum goldelox_content content;
	struct goldelox_encoder *encoder;
	unsigned int encoder_baud;
	unsigned int checks_left;
	int refused_kind;	/* of the last drawing that got a NAK */
	unsigned int repeats_left;	/* in this period of healing */
	bool repeated_last;
	struct goldelox_sectors cache;	/* the reserved ones, as the encoder last got them */
	bool shows_card;	/* a native command may have put the card's data on it */
	u64 seq;		/* the last change that the encoder has */
	u64 frame_seq;		/* the last change that brought it a frame */
	u64 frames;		/* &goldelox_target.frames_released at that time */
	ktime_t next_request;	/* until then, drawing goes before the card */
};

/* What the panel has been told. */
struct goldelox_settings {
	u8 value[GOLDELOX_SETTINGS];
	unsigned long known;	/* bitmap of the values that it still holds */
	bool may_have_reset;
	unsigned long refused;	/* bitmap of those that the panel does not take */
	bool scroll_used;	/* until then, no scroll command is sent */
	bool scrolling;
	bool dimmed;
};

/* To one write of the cmd node. */
struct goldelox_replies {
	u8 *bytes;
	size_t len;
	loff_t read;
	bool privileged;	/* the writer was */
};

struct goldelox_nodes {
	struct mutex lock;	/* keeps a call's requests together; guards the rest, and replies */
	struct goldelox_replies replies;	/* to the last file that only writes */
	bool card_started;
	u8 sector[GOLDELOX_SECTOR_BYTES];
};

/* sector.c and mark.c */
struct goldelox_card {
	u32 real_sectors;	/* no address below this wraps */
	u32 wraps_at;
	u32 blank_at;		/* the card is too blank to tell by reading whether this wraps */
	struct goldelox_sectors unmarked;	/* it is known not to have their mark */
	bool stopped;		/* by our reset; or the port's last user may have started it */
	bool warned_unmarked;
	bool address_known;	/* SGC's byte address, as native commands have left it */
	bool address_in_doubt;	/* a sector has been read since it was set */
	u32 address;
	u8 low[GOLDELOX_SECTOR_BYTES];
	u8 high[GOLDELOX_SECTOR_BYTES];
	u8 mark[GOLDELOX_SECTOR_BYTES];		/* what the cache's card must have */
};

struct goldelox_stats {
	u64 frames_skipped;
	u64 ops[GOLDELOX_OP_KINDS];
	struct goldelox_abilities abilities;
	struct goldelox_prices prices;
	struct goldelox_cache_stats cache;
};

struct goldelox {
	/* Set once */
	struct seroled_link *link;
	struct seroled_kms *kms;		/* NULL until the size is known */
	struct backlight_device *backlight;
	struct gpio_desc *reset;
	unsigned int reset_line;		/* or TIOCM_DTR or TIOCM_RTS */
	const struct goldelox_model *named;	/* what the compatible says; the rest is 0 */
	unsigned int baud;			/* current-speed */
	unsigned int fbdev_bpp;
	bool plain;
	bool climbs;				/* to a rate above @baud */

	struct mutex lock;	/* guards this group; never held while waiting for the panel */
	struct goldelox_target target;
	struct goldelox_frame frame;
	struct goldelox_model model;	/* only the worker writes it */
	struct goldelox_stats stats;

	struct goldelox_nodes nodes;

	/* Only the worker writes these. */
	struct goldelox_conn conn;
	struct goldelox_screen screen;
	struct goldelox_settings settings;
	struct goldelox_card card;
	u8 command[GOLDELOX_LONGEST];
};

/* Like seroled_changed(), but also restarts the time for idle_dim. Needs the lock. */
static inline void goldelox_undim(struct goldelox *panel)
{
	panel->target.last_change = ktime_get();
	seroled_changed(panel->link);
}

static inline bool goldelox_program_may_run(const struct goldelox *panel)
{
	return READ_ONCE(panel->screen.content) >= GOLDELOX_RUNS_PROGRAM;
}

static inline void goldelox_set_content(struct goldelox *panel, enum goldelox_content content)
{
	WRITE_ONCE(panel->screen.content, content);
}

static inline bool goldelox_is_answer(int reply)
{
	return reply == GOLDELOX_ACK || reply == GOLDELOX_NAK;
}

static inline bool goldelox_can_reset(const struct goldelox *panel)
{
	return panel->reset || panel->reset_line;
}

/* What is known of the panel, also before it has answered. */
static inline const struct goldelox_model *goldelox_model(const struct goldelox *panel)
{
	return panel->model.protocol ? &panel->model : panel->named;
}

/* Only the manual's own panel may have the command, and only with its early firmware. */
static inline bool goldelox_can_scroll(const struct goldelox_model *model)
{
	return model->protocol == &goldelox_sgc && model->width_px == GOLDELOX_WIDTH &&
	       !model->refused_scroll;
}

/* The interfaces */
int goldelox_kms_probe(struct goldelox *panel);
int goldelox_kms_register(struct goldelox *panel, const struct goldelox_model *model);
int goldelox_kms_flush(struct goldelox *panel);
int goldelox_backlight_register(struct goldelox *panel);
void goldelox_backlight_follow(struct goldelox *panel, enum goldelox_setting setting, u8 value);
void goldelox_debugfs_register(struct goldelox *panel);
extern const struct attribute_group goldelox_group;
extern const struct seroled_node_ops goldelox_cmd_node, goldelox_card_node, goldelox_headers_node;

/* request.c */
int goldelox_run_native(struct seroled_link *link, const struct seroled_request *request);
int goldelox_run_card(struct seroled_link *link, const struct seroled_request *request);
int goldelox_run_reserve(struct seroled_link *link, const struct seroled_request *request);
int goldelox_run_find_mark(struct seroled_link *link, const struct seroled_request *request);
int goldelox_ping_for_user(struct seroled_link *link);

/* worker.c */
void goldelox_reconnect(struct goldelox *panel, int error);
int goldelox_stop_program(struct goldelox *panel);
void goldelox_start(struct seroled_link *link);
unsigned int goldelox_work(struct seroled_link *link);
void goldelox_stop(struct seroled_link *link);

/* settings.c */
int goldelox_set(struct goldelox *panel, enum goldelox_setting setting, u8 value);
int goldelox_send_setting(struct goldelox *panel, const struct goldelox_target *target);
void goldelox_forget_settings(struct goldelox *panel);
void goldelox_resend_settings(struct goldelox *panel);

/* mark.c */
void goldelox_use_sectors(struct goldelox *panel, struct goldelox_sectors sectors);
int goldelox_reserve(struct goldelox *panel, struct goldelox_sectors sectors, bool formatted_too);
int goldelox_find_mark(struct goldelox *panel, struct goldelox_sectors sectors);
int goldelox_end_reservation(struct goldelox *panel, u32 first, u32 count);
struct goldelox_panel_io goldelox_io(struct goldelox *panel);

/* sector.c */
void goldelox_forget_card(struct goldelox *panel);
int goldelox_start_card(struct goldelox *panel);
int goldelox_read_sector(void *panel, u32 sector, u8 *data);
int goldelox_check_sector(struct goldelox *panel, u32 sector);
int goldelox_check_read(struct goldelox *panel, u32 sector, const u8 *data);

/* rate.c */
void goldelox_rate_init(struct goldelox *panel);
bool goldelox_port_can(struct goldelox *panel, unsigned int baud);
bool goldelox_use_baud(struct goldelox *panel, unsigned int baud);
void goldelox_rate_climb(struct goldelox *panel);
void goldelox_rate_lower(struct goldelox *panel, const char *culprit, unsigned int lowest);
bool goldelox_rate_fault(struct goldelox *panel);

/* connect.c */
void goldelox_search_begin(struct goldelox *panel, bool cold, bool reset_now);
unsigned int goldelox_search_step(struct goldelox *panel);
bool goldelox_search_before_stop(struct goldelox *panel);

/* command.c. A NAK is -EREMOTEIO, and any other wrong reply -EBADMSG. */
int goldelox_ask(struct goldelox *panel, size_t len, u8 *reply, size_t reply_len,
		 unsigned int timeout_ms);
int goldelox_ask_either(struct goldelox *panel, size_t len, u8 *reply, size_t short_len,
			u8 *reply_len);
int goldelox_check_ack(struct goldelox *panel, u8 reply);
int goldelox_send(struct goldelox *panel, size_t len, unsigned int timeout_ms);
bool goldelox_guards_suffice(const struct goldelox *panel, size_t len);
int goldelox_fill(struct goldelox *panel, unsigned int count, unsigned int timeout_ms);
bool goldelox_wait_quiet(struct goldelox *panel);
int goldelox_draw(void *panel, const struct goldelox_op *op, const struct goldelox_frame *frame);
int goldelox_read_pixel(void *panel, unsigned int x, unsigned int y);

/* protocol/ */
bool goldelox_sgc_may_misread(const struct goldelox_model *model, const u8 *command);
int goldelox_sgc_set_address(struct goldelox *panel, u32 address);
void goldelox_sgc_stop_program(struct goldelox *panel);
unsigned int goldelox_spe_baud(unsigned int baud);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Calls go down this list:
 *
 *   kms.c, backlight.c, sysfs.c   change the target: what the user wants
 *   worker.c, setup.c             decide what to send next
 *   connect.c, rate.c             find the panel, and choose the line's rate
 *   settings.c, encoder/          know what the panel holds, and what it lacks
 *   protocol/                     knows the bytes
 *
 * The parts native/, card/ and cache/ can be left out. parts.h has all that the core knows of them.
 *
 * Lock order: the card's lock, the backlight's locks, lock.
 */
#ifndef _GOLDELOX_H
#define _GOLDELOX_H

#include <linux/bitmap.h>
#include <linux/mutex.h>
#include <linux/seroled_log.h>

#include <drm/seroled_hold.h>

#include "encoder/encoder.h"
#include "protocol/sgc.h"

struct goldelox;
struct gpio_desc;

#define GOLDELOX_DEFAULT_BAUD	115200
#define GOLDELOX_SGC_MAX_BAUD	256000
#define GOLDELOX_SPE_MAX_BAUD	600000
#define GOLDELOX_SPE_START_BAUD	9600

/* Our slowest drawing keeps the panel busy for about a tenth of this. */
#define GOLDELOX_REPLY_MS	1500
#define GOLDELOX_CARD_MS	3000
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
 */
struct goldelox_protocol {
	const char *name;
	const struct goldelox_codec *codec;
	unsigned int max_baud;
	int (*identify)(struct goldelox *panel, bool answered, struct goldelox_model *model);
	int (*ping)(struct goldelox *panel);
	int (*set)(struct goldelox *panel, size_t len);
};

extern const struct goldelox_protocol goldelox_sgc;
extern const struct goldelox_protocol goldelox_spe;

/* What the user wants the panel to show. */
struct goldelox_target {
	struct goldelox_box damage;
	u8 setting[GOLDELOX_SETTINGS];
	bool active;
	bool fast_motion;
	bool model_costs;
	unsigned int idle_dim_s;
	ktime_t last_change;
	u64 frames;
	u64 frames_released;	/* later frames are held back */
};

/* connect.c has the diagram. */
enum goldelox_search_state {
	GOLDELOX_WAITING = SEROLED_CONNECTED + 1,
	GOLDELOX_RESETTING,
	GOLDELOX_PINGING,
	GOLDELOX_IDENTIFYING,
	GOLDELOX_FILLING,
	GOLDELOX_POLLING,
	GOLDELOX_STUCK_FILLING,
	GOLDELOX_STUCK_PINGING,
	GOLDELOX_UNPOWERED,
};

enum goldelox_fault {
	GOLDELOX_NO_REPLY,
	GOLDELOX_WRONG_REPLY,
	GOLDELOX_OUT_OF_STEP,	/* a NAK, or a reply before the command had ended */
	GOLDELOX_RESTARTED,	/* or gone, while it was idle */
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
	DECLARE_BITMAP(accepted, S8_MAX + 1);	/* optional SGC commands, by their last letter */
};

struct goldelox_conn {
	const struct goldelox_protocol *protocol;	/* NULL while it may be either */
	unsigned int searches;	/* a part forgets what it knew when this count changes */
	ktime_t last_reply;
	ktime_t last_fast_answer;	/* to filler, above the rate at which SPE starts */
	unsigned int filler_left;
	struct goldelox_rate rate;
	struct goldelox_learnt learnt;
	int u_reply;		/* what a locked SGC panel answers to U, or -ETIMEDOUT */
	u16 spe_version;
	bool heard;		/* since the search last cleared this */
	bool card_stopped;	/* by our reset; or the port's last user may have started it */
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
	bool has_writers;	/* the cmd node had, when the target was taken */
	u64 times_exact;	/* how often it has been found to show the frame exactly */
	u64 seq;		/* the last change that the encoder has */
	u64 frame_seq;		/* the last change that brought it a frame */
	u64 frames;		/* &goldelox_target.frames_released at that time */
	ktime_t next_request;	/* until then, drawing goes before the card */
};

/* What the panel has been told. */
struct goldelox_settings {
	u8 value[GOLDELOX_SETTINGS];
	struct seroled_log log;	/* unsent: the values that it may not hold */
	bool may_have_reset;
	unsigned long refused;	/* bitmap of those that the panel does not take */
	bool scroll_used;	/* until then, no scroll command is sent */
	bool scrolling;
	bool dimmed;
};

struct goldelox_stats {
	u64 frames_skipped;
	u64 ops[GOLDELOX_OP_KINDS];
	struct goldelox_abilities abilities;
	struct goldelox_measured measured;
};

struct goldelox {
	/* Set once */
	struct seroled_link *link;
	struct backlight_device *backlight;
	struct gpio_desc *reset;
	unsigned int reset_line;		/* or TIOCM_DTR or TIOCM_RTS */
	const struct goldelox_model *named;	/* what the compatible says; the rest is 0 */
	unsigned int baud;			/* current-speed */
	unsigned int fbdev_bpp;
	bool plain;
	bool raises_rate;			/* above @baud */

	/* The parts' own state. Only they know these structures. */
	struct goldelox_card *card;
	struct goldelox_card_node *card_node;
	struct goldelox_native_node *native_node;
	struct goldelox_reservation *reservation;

	struct mutex lock;	/* guards this group; never held while waiting for the panel */
	struct seroled_hold hold;	/* its kms is NULL until the size is known */
	struct goldelox_target target;
	struct goldelox_frame frame;
	struct goldelox_model model;	/* only the worker writes it */
	struct goldelox_stats stats;

	/* Only the worker writes these. */
	struct goldelox_conn conn;
	struct goldelox_screen screen;
	struct goldelox_settings settings;
	u8 command[GOLDELOX_LONGEST];
};

/* Like seroled_changed(), but also restarts the time for idle_dim. Needs the lock. */
static inline void goldelox_undim(struct goldelox *panel)
{
	panel->target.last_change = ktime_get();
	seroled_changed(panel->link);
}

/* Lets the worker have the newest frame, unless that is held back. Needs the lock. */
static inline bool goldelox_release_frame(struct goldelox *panel)
{
	if (!seroled_hold_admit(&panel->hold))
		return false;
	panel->target.frames_released = panel->target.frames;
	panel->target.setting[GOLDELOX_SCROLL] = false;
	return true;
}

static inline bool goldelox_speaks_spe(const struct goldelox *panel)
{
	return panel->conn.protocol == &goldelox_spe;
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
int goldelox_backlight_register(struct goldelox *panel);
void goldelox_debugfs_register(struct goldelox *panel);
extern const struct seroled_attribute goldelox_attributes[];

/* worker.c */
int goldelox_ping_for_user(struct seroled_link *link);
void goldelox_stop_program(struct goldelox *panel);
unsigned int goldelox_work(struct seroled_link *link);

/* setup.c */
void goldelox_start(struct seroled_link *link);
unsigned int goldelox_connect(struct goldelox *panel);
void goldelox_check_again(struct goldelox *panel);
void goldelox_stop(struct seroled_link *link);

/* connect.c */
void goldelox_return_to_frame(struct goldelox *panel);
void goldelox_forget(struct goldelox *panel);
void goldelox_reconnect(struct goldelox *panel, enum goldelox_fault fault);
void goldelox_check_result(struct goldelox *panel, int error);
void goldelox_search_begin(struct goldelox *panel, bool cold, bool reset_now);
unsigned int goldelox_search_step(struct seroled_link *link);
bool goldelox_search_before_stop(struct goldelox *panel);

/* rate.c */
void goldelox_rate_init(struct goldelox *panel);
bool goldelox_use_baud(struct goldelox *panel, unsigned int baud);
bool goldelox_rate_agree(struct goldelox *panel);
void goldelox_rate_lower(struct goldelox *panel, const char *cause, unsigned int lowest);
bool goldelox_rate_fault(struct goldelox *panel);

/* settings.c */
int goldelox_set(struct goldelox *panel, enum goldelox_setting setting, u8 value);
int goldelox_next_setting(struct goldelox *panel, const struct goldelox_target *target,
			  u8 wanted[GOLDELOX_SETTINGS]);
void goldelox_forget_settings(struct goldelox *panel);
void goldelox_resend_settings(struct goldelox *panel);

/* protocol/send.c. A NAK is -EREMOTEIO, and any other wrong reply -EBADMSG. */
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

static inline struct goldelox_panel_io goldelox_io(struct goldelox *panel)
{
	return (struct goldelox_panel_io){ goldelox_draw, goldelox_read_pixel, panel };
}

/* protocol/sgc.c */
int goldelox_sgc_offer(struct goldelox *panel, size_t *len);
void goldelox_sgc_stop_program(struct goldelox *panel);

/* protocol/spe.c */
int goldelox_spe_ask(struct goldelox *panel, size_t len, unsigned int timeout_ms);
int goldelox_spe_get(struct goldelox *panel, u16 code);
bool goldelox_spe_sets_mode(const u8 *command);
unsigned int goldelox_spe_baud(unsigned int baud);
void goldelox_spe_send_rate(struct goldelox *panel, unsigned int baud);
bool goldelox_spe_answers(struct goldelox *panel);

#endif

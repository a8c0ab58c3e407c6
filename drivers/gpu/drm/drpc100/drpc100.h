/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The framebuffer, the text node and sysfs each leave a wish (wish.c). The
 * worker (worker.c) takes the newest, asks the encoder what to send, and sends
 * that down the line (line.c).
 */
#ifndef _DRPC100_H
#define _DRPC100_H

#include <linux/completion.h>
#include <linux/mutex.h>
#include <linux/seroled.h>

#include "budget.h"
#include "encoder.h"
#include "text.h"

struct input_dev;
struct seroled_kms;

/* Who drew last, and so owns the glass. */
enum drpc100_source {
	DRPC100_FROM_NOBODY,
	DRPC100_FROM_FRAMEBUFFER,
	DRPC100_FROM_TEXT,
	DRPC100_FROM_PAGE,
};

/**
 * struct drpc100_wish - what the glass should show
 * @serial: counts the wishes
 * @source: whose it is
 * @page: the page, for %DRPC100_FROM_PAGE
 * @complete: it is not half drawn: somebody waits for it, or its writer has left
 * @made: when it was made
 */
struct drpc100_wish {
	unsigned int serial;
	enum drpc100_source source;
	u16 page;
	bool complete;
	ktime_t made;
};

enum drpc100_job_state {
	DRPC100_JOB_NONE,
	DRPC100_JOB_QUEUED,
	DRPC100_JOB_RUNNING,
};

/* A page that a user wants burnt. It is the worker's from when it is queued until it is done. */
struct drpc100_job {
	struct mutex lock;	/* admits one writer at a time */
	atomic_t state;
	struct completion done;
	int result;
	u16 page;
	u8 image[DRPC100_PAGE_BYTES];
};

/**
 * struct drpc100_line - the conversation with the panel
 * @in_step: the panel has identified itself, and has answered properly since
 * @disturbed: a byte came that no command asked for, or a command failed
 * @streaming: an image is on its way, so nothing but key reports should come
 * @burn_cut: a burn failed, and the panel may be waiting for the rest
 * @stranger: what is on the port is not known to be the panel, so its bytes are not keys
 * @filler: if not negative, the byte to send ahead of the next echo
 * @unanswered: echoes in a row that got no answer
 * @lost_at: when the search for the panel began
 * @command: the bytes being sent
 */
struct drpc100_line {
	bool in_step;
	bool disturbed;
	bool streaming;
	bool burn_cut;
	bool stranger;
	int filler;
	unsigned int unanswered;
	ktime_t lost_at;
	u8 command[DRPC100_COMMAND_BYTES];
};

/**
 * struct drpc100_painter - the worker's way towards a wish
 * @wish: the wish in hand
 * @target: its frame
 * @busy: commands for it have been sent, and more are due
 * @partial: @target is only its text, because its picture cannot be burnt now
 * @unsettled_at: since when wishes have been left to settle; 0 once one is met
 * @failures: failed commands since a wish was last met
 * @repeat_cell: where the text is next repeated in idle time
 * @repeats: such steps since the last whole repaint
 * @repaint_after: how many of them lead to the next
 * @page_replaced: the page that was shown by hand has been burnt anew since
 * @job_had_turn: the last step burnt a user's page
 * @has_burnt: the cache has been written since probe
 * @told_of_cache: the log has said that there is none
 * @glass: what the panel shows
 * @cache: what its flash holds
 * @image: the page being burnt
 */
struct drpc100_painter {
	struct drpc100_wish wish;
	struct drpc100_target target;
	bool busy;
	bool partial;
	ktime_t unsettled_at;
	unsigned int failures;
	unsigned int repeat_cell;
	unsigned int repeats;
	unsigned int repaint_after;
	bool page_replaced;
	bool job_had_turn;
	bool has_burnt;
	bool told_of_cache;
	struct drpc100_glass glass;
	struct drpc100_cache cache;
	u8 image[DRPC100_PAGE_BYTES];
};

struct drpc100 {
	struct seroled_link *link;
	struct seroled_kms *kms;
	struct input_dev *keys;
	bool upside_down;
	bool swap_brackets;
	struct drpc100_job job;

	/* The worker's own */
	struct drpc100_line line;
	struct drpc100_painter painter;

	/* Guards what follows. It is taken after all other locks, and never held across I/O. */
	struct mutex lock;
	struct drpc100_wish wish;
	struct drpc100_frame frame;	/* the wish's pixels */
	unsigned int answered;		/* the last wish that was met or given up */
	int answer;			/* 0, or why it was given up */
	struct drpc100_budget budget;

	struct drpc100_grey grey;	/* the framebuffer */
	bool dither;
	bool blanked;
	bool registered;		/* commits are no longer the driver's own first ones */
	bool held_back;			/* it changed while the text node was open */

	struct drpc100_text text;
	unsigned int text_writers;
};

/* drv.c */
int drpc100_flush(struct drpc100 *panel);

/* keys.c */
int drpc100_keys_register(struct drpc100 *panel);
void drpc100_keys_report(struct drpc100 *panel, u8 report);

/* nodes.c */
int drpc100_nodes_register(struct drpc100 *panel);

/* sysfs.c */
extern const struct attribute_group drpc100_group;

/* wish.c; these need the lock */
void drpc100_wish_again(struct drpc100 *panel);
void drpc100_wish_framebuffer(struct drpc100 *panel);
void drpc100_wish_restyle(struct drpc100 *panel);
void drpc100_wish_text(struct drpc100 *panel);
void drpc100_wish_complete(struct drpc100 *panel);
void drpc100_wish_page(struct drpc100 *panel, u16 page);
/* and these take it */
int drpc100_wish_wait(struct drpc100 *panel);
void drpc100_wish_answer(struct drpc100 *panel, unsigned int serial, int answer);

/* worker.c */
void drpc100_start(struct seroled_link *link);
unsigned int drpc100_work(struct seroled_link *link);

/* line.c */
void drpc100_receive(struct seroled_link *link, const u8 *bytes, size_t len);
void drpc100_line_lose(struct drpc100 *panel);
unsigned int drpc100_line_search(struct drpc100 *panel);
int drpc100_line_send(struct drpc100 *panel, const struct drpc100_op *op);
int drpc100_line_burn(struct drpc100 *panel, u16 page, const u8 *image);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The framebuffer, the text node and sysfs each set the target (target.c). The
 * worker (worker.c) takes the newest, asks the encoder what to send, and sends
 * that to the panel (connect.c).
 */
#ifndef _DRPC100_H
#define _DRPC100_H

#include <linux/bitmap.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/seroled.h>

#include "budget.h"
#include "encoder.h"
#include "text.h"

struct input_dev;
struct seroled_kms;

/* The interface that drew last. */
enum drpc100_source {
	DRPC100_FROM_NOBODY,
	DRPC100_FROM_FRAMEBUFFER,
	DRPC100_FROM_TEXT,
	DRPC100_FROM_PAGE,
};

/**
 * struct drpc100_update - what the screen should show
 * @source: where it comes from
 * @page: the last stored page that was shown
 * @over_page: that page is newer than the framebuffer, so text may go over it
 * @complete: it is not half drawn: somebody waits for it, or its writer has left
 * @made: when it was made
 */
struct drpc100_update {
	enum drpc100_source source;
	u16 page;
	bool over_page;
	bool complete;
	ktime_t made;
};

/* connect.c has the diagram. */
enum drpc100_conn_state {
	DRPC100_PINGING,
	DRPC100_ENDING_ERASE,
	DRPC100_FILLING,
	DRPC100_POLLING,
	DRPC100_CONNECTED,
};

/**
 * struct drpc100_conn - the connection to the panel
 * @state: its state
 * @echoes: unanswered echoes in this state
 * @begun: when the search for the panel began
 * @erase_filler: the byte that %DRPC100_ENDING_ERASE sends
 * @may_be_burning: text got no answer, and a fault may have made a burn of it
 * @command: the bytes being sent
 */
struct drpc100_conn {
	enum drpc100_conn_state state;
	unsigned int echoes;
	ktime_t begun;
	u8 erase_filler;
	bool may_be_burning;
	u8 command[DRPC100_COMMAND_BYTES];
};

/**
 * struct drpc100_painter - the worker's progress with one update
 * @update: the update being drawn
 * @seq: its sequence number
 * @cells: its frame, and the text in that
 * @busy: commands for it have been sent, and more are due
 * @partial: @cells has only its text, because its picture cannot be burnt now
 * @waits_for_budget: its picture will be burnt when the budget allows
 * @waiting_since: when the wait for a still frame began; 0 once an update is applied
 * @repeat_cell: where healing next repeats the text
 * @repeats: healing steps since the last whole repaint
 * @repaint_after: how many healing steps lead to the next repaint
 * @page_replaced: the page of show_page has been burnt again since it was shown
 * @request_had_turn: the last step burnt a user's page
 * @base_page: the page of the cache that is on the screen, or 0
 * @doubted_since: when a doubtful page was first shown, or 0
 * @warned_no_cache: the log has said that there is no cache
 * @shadow: what the panel shows
 * @scratch: for trying a repaint out
 * @image: the page being burnt
 */
struct drpc100_painter {
	struct drpc100_update update;
	u64 seq;
	struct drpc100_target cells;
	bool busy;
	bool partial;
	bool waits_for_budget;
	ktime_t waiting_since;
	unsigned int repeat_cell;
	unsigned int repeats;
	unsigned int repaint_after;
	bool page_replaced;
	bool request_had_turn;
	u16 base_page;
	ktime_t doubted_since;
	bool warned_no_cache;
	struct drpc100_shadow shadow;
	struct drpc100_shadow scratch;
	u8 image[DRPC100_PAGE_BYTES];
};

struct drpc100_fb {
	struct drpc100_grey grey;
	bool dither;
	bool blanked;
	bool registered;	/* commits are no longer the driver's own first ones */
	bool holding;		/* the text node is open, and all earlier drawing has arrived */
	bool held_back;		/* the framebuffer has changed during the hold */
};

/**
 * struct drpc100_keys - the four keys
 * @input: their device
 * @console: they reach the virtual console
 * @believed: the panel has given its ID, and has not been absent since
 * @reporter: the task that is passing a report to the input core
 * @lock: guards @believed and @reporter
 * @notifier: sees each key that is about to reach the console
 */
struct drpc100_keys {
	struct input_dev *input;
	bool console;
	bool believed;
	struct task_struct *reporter;
	spinlock_t lock;	/* taken before the input core's */
	struct notifier_block notifier;
};

struct drpc100 {
	/* Set once */
	struct seroled_link *link;
	struct seroled_kms *kms;
	bool upside_down;
	bool swap_brackets;

	struct drpc100_keys keys;

	/* Only the worker writes these. */
	struct drpc100_conn conn;
	struct drpc100_painter painter;

	/* Guards what follows. It is taken after all other locks, and never held across I/O. */
	struct mutex lock;
	struct drpc100_update target;
	struct drpc100_frame frame;	/* the target's pixels */
	struct drpc100_update replaced;	/* the target before a framebuffer that is not shown yet */
	struct drpc100_cache cache;	/* only the worker changes its range */
	struct drpc100_cache reserved;	/* the user's range; with slots until the worker takes it */
	DECLARE_BITMAP(written, DRPC100_PAGES);	/* since probe, so no older index describes them */
	bool cache_placed;		/* its next page has been chosen */
	u32 cache_trust_s;
	struct drpc100_budget budget;
	struct drpc100_fb fb;
	struct drpc100_text text;
	unsigned int text_writers;
};

/* cache.c */
int drpc100_cache_init(struct drpc100 *panel);
int drpc100_cache_reserve(struct drpc100 *panel, u32 first, u32 count);
void drpc100_cache_update(struct drpc100 *panel);
void drpc100_cache_drop(struct drpc100 *panel, u16 page);
int drpc100_cache_pay(struct drpc100 *panel, u32 *wait_ms);
int drpc100_cache_burn(struct drpc100 *panel, const struct drpc100_frame *frame);
void drpc100_cache_doubt(struct drpc100 *panel);
int drpc100_cache_confirm(struct drpc100 *panel, u32 *wait_ms);

/* drv.c */
int drpc100_flush(struct drpc100 *panel);

/* index.c */
extern const struct seroled_node_ops drpc100_cache_node;

/* keys.c */
int drpc100_keys_register(struct drpc100 *panel);
void drpc100_keys_report(struct drpc100 *panel, u8 report);
void drpc100_keys_believe(struct drpc100 *panel, bool believed);

/* nodes.c */
extern const struct seroled_node_ops drpc100_text_node, drpc100_pages_node;

/* sysfs.c */
extern const struct attribute_group drpc100_group;

/* target.c. All but the last need the lock. */
void drpc100_show_framebuffer(struct drpc100 *panel);
void drpc100_redraw_framebuffer(struct drpc100 *panel);
void drpc100_show_text(struct drpc100 *panel);
void drpc100_show_again(struct drpc100 *panel);
void drpc100_mark_complete(struct drpc100 *panel);
void drpc100_show_page(struct drpc100 *panel, u16 page);
void drpc100_cancel(struct drpc100 *panel);
int drpc100_sync(struct seroled_link *link);

/* worker.c */
int drpc100_run_burn(struct seroled_link *link, const struct seroled_request *request);
int drpc100_ping(struct seroled_link *link);
void drpc100_start(struct seroled_link *link);
unsigned int drpc100_work(struct seroled_link *link);

/* connect.c */
void drpc100_receive(struct seroled_link *link, const u8 *bytes, size_t len);
void drpc100_search_begin(struct drpc100 *panel);
unsigned int drpc100_search_step(struct drpc100 *panel);
int drpc100_send(struct drpc100 *panel, const struct drpc100_op *op);
int drpc100_burn(struct drpc100 *panel, u16 page, const u8 *image);

#endif

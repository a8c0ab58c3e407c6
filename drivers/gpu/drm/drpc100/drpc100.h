/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The framebuffer, the text node and sysfs each set the target (target.c). The
 * worker (worker.c) takes the newest, asks the encoder what to send, and sends
 * that to the panel (send.c). Pictures are burnt into pages first (cache.c, pages.c).
 */
#ifndef _DRPC100_H
#define _DRPC100_H

#include <linux/bitmap.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/seroled.h>

#include <drm/seroled_hold.h>

#include "encoder.h"
#include "text.h"

struct input_dev;

/* The slowest command, an erase, takes 25 ms. The vendor's own example waits this long. */
#define DRPC100_REPLY_MS	1000
#define DRPC100_BACKOFF_MS	2000

/* The interface that drew last. */
enum drpc100_source {
	DRPC100_FROM_NOBODY,
	DRPC100_FROM_FRAMEBUFFER,
	DRPC100_FROM_TEXT,
	DRPC100_FROM_PAGE,
};

/* What the screen should show */
struct drpc100_update {
	enum drpc100_source source;
	u16 page;		/* the last stored page that was shown */
	bool over_page;		/* that page is newer than the framebuffer: text may go over it */
	bool complete;		/* not half drawn: somebody waits for it, or its writer has left */
	ktime_t made;
};

/* connect.c has the diagram. */
enum drpc100_search_state {
	DRPC100_PINGING = SEROLED_CONNECTED + 1,
	DRPC100_FILLING,
	DRPC100_POLLING,
};

struct drpc100_conn {
	bool erase_unfinished;	/* an erase got no answer, and @erase_filler must end it */
	u8 erase_filler;
	bool may_be_burning;	/* text got no answer, and a fault may have made a burn of it */
	u8 command[DRPC100_COMMAND_BYTES];
};

/* The worker's progress with one update */
struct drpc100_painter {
	struct drpc100_update update;
	u64 seq;
	struct drpc100_target cells;	/* its frame, and the text in that */
	bool busy;			/* commands for it have been sent, and more are due */
	bool partial;			/* @cells has only text, as there can be no burn now */
	bool waits_for_budget;
	ktime_t waiting_since;		/* for a still frame; 0 once an update is applied */
	unsigned int repeat_cell;	/* where healing next repeats the text */
	unsigned int repeats;		/* healing steps since the last whole repaint */
	unsigned int repaint_after;	/* this many healing steps */
	bool page_replaced;		/* the page of show_page was burnt after it was shown */
	bool request_had_turn;		/* the last step ran a request */
	u16 base_page;			/* the page of the cache that is on the screen, or 0 */
	ktime_t unverified_since;	/* when an unverified page was first shown, or 0 */
	bool warned_no_cache;
	struct drpc100_shadow shadow;
	struct drpc100_shadow scratch;	/* for trying a repaint out */
	u8 image[DRPC100_PAGE_BYTES];	/* the page being burnt */
};

struct drpc100_fb {
	struct drpc100_grey grey;
	bool dither;
	bool blanked;
	bool registered;	/* commits are no longer the driver's own first ones */
};

struct drpc100_keys {
	struct input_dev *input;
	bool console;			/* the keys reach the virtual console */
	struct notifier_block notifier;	/* sees each key that is about to reach it */

	spinlock_t lock;		/* guards the rest; taken before the input core's */
	bool enabled;			/* the panel has given its ID, and not been absent since */
	struct task_struct *reporter;	/* the task that passes a report to the input core */
};

struct drpc100 {
	/* Set once */
	struct seroled_link *link;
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
	struct seroled_limit burn_limit;
	struct seroled_budget budget;
	u32 burns_used;
	struct drpc100_fb fb;
	struct drpc100_text text;
	struct seroled_hold hold;	/* by the text node's writers */
};

/* The budget's time goes on during suspend. */
static inline u64 drpc100_now_ms(void)
{
	return ktime_to_ms(ktime_get_boottime());
}

/* pages.c */
int drpc100_cache_init(struct drpc100 *panel);
int drpc100_cache_reserve(struct drpc100 *panel, u32 first, u32 count);
void drpc100_cache_update(struct drpc100 *panel);
void drpc100_cache_announce(struct drpc100 *panel);
void drpc100_cache_drop(struct drpc100 *panel, u16 page);
void drpc100_cache_mark_unverified(struct drpc100 *panel);

/* cache.c */
enum drpc100_permit {
	DRPC100_MAY_BURN,
	DRPC100_MUST_WAIT,
	DRPC100_NO_PAGES,
	DRPC100_NO_BUDGET,
};

enum drpc100_permit drpc100_cache_permit(struct drpc100 *panel, u32 *wait_ms);
int drpc100_cache_burn(struct drpc100 *panel, const struct drpc100_frame *frame);
unsigned int drpc100_cache_renew_wait(struct drpc100 *panel);
int drpc100_cache_renew(struct drpc100 *panel);

/* index.c */
extern const struct seroled_node_ops drpc100_cache_node;

/* keys.c */
int drpc100_keys_register(struct drpc100 *panel);
void drpc100_keys_report(struct drpc100 *panel, u8 report);
void drpc100_keys_enable(struct drpc100 *panel, bool enabled);

/* nodes.c */
extern const struct seroled_node_ops drpc100_text_node, drpc100_pages_node;

/* sysfs.c */
extern const struct seroled_attribute drpc100_attributes[];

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
unsigned int drpc100_search(struct seroled_link *link);

/* send.c */
int drpc100_send_byte(struct drpc100 *panel, u8 byte, unsigned int timeout_ms);
int drpc100_send(struct drpc100 *panel, const struct drpc100_op *op);
int drpc100_burn(struct drpc100 *panel, u16 page, const u8 *image);

#endif

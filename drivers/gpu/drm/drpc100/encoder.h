/* SPDX-License-Identifier: GPL-2.0 */
/* What to send so that the screen shows a frame. No I/O, locks or allocation. */
#ifndef _DRPC100_ENCODER_H
#define _DRPC100_ENCODER_H

#include <linux/seroled_budget.h>

#include "protocol.h"

/* At this rate and 10,000 erases a page, 256 pages last 4.5 years. */
#define DRPC100_DEFAULT_BURNS_PER_HOUR	64
#define DRPC100_MAX_BURST		32U
#define DRPC100_HOUR_MS			3600000

/* How often pictures may burn the flash. A burst is half an hour's burns at most. */
static inline struct seroled_limit drpc100_burn_limit(u32 per_hour)
{
	return (struct seroled_limit){ per_hour, DRPC100_HOUR_MS,
				       min(per_hour - per_hour / 2, DRPC100_MAX_BURST) };
}

/**
 * struct drpc100_slot - a page of the cache
 * @valid: it holds @frame
 * @unverified: @frame was burnt before a reboot, or before the panel was absent
 * @restores: how often it has been restored from an index since it was burnt
 * @frame: its picture
 */
struct drpc100_slot {
	bool valid;
	bool unverified;
	u8 restores;
	struct drpc100_frame frame;
};

/**
 * struct drpc100_cache - the pages that may be burnt for pictures
 * @first: the first page
 * @count: the number of pages; may be 0
 * @next: the slot to burn next
 * @slots: one for each page
 *
 * Slots are burnt strictly in turn. Keeping the most used ones, as in LRU,
 * could concentrate all the wear on the few remaining pages.
 */
struct drpc100_cache {
	u32 first;
	u32 count;
	u32 next;
	struct drpc100_slot *slots;
};

/* The driver's copy of the screen. Text is stored in our font, not the panel's. */
struct drpc100_shadow {
	bool known;
	struct drpc100_frame frame;
};

/**
 * struct drpc100_target - a frame, and the text in it
 * @frame: the pixels
 * @code: each cell's character, or %DRPC100_NOT_TEXT
 * @all_text: the frame can be shown without a page
 * @has_text: the frame has a character other than the space
 */
struct drpc100_target {
	struct drpc100_frame frame;
	u8 code[DRPC100_ROWS][DRPC100_ROW_CELLS];
	bool all_text;
	bool has_text;
};

enum drpc100_plan {
	DRPC100_PLAN_DONE,
	DRPC100_PLAN_SEND,
	DRPC100_PLAN_BURN,
};

void drpc100_target_read(struct drpc100_target *target);
void drpc100_target_drop_pictures(struct drpc100_target *target,
				  const struct drpc100_shadow *shadow);

enum drpc100_plan drpc100_plan(const struct drpc100_shadow *shadow,
			       const struct drpc100_cache *cache,
			       const struct drpc100_target *target, struct drpc100_op *op);
bool drpc100_repaint_is_safe(struct drpc100_shadow *scratch, const struct drpc100_cache *cache,
			     const struct drpc100_target *target);
bool drpc100_plan_repeat(const struct drpc100_shadow *shadow, const struct drpc100_cache *cache,
			 unsigned int *cell, struct drpc100_op *op);
void drpc100_shadow_apply(struct drpc100_shadow *shadow, const struct drpc100_cache *cache,
			  const struct drpc100_op *op);

bool drpc100_cache_owns(const struct drpc100_cache *cache, u32 page);
u32 drpc100_cache_take(struct drpc100_cache *cache);
void drpc100_cache_store(struct drpc100_cache *cache, u32 page, const struct drpc100_frame *frame);
bool drpc100_cache_forget(struct drpc100_cache *cache, u32 page);

#endif

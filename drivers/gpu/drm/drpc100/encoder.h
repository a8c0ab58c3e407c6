/* SPDX-License-Identifier: GPL-2.0 */
/* What to send so that the glass shows a frame. No I/O, locks or allocation. */
#ifndef _DRPC100_ENCODER_H
#define _DRPC100_ENCODER_H

#include "protocol.h"

/* A page of the cache, and what it is known to hold. */
struct drpc100_slot {
	bool valid;
	struct drpc100_frame frame;
};

/**
 * struct drpc100_cache - the pages that may be burnt for pictures
 * @first: the first page
 * @count: their number; may be 0
 * @next: the slot to burn next
 * @slots: @count of them
 *
 * Slots are burnt strictly in turn. Sparing those in frequent use would let a
 * program that has many favourites wear out the few pages that are left.
 */
struct drpc100_cache {
	u32 first;
	u32 count;
	u32 next;
	struct drpc100_slot *slots;
};

/* What the panel shows, as if its typeface were ours. */
struct drpc100_glass {
	bool known;
	struct drpc100_frame frame;
};

/**
 * struct drpc100_target - a frame, and the text in it
 * @frame: the pixels
 * @code: each cell's character, or %DRPC100_NOT_TEXT
 * @all_text: it can be shown without a page
 * @has_text: it has a character other than the space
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
void drpc100_target_drop_pictures(struct drpc100_target *target, const struct drpc100_glass *glass);

enum drpc100_plan drpc100_plan(const struct drpc100_glass *glass, const struct drpc100_cache *cache,
			       const struct drpc100_target *target, struct drpc100_op *op);
bool drpc100_plan_repeat(const struct drpc100_glass *glass, const struct drpc100_cache *cache,
			 unsigned int *cell, struct drpc100_op *op);
void drpc100_glass_apply(struct drpc100_glass *glass, const struct drpc100_cache *cache,
			 const struct drpc100_op *op);

bool drpc100_cache_owns(const struct drpc100_cache *cache, u32 page);
u32 drpc100_cache_take(struct drpc100_cache *cache);
void drpc100_cache_store(struct drpc100_cache *cache, u32 page, const struct drpc100_frame *frame);
void drpc100_cache_forget(struct drpc100_cache *cache, u32 page);

#endif

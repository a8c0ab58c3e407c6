// SPDX-License-Identifier: GPL-2.0
/* Uses the panel's 32 user characters as a cache of 8x8 bitmaps (glyphs), mainly for text. */
#include <linux/hash.h>

#include "internal.h"

#define SEEN_ELSEWHERE	U16_MAX

/* A glyph that has been seen in two places is expected to be used this many times. */
#define EXPECTED_USES	2

/* Each use keeps a glyph cached for this many more misses, up to MAX_PRIORITY. */
#define PRIORITY_STEP	32
#define MAX_PRIORITY	256

/*
 * Covers a mask's pixels in a box with one glyph for each of their colours.
 * Returns their number, or 0 if the box is too large or has too many colours.
 */
unsigned int goldelox_glyph_ops(const struct goldelox_encoder *encoder,
				const struct goldelox_mask *mask, struct goldelox_box box,
				struct goldelox_op *ops)
{
	const struct goldelox_frame *staged = &encoder->staged;
	/* The whole cell must be on the screen, clear bits too. */
	int left = min((int)box.x1, encoder->screen.x2 - GOLDELOX_GLYPH_PX);
	int top = min((int)box.y1, encoder->screen.y2 - GOLDELOX_GLYPH_PX);
	unsigned int count = 0, i;

	if (goldelox_width(box) > GOLDELOX_GLYPH_PX || goldelox_height(box) > GOLDELOX_GLYPH_PX)
		return 0;

	for (int y = box.y1; y < box.y2; y++) {
		for (int x = box.x1; x < box.x2; x++) {
			if (!test_bit(x, mask->row[y]))
				continue;
			for (i = 0; i < count && ops[i].colour != staged->px[y][x]; i++)
				;
			if (i == GOLDELOX_GLYPH_PASSES)
				return 0;
			if (i == count)
				ops[count++] = (struct goldelox_op) {
					.kind = GOLDELOX_OP_GLYPH,
					.colour = staged->px[y][x],
					.box = { left, top, left + GOLDELOX_GLYPH_PX,
						 top + GOLDELOX_GLYPH_PX },
				};
			ops[i].bits |= BIT_ULL((y - top) * GOLDELOX_GLYPH_PX + x - left);
		}
	}
	return count;
}

static int goldelox_glyph_find(const struct goldelox_glyph_cache *cache, u64 bits)
{
	for (int slot = 0; slot < GOLDELOX_GLYPHS; slot++)
		if (cache->bits[slot] == bits)
			return slot;
	return -1;
}

/* Records where a glyph was seen, and returns whether it has been seen anywhere else. */
static bool goldelox_glyph_repeats(struct goldelox_glyphs *glyphs, const struct goldelox_op *op)
{
	u32 hash = hash_64(op->bits ^ op->bits >> 29, 32);
	struct goldelox_glyph_seen *seen = &glyphs->history[hash >> (32 - GOLDELOX_HISTORY_BITS)];
	u16 pos = op->box.y1 * GOLDELOX_WIDTH + op->box.x1;
	u16 tag = hash;

	if (seen->tag != tag)
		*seen = (struct goldelox_glyph_seen){ tag, pos };
	else if (seen->pos != pos)
		seen->pos = SEEN_ELSEWHERE;
	return seen->pos == SEEN_ELSEWHERE;
}

/* The cost of drawing a glyph, plus its expected share of the cost of defining it. */
u32 goldelox_glyph_cost(struct goldelox_glyphs *glyphs, const struct goldelox_costs *costs,
			const struct goldelox_op *op)
{
	u32 define = costs->fixed[GOLDELOX_OP_DEFINE];

	if (goldelox_glyph_find(&glyphs->cache, op->bits) >= 0)
		define = 0;
	else if (goldelox_glyph_repeats(glyphs, op))
		define /= EXPECTED_USES;
	return goldelox_op_cost(costs, op) + define;
}

/*
 * Assigns a slot to a glyph, and returns whether the slot already holds it.
 *
 * A miss evicts the glyph of lowest priority. The base priority rises with each miss, so that
 * glyphs which were used often long ago are evicted in the end.
 */
bool goldelox_glyph_place(struct goldelox_glyph_cache *cache, struct goldelox_op *op)
{
	int slot = goldelox_glyph_find(cache, op->bits);

	if (slot >= 0) {
		op->slot = slot;
		cache->priority[slot] = min(max(cache->priority[slot], cache->base) + PRIORITY_STEP,
					    cache->base + MAX_PRIORITY);
		return true;
	}

	op->slot = 0;
	for (slot = 1; slot < GOLDELOX_GLYPHS; slot++)
		if (cache->priority[slot] < cache->priority[op->slot])
			op->slot = slot;
	cache->base++;
	cache->bits[op->slot] = op->bits;
	cache->priority[op->slot] = cache->base;
	return false;
}

/* Invalidates the cache of user characters. */
void goldelox_encoder_forget_glyphs(struct goldelox_encoder *encoder)
{
	memset(&encoder->glyphs.cache, 0, sizeof(encoder->glyphs.cache));
}

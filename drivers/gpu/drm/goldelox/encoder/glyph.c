// SPDX-License-Identifier: GPL-2.0
/* The panel's 32 user characters, as a cache of 8x8 stencils. Text repeats, so it pays. */
#include "internal.h"

#define HASH_FACTOR	0x9e3779b97f4a7c15ULL
#define SEEN_ELSEWHERE	U16_MAX

/* A stencil that has been seen in two places is expected to be used this many times. */
#define EXPECTED_USES	2

/* A stencil outlasts this many newcomers for each use, up to a limit. */
#define WORTH_A_USE	32
#define MOST_WORTH	256

/*
 * Covers a mask's pixels in a box with one glyph for each of their colours.
 * Returns their number, or 0 if the box is too large or has too many colours.
 */
unsigned int goldelox_glyph_ops(const struct goldelox_encoder *encoder,
				const struct goldelox_mask *mask, struct goldelox_box box,
				struct goldelox_op *ops)
{
	const struct goldelox_frame *goal = &encoder->goal;
	/* The whole cell must be on the glass, clear bits too. */
	int left = min((int)box.x1, encoder->screen.x2 - GOLDELOX_GLYPH_PX);
	int top = min((int)box.y1, encoder->screen.y2 - GOLDELOX_GLYPH_PX);
	unsigned int count = 0, i;

	if (goldelox_width(box) > GOLDELOX_GLYPH_PX || goldelox_height(box) > GOLDELOX_GLYPH_PX)
		return 0;

	for (int y = box.y1; y < box.y2; y++) {
		for (int x = box.x1; x < box.x2; x++) {
			if (!goldelox_row_test(&mask->row[y], x))
				continue;
			for (i = 0; i < count && ops[i].colour != goal->px[y][x]; i++)
				;
			if (i == GOLDELOX_GLYPH_PASSES)
				return 0;
			if (i == count)
				ops[count++] = (struct goldelox_op) {
					.kind = GOLDELOX_OP_GLYPH,
					.colour = goal->px[y][x],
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

/* Notes where a stencil was seen, and says whether it has been seen anywhere else. */
static bool goldelox_glyph_repeats(struct goldelox_glyphs *glyphs, const struct goldelox_op *op)
{
	u64 hash = (op->bits ^ op->bits >> 29) * HASH_FACTOR;
	struct goldelox_sighting *seen = &glyphs->sightings[hash >> (64 - GOLDELOX_SIGHTINGS_BITS)];
	u16 place = op->box.y1 * GOLDELOX_WIDTH + op->box.x1;
	u16 tag = hash >> 32;

	if (seen->tag != tag)
		*seen = (struct goldelox_sighting){ tag, place };
	else if (seen->place != place)
		seen->place = SEEN_ELSEWHERE;
	return seen->place == SEEN_ELSEWHERE;
}

/* A glyph's cost, with its likely share of being defined. */
u32 goldelox_glyph_price(struct goldelox_glyphs *glyphs, const struct goldelox_costs *costs,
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
 * Gives a glyph its slot, and says whether it is defined there already.
 *
 * The least used stencil makes room. Each newcomer starts a little higher than
 * the last, so that those which were popular long ago are overtaken in the end.
 */
bool goldelox_glyph_place(struct goldelox_glyph_cache *cache, struct goldelox_op *op)
{
	int slot = goldelox_glyph_find(cache, op->bits);

	if (slot >= 0) {
		op->slot = slot;
		cache->worth[slot] = min(max(cache->worth[slot], cache->floor) + WORTH_A_USE,
					 cache->floor + MOST_WORTH);
		return true;
	}

	op->slot = 0;
	for (slot = 1; slot < GOLDELOX_GLYPHS; slot++)
		if (cache->worth[slot] < cache->worth[op->slot])
			op->slot = slot;
	cache->floor++;
	cache->bits[op->slot] = op->bits;
	cache->worth[op->slot] = cache->floor;
	return false;
}

/**
 * goldelox_encoder_forget_glyphs - assume nothing of the panel's user characters
 * @encoder: the encoder
 */
void goldelox_encoder_forget_glyphs(struct goldelox_encoder *encoder)
{
	memset(&encoder->glyphs.cache, 0, sizeof(encoder->glyphs.cache));
}

// SPDX-License-Identifier: GPL-2.0
/* Finds a frame's content in the cache: where it was stored from, or along that row or column. */
#include <linux/errno.h>

#include "internal.h"

/* How many of an entry's probes may differ: in its own place, and in another. */
#define MISSES_AT_HOME	(GOLDELOX_PROBES / 2)
#define MISSES_MOVED	1
/* Only the most promising few are planned, which takes far longer than counting pixels. */
#define MATCHES		3
/* The plans cover only the entry's box, so a small saving may be none. */
#define MARGIN_DIV	8
#define SAMPLE_STRIDE	7919

struct goldelox_match {
	struct goldelox_entry *entry;
	int x, y;
	unsigned int from, to;	/* the rows that put pixels right */
	int gain_px;		/* pixels put right, less pixels spoilt */
};

static bool goldelox_probes_agree(struct goldelox_encoder *encoder,
				  const struct goldelox_entry *entry, int x, int y, int misses)
{
	for (const struct goldelox_point *at = entry->probe; at < entry->probe + GOLDELOX_PROBES;
	     at++)
		if (goldelox_entry_row(encoder->cache, entry, at->y)[at->x] !=
		    encoder->target.px[y + at->y][x + at->x] && !misses--)
			return false;
	return true;
}

static void goldelox_count_gain(struct goldelox_encoder *encoder, struct goldelox_match *match)
{
	const struct goldelox_entry *entry = match->entry;

	for (unsigned int row = 0; row < goldelox_height(entry->box); row++) {
		const unsigned long *wrong = encoder->plan.need.mask.row[match->y + row];
		const u16 *kept = goldelox_entry_row(encoder->cache, entry, row);
		const u16 *target = &encoder->target.px[match->y + row][match->x];
		int gain_px = 0;

		for (unsigned int x = 0; x < goldelox_width(entry->box); x++)
			gain_px += test_bit(match->x + x, wrong) - (kept[x] != target[x]);
		if (gain_px > 0) {
			match->from = match->to ? match->from : row;
			match->to = row + 1;
		}
		match->gain_px += gain_px;
	}
}

/* Keeps @best in order of gain. */
static void goldelox_try_place(struct goldelox_encoder *encoder, struct goldelox_entry *entry,
			       int x, int y, struct goldelox_box wrong, struct goldelox_match *best)
{
	bool at_home = x == entry->box.x1 && y == entry->box.y1;
	struct goldelox_box box = { x, y, x + goldelox_width(entry->box),
				    y + goldelox_height(entry->box) };
	struct goldelox_match match = { entry, x, y };

	if (!goldelox_box_shared(box, wrong) || goldelox_x_may_write(x) ||
	    !goldelox_probes_agree(encoder, entry, x, y, at_home ? MISSES_AT_HOME : MISSES_MOVED))
		return;

	goldelox_count_gain(encoder, &match);
	for (int i = 0; i < MATCHES; i++)
		if (match.gain_px > best[i].gain_px)
			swap(match, best[i]);
}

static void goldelox_find_matches(struct goldelox_encoder *encoder, struct goldelox_box wrong,
				  struct goldelox_match *best)
{
	struct goldelox_entry *entry;

	goldelox_for_each_entry(entry, encoder->cache) {
		struct goldelox_box box = entry->box;

		if (!entry->sectors || entry->checked < entry->sectors)
			continue;
		for (unsigned int x = 0; x + goldelox_width(box) <= encoder->screen.x2; x++)
			goldelox_try_place(encoder, entry, x, box.y1, wrong, best);
		for (unsigned int y = 0; y + goldelox_height(box) <= encoder->screen.y2; y++)
			if (y != box.y1)
				goldelox_try_place(encoder, entry, box.x1, y, wrong, best);
	}
}

static struct goldelox_op goldelox_match_op(const struct goldelox_encoder *encoder,
					    const struct goldelox_match *match)
{
	unsigned int width = goldelox_width(match->entry->box), step = goldelox_aligned_rows(width);
	unsigned int rows = goldelox_piece_px(&encoder->costs, GOLDELOX_OP_RECALL) / width;
	unsigned int from = match->from - match->from % step;

	return goldelox_entry_op(encoder->cache, match->entry, GOLDELOX_OP_RECALL, match->x,
				 match->y, from,
				 min(match->to, from + max(rows - rows % step, step)));
}

static const u16 *goldelox_match_row(struct goldelox_encoder *encoder,
				     const struct goldelox_match *match, unsigned int y)
{
	return goldelox_entry_row(encoder->cache, match->entry, y - match->y);
}

/* Plans @op's box without the recall, and with it. */
static bool goldelox_recall_is_cheaper(struct goldelox_encoder *encoder,
				       const struct goldelox_match *match,
				       const struct goldelox_op *op)
{
	u32 with = goldelox_op_cost(&encoder->costs, op) + encoder->costs.read, without;
	struct goldelox_mask *need = &encoder->plan.need.mask;
	struct goldelox_box box = op->box;

	for (unsigned int y = box.y1; y < box.y2; y++)
		goldelox_shadow_diff(need->row[y], &encoder->shadow, &encoder->staged, y);
	without = goldelox_plan(encoder, box);
	without -= without / MARGIN_DIV;
	if (with >= without)
		return false;

	for (unsigned int y = box.y1; y < box.y2; y++) {
		const u16 *kept = goldelox_match_row(encoder, match, y);

		bitmap_zero(need->row[y], GOLDELOX_WIDTH);
		for (unsigned int x = box.x1; x < box.x2; x++)
			if (kept[x - box.x1] != encoder->staged.px[y][x])
				__set_bit(x, need->row[y]);
	}
	return with + goldelox_plan(encoder, box) < without;
}

static bool goldelox_may_be_blank(u16 px)
{
	return !px || px == U16_MAX;
}

/*
 * The best sample is a pixel that changes, and to a colour that no blank card would give.
 * Returns its colour, or -1 if all pixels have the colour @except.
 */
static int goldelox_add_sample(struct goldelox_encoder *encoder, struct goldelox_box box,
			       int except)
{
	struct goldelox_cache *cache = encoder->cache;
	unsigned int area = goldelox_area(box), at = cache->frames * SAMPLE_STRIDE;
	int best = -1, colour = -1;

	for (unsigned int i = 0; i < area && best < 3; i++) {
		unsigned int x = box.x1 + (at + i) % area % goldelox_width(box);
		unsigned int y = box.y1 + (at + i) % area / goldelox_width(box);
		u16 px = encoder->staged.px[y][x];
		int merit = 2 * !goldelox_may_be_blank(px) + (px != encoder->shadow.frame.px[y][x]);

		if (merit > best && px != except) {
			best = merit;
			colour = px;
			cache->sample[cache->samples] = (struct goldelox_point){ x, y };
		}
	}
	cache->samples += colour >= 0;
	return colour;
}

/* Content that is only black and white needs one of each. */
static void goldelox_choose_samples(struct goldelox_encoder *encoder, struct goldelox_box box)
{
	u16 colour;

	encoder->cache->samples = 0;
	colour = goldelox_add_sample(encoder, box, -1);
	if (goldelox_may_be_blank(colour))
		goldelox_add_sample(encoder, box, colour);
}

/*
 * Returns whether showing something from the card is the cheapest next step. If so, @op is set,
 * and its pixels are staged. The plan and the staged frame are lost either way.
 */
bool goldelox_find_recall(struct goldelox_encoder *encoder, struct goldelox_op *op)
{
	struct goldelox_match best[MATCHES] = { }, *match;
	struct goldelox_mask *wrong = &encoder->plan.need.mask;
	struct goldelox_box box;

	if (!encoder->cache->usable)
		return false;

	memset(wrong, 0, sizeof(*wrong));
	for (unsigned int y = 0; y < GOLDELOX_HEIGHT; y++)
		if (encoder->dirty[y])
			goldelox_shadow_diff(wrong->row[y], &encoder->shadow, &encoder->target, y);
	box = goldelox_mask_box(wrong, encoder->screen);
	if (goldelox_box_empty(box))
		return false;
	goldelox_find_matches(encoder, box, best);
	if (!best->entry)
		return false;

	encoder->staged = encoder->target;
	for (match = best; match < best + MATCHES && match->entry; match++) {
		*op = goldelox_match_op(encoder, match);
		if (!goldelox_recall_is_cheaper(encoder, match, op))
			continue;

		for (unsigned int y = op->box.y1; y < op->box.y2; y++)
			memcpy(&encoder->staged.px[y][op->box.x1],
			       goldelox_match_row(encoder, match, y),
			       goldelox_width(op->box) * sizeof(u16));
		goldelox_choose_samples(encoder, op->box);
		match->entry->used = encoder->cache->frames;
		return true;
	}
	return false;
}

/**
 * goldelox_cache_recall - send a %GOLDELOX_OP_RECALL, and read one or two of its pixels back
 * @encoder: the encoder
 * @io: access to the panel
 * @op: from goldelox_encoder_next()
 * @now_s: the time
 *
 * If the card has gone or holds something else, the cache is emptied and the screen repainted.
 *
 * Return: 0, or an error of @io other than a refusal.
 */
int goldelox_cache_recall(struct goldelox_encoder *encoder, const struct goldelox_panel_io *io,
			  const struct goldelox_op *op, u32 now_s)
{
	int ret = io->draw(io->context, op, NULL);
	bool right = !ret;

	for (unsigned int i = 0; right && i < encoder->cache->samples; i++) {
		struct goldelox_point at = encoder->cache->sample[i];

		ret = io->read(io->context, at.x, at.y);
		right = ret == encoder->shadow.frame.px[at.y][at.x];
	}
	if (right)
		return 0;
	goldelox_cache_failed(encoder, now_s);
	goldelox_encoder_forget(encoder);
	return ret == -EREMOTEIO ? 0 : min(ret, 0);
}

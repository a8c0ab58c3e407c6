// SPDX-License-Identifier: GPL-2.0
/*
 * Chooses what to send next.
 *
 * The screen is swept from top to bottom in bands of rows, each planned from the newest frame,
 * so that no row starves. A small change that arrives during the sweep is sent early, as a
 * "patch". Patches alternate with the band. Before each band, the card may show what it holds.
 */
#include "internal.h"

/* A band holds at least this many long slices of raw pixels, and ends at a plain row. */
#define BAND_SLICES		6
#define BAND_END_SEARCH_ROWS	16
/* So that frames which come from the card cannot starve the rest of the screen. */
#define RECALLS_A_BAND		24

size_t goldelox_encoder_size(void)
{
	return sizeof(struct goldelox_encoder);
}

void goldelox_encoder_init(struct goldelox_encoder *encoder, const struct goldelox_timing *timing,
			   unsigned int baud, unsigned int width_px, unsigned int height_px)
{
	encoder->screen = (struct goldelox_box){ 0, 0, width_px, height_px };
	goldelox_meter_init(encoder, timing, baud);
	goldelox_encoder_distrust(encoder);
}

/* Sets @row to the pixels of row @y that are unknown or differ from the target. */
static void goldelox_inexact(unsigned long *row, const struct goldelox_encoder *encoder,
			     unsigned int y)
{
	goldelox_shadow_diff(row, &encoder->shadow, &encoder->target, y);
}

/* Returns the first dirty row from @y on, or GOLDELOX_HEIGHT if there is none. */
static unsigned int goldelox_first_dirty(const struct goldelox_encoder *encoder, unsigned int y)
{
	while (y < GOLDELOX_HEIGHT && !encoder->dirty[y])
		y++;
	return y;
}

static void goldelox_mark_dirty(struct goldelox_encoder *encoder, unsigned int y, u64 shown_seq)
{
	if (!encoder->dirty[y])
		encoder->shown_seq[y] = shown_seq;
	encoder->dirty[y] = true;
}

/* A change is small if it has no more pixels than half a long slice could carry. */
static unsigned int goldelox_small_px(const struct goldelox_encoder *encoder)
{
	return encoder->costs.long_slice / 2 / encoder->costs.pixel[GOLDELOX_OP_IMAGE16];
}

/* Adds runs of changed rows to the patch, as long as their total is still a small change. */
static void goldelox_queue_patch(struct goldelox_encoder *encoder,
				 const struct goldelox_mask *changed, struct goldelox_box box)
{
	unsigned int room = goldelox_small_px(encoder), count;
	struct goldelox_box run = box;

	for (run.y1 = box.y1; run.y1 < box.y2; run.y1 = run.y2 + 1) {
		run.y2 = run.y1;
		while (run.y2 < box.y2 && !bitmap_empty(changed->row[run.y2], GOLDELOX_WIDTH))
			run.y2++;
		count = goldelox_mask_count(changed, run);
		if (!count || count > room)
			continue;

		room -= count;
		for (unsigned int y = run.y1; y < run.y2; y++)
			bitmap_or(encoder->patch.row[y], encoder->patch.row[y], changed->row[y],
				  GOLDELOX_WIDTH);
		encoder->patch_box = goldelox_box_join(encoder->patch_box,
						       goldelox_mask_box(changed, run));
	}
}

/**
 * goldelox_encoder_submit - set the target frame
 * @encoder: the encoder
 * @frame: the frame, which is copied
 * @damage: only rows in this box have changed since the previous frame
 * @number: the frame's number, larger than the previous frame's
 */
void goldelox_encoder_submit(struct goldelox_encoder *encoder, const struct goldelox_frame *frame,
			     struct goldelox_box damage, u64 number)
{
	bool behind = goldelox_first_dirty(encoder, 0) < GOLDELOX_HEIGHT;
	/* Borrow plan.need, which is unused between calls of goldelox_plan(). */
	struct goldelox_mask *changed = &encoder->plan.need.mask;
	struct goldelox_box box = GOLDELOX_NO_BOX;
	unsigned int count = 0, unsent = 0;

	for (unsigned int y = damage.y1; y < damage.y2; y++) {
		unsigned long *row = changed->row[y];
		DECLARE_BITMAP(wrong, GOLDELOX_WIDTH);

		goldelox_row_diff(row, encoder->target.px[y], frame->px[y]);
		if (bitmap_empty(row, GOLDELOX_WIDTH))
			continue;
		box = goldelox_box_join(box, goldelox_row_box(row, 0, GOLDELOX_WIDTH, y));
		count += bitmap_weight(row, GOLDELOX_WIDTH);
		if (goldelox_has_cache(encoder))
			goldelox_revisits_change(encoder->cache, row, y);

		if (encoder->dirty[y]) {
			goldelox_inexact(wrong, encoder, y);
			unsent += bitmap_weight_and(wrong, row, GOLDELOX_WIDTH);
		}
		goldelox_mark_dirty(encoder, y, encoder->number);
		memcpy(encoder->target.px[y], frame->px[y], sizeof(frame->px[y]));
	}

	if (behind)
		goldelox_queue_patch(encoder, changed, box);
	if (count > goldelox_small_px(encoder))
		goldelox_motion_frames(&encoder->motion, number - encoder->number, box,
				       unsent > goldelox_small_px(encoder));
	encoder->number = number;
}

/* Chooses the next rows of the sweep. Returns false if no row is wrong. */
static bool goldelox_choose_band(struct goldelox_encoder *encoder)
{
	struct goldelox_band *band = &encoder->band;
	unsigned int y, end, fewest = UINT_MAX;
	u32 cost = 0;

	if (goldelox_first_dirty(encoder, band->y1) == GOLDELOX_HEIGHT)
		*band = (struct goldelox_band){ };
	y = goldelox_first_dirty(encoder, band->y1);
	if (y == GOLDELOX_HEIGHT)
		return false;

	for (; y < GOLDELOX_HEIGHT && cost < BAND_SLICES * encoder->costs.long_slice;
	     y = goldelox_first_dirty(encoder, y + 1)) {
		DECLARE_BITMAP(wrong, GOLDELOX_WIDTH);

		goldelox_inexact(wrong, encoder, y);
		if (!bitmap_empty(wrong, GOLDELOX_WIDTH))
			cost += goldelox_width(goldelox_row_box(wrong, 0, GOLDELOX_WIDTH, y)) *
				encoder->costs.pixel[GOLDELOX_OP_IMAGE16];
	}

	/* Ending between two lines of text keeps their characters whole. */
	end = y + BAND_END_SEARCH_ROWS;
	band->y2 = GOLDELOX_HEIGHT;
	for (; y < end && end < GOLDELOX_HEIGHT; y++) {
		const u16 *px = encoder->target.px[y];
		unsigned int edges = 0;

		for (int x = 1; x < GOLDELOX_WIDTH; x++)
			edges += px[x] != px[x - 1];
		if (edges < fewest - fewest / 2) {
			fewest = edges;
			band->y2 = y;
		}
	}

	band->number = encoder->number;
	band->spent = 0;
	return true;
}

static void goldelox_stage_rows(struct goldelox_encoder *encoder, unsigned int y1, unsigned int y2)
{
	memcpy(encoder->staged.px[y1], encoder->target.px[y1],
	       (y2 - y1) * sizeof(encoder->staged.px[0]));
}

static u32 goldelox_plan_band(struct goldelox_encoder *encoder)
{
	struct goldelox_band *band = &encoder->band;

	for (unsigned int y = band->y1; y < band->y2; y++) {
		unsigned long *need = encoder->plan.need.mask.row[y];
		DECLARE_BITMAP(inexact, GOLDELOX_WIDTH);

		goldelox_shadow_diff(need, &encoder->shadow, &encoder->staged, y);
		if (band->coarse) {
			goldelox_inexact(inexact, encoder, y);
			bitmap_and(need, need, inexact, GOLDELOX_WIDTH);
		}
	}
	return goldelox_plan(encoder,
			     (struct goldelox_box){ 0, band->y1, GOLDELOX_WIDTH, band->y2 });
}

/* Plans a band. The moving area uses 8-bit colour if that saves over a fifth of the time. */
static void goldelox_start_band(struct goldelox_encoder *encoder, bool allow_coarse)
{
	struct goldelox_band *band = &encoder->band;
	struct goldelox_box moving = encoder->motion.box;
	u32 exact, coarse;

	band->coarse = false;
	goldelox_stage_rows(encoder, band->y1, band->y2);
	exact = goldelox_plan_band(encoder);

	moving.y1 = max_t(unsigned int, moving.y1, band->y1);
	moving.y2 = min_t(unsigned int, moving.y2, band->y2);
	if (!allow_coarse || !goldelox_motion_active(&encoder->motion) ||
	    goldelox_box_empty(moving))
		return;

	band->coarse = true;
	goldelox_palette_coarsen(&encoder->abilities, &encoder->staged, moving);
	coarse = goldelox_plan_band(encoder);
	if (coarse && coarse < exact - exact / 5)
		return;

	band->coarse = false;
	goldelox_stage_rows(encoder, band->y1, band->y2);
	goldelox_plan_band(encoder);
}

/* The first row that the rest of the band's plan touches. */
static unsigned int goldelox_band_front(const struct goldelox_encoder *encoder)
{
	const struct goldelox_plan *plan = &encoder->plan;
	unsigned int front = encoder->band.y2;

	for (unsigned int i = plan->sent; i < plan->count; i++) {
		const struct goldelox_op *op = &plan->op[i];
		/* A glyph's cell may start above its first pixel. */
		unsigned int y = op->box.y1 + (op->kind == GOLDELOX_OP_GLYPH ?
					       __ffs64(op->bits) / GOLDELOX_GLYPH_PX : 0);

		front = min(front, y);
	}
	return front;
}

/* Takes the rows that are finished off the band. */
static void goldelox_advance_band(struct goldelox_encoder *encoder)
{
	unsigned int front = goldelox_band_front(encoder);
	struct goldelox_band *band = &encoder->band;

	for (unsigned int y = band->y1; y < front; y++) {
		DECLARE_BITMAP(wrong, GOLDELOX_WIDTH);

		goldelox_inexact(wrong, encoder, y);
		if (!band->coarse)
			encoder->shown_seq[y] = max(encoder->shown_seq[y], band->number);
		encoder->dirty[y] = !bitmap_empty(wrong, GOLDELOX_WIDTH);
	}
	band->y1 = front;
}

/* Stage only the patch's pixels inside the band, or frequent patches would keep restarting it. */
static void goldelox_start_patch(struct goldelox_encoder *encoder)
{
	struct goldelox_box box = encoder->patch_box;
	struct goldelox_band *band = &encoder->band;

	goldelox_advance_band(encoder);

	for (unsigned int y = box.y1; y < box.y2; y++) {
		unsigned long *need = encoder->plan.need.mask.row[y];
		const unsigned long *patch = encoder->patch.row[y];
		bool in_band = y >= band->y1 && y < band->y2;

		for (unsigned int x = box.x1; x < box.x2; x++)
			if (!in_band || test_bit(x, patch))
				encoder->staged.px[y][x] = encoder->target.px[y][x];
		goldelox_shadow_diff(need, &encoder->shadow, &encoder->staged, y);
		bitmap_and(need, need, patch, GOLDELOX_WIDTH);
	}

	goldelox_plan(encoder, box);
	goldelox_clear_patch(encoder);
	encoder->patching = true;
	encoder->urgent = true;
}

static u32 goldelox_slice(const struct goldelox_encoder *encoder)
{
	return encoder->urgent ? encoder->costs.urgent_slice : encoder->costs.slice;
}

/* Replaces the band and its plan by one recall, if that is cheaper. */
static bool goldelox_start_recall(struct goldelox_encoder *encoder)
{
	struct goldelox_plan *plan = &encoder->plan;
	struct goldelox_op op;

	if (!goldelox_has_cache(encoder) || encoder->recalls == RECALLS_A_BAND ||
	    !goldelox_find_recall(encoder, &op))
		return false;
	encoder->recalls++;
	encoder->band.y2 = encoder->band.y1;
	encoder->band.coarse = false;
	plan->op[0] = op;
	plan->count = 1;
	plan->sent = 0;
	return true;
}

/* A band is stale if 8-bit colour has ended, or if it has advanced and a newer frame has come. */
static bool goldelox_band_stale(const struct goldelox_encoder *encoder, bool allow_coarse)
{
	const struct goldelox_band *band = &encoder->band;

	if (band->coarse && !(allow_coarse && goldelox_motion_active(&encoder->motion)))
		return true;
	return band->number != encoder->number && band->spent >= goldelox_slice(encoder) &&
	       goldelox_band_front(encoder) > band->y1;
}

/* Makes sure that the plan has an operation left. Returns false if the screen is right. */
static bool goldelox_replan(struct goldelox_encoder *encoder, bool allow_coarse)
{
	struct goldelox_plan *plan = &encoder->plan;

	for (;;) {
		if (encoder->patching) {
			if (plan->sent < plan->count)
				return true;
			encoder->patching = false;
			encoder->band_credit = goldelox_slice(encoder) / 4;
			goldelox_plan_band(encoder);
		}

		if (!goldelox_box_empty(encoder->patch_box) && !encoder->band_credit) {
			goldelox_start_patch(encoder);
			continue;
		}

		if (plan->sent < plan->count && !goldelox_band_stale(encoder, allow_coarse))
			return true;

		goldelox_advance_band(encoder);
		if (goldelox_start_recall(encoder))
			return true;
		encoder->recalls = 0;
		if (!goldelox_choose_band(encoder))
			break;
		goldelox_start_band(encoder, allow_coarse);
		goldelox_advance_band(encoder);
	}

	plan->count = 0;
	plan->sent = 0;
	goldelox_clear_patch(encoder);
	encoder->band_credit = 0;
	encoder->checked = false;
	encoder->urgent = false;
	if (goldelox_has_cache(encoder))
		goldelox_revisits_settle(encoder);
	return false;
}

/* Splits the next command off @planned into @op. Returns true if it was the last one. */
static bool goldelox_take_slice(struct goldelox_encoder *encoder, struct goldelox_op *planned,
				struct goldelox_op *op)
{
	u32 row_cost = goldelox_width(planned->box) * encoder->costs.pixel[planned->kind];
	unsigned int rows;

	*op = *planned;
	if (op->kind == GOLDELOX_OP_GLYPH) {
		if (goldelox_glyph_place(&encoder->glyphs.cache, op))
			return true;
		op->kind = GOLDELOX_OP_DEFINE;
		return false;
	}

	rows = DIV_ROUND_UP(goldelox_slice(encoder), row_cost);
	if (rows >= goldelox_height(op->box) || op->kind == GOLDELOX_OP_LINE ||
	    op->kind == GOLDELOX_OP_RECALL)
		return true;

	/* A copy downwards starts at the bottom, or it would overwrite its own source. */
	if (op->kind == GOLDELOX_OP_COPY && op->dy < 0) {
		planned->box.y2 -= rows;
		op->box.y1 = planned->box.y2;
	} else {
		planned->box.y1 += rows;
		op->box.y2 = planned->box.y1;
	}
	return false;
}

/**
 * goldelox_encoder_next - choose the next operation
 * @encoder: the encoder
 * @allow_coarse: whether 8-bit colour may be used while frames come too fast to send
 * @op: set to the operation
 *
 * A %GOLDELOX_OP_RECALL goes to goldelox_cache_recall(), and any other to the panel.
 * The shadow is updated at once. If the panel does not confirm, call goldelox_encoder_forget().
 *
 * Return: the frame that holds an image's pixels, or %NULL if the screen is exact.
 */
const struct goldelox_frame *goldelox_encoder_next(struct goldelox_encoder *encoder,
						   bool allow_coarse, struct goldelox_op *op)
{
	struct goldelox_plan *plan = &encoder->plan;
	bool overwrites;
	u32 cost;

	if (!goldelox_replan(encoder, allow_coarse))
		return NULL;

	plan->sent += goldelox_take_slice(encoder, &plan->op[plan->sent], op);
	goldelox_shadow_apply(&encoder->shadow, op, &encoder->staged);

	/* Mark the rows dirty: @op may overwrite correct pixels, and the plan may be dropped. */
	overwrites = op->kind != GOLDELOX_OP_GLYPH && op->kind != GOLDELOX_OP_DEFINE;
	for (unsigned int y = op->box.y1; overwrites && y < op->box.y2; y++)
		goldelox_mark_dirty(encoder, y, 0);

	cost = goldelox_op_cost(&encoder->costs, op);
	goldelox_motion_elapse(&encoder->motion, cost);
	if (goldelox_has_cache(encoder))
		goldelox_revisits_charge(encoder->cache, op->box, cost);
	if (!encoder->patching) {
		encoder->band.spent += cost;
		encoder->band_credit -= min(cost, encoder->band_credit);
	}
	return &encoder->staged;
}

/* Returns the number of the newest frame that every row has shown exactly, or skipped. */
u64 goldelox_encoder_shown(const struct goldelox_encoder *encoder)
{
	u64 number = encoder->number;

	for (int y = 0; y < GOLDELOX_HEIGHT; y++)
		if (encoder->dirty[y])
			number = min(number, encoder->shown_seq[y]);
	return number;
}

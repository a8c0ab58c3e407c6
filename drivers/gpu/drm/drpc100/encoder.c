// SPDX-License-Identifier: GPL-2.0
/*
 * Text can be drawn on one of three bases: the current screen, a cleared screen, or a
 * page. The encoder picks the base that needs the fewest bytes, and asks for a burn only if
 * text on none of them gives the frame.
 */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "encoder.h"

#define DRPC100_UNREACHABLE	UINT_MAX
/* Two more cells are enough to change both a string's column and its length. */
#define DRPC100_MAX_PADDING	2

static const struct drpc100_frame drpc100_blank;

static u8 drpc100_cell_code(u64 cell, int column)
{
	return cell && column == DRPC100_COLUMNS ? DRPC100_NOT_TEXT : drpc100_font_match(cell);
}

/* Recognises the text in @target->frame, and fills in the other fields. */
void drpc100_target_read(struct drpc100_target *target)
{
	unsigned int pictures = 0, cursors = 0;
	u8 *cursor = NULL, under_cursor = ' ';

	target->has_text = false;
	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_ROW_CELLS; column++) {
			u64 cell = target->frame.cell[row][column];
			u8 *code = &target->code[row][column];
			u8 under;

			*code = drpc100_cell_code(cell, column);
			if (*code != DRPC100_NOT_TEXT) {
				target->has_text |= *code != ' ';
				continue;
			}

			pictures++;
			under = drpc100_cell_code(cell ^ DRPC100_CURSOR, column);
			if (under != DRPC100_NOT_TEXT) {
				cursors++;
				cursor = code;
				under_cursor = under;
			}
		}
	}

	/* One underlined cell is a console's cursor. More than one are a drawn line. */
	if (cursors == 1) {
		*cursor = under_cursor == ' ' ? '_' : under_cursor;
		pictures--;
	}
	target->all_text = !pictures;
}

/*
 * Reduces @target to what can be shown without a burn: its text, surrounded by the picture
 * that is already on the screen.
 */
void drpc100_target_drop_pictures(struct drpc100_target *target,
				  const struct drpc100_shadow *shadow)
{
	const struct drpc100_frame *shown = shadow->known ? &shadow->frame : &drpc100_blank;

	target->all_text = true;
	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_ROW_CELLS; column++) {
			u64 old = shown->cell[row][column];
			u8 *code = &target->code[row][column];

			if (*code != ' ' && *code != DRPC100_NOT_TEXT)
				continue;

			if (drpc100_cell_code(old, column) == DRPC100_NOT_TEXT) {
				target->frame.cell[row][column] = old;
				target->all_text = false;
				*code = DRPC100_NOT_TEXT;
			} else {
				target->frame.cell[row][column] = 0;
				*code = ' ';
			}
		}
	}
}

/*
 * Sets a bit in @stale for each cell to redraw. Returns false if text cannot fix the row.
 * Here and below, a %NULL @base is the stored page under the target's text.
 */
static bool drpc100_find_stale(const struct drpc100_frame *base,
			       const struct drpc100_target *target, int row, u32 *stale)
{
	*stale = 0;
	for (int column = 0; column < DRPC100_ROW_CELLS; column++) {
		u64 cell = base ? base->cell[row][column] : target->frame.cell[0][DRPC100_COLUMNS];
		u8 code = target->code[row][column];

		if (cell == target->frame.cell[row][column])
			continue;
		if (code == DRPC100_NOT_TEXT || column == DRPC100_COLUMNS)
			return false;
		if (cell != drpc100_font[code])
			*stale |= BIT(column);
	}
	return true;
}

/* Makes @op the string for those cells. Returns false if a picture or an edge is in the way. */
static bool drpc100_make_string(const u8 *code, int first, int last, struct drpc100_op *op)
{
	if (first < 0 || last >= DRPC100_COLUMNS ||
	    memchr(code + first, DRPC100_NOT_TEXT, last - first + 1))
		return false;

	op->type = DRPC100_OP_STRING;
	op->column = first;
	op->len = last - first + 1;
	for (int i = 0; i < op->len; i++)
		op->text[i] = max_t(u8, code[first + i], ' ');
	return true;
}

/* Returns a bit for each cell of a string that should hold a special character. */
static u32 drpc100_specials_under(const u8 *code, const struct drpc100_op *op)
{
	u32 specials = 0;

	for (int column = op->column; column < op->column + op->len; column++)
		if (code[column] < ' ')
			specials |= BIT(column);
	return specials;
}

/*
 * Takes a string's neighbours into it, if that makes it safer on a bad cable. The special
 * characters in the cells of @keep are not written over.
 */
static void drpc100_pad_string(const u8 *code, u32 keep, struct drpc100_op *op)
{
	int first = op->column, last = first + op->len - 1;
	struct drpc100_op wider = *op;

	for (int padding = 1; padding <= DRPC100_MAX_PADDING; padding++) {
		for (int left = padding, right = 0; left >= 0; left--, right++) {
			enum drpc100_risk risk = drpc100_op_risk(op);

			if (risk == DRPC100_HARMLESS)
				return;
			if (drpc100_make_string(code, first - left, last + right, &wider) &&
			    drpc100_op_risk(&wider) < risk &&
			    !(drpc100_specials_under(code, &wider) & keep))
				*op = wider;
		}
	}
}

/* Makes the next command for a row, and returns the cells that are stale after it. */
static u32 drpc100_next_in_row(const u8 *code, u32 stale, struct drpc100_op *op)
{
	int first, last;

	for (first = 0; first < DRPC100_COLUMNS; first++)
		if (stale & BIT(first) && code[first] >= ' ')
			break;

	/* Special characters go last, so that a string can run across their cells. */
	if (first == DRPC100_COLUMNS) {
		op->type = DRPC100_OP_SPECIAL;
		op->column = __ffs64(stale);
		op->len = 1;
		op->text[0] = code[op->column];
		return stale & ~BIT(op->column);
	}

	last = first;
	for (int column = first; column < DRPC100_COLUMNS; column++) {
		bool wrong = stale & BIT(column), special = code[column] < ' ';

		if (code[column] == DRPC100_NOT_TEXT || (special && !wrong) ||
		    column - last > DRPC100_STRING_OVERHEAD)
			break;
		if (wrong && !special)
			last = column;
	}
	drpc100_make_string(code, first, last, op);
	drpc100_pad_string(code, ~stale, op);
	if (drpc100_op_risk(op) == DRPC100_WRITES_FLASH)
		drpc100_pad_string(code, 0, op);
	return (stale & ~((BIT(op->len) - 1) << op->column)) | drpc100_specials_under(code, op);
}

/* Returns the bytes of text that turn @base into the target. @first gets the first command. */
static unsigned int drpc100_text_cost(const struct drpc100_frame *base,
				      const struct drpc100_target *target, struct drpc100_op *first)
{
	unsigned int cost = 0;
	struct drpc100_op op = { };
	u32 stale;

	for (op.row = 0; op.row < DRPC100_ROWS; op.row++) {
		if (!drpc100_find_stale(base, target, op.row, &stale))
			return DRPC100_UNREACHABLE;

		while (stale) {
			stale = drpc100_next_in_row(target->code[op.row], stale, &op);
			if (first && !cost)
				*first = op;
			cost += drpc100_op_cost(&op);
		}
	}
	return cost;
}

/* Sets @op to @start, the command that shows @base, if that is the cheapest route so far. */
static void drpc100_try_base(const struct drpc100_frame *base, const struct drpc100_op *start,
			     const struct drpc100_target *target, unsigned int *best,
			     struct drpc100_op *op)
{
	unsigned int start_cost = drpc100_op_cost(start), text_cost;

	if (*best <= start_cost)
		return;

	text_cost = drpc100_text_cost(base, target, NULL);
	if (text_cost < *best - start_cost) {
		*best = start_cost + text_cost;
		*op = *start;
	}
}

/* With DRPC100_PLAN_SEND, @op is the next command. Send it, apply it and ask again. */
enum drpc100_plan drpc100_plan(const struct drpc100_shadow *shadow,
			       const struct drpc100_cache *cache,
			       const struct drpc100_target *target, struct drpc100_op *op)
{
	struct drpc100_op start = { .type = DRPC100_OP_CLEAR };
	unsigned int best = DRPC100_UNREACHABLE;

	if (shadow->known)
		best = drpc100_text_cost(&shadow->frame, target, op);
	if (!best)
		return DRPC100_PLAN_DONE;

	/* Do not use a cached page as the base of plain text: its picture would flash up. */
	if (target->all_text) {
		drpc100_try_base(&drpc100_blank, &start, target, &best, op);
		return DRPC100_PLAN_SEND;
	}

	start.type = DRPC100_OP_SHOW;
	if (drpc100_frame_page(&target->frame) >= 0) {
		start.page = drpc100_frame_page(&target->frame);
		start.stored = true;
		drpc100_try_base(NULL, &start, target, &best, op);
		return DRPC100_PLAN_SEND;
	}

	for (u32 i = 0; i < cache->count; i++) {
		start.page = cache->first + i;
		if (cache->slots[i].valid)
			drpc100_try_base(&cache->slots[i].frame, &start, target, &best, op);
	}
	return best == DRPC100_UNREACHABLE ? DRPC100_PLAN_BURN : DRPC100_PLAN_SEND;
}

/* Whether @target can be drawn afresh with no burn, and with nothing that one fault makes one. */
bool drpc100_repaint_is_safe(struct drpc100_shadow *scratch, const struct drpc100_cache *cache,
			     const struct drpc100_target *target)
{
	struct drpc100_op op;

	scratch->known = false;
	for (;;) {
		enum drpc100_plan plan = drpc100_plan(scratch, cache, target, &op);

		if (plan != DRPC100_PLAN_SEND)
			return plan == DRPC100_PLAN_DONE;
		if (drpc100_op_may_write(&op))
			return false;
		drpc100_shadow_apply(scratch, cache, &op);
	}
}

static bool drpc100_is_all_text(const struct drpc100_frame *frame)
{
	for (int row = 0; row < DRPC100_ROWS; row++)
		for (int column = 0; column < DRPC100_ROW_CELLS; column++)
			if (drpc100_cell_code(frame->cell[row][column], column) == DRPC100_NOT_TEXT)
				return false;
	return true;
}

/* Builds the command for the text at @cell: one special character, or a string up to the next. */
static void drpc100_read_run(const struct drpc100_frame *frame, unsigned int cell,
			     struct drpc100_op *op)
{
	*op = (struct drpc100_op){ .row = cell / DRPC100_COLUMNS };
	op->column = cell % DRPC100_COLUMNS;
	for (op->len = 0; op->column + op->len < DRPC100_COLUMNS; op->len++) {
		op->text[op->len] = drpc100_font_match(frame->cell[op->row][op->column + op->len]);
		if (op->text[op->len] < ' ')
			break;
	}
	op->type = op->len ? DRPC100_OP_STRING : DRPC100_OP_SPECIAL;
	op->len = max_t(u8, op->len, 1);
}

/*
 * Finds a healing command, which changes nothing on a correct screen: show the page again, or
 * resend the text at *@cell and advance *@cell. Text that one fault could turn into a write is
 * skipped, which includes all of rows 0 and 1. Returns false for text on top of a picture.
 */
bool drpc100_plan_repeat(const struct drpc100_shadow *shadow, const struct drpc100_cache *cache,
			 unsigned int *cell, struct drpc100_op *op)
{
	if (drpc100_is_all_text(&shadow->frame)) {
		do {
			*cell %= DRPC100_ROWS * DRPC100_COLUMNS;
			drpc100_read_run(&shadow->frame, (*cell)++, op);
		} while (drpc100_op_may_write(op));
		*cell += op->len - 1;
		return true;
	}

	for (u32 i = 0; i < cache->count; i++) {
		*op = (struct drpc100_op){ .type = DRPC100_OP_SHOW, .page = cache->first + i };
		if (cache->slots[i].valid &&
		    !memcmp(&cache->slots[i].frame, &shadow->frame, sizeof(shadow->frame)))
			return true;
	}
	return false;
}

/* Records a command from drpc100_plan() that the panel has carried out. */
void drpc100_shadow_apply(struct drpc100_shadow *shadow, const struct drpc100_cache *cache,
			  const struct drpc100_op *op)
{
	if (op->type == DRPC100_OP_CLEAR)
		shadow->frame = drpc100_blank;
	else if (op->stored)
		drpc100_frame_from_page(&shadow->frame, op->page);
	else if (op->type == DRPC100_OP_SHOW)
		shadow->frame = cache->slots[op->page - cache->first].frame;
	else
		for (int i = 0; i < op->len; i++)
			shadow->frame.cell[op->row][op->column + i] = drpc100_font[op->text[i]];
	shadow->known = true;
}

bool drpc100_cache_owns(const struct drpc100_cache *cache, u32 page)
{
	return page >= cache->first && page - cache->first < cache->count;
}

/* Returns the page to burn next, and forgets what it held. The cache must have pages. */
u32 drpc100_cache_take(struct drpc100_cache *cache)
{
	u32 page = cache->first + cache->next;

	cache->next = (cache->next + 1) % cache->count;
	drpc100_cache_forget(cache, page);
	return page;
}

void drpc100_cache_store(struct drpc100_cache *cache, u32 page, const struct drpc100_frame *frame)
{
	struct drpc100_slot *slot = &cache->slots[page - cache->first];

	slot->frame = *frame;
	slot->valid = true;
	slot->unverified = false;
	slot->restores = 0;
}

/* Returns whether the page held a picture. Does nothing if @page is outside the cache. */
bool drpc100_cache_forget(struct drpc100_cache *cache, u32 page)
{
	struct drpc100_slot *slot;
	bool was_valid;

	if (!drpc100_cache_owns(cache, page))
		return false;

	slot = &cache->slots[page - cache->first];
	was_valid = slot->valid;
	slot->valid = false;
	return was_valid;
}

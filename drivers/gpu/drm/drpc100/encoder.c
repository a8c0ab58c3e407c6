// SPDX-License-Identifier: GPL-2.0
/*
 * Text can be put on top of three things: the glass as it is, a cleared screen,
 * and any cached page. The encoder takes whichever needs the fewest bytes on
 * the line, and asks for a burn only if none of them leads to the frame.
 */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "encoder.h"

#define DRPC100_UNREACHABLE	UINT_MAX

static const struct drpc100_frame drpc100_blank;

static u8 drpc100_cell_code(u64 cell, int column)
{
	return cell && column == DRPC100_COLUMNS ? DRPC100_NOT_TEXT : drpc100_font_match(cell);
}

/* Fills in the rest of a target from its frame. */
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
 * Makes a target that needs a burn into one that does not: its text, and
 * around that whatever picture is on the glass already.
 */
void drpc100_target_drop_pictures(struct drpc100_target *target, const struct drpc100_glass *glass)
{
	const struct drpc100_frame *shown = glass->known ? &glass->frame : &drpc100_blank;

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

/* Sets a bit for each cell of a row that is wrong. Returns whether text can right them all. */
static bool drpc100_find_stale(const struct drpc100_frame *base,
			       const struct drpc100_target *target, int row, u32 *stale)
{
	*stale = 0;
	for (int column = 0; column < DRPC100_ROW_CELLS; column++) {
		u64 cell = base->cell[row][column];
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

		op->text[column - first] = special ? ' ' : code[column];
		if (wrong && !special) {
			stale &= ~BIT(column);
			last = column;
		}
	}
	op->type = DRPC100_OP_STRING;
	op->column = first;
	op->len = last - first + 1;
	return stale;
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

/* Takes the command that puts @base on the glass, if that is the cheapest way so far. */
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
enum drpc100_plan drpc100_plan(const struct drpc100_glass *glass, const struct drpc100_cache *cache,
			       const struct drpc100_target *target, struct drpc100_op *op)
{
	struct drpc100_op start = { .type = DRPC100_OP_CLEAR };
	unsigned int best = DRPC100_UNREACHABLE;

	if (glass->known)
		best = drpc100_text_cost(&glass->frame, target, op);
	if (!best)
		return DRPC100_PLAN_DONE;

	/* An old picture never flashes up on the way to plain text. */
	if (target->all_text) {
		drpc100_try_base(&drpc100_blank, &start, target, &best, op);
		return DRPC100_PLAN_SEND;
	}

	start.type = DRPC100_OP_SHOW;
	for (u32 i = 0; i < cache->count; i++) {
		start.page = cache->first + i;
		if (cache->slots[i].valid)
			drpc100_try_base(&cache->slots[i].frame, &start, target, &best, op);
	}
	return best == DRPC100_UNREACHABLE ? DRPC100_PLAN_BURN : DRPC100_PLAN_SEND;
}

static bool drpc100_is_all_text(const struct drpc100_frame *frame)
{
	for (int row = 0; row < DRPC100_ROWS; row++)
		for (int column = 0; column < DRPC100_ROW_CELLS; column++)
			if (drpc100_cell_code(frame->cell[row][column], column) == DRPC100_NOT_TEXT)
				return false;
	return true;
}

/* A special character, or a string up to the next one. */
static void drpc100_read_run(const struct drpc100_frame *frame, unsigned int cell,
			     struct drpc100_op *op)
{
	op->row = cell / DRPC100_COLUMNS;
	op->column = cell % DRPC100_COLUMNS;
	for (op->len = 0; op->column + op->len < DRPC100_COLUMNS; op->len++) {
		op->text[op->len] = drpc100_font_match(frame->cell[op->row][op->column + op->len]);
		if (op->text[op->len] < ' ')
			break;
	}
	op->type = op->len ? DRPC100_OP_STRING : DRPC100_OP_SPECIAL;
	op->len = op->len ?: 1;
}

/*
 * Finds a command that changes nothing if the glass is as it should be: its page, or its
 * text from @cell on, which moves along. There is none for text on top of a picture.
 */
bool drpc100_plan_repeat(const struct drpc100_glass *glass, const struct drpc100_cache *cache,
			 unsigned int *cell, struct drpc100_op *op)
{
	if (drpc100_is_all_text(&glass->frame)) {
		do {
			*cell %= DRPC100_ROWS * DRPC100_COLUMNS;
			drpc100_read_run(&glass->frame, (*cell)++, op);
		} while (drpc100_op_is_risky(op));
		*cell += op->len - 1;
		return true;
	}

	for (u32 i = 0; i < cache->count; i++) {
		*op = (struct drpc100_op){ .type = DRPC100_OP_SHOW, .page = cache->first + i };
		if (cache->slots[i].valid &&
		    !memcmp(&cache->slots[i].frame, &glass->frame, sizeof(glass->frame)))
			return true;
	}
	return false;
}

/* Records a command from drpc100_plan() that the panel has carried out. */
void drpc100_glass_apply(struct drpc100_glass *glass, const struct drpc100_cache *cache,
			 const struct drpc100_op *op)
{
	if (op->type == DRPC100_OP_CLEAR)
		glass->frame = drpc100_blank;
	else if (op->type == DRPC100_OP_SHOW)
		glass->frame = cache->slots[op->page - cache->first].frame;
	else
		for (int i = 0; i < op->len; i++)
			glass->frame.cell[op->row][op->column + i] = drpc100_font[op->text[i]];
	glass->known = true;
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
	cache->slots[page - cache->first].frame = *frame;
	cache->slots[page - cache->first].valid = true;
}

/* The page need not be the cache's. */
void drpc100_cache_forget(struct drpc100_cache *cache, u32 page)
{
	if (drpc100_cache_owns(cache, page))
		cache->slots[page - cache->first].valid = false;
}

// SPDX-License-Identifier: GPL-2.0
/* Block copy, for scrolling and panning. The panel copies slowly, so it helps only at low rates. */
#include "internal.h"

#define ANCHORS		6
#define ANCHOR_PX	8
/* An anchor is a run of pixels to find in the shadow. Stop after this many matches. */
#define MAX_MATCHES	4
#define MIN_AREA_PX	128

static bool goldelox_copy_allowed(const struct goldelox_abilities *abilities,
				  const struct goldelox_op *op)
{
	const bool *can = abilities->copy;

	if ((unsigned int)abs(op->dx) >= goldelox_width(op->box) ||
	    (unsigned int)abs(op->dy) >= goldelox_height(op->box))
		return true;
	return (!op->dx || can[op->dx > 0 ? GOLDELOX_LEFT : GOLDELOX_RIGHT]) &&
	       (!op->dy || can[op->dy > 0 ? GOLDELOX_UP : GOLDELOX_DOWN]);
}

/* Shrinks @run to the pixels around @x in staged row @y that match the shadow at @op's offset. */
static bool goldelox_copy_run(const struct goldelox_encoder *encoder, const struct goldelox_op *op,
			      int x, int y, struct goldelox_box *run)
{
	const u16 *staged = encoder->staged.px[y], *from;
	int x1 = x, x2 = x;

	if (y + op->dy < 0 || y + op->dy >= encoder->screen.y2 ||
	    !bitmap_empty(encoder->shadow.unknown.row[y + op->dy], GOLDELOX_WIDTH))
		return false;

	from = encoder->shadow.frame.px[y + op->dy];
	while (x2 < run->x2 && staged[x2] == from[x2 + op->dx])
		x2++;
	while (x1 > run->x1 && staged[x1 - 1] == from[x1 - 1 + op->dx])
		x1--;

	/* End the block at a row that would lose over a quarter of its width. */
	if (x2 == x || (!goldelox_box_empty(*run) && 4 * (x2 - x1) < 3 * (run->x2 - run->x1)))
		return false;
	*run = (struct goldelox_box){ x1, min_t(int, run->y1, y), x2, max_t(int, run->y2, y + 1) };
	return true;
}

/* Grows @op's box outwards from @x, @y for as long as the copy gives the staged pixels. */
static void goldelox_copy_grow(const struct goldelox_encoder *encoder, struct goldelox_box box,
			       int x, int y, struct goldelox_op *op)
{
	op->box = GOLDELOX_NO_BOX;
	op->box.x1 = max((int)box.x1, -op->dx);
	op->box.x2 = min((int)box.x2, encoder->screen.x2 - op->dx);

	if (!goldelox_copy_run(encoder, op, x, y, &op->box))
		return;
	while (op->box.y2 < box.y2 && goldelox_copy_run(encoder, op, x, op->box.y2, &op->box))
		;
	while (op->box.y1 > box.y1 && goldelox_copy_run(encoder, op, x, op->box.y1 - 1, &op->box))
		;
}

/* Returns the start of the most detailed anchor at or just right of @x, or -1 if all are flat. */
static int goldelox_copy_anchor(const u16 *px, int x, int x2)
{
	int best = x, most = 0;

	for (int end = min(x + 2 * ANCHOR_PX, x2 - ANCHOR_PX); x <= end; x++) {
		int edges = 0;

		for (int i = 1; i < ANCHOR_PX; i++)
			edges += px[x + i] != px[x + i - 1];
		if (edges > most) {
			most = edges;
			best = x;
		}
	}
	return most > 1 ? best : -1;
}

static void goldelox_copy_from_anchor(const struct goldelox_encoder *encoder,
				      struct goldelox_box box, int x, int y,
				      struct goldelox_op *best)
{
	const u16 *anchor = &encoder->staged.px[y][x];
	struct goldelox_op op = { .kind = GOLDELOX_OP_COPY };
	int matches = 0;

	/* Rows are tried nearest first: 0, 1, -1, 2 and so on. */
	for (int i = 1; i < 2 * GOLDELOX_HEIGHT && matches < MAX_MATCHES; i++) {
		const u16 *row;

		op.dy = i % 2 ? -(i / 2) : i / 2;
		if (y + op.dy < 0 || y + op.dy >= encoder->screen.y2)
			continue;
		row = encoder->shadow.frame.px[y + op.dy];

		for (int from = 0; from <= encoder->screen.x2 - ANCHOR_PX; from++) {
			if (row[from] != anchor[0] || row[from + 2] != anchor[2] ||
			    memcmp(row + from, anchor, ANCHOR_PX * sizeof(*anchor)) ||
			    (from == x && !op.dy))
				continue;
			matches++;
			op.dx = from - x;
			goldelox_copy_grow(encoder, box, x, y, &op);
			if (!goldelox_box_empty(op.box) &&
			    goldelox_area(op.box) > goldelox_area(best->box) &&
			    goldelox_copy_allowed(&encoder->abilities, &op))
				*best = op;
		}
	}
}

/* Finds the largest block of staged pixels in @box that the shadow already holds elsewhere. */
bool goldelox_find_copy(const struct goldelox_encoder *encoder, struct goldelox_box box,
			struct goldelox_op *op)
{
	if (!encoder->abilities.copy[GOLDELOX_LEFT] || goldelox_area(box) < MIN_AREA_PX)
		return false;

	*op = (struct goldelox_op){ .kind = GOLDELOX_OP_COPY };
	for (int i = 0; i < ANCHORS && 4 * goldelox_area(op->box) < 3 * goldelox_area(box); i++) {
		int y = box.y1 + goldelox_height(box) * (2 * i + 1) / (2 * ANCHORS);
		int x = box.x1 + goldelox_width(box) * (1 + i % 3) / 5;

		x = goldelox_copy_anchor(encoder->staged.px[y], x, box.x2);
		if (x >= 0)
			goldelox_copy_from_anchor(encoder, box, x, y, op);
	}
	return goldelox_area(op->box) >= MIN_AREA_PX;
}

// SPDX-License-Identifier: GPL-2.0
/* What the panel shows, as far as that is known. */
#include <linux/errno.h>

#include "internal.h"

/* Shares no factor with the number of pixels, so it reaches them all, far apart. */
#define LANDMARK_STRIDE	7919
/* A new frame may have to wait for one repeat. */
#define REPEAT_MS	100

struct goldelox_row goldelox_row_differences(const u16 *a, const u16 *b)
{
	struct goldelox_row row = { };

	if (!memcmp(a, b, GOLDELOX_WIDTH * sizeof(*a)))
		return row;

	/* Most of a changed row has not changed, so it is passed over in fours. */
	for (int x = 0; x < GOLDELOX_WIDTH; x += 4) {
		u64 four[2];

		memcpy(&four[0], a + x, sizeof(u64));
		memcpy(&four[1], b + x, sizeof(u64));
		if (four[0] != four[1])
			for (int i = x; i < x + 4; i++)
				row.word[i / 64] |= (u64)(a[i] != b[i]) << (i % 64);
	}
	return row;
}

/* The pixels of a row that are not known to be as wanted. */
struct goldelox_row goldelox_glass_wrong(const struct goldelox_glass *glass,
					 const struct goldelox_frame *wanted, unsigned int y)
{
	struct goldelox_row row = goldelox_row_differences(glass->frame.px[y], wanted->px[y]);

	goldelox_row_add(&row, &glass->unknown.row[y]);
	return row;
}

static void goldelox_glass_put(struct goldelox_glass *glass, struct goldelox_point at, u16 colour)
{
	glass->frame.px[at.y][at.x] = colour;
	goldelox_row_clear(&glass->unknown.row[at.y], at.x);
}

/* Images and copies are only planned where they give exactly the goal. */
static void goldelox_glass_paint(struct goldelox_glass *glass, const struct goldelox_op *op,
				 const struct goldelox_frame *goal)
{
	struct goldelox_row span = goldelox_row_span(op->box.x1, op->box.x2);
	bool fill = op->kind == GOLDELOX_OP_FILL;

	for (unsigned int y = op->box.y1; y < op->box.y2; y++) {
		for (unsigned int x = op->box.x1; x < op->box.x2; x++)
			glass->frame.px[y][x] = fill ? op->colour : goal->px[y][x];
		goldelox_row_remove(&glass->unknown.row[y], &span);
	}
}

void goldelox_glass_apply(struct goldelox_glass *glass, const struct goldelox_op *op,
			  const struct goldelox_frame *goal)
{
	switch (op->kind) {
	case GOLDELOX_OP_DEFINE:
		break;
	case GOLDELOX_OP_GLYPH:
		for (u64 bits = op->bits; bits; bits &= bits - 1) {
			unsigned int bit = __ffs64(bits);
			struct goldelox_point at = { op->box.x1 + bit % GOLDELOX_GLYPH_PX,
						     op->box.y1 + bit / GOLDELOX_GLYPH_PX };

			goldelox_glass_put(glass, at, op->colour);
		}
		break;
	case GOLDELOX_OP_LINE:
		for (int step = 0; step <= goldelox_line_steps(&op->line); step++)
			goldelox_glass_put(glass, goldelox_line_point(&op->line, step), op->colour);
		break;
	default:
		goldelox_glass_paint(glass, op, goal);
	}
}

/**
 * goldelox_encoder_landmark - pick a pixel that a restart of the panel would change
 * @encoder: the encoder
 * @x: set to its column
 * @y: set to its row
 *
 * Return: its colour, or -ENOENT if all that is known of the glass is black.
 */
int goldelox_encoder_landmark(struct goldelox_encoder *encoder, unsigned int *x, unsigned int *y)
{
	const unsigned int pixels = GOLDELOX_WIDTH * GOLDELOX_HEIGHT;
	struct goldelox_glass *glass = &encoder->glass;

	for (unsigned int tries = 0; tries < pixels; tries++) {
		glass->landmark = (glass->landmark + LANDMARK_STRIDE) % pixels;
		*x = glass->landmark % GOLDELOX_WIDTH;
		*y = glass->landmark / GOLDELOX_WIDTH;
		if (glass->frame.px[*y][*x] && !goldelox_row_test(&glass->unknown.row[*y], *x))
			return glass->frame.px[*y][*x];
	}
	return -ENOENT;
}

/**
 * goldelox_encoder_repeat - draw the next slice of the glass again, as it should be already
 * @encoder: the encoder
 * @op: set to a plain image, which rests on nothing that a fault could have spoilt
 *
 * Return: the frame that holds its pixels.
 */
const struct goldelox_frame *goldelox_encoder_repeat(struct goldelox_encoder *encoder,
						     struct goldelox_op *op)
{
	unsigned int pixels = DIV_ROUND_UP(REPEAT_MS * encoder->costs.ms,
					   encoder->costs.pixel[GOLDELOX_OP_IMAGE16]);
	unsigned int width = encoder->screen.x2, height = encoder->screen.y2;
	struct goldelox_glass *glass = &encoder->glass;
	unsigned int x = glass->repeat_x % width, y = glass->repeat_y % height;
	unsigned int rows = x ? 1 : DIV_ROUND_UP(pixels, width);

	*op = (struct goldelox_op) {
		.kind = GOLDELOX_OP_IMAGE16,
		.box = { x, y, min(x + pixels, width), min(y + rows, height) },
	};
	glass->repeat_x = op->box.x2;
	glass->repeat_y = op->box.x2 == width ? op->box.y2 : y;
	return &glass->frame;
}

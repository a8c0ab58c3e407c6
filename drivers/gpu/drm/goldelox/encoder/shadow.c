// SPDX-License-Identifier: GPL-2.0
/* The shadow: the driver's copy of the screen, with a mask of the pixels that are unknown. */
#include <linux/errno.h>

#include "internal.h"

/* Coprime with the number of pixels, so stepping by it visits them all, far apart. */
#define SAMPLE_STRIDE	7919
/* The time that healing gets in each period */
#define REPEAT_MS	100

void goldelox_clear_patch(struct goldelox_encoder *encoder)
{
	memset(&encoder->patch, 0, sizeof(encoder->patch));
	encoder->patch_box = GOLDELOX_NO_BOX;
}

/* Invalidates the shadow, so that everything is repainted. */
void goldelox_encoder_forget(struct goldelox_encoder *encoder)
{
	for (int y = 0; y < encoder->screen.y2; y++) {
		bitmap_set(encoder->shadow.unknown.row[y], 0, encoder->screen.x2);
		encoder->dirty[y] = true;
		encoder->shown_seq[y] = 0;
	}
	encoder->plan.count = 0;
	encoder->plan.sent = 0;
	encoder->band = (struct goldelox_band){ };
	encoder->patching = false;
	goldelox_clear_patch(encoder);
	goldelox_encoder_forget_glyphs(encoder);
}

/* Sets @row to the pixels that differ in two rows. */
void goldelox_row_diff(unsigned long *row, const u16 *a, const u16 *b)
{
	bitmap_zero(row, GOLDELOX_WIDTH);
	if (!memcmp(a, b, GOLDELOX_WIDTH * sizeof(*a)))
		return;

	/* Compare four pixels at a time, since most of a changed row is unchanged. */
	for (int x = 0; x < GOLDELOX_WIDTH; x += 4) {
		u64 four[2];

		memcpy(&four[0], a + x, sizeof(u64));
		memcpy(&four[1], b + x, sizeof(u64));
		if (four[0] != four[1])
			for (int i = x; i < x + 4; i++)
				row[BIT_WORD(i)] |= (a[i] != b[i]) * BIT_MASK(i);
	}
}

/* Sets @row to the pixels of row @y that are unknown or differ from @frame. */
void goldelox_shadow_diff(unsigned long *row, const struct goldelox_shadow *shadow,
			  const struct goldelox_frame *frame, unsigned int y)
{
	goldelox_row_diff(row, shadow->frame.px[y], frame->px[y]);
	bitmap_or(row, row, shadow->unknown.row[y], GOLDELOX_WIDTH);
}

static void goldelox_shadow_put(struct goldelox_shadow *shadow, struct goldelox_point at, u16 px)
{
	shadow->frame.px[at.y][at.x] = px;
	__clear_bit(at.x, shadow->unknown.row[at.y]);
}

/* Images, copies and recalls always give exactly the staged pixels, so take those. */
static void goldelox_shadow_paint(struct goldelox_shadow *shadow, const struct goldelox_op *op,
				  const struct goldelox_frame *staged)
{
	bool fill = op->kind == GOLDELOX_OP_FILL;

	for (unsigned int y = op->box.y1; y < op->box.y2; y++) {
		for (unsigned int x = op->box.x1; x < op->box.x2; x++)
			shadow->frame.px[y][x] = fill ? op->colour : staged->px[y][x];
		bitmap_clear(shadow->unknown.row[y], op->box.x1, goldelox_width(op->box));
	}
}

void goldelox_shadow_apply(struct goldelox_shadow *shadow, const struct goldelox_op *op,
			   const struct goldelox_frame *staged)
{
	switch (op->kind) {
	case GOLDELOX_OP_DEFINE:
		break;
	case GOLDELOX_OP_GLYPH:
		for (u64 bits = op->bits; bits; bits &= bits - 1) {
			unsigned int bit = __ffs64(bits);
			struct goldelox_point at = { op->box.x1 + bit % GOLDELOX_GLYPH_PX,
						     op->box.y1 + bit / GOLDELOX_GLYPH_PX };

			goldelox_shadow_put(shadow, at, op->colour);
		}
		break;
	case GOLDELOX_OP_LINE:
		for (int i = 0; i <= goldelox_line_steps(&op->line); i++)
			goldelox_shadow_put(shadow, goldelox_line_point(&op->line, i), op->colour);
		break;
	default:
		goldelox_shadow_paint(shadow, op, staged);
	}
}

/**
 * goldelox_encoder_lit_pixel - pick a pixel that a restart of the panel would change
 * @encoder: the encoder
 * @x: set to its column
 * @y: set to its row
 *
 * Return: its colour, or -ENOENT if every known pixel of the shadow is black.
 */
int goldelox_encoder_lit_pixel(struct goldelox_encoder *encoder, unsigned int *x, unsigned int *y)
{
	const unsigned int pixels = GOLDELOX_WIDTH * GOLDELOX_HEIGHT;
	struct goldelox_shadow *shadow = &encoder->shadow;

	for (unsigned int tries = 0; tries < pixels; tries++) {
		shadow->sample_pos = (shadow->sample_pos + SAMPLE_STRIDE) % pixels;
		*x = shadow->sample_pos % GOLDELOX_WIDTH;
		*y = shadow->sample_pos / GOLDELOX_WIDTH;
		if (shadow->frame.px[*y][*x] && !test_bit(*x, shadow->unknown.row[*y]))
			return shadow->frame.px[*y][*x];
	}
	return -ENOENT;
}

static u32 goldelox_repeat_ticks(const struct goldelox_costs *costs)
{
	return min(REPEAT_MS * costs->ms, costs->slice);
}

/* How often to call goldelox_encoder_repeat() in each period of healing. */
unsigned int goldelox_encoder_repeats(const struct goldelox_encoder *encoder)
{
	return DIV_ROUND_UP(REPEAT_MS * encoder->costs.ms, goldelox_repeat_ticks(&encoder->costs));
}

/**
 * goldelox_encoder_repeat - find the next slice of the shadow to redraw, to heal the screen
 * @encoder: the encoder
 * @halvings: how often to halve the slice's usual size, down to one pixel
 * @op: set to a 16-bit image, which depends on no panel state that a fault could corrupt
 *
 * Return: the frame that holds its pixels, or %NULL if the shadow does not know them all.
 */
const struct goldelox_frame *goldelox_encoder_repeat(struct goldelox_encoder *encoder,
						     unsigned int halvings, struct goldelox_op *op)
{
	unsigned int pixels = DIV_ROUND_UP(goldelox_repeat_ticks(&encoder->costs),
					   encoder->costs.pixel[GOLDELOX_OP_IMAGE16] << halvings);
	unsigned int width = encoder->screen.x2, height = encoder->screen.y2;
	struct goldelox_shadow *shadow = &encoder->shadow;
	unsigned int x = shadow->repeat_x % width, y = shadow->repeat_y % height;
	unsigned int rows = x ? 1 : DIV_ROUND_UP(pixels, width);

	*op = (struct goldelox_op) {
		.kind = GOLDELOX_OP_IMAGE16,
		.box = { x, y, min(x + pixels, width), min(y + rows, height) },
	};
	return goldelox_mask_count(&shadow->unknown, op->box) ? NULL : &shadow->frame;
}

/* Moves on past that slice. */
void goldelox_encoder_repeated(struct goldelox_encoder *encoder, const struct goldelox_op *op)
{
	encoder->shadow.repeat_x = op->box.x2;
	encoder->shadow.repeat_y = op->box.x2 == encoder->screen.x2 ? op->box.y2 : op->box.y1;
}

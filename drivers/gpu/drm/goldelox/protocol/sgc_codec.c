// SPDX-License-Identifier: GPL-2.0
/* Drawing and settings in SGC. */
#include <linux/bitrev.h>

#include "sgc.h"

#define IMAGE_HEADER_BYTES	6

/* A byte for each row, with the leftmost pixel in its top bit. */
static size_t goldelox_sgc_define(u8 *bytes, const struct goldelox_op *op)
{
	size_t len = GOLDELOX_PUT(bytes, SGC_DEFINE_CHARACTER, op->slot);

	for (int y = 0; y < GOLDELOX_GLYPH_PX; y++)
		bytes[len++] = bitrev8(op->bits >> y * GOLDELOX_GLYPH_PX);
	return len;
}

static size_t goldelox_sgc_draw(u8 *bytes, const struct goldelox_op *op,
				const struct goldelox_frame *frame)
{
	struct goldelox_box box = op->box;
	size_t len;

	switch (op->kind) {
	case GOLDELOX_OP_FILL:
		return GOLDELOX_PUT(bytes, SGC_RECTANGLE, box.x1, box.y1, box.x2 - 1, box.y2 - 1,
				    op->colour >> 8, op->colour);
	case GOLDELOX_OP_COPY:
		return GOLDELOX_PUT(bytes, SGC_COPY, box.x1 + op->dx, box.y1 + op->dy, box.x1,
				    box.y1, goldelox_width(box), goldelox_height(box));
	case GOLDELOX_OP_DEFINE:
		return goldelox_sgc_define(bytes, op);
	case GOLDELOX_OP_GLYPH:
		return GOLDELOX_PUT(bytes, SGC_DRAW_CHARACTER, op->slot, box.x1, box.y1,
				    op->colour >> 8, op->colour);
	case GOLDELOX_OP_LINE:
		return GOLDELOX_PUT(bytes, SGC_LINE, op->line.x1, op->line.y1, op->line.x2,
				    op->line.y2, op->colour >> 8, op->colour);
	case GOLDELOX_OP_RECALL:
		len = GOLDELOX_PUT(bytes, SGC_CARD, SGC_CARD_TO_SCREEN, box.x1, box.y1,
				   goldelox_width(box), goldelox_height(box), 16);
		return len + goldelox_sgc_put_sector(bytes + len, op->sector);
	case GOLDELOX_OP_STORE:
		len = GOLDELOX_PUT(bytes, SGC_CARD, SGC_CARD_FROM_SCREEN, box.x1, box.y1,
				   goldelox_width(box), goldelox_height(box));
		return len + goldelox_sgc_put_sector(bytes + len, op->sector);
	default:
		len = GOLDELOX_PUT(bytes, SGC_IMAGE, box.x1, box.y1, goldelox_width(box),
				   goldelox_height(box), op->kind == GOLDELOX_OP_IMAGE8 ? 8 : 16);
		return len + goldelox_put_pixels(bytes + len, op, frame);
	}
}

static size_t goldelox_sgc_set(u8 *bytes, enum goldelox_setting setting, const u8 *values)
{
	static const struct {
		u8 len;
		u8 bytes[3];
	} heads[GOLDELOX_SETTINGS] = {
		[GOLDELOX_POWER] = { 2, { SGC_CONTROL, SGC_CONTROL_POWER } },
		[GOLDELOX_OUTLINES] = { 1, { SGC_PEN } },
		[GOLDELOX_SCROLL_SPEED] = { 3, { SGC_SPECIAL, SGC_SPECIAL_SCROLL,
						 SGC_SCROLL_SPEED } },
		[GOLDELOX_SCROLL_RIGHT] = { 3, { SGC_SPECIAL, SGC_SPECIAL_SCROLL,
						 SGC_SCROLL_DIRECTION } },
		[GOLDELOX_SCROLL] = { 3, { SGC_SPECIAL, SGC_SPECIAL_SCROLL, SGC_SCROLL_ENABLE } },
		[GOLDELOX_CONTRAST] = { 2, { SGC_CONTROL, SGC_CONTROL_CONTRAST } },
		[GOLDELOX_DISPLAY] = { 2, { SGC_CONTROL, SGC_CONTROL_DISPLAY } },
	};
	size_t len = heads[setting].len;

	memcpy(bytes, heads[setting].bytes, len);
	return len ? len + GOLDELOX_PUT(bytes + len, values[setting]) : 0;
}

static size_t goldelox_sgc_read_pixel(u8 *bytes, u8 x, u8 y)
{
	return GOLDELOX_PUT(bytes, SGC_READ_PIXEL, x, y);
}

static size_t goldelox_sgc_image_header(const u8 *bytes)
{
	return *bytes == SGC_IMAGE ? IMAGE_HEADER_BYTES : 0;
}

static enum goldelox_harm goldelox_sgc_harm(const struct goldelox_parts *parts, size_t offset)
{
	const u8 *pair = parts->bytes + offset;

	if (goldelox_sgc_writes_card(pair) ||
	    (pair[0] == SGC_SPECIAL && pair[1] == SGC_SPECIAL_REGISTER))
		return GOLDELOX_WRITES;
	return GOLDELOX_HARMLESS;
}

/* Times are from the manual and owners' reports. The filler U cannot complete a power-down. */
const struct goldelox_codec goldelox_sgc_codec = {
	.timing = {
		.command_us = 1000,
		.read_bytes = 5,
		.op = {
			[GOLDELOX_OP_IMAGE16] = { .bytes = 7, .pixel_bytes = 2 },
			[GOLDELOX_OP_IMAGE8] = { .bytes = 7, .pixel_bytes = 1 },
			[GOLDELOX_OP_FILL] = { .bytes = 8, .pixel_us = 2 },
			[GOLDELOX_OP_COPY] = { .bytes = 8, .pixel_us = 110 },
			[GOLDELOX_OP_DEFINE] = { .bytes = 11 },
			[GOLDELOX_OP_GLYPH] = { .bytes = 7, .pixel_us = 45 },
			[GOLDELOX_OP_LINE] = { .bytes = 8, .pixel_us = 45 },
			[GOLDELOX_OP_RECALL] = { .bytes = 11, .pixel_us = 5, .pause_us = 2000 },
			[GOLDELOX_OP_STORE] = { .bytes = 10, .pixel_us = 110 },
		},
	},
	.filler = SGC_AUTO_BAUD,
	.image_header = goldelox_sgc_image_header,
	.harm = goldelox_sgc_harm,
	.draw = goldelox_sgc_draw,
	.set = goldelox_sgc_set,
	.read_pixel = goldelox_sgc_read_pixel,
};

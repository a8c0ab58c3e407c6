// SPDX-License-Identifier: GPL-2.0
/* Drawing and settings in SPE. */
#include "spe.h"

#define IMAGE_HEADER_BYTES	10

static size_t goldelox_spe_draw(u8 *bytes, const struct goldelox_op *op,
				const struct goldelox_frame *frame)
{
	struct goldelox_box box = op->box;
	size_t len;

	switch (op->kind) {
	case GOLDELOX_OP_FILL:
		return SPE_PUT(bytes, SPE_RECTANGLE, box.x1, box.y1, box.x2 - 1, box.y2 - 1,
			       op->colour);
	case GOLDELOX_OP_LINE:
		return SPE_PUT(bytes, SPE_LINE, op->line.x1, op->line.y1, op->line.x2, op->line.y2,
			       op->colour);
	default:
		len = SPE_PUT(bytes, SPE_IMAGE, box.x1, box.y1, goldelox_width(box),
			      goldelox_height(box));
		return len + goldelox_put_pixels(bytes + len, op, frame);
	}
}

static size_t goldelox_spe_set(u8 *bytes, enum goldelox_setting setting, const u8 *values)
{
	bool lit = values[GOLDELOX_POWER] && values[GOLDELOX_DISPLAY];

	switch (setting) {
	case GOLDELOX_SCREEN_SAVER:
		return SPE_PUT(bytes, SPE_SAVER_TIMEOUT, values[setting]);
	case GOLDELOX_ORIENTATION:
		return SPE_PUT(bytes, SPE_ORIENTATION, values[setting]);
	case GOLDELOX_POWER:
	case GOLDELOX_CONTRAST:
	case GOLDELOX_DISPLAY:
		/* One command sets all three: 0 is off, and contrast counts from 1. */
		return SPE_PUT(bytes, SPE_CONTRAST, lit ? values[GOLDELOX_CONTRAST] + 1 : 0);
	default:
		return 0;
	}
}

static size_t goldelox_spe_read_pixel(u8 *bytes, u8 x, u8 y)
{
	return SPE_PUT(bytes, SPE_READ_PIXEL, x, y);
}

static size_t goldelox_spe_image_header(const u8 *bytes)
{
	return (bytes[0] << 8 | bytes[1]) == SPE_IMAGE ? IMAGE_HEADER_BYTES : 0;
}

static enum goldelox_harm goldelox_spe_harm(const struct goldelox_parts *parts, size_t offset)
{
	u16 word = parts->bytes[offset] << 8 | parts->bytes[offset + 1];

	if (word == SPE_CARD_WRITE_WORD || word == SPE_CARD_WRITE_BYTE)
		return parts->card_stopped ? GOLDELOX_HARMLESS : GOLDELOX_WRITES;
	if (word == SPE_POKE_BYTE || word == SPE_POKE_WORD)
		return GOLDELOX_WRITES;
	/* Among pixels, the words below are too common to guard. */
	if (parts->header && offset >= parts->header)
		return GOLDELOX_HARMLESS;
	if (word == SPE_IMAGE || word == SPE_SET_RATE || (!word && parts->zero_hangs))
		return GOLDELOX_HANGS;
	return GOLDELOX_HARMLESS;
}

/* The times are assumed to equal SGC's, except for the pause after an image's header. */
const struct goldelox_codec goldelox_spe_codec = {
	.timing = {
		.command_us = 1000,
		.read_bytes = 9,
		.op = {
			[GOLDELOX_OP_IMAGE16] = { .bytes = 11, .pixel_bytes = 2,
						  .pause_us = 10000 },
			[GOLDELOX_OP_FILL] = { .bytes = 13, .pixel_us = 2 },
			[GOLDELOX_OP_LINE] = { .bytes = 13, .pixel_us = 45 },
		},
	},
	.filler = 'X',
	.data_offset = 1,
	.image_pause = true,
	.image_header = goldelox_spe_image_header,
	.harm = goldelox_spe_harm,
	.draw = goldelox_spe_draw,
	.set = goldelox_spe_set,
	.read_pixel = goldelox_spe_read_pixel,
};

// SPDX-License-Identifier: GPL-2.0
/*
 * A command is a letter and its operands, with words big-endian. The panel
 * answers ACK or NAK once it has finished, or with data alone. It has no input
 * buffer, and a command that is half sent waits for ever.
 */
#include <linux/bitrev.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "sgc.h"

#define SGC_DEFINE_CHARACTER	'A'
#define SGC_DRAW_CHARACTER	'D'
#define SGC_IMAGE		'I'
#define SGC_LINE		'L'
#define SGC_READ_PIXEL		'R'
#define SGC_VERSION		'V'
#define SGC_DISPLAY_CONTROL	'Y'
#define SGC_COPY		'c'
#define SGC_PEN			'p'
#define SGC_RECTANGLE		'r'

#define SGC_VERSION_TO_HOST	0
#define SGC_LAST_DEVICE_TYPE	2

#define SGC_PUT(bytes, ...)							\
({										\
	const u8 __command[] = { __VA_ARGS__ };					\
										\
	memcpy(bytes, __command, sizeof(__command));				\
	sizeof(__command);							\
})

/* From the manual and owners' reports. The bytes include the reply. */
const struct goldelox_timing goldelox_sgc_timing = {
	.command_us = 1000,
	.read_bytes = 3 + GOLDELOX_SGC_PIXEL_BYTES,
	.op = {
		[GOLDELOX_OP_IMAGE16] = { .bytes = 7, .pixel_bytes = 2 },
		[GOLDELOX_OP_IMAGE8] = { .bytes = 7, .pixel_bytes = 1 },
		[GOLDELOX_OP_FILL] = { .bytes = 8, .pixel_us = 2 },
		[GOLDELOX_OP_COPY] = { .bytes = 8, .pixel_us = 110 },
		[GOLDELOX_OP_DEFINE] = { .bytes = 11 },
		[GOLDELOX_OP_GLYPH] = { .bytes = 7, .pixel_us = 45 },
		[GOLDELOX_OP_LINE] = { .bytes = 8, .pixel_us = 45 },
	},
};

static size_t goldelox_sgc_image(u8 *bytes, struct goldelox_box box, u8 bits,
				 const struct goldelox_frame *frame)
{
	size_t len = SGC_PUT(bytes, SGC_IMAGE, box.x1, box.y1, goldelox_width(box),
			     goldelox_height(box), bits);

	for (unsigned int y = box.y1; y < box.y2; y++) {
		for (unsigned int x = box.x1; x < box.x2; x++) {
			u16 colour = frame->px[y][x];

			if (bits == 8)
				len += SGC_PUT(bytes + len, goldelox_narrow(colour));
			else
				len += SGC_PUT(bytes + len, colour >> 8, colour);
		}
	}
	return len;
}

/* A byte for each row, with the leftmost pixel in its top bit. */
static size_t goldelox_sgc_define(u8 *bytes, const struct goldelox_op *op)
{
	size_t len = SGC_PUT(bytes, SGC_DEFINE_CHARACTER, op->slot);

	for (int y = 0; y < GOLDELOX_GLYPH_PX; y++)
		bytes[len++] = bitrev8(op->bits >> y * GOLDELOX_GLYPH_PX);
	return len;
}

size_t goldelox_sgc_draw(u8 *bytes, const struct goldelox_op *op,
			 const struct goldelox_frame *frame)
{
	struct goldelox_box box = op->box;

	switch (op->kind) {
	case GOLDELOX_OP_FILL:
		return SGC_PUT(bytes, SGC_RECTANGLE, box.x1, box.y1, box.x2 - 1, box.y2 - 1,
			       op->colour >> 8, op->colour);
	case GOLDELOX_OP_COPY:
		return SGC_PUT(bytes, SGC_COPY, box.x1 + op->dx, box.y1 + op->dy, box.x1, box.y1,
			       goldelox_width(box), goldelox_height(box));
	case GOLDELOX_OP_DEFINE:
		return goldelox_sgc_define(bytes, op);
	case GOLDELOX_OP_GLYPH:
		return SGC_PUT(bytes, SGC_DRAW_CHARACTER, op->slot, box.x1, box.y1,
			       op->colour >> 8, op->colour);
	case GOLDELOX_OP_LINE:
		return SGC_PUT(bytes, SGC_LINE, op->line.x1, op->line.y1, op->line.x2, op->line.y2,
			       op->colour >> 8, op->colour);
	default:
		return goldelox_sgc_image(bytes, box, op->kind == GOLDELOX_OP_IMAGE8 ? 8 : 16, frame);
	}
}

size_t goldelox_sgc_set(u8 *bytes, enum goldelox_setting setting, u8 value)
{
	static const u8 modes[GOLDELOX_SETTINGS] = {
		[GOLDELOX_DISPLAY] = 1,
		[GOLDELOX_CONTRAST] = 2,
		[GOLDELOX_POWER] = 3,
	};

	if (setting == GOLDELOX_OUTLINES)
		return SGC_PUT(bytes, SGC_PEN, value);
	return SGC_PUT(bytes, SGC_DISPLAY_CONTROL, modes[setting], value);
}

size_t goldelox_sgc_read_pixel(u8 *bytes, u8 x, u8 y)
{
	return SGC_PUT(bytes, SGC_READ_PIXEL, x, y);
}

size_t goldelox_sgc_read_version(u8 *bytes)
{
	return SGC_PUT(bytes, SGC_VERSION, SGC_VERSION_TO_HOST);
}

static unsigned int goldelox_sgc_size(u8 code)
{
	static const u16 sizes_px[] = { 64, 96, 128, 160, 176, 220, 240, 320 };
	static const u8 codes[] = { 0x64, 0x96, 0x28, 0x60, 0x76, 0x22, 0x24, 0x32 };

	for (unsigned int i = 0; i < ARRAY_SIZE(codes); i++)
		if (codes[i] == code)
			return sizes_px[i];
	return 0;
}

/* Returns whether the reply makes sense. */
bool goldelox_sgc_parse_version(const u8 *reply, struct goldelox_version *version)
{
	version->hardware = reply[1];
	version->firmware = reply[2];
	version->width_px = goldelox_sgc_size(reply[3]);
	version->height_px = goldelox_sgc_size(reply[4]);
	return reply[0] <= SGC_LAST_DEVICE_TYPE && version->width_px && version->height_px;
}

/* SPDX-License-Identifier: GPL-2.0 */
/* The bytes that draw, in each of the two protocols. Like the encoder, this does no I/O. */
#ifndef _GOLDELOX_CODEC_H
#define _GOLDELOX_CODEC_H

#include <linux/string.h>

#include "../encoder/op.h"

#define GOLDELOX_ACK		0x06
#define GOLDELOX_NAK		0x15
#define GOLDELOX_LONGEST	(10 + sizeof(struct goldelox_frame))
#define GOLDELOX_MAX_CONTRAST	15
#define GOLDELOX_MAX_SPEED	7

/* Writes a list of bytes, and gives their number. */
#define GOLDELOX_PUT(bytes, ...)						\
({										\
	const u8 __command[] = { __VA_ARGS__ };					\
										\
	memcpy(bytes, __command, sizeof(__command));				\
	sizeof(__command);							\
})

/* In the order in which they are sent. */
enum goldelox_setting {
	GOLDELOX_POWER,
	GOLDELOX_SCREEN_SAVER,
	GOLDELOX_ORIENTATION,
	GOLDELOX_OUTLINES,
	GOLDELOX_SCROLL_SPEED,
	GOLDELOX_SCROLL_RIGHT,
	GOLDELOX_SCROLL,
	GOLDELOX_CONTRAST,
	GOLDELOX_DISPLAY,
	GOLDELOX_SETTINGS
};

/**
 * struct goldelox_codec - each function writes one command, and returns its length
 * @timing: what the commands cost, and which there are
 * @filler: the safest byte to finish a command with; by itself it does no harm
 * @data_offset: 1 if an ACK comes before a reply's data
 * @image_header: if not 0, the panel needs a pause after this much of an image
 * @draw: one operation
 * @set: one of @values, which is indexed by setting; 0 if there is no such thing to set
 * @read_pixel: asks for a big-endian word
 */
struct goldelox_codec {
	struct goldelox_timing timing;
	u8 filler;
	u8 data_offset;
	u8 image_header;
	size_t (*draw)(u8 *bytes, const struct goldelox_op *op, const struct goldelox_frame *frame);
	size_t (*set)(u8 *bytes, enum goldelox_setting setting, const u8 *values);
	size_t (*read_pixel)(u8 *bytes, u8 x, u8 y);
};

extern const struct goldelox_codec goldelox_sgc_codec;
extern const struct goldelox_codec goldelox_spe_codec;

static inline size_t goldelox_put_pixels(u8 *bytes, const struct goldelox_op *op,
					 const struct goldelox_frame *frame)
{
	size_t len = 0;

	for (unsigned int y = op->box.y1; y < op->box.y2; y++) {
		for (unsigned int x = op->box.x1; x < op->box.x2; x++) {
			u16 colour = frame->px[y][x];

			if (op->kind == GOLDELOX_OP_IMAGE8)
				len += GOLDELOX_PUT(bytes + len, goldelox_narrow(colour));
			else
				len += GOLDELOX_PUT(bytes + len, colour >> 8, colour);
		}
	}
	return len;
}

#endif

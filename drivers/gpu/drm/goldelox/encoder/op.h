/* SPDX-License-Identifier: GPL-2.0 */
/* Drawing operations: what the encoder chooses, and what a protocol turns into bytes. */
#ifndef _GOLDELOX_OP_H
#define _GOLDELOX_OP_H

#include <linux/types.h>

/* The largest panel. A smaller one uses the top left of each frame. */
#define GOLDELOX_WIDTH		160
#define GOLDELOX_HEIGHT		128
#define GOLDELOX_LEAST_PX	64
#define GOLDELOX_GLYPH_PX	8
#define GOLDELOX_GLYPHS		32
#define GOLDELOX_SECTOR_BYTES	512

/* RGB565, in the panel's own orientation. */
struct goldelox_frame {
	u16 px[GOLDELOX_HEIGHT][GOLDELOX_WIDTH];
};

/*
 * x2 and y2 are exclusive. A drm_rect is four times as large, and the planner keeps boxes at
 * each level of a recursion on the kernel's stack.
 */
struct goldelox_box {
	u8 x1, y1, x2, y2;
};

/* Both ends are drawn. Half-way between two pixels, @ties_back takes the one nearer the start. */
struct goldelox_line {
	u8 x1, y1, x2, y2;
	bool ties_back;
};

enum goldelox_op_kind {
	GOLDELOX_OP_IMAGE16,
	GOLDELOX_OP_IMAGE8,
	GOLDELOX_OP_FILL,
	GOLDELOX_OP_COPY,
	GOLDELOX_OP_DEFINE,
	GOLDELOX_OP_GLYPH,
	GOLDELOX_OP_LINE,
	GOLDELOX_OP_RECALL,	/* from the card to the screen */
	GOLDELOX_OP_STORE,	/* from the screen to the card */
	GOLDELOX_OP_KINDS
};

/**
 * struct goldelox_op - one command's worth of drawing
 * @kind: an &enum goldelox_op_kind
 * @slot: the user character that is defined or drawn
 * @colour: of a fill, glyph or line
 * @box: where it draws; an image's pixels are at the same place in a frame
 * @bits: a glyph's pixels, bit 8 * y + x for each
 * @line: a line's ends
 * @sector: where on the card a recall or store starts
 * @dx: how far right of @box a copy's source is
 * @dy: how far below @box a copy's source is
 */
struct goldelox_op {
	u8 kind;
	u8 slot;
	u16 colour;
	struct goldelox_box box;
	union {
		u64 bits;
		struct goldelox_line line;
		u32 sector;
		struct {
			s16 dx;
			s16 dy;
		};
	};
};

/**
 * struct goldelox_timing - the timing model's parameters for one protocol
 * @command_us: what every command takes besides its bytes
 * @read_bytes: bytes both ways to read a pixel
 * @op: for each kind, the fixed bytes both ways, or 0 if there is no such command; the bytes
 *	and time for a pixel; and any further fixed time
 */
struct goldelox_timing {
	unsigned int command_us;
	unsigned int read_bytes;
	struct {
		u8 bytes;
		u8 pixel_bytes;
		u8 pixel_us;
		u16 pause_us;
	} op[GOLDELOX_OP_KINDS];
};

static inline unsigned int goldelox_width(struct goldelox_box box)
{
	return box.x2 - box.x1;
}

static inline unsigned int goldelox_height(struct goldelox_box box)
{
	return box.y2 - box.y1;
}

static inline unsigned int goldelox_area(struct goldelox_box box)
{
	return goldelox_width(box) * goldelox_height(box);
}

/* RGB565 to the panel's RGB332. */
static inline u8 goldelox_narrow(u16 colour)
{
	return (colour >> 8 & 0xe0) | (colour >> 6 & 0x1c) | (colour >> 3 & 0x03);
}

#endif

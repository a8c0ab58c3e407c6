/* SPDX-License-Identifier: GPL-2.0 */
/* The panel's commands, and the bytes that stand for them. */
#ifndef _DRPC100_PROTOCOL_H
#define _DRPC100_PROTOCOL_H

#include "frame.h"

#define DRPC100_BAUD		1200
#define DRPC100_PAGES		512
#define DRPC100_BANK_PAGES	256
#define DRPC100_PAGE_BYTES	1024
#define DRPC100_COMMAND_BYTES	(3 + DRPC100_PAGE_BYTES)
/* What a string costs besides its characters: four bytes before them, and the reply. */
#define DRPC100_STRING_OVERHEAD	5

/* A byte with these bits set reports the keys. Each other bit is 0 while its key is down. */
#define DRPC100_KEY_REPORT	0xf0

enum drpc100_op_type {
	DRPC100_OP_ECHO,
	DRPC100_OP_GET_ID,
	DRPC100_OP_CLEAR,
	DRPC100_OP_STRING,
	DRPC100_OP_SPECIAL,
	DRPC100_OP_SHOW,
	DRPC100_OP_ERASE,
	DRPC100_OP_BURN,
};

struct drpc100_op {
	enum drpc100_op_type type;
	u16 page;
	const u8 *image;	/* DRPC100_PAGE_BYTES to burn */
	u8 row;
	u8 column;
	u8 len;
	u8 text[DRPC100_COLUMNS];
};

size_t drpc100_op_pack(const struct drpc100_op *op, u8 bytes[DRPC100_COMMAND_BYTES]);
u8 drpc100_op_reply(const struct drpc100_op *op);
bool drpc100_op_is_risky(const struct drpc100_op *op);
unsigned int drpc100_op_cost(const struct drpc100_op *op);
void drpc100_image_pack(const struct drpc100_frame *frame, u8 image[DRPC100_PAGE_BYTES]);

#endif

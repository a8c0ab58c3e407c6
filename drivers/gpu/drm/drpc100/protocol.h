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

/* The command that is answered with its own code */
#define DRPC100_ECHO		0xee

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
	bool stored;		/* the page to show is the owner's, and its pixels are unknown */
};

/* What a text command becomes if the panel misses its first byte. */
enum drpc100_risk {
	DRPC100_HARMLESS,
	DRPC100_WRITES_NO_BANK,	/* an erase or a burn in a bank that does not exist */
	DRPC100_WRITES_FLASH,
};

#define DRPC100_MAX_AT_RISK	3

size_t drpc100_op_pack(const struct drpc100_op *op, u8 bytes[DRPC100_COMMAND_BYTES]);
u8 drpc100_op_reply(const struct drpc100_op *op);
enum drpc100_risk drpc100_op_risk(const struct drpc100_op *op);
int drpc100_pages_at_risk(const struct drpc100_op *op, u16 pages[DRPC100_MAX_AT_RISK]);
bool drpc100_op_may_write(const struct drpc100_op *op);
u8 drpc100_filler(unsigned int sent, bool may_be_burning);
unsigned int drpc100_op_cost(const struct drpc100_op *op);
void drpc100_image_pack(const struct drpc100_frame *frame, u8 image[DRPC100_PAGE_BYTES]);
void drpc100_image_unpack(struct drpc100_frame *frame, const u8 image[DRPC100_PAGE_BYTES]);

#endif

// SPDX-License-Identifier: GPL-2.0
/*
 * A command is a code and its operands, with no framing and no checksum. The
 * panel answers each with one byte, and has no way to refuse.
 *
 *	04 row column length text...	string
 *	07 row column character		special character
 *	06 bank page			show
 *	08 bank page			erase
 *	05 bank page image...		burn
 */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "protocol.h"

#define DRPC100_ACK	0x5e
#define DRPC100_ID	0x44
/* A burn only clears bits, so this byte changes nothing. It is no command, and gets no answer. */
#define DRPC100_ERASED	0xff
#define DRPC100_FILLERS_PER_ECHO	128

static const struct {
	u8 code;
	u8 operands;	/* not counting a string's text or an image */
	u8 reply;
} drpc100_commands[] = {
	[DRPC100_OP_ECHO]	= { DRPC100_ECHO, 0, DRPC100_ECHO },
	[DRPC100_OP_GET_ID]	= { 0xfd, 0, DRPC100_ID },
	[DRPC100_OP_CLEAR]	= { 0xfc, 0, DRPC100_ACK },
	[DRPC100_OP_STRING]	= { 0x04, 3, DRPC100_ACK },
	[DRPC100_OP_SPECIAL]	= { 0x07, 3, DRPC100_ACK },
	[DRPC100_OP_SHOW]	= { 0x06, 2, DRPC100_ACK },
	[DRPC100_OP_ERASE]	= { 0x08, 2, DRPC100_ACK },
	[DRPC100_OP_BURN]	= { 0x05, 2, DRPC100_ACK },
};

static size_t drpc100_op_len(const struct drpc100_op *op)
{
	size_t len = 1 + drpc100_commands[op->type].operands;

	if (op->type == DRPC100_OP_STRING)
		return len + op->len;
	return op->type == DRPC100_OP_BURN ? len + DRPC100_PAGE_BYTES : len;
}

/* Returns the command's length. */
size_t drpc100_op_pack(const struct drpc100_op *op, u8 bytes[DRPC100_COMMAND_BYTES])
{
	bytes[0] = drpc100_commands[op->type].code;

	switch (op->type) {
	case DRPC100_OP_ECHO:
	case DRPC100_OP_GET_ID:
	case DRPC100_OP_CLEAR:
		break;
	case DRPC100_OP_STRING:
	case DRPC100_OP_SPECIAL:
		bytes[1] = op->row;
		bytes[2] = op->column;
		bytes[3] = op->type == DRPC100_OP_STRING ? op->len : op->text[0];
		memcpy(bytes + 4, op->text, op->len);
		break;
	case DRPC100_OP_BURN:
	case DRPC100_OP_ERASE:
	case DRPC100_OP_SHOW:
		bytes[1] = op->page / DRPC100_BANK_PAGES;
		bytes[2] = op->page % DRPC100_BANK_PAGES;
		if (op->type == DRPC100_OP_BURN)
			memcpy(bytes + 3, op->image, DRPC100_PAGE_BYTES);
		break;
	}
	return drpc100_op_len(op);
}

u8 drpc100_op_reply(const struct drpc100_op *op)
{
	return drpc100_commands[op->type].reply;
}

static bool drpc100_is_bank(u8 bank)
{
	return bank < DRPC100_PAGES / DRPC100_BANK_PAGES;
}

static enum drpc100_risk drpc100_code_risk(u8 code, u8 bank)
{
	if (code != drpc100_commands[DRPC100_OP_ERASE].code &&
	    code != drpc100_commands[DRPC100_OP_BURN].code)
		return DRPC100_HARMLESS;
	return drpc100_is_bank(bank) ? DRPC100_WRITES_FLASH : DRPC100_WRITES_NO_BANK;
}

/* The four bytes that follow a text command's code. After a short one, the first is an echo. */
static void drpc100_text_operands(const struct drpc100_op *op, u8 bytes[4])
{
	bool string = op->type == DRPC100_OP_STRING;

	bytes[0] = op->row;
	bytes[1] = op->column;
	bytes[2] = string ? op->len : op->text[0];
	bytes[3] = string ? op->text[0] : DRPC100_ECHO;
}

/* For a string or a special character. */
enum drpc100_risk drpc100_op_risk(const struct drpc100_op *op)
{
	enum drpc100_risk risk = DRPC100_HARMLESS;
	u8 bytes[4];

	drpc100_text_operands(op, bytes);
	for (int i = 0; i < 3; i++)
		risk = max(risk, drpc100_code_risk(bytes[i], bytes[i + 1]));
	return risk;
}

/* Lists the pages that one fault can make a text command write, and returns their number. */
int drpc100_pages_at_risk(const struct drpc100_op *op, u16 pages[DRPC100_MAX_AT_RISK])
{
	int count = 0;
	u8 bytes[4];

	if (op->type != DRPC100_OP_STRING && op->type != DRPC100_OP_SPECIAL)
		return 0;

	drpc100_text_operands(op, bytes);
	/* The codes of both text commands are one bit away from that of a burn. */
	if (drpc100_is_bank(bytes[0]))
		pages[count++] = bytes[0] * DRPC100_BANK_PAGES + bytes[1];
	for (int i = 0; i < 2; i++)
		if (drpc100_code_risk(bytes[i], bytes[i + 1]) == DRPC100_WRITES_FLASH)
			pages[count++] = bytes[i + 1] * DRPC100_BANK_PAGES + bytes[i + 2];
	return count;
}

/* Whether one lost byte or one flipped bit can make a text command write the flash. */
bool drpc100_op_may_write(const struct drpc100_op *op)
{
	u16 pages[DRPC100_MAX_AT_RISK];

	return drpc100_pages_at_risk(op, pages);
}

/*
 * The next byte that finishes a half-sent command, after @sent of them. If text may have
 * become a burn, only a few are echoes: they find a panel that was not burning after all.
 */
u8 drpc100_filler(unsigned int sent, bool may_be_burning)
{
	return may_be_burning && sent % DRPC100_FILLERS_PER_ECHO ? DRPC100_ERASED : DRPC100_ECHO;
}

/* The bytes on the line, in both directions. */
unsigned int drpc100_op_cost(const struct drpc100_op *op)
{
	return drpc100_op_len(op) + 1;
}

/* An image is eight bands of 128 columns, with the top pixel of each in bit 0. */
void drpc100_image_pack(const struct drpc100_frame *frame, u8 image[DRPC100_PAGE_BYTES])
{
	memset(image, 0, DRPC100_PAGE_BYTES);
	for (int y = 0; y < DRPC100_HEIGHT; y++)
		for (int x = 0; x < DRPC100_WIDTH; x++)
			if (drpc100_frame_pixel(frame, x, y))
				image[y / 8 * DRPC100_WIDTH + x] |= BIT(y % 8);
}

void drpc100_image_unpack(struct drpc100_frame *frame, const u8 image[DRPC100_PAGE_BYTES])
{
	memset(frame, 0, sizeof(*frame));
	for (int y = 0; y < DRPC100_HEIGHT; y++)
		for (int x = 0; x < DRPC100_WIDTH; x++)
			if (image[y / 8 * DRPC100_WIDTH + x] & BIT(y % 8))
				drpc100_frame_invert(frame, x, y);
}

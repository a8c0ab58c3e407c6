/* SPDX-License-Identifier: GPL-2.0 */
/*
 * SGC, the protocol of the uOLED-160-GMD1 and its generation.
 *
 * A command is one or two letters and its operands, with words big-endian. The
 * panel answers ACK or NAK once it has finished, or with data alone. It has no
 * input buffer, and a command that is half sent waits for ever.
 */
#ifndef _GOLDELOX_SGC_H
#define _GOLDELOX_SGC_H

#include "codec.h"

#define SGC_DEFINE_CHARACTER	'A'
#define SGC_DRAW_CHARACTER	'D'
#define SGC_IMAGE		'I'
#define SGC_LINE		'L'
#define SGC_READ_PIXEL		'R'
#define SGC_AUTO_BAUD		'U'
#define SGC_VERSION		'V'
#define SGC_CONTROL		'Y'
#define SGC_COPY		'c'
#define SGC_PEN			'p'
#define SGC_RECTANGLE		'r'
#define SGC_EXIT_PROGRAM	0x0c

#define SGC_SPECIAL		'$'
#define SGC_SPECIAL_SCROLL	'S'
#define SGC_SPECIAL_REGISTER	'W'

#define SGC_CARD		'@'
#define SGC_CARD_START		'i'
#define SGC_CARD_SET_ADDRESS	'A'
#define SGC_CARD_FROM_SCREEN	'C'
#define SGC_CARD_TO_SCREEN	'I'
#define SGC_CARD_READ		'R'
#define SGC_CARD_WRITE		'W'
#define SGC_CARD_WRITE_BYTE	'w'

#define SGC_VERSION_BYTES	5

/* A sector's number has three bytes. */
#define GOLDELOX_MAX_SECTORS	0x1000000U

static inline size_t goldelox_sgc_put_sector(u8 *bytes, u32 sector)
{
	return GOLDELOX_PUT(bytes, sector >> 16, sector >> 8, sector);
}

static inline bool goldelox_sgc_writes_card(const u8 *command)
{
	return command[0] == SGC_CARD &&
	       (command[1] == SGC_CARD_WRITE || command[1] == SGC_CARD_WRITE_BYTE ||
		command[1] == SGC_CARD_FROM_SCREEN);
}

enum { SGC_CONTROL_DISPLAY = 1, SGC_CONTROL_CONTRAST, SGC_CONTROL_POWER };
enum { SGC_SCROLL_ENABLE, SGC_SCROLL_DIRECTION, SGC_SCROLL_SPEED };

#endif

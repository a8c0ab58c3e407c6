/* SPDX-License-Identifier: GPL-2.0 */
/*
 * SPE, the protocol of the G2 modules.
 *
 * A command and its operands are big-endian words. The reply is ACK and then
 * any result words, or NAK for a word that is no command. The word 0 hangs
 * revision 1.2, and a byte from a slower host is received as zeroes.
 */
#ifndef _GOLDELOX_SPE_H
#define _GOLDELOX_SPE_H

#include "codec.h"

#define SPE_POLYGON		0x0004
#define SPE_STRING		0x0006
#define SPE_VERSION		0x0008
#define SPE_FIRMWARE_VERSION	0x0009
#define SPE_IMAGE		0x000a
#define SPE_SET_RATE		0x000b
#define SPE_SAVER_TIMEOUT	0x000c
#define SPE_CONTRAST		0xff66
#define SPE_ORIENTATION		0xff68
#define SPE_BACKGROUND		0xff6e
#define SPE_TEXT_OPAQUE		0xff77
#define SPE_TEXT_HEIGHT		0xff7b
#define SPE_TEXT_WIDTH		0xff7c
#define SPE_TEXT_BACKGROUND	0xff7e
#define SPE_TEXT_COLOUR		0xff7f
#define SPE_CARD_START		0xffb1
#define SPE_CARD_FLUSH		0xffb2
#define SPE_CARD_IMAGE		0xffb3
#define SPE_CARD_WRITE_WORD	0xffb4
#define SPE_CARD_WRITE_BYTE	0xffb5
#define SPE_CARD_READ_WORD	0xffb6
#define SPE_CARD_READ_BYTE	0xffb7
#define SPE_CARD_SET_SECTOR	0xffb8
#define SPE_CARD_SET_ADDRESS	0xffb9
#define SPE_CARD_FRAME		0xffba
#define SPE_REPLACE_COLOUR	0xffbe
#define SPE_TRIANGLE		0xffc9
#define SPE_READ_PIXEL		0xffca
#define SPE_PUT_PIXEL		0xffcb
#define SPE_DISC		0xffcc
#define SPE_CIRCLE		0xffcd
#define SPE_RECTANGLE		0xffce
#define SPE_OUTLINE		0xffcf
#define SPE_LINE		0xffd2
#define SPE_MOVE_TO		0xffd6
#define SPE_CLEAR		0xffd7
#define SPE_POKE_BYTE		0xfff3
#define SPE_POKE_WORD		0xfff4
#define SPE_PEEK_BYTE		0xfff6

/* Addresses to peek at */
#define SPE_LAST_X		132
#define SPE_LAST_Y		133

static inline size_t goldelox_spe_put(u8 *bytes, const u16 *words, size_t count)
{
	for (size_t i = 0; i < count; i++)
		GOLDELOX_PUT(bytes + 2 * i, words[i] >> 8, words[i]);
	return 2 * count;
}

/* Writes a list of words, and evaluates to their length in bytes. */
#define SPE_PUT(bytes, ...) \
	goldelox_spe_put(bytes, (const u16 []){ __VA_ARGS__ }, \
			 sizeof((const u16 []){ __VA_ARGS__ }) / sizeof(u16))

#endif

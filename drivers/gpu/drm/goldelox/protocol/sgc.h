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

#define SGC_CARD		'@'
#define SGC_CARD_START		'i'
#define SGC_CARD_READ		'R'
#define SGC_CARD_WRITE		'W'

#define SGC_VERSION_BYTES	5
#define GOLDELOX_SECTOR_BYTES	512

enum { SGC_CONTROL_DISPLAY = 1, SGC_CONTROL_CONTRAST, SGC_CONTROL_POWER };
enum { SGC_SCROLL_ENABLE, SGC_SCROLL_DIRECTION, SGC_SCROLL_SPEED };

#endif

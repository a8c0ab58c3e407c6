/* SPDX-License-Identifier: GPL-2.0 */
/* The bytes of the panel's SGC protocol. Like the encoder, this does no I/O. */
#ifndef _GOLDELOX_SGC_H
#define _GOLDELOX_SGC_H

#include "encoder/op.h"

#define GOLDELOX_SGC_ACK		0x06
#define GOLDELOX_SGC_NAK		0x15
/* It locks a panel to our rate, and is also the safest operand to finish a command with. */
#define GOLDELOX_SGC_AUTO_BAUD		'U'

#define GOLDELOX_SGC_LONGEST		(6 + 2 * GOLDELOX_WIDTH * GOLDELOX_HEIGHT)
#define GOLDELOX_SGC_PIXEL_BYTES	2
#define GOLDELOX_SGC_VERSION_BYTES	5

#define GOLDELOX_MAX_CONTRAST		15

enum goldelox_setting {
	GOLDELOX_POWER,
	GOLDELOX_OUTLINES,
	GOLDELOX_CONTRAST,
	GOLDELOX_DISPLAY,
	GOLDELOX_SETTINGS
};

struct goldelox_version {
	u8 hardware;
	u8 firmware;
	unsigned int width_px;
	unsigned int height_px;
};

extern const struct goldelox_timing goldelox_sgc_timing;

/* Each of these writes one command, and returns its length. */
size_t goldelox_sgc_draw(u8 *bytes, const struct goldelox_op *op,
			 const struct goldelox_frame *frame);
size_t goldelox_sgc_set(u8 *bytes, enum goldelox_setting setting, u8 value);
size_t goldelox_sgc_read_pixel(u8 *bytes, u8 x, u8 y);
size_t goldelox_sgc_read_version(u8 *bytes);

bool goldelox_sgc_parse_version(const u8 *reply, struct goldelox_version *version);

#endif

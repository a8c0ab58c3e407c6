/* SPDX-License-Identifier: GPL-2.0 */
/* Checks the commands that users write. This does no I/O. */
#ifndef _GOLDELOX_PARSE_H
#define _GOLDELOX_PARSE_H

#include <linux/bitops.h>

#include "../protocol/codec.h"

/* The command may change the screen, or how later commands draw. */
#define GOLDELOX_NATIVE_DRAWS		BIT(0)
/* The command runs commands from the card, and so may change any setting. */
#define GOLDELOX_NATIVE_FROM_CARD	BIT(1)
#define GOLDELOX_NATIVE_WRITES_CARD	BIT(2)
#define GOLDELOX_NATIVE_RUNS		BIT(3)
#define GOLDELOX_NATIVE_STOPS		BIT(4)
#define GOLDELOX_NATIVE_STARTS_CARD	BIT(5)
/* Not every firmware has the command. */
#define GOLDELOX_NATIVE_OPTIONAL	BIT(6)
#define GOLDELOX_NATIVE_SPE		BIT(7)
/* Besides its setting, the command switches the display on. */
#define GOLDELOX_NATIVE_LIGHTS		BIT(8)
#define GOLDELOX_NATIVE_READS_CARD	BIT(9)
#define GOLDELOX_NATIVE_SHOWS_CARD	BIT(10)
#define GOLDELOX_NATIVE_READS_PIXEL	BIT(11)
#define GOLDELOX_NATIVE_WRITES_REGISTER	BIT(12)
/* The command reads or writes SGC's card at the byte address, and advances that. */
#define GOLDELOX_NATIVE_USES_ADDRESS	BIT(13)
#define GOLDELOX_NATIVE_SETS_ADDRESS	BIT(14)

/**
 * struct goldelox_native - one whole command
 * @len: its length
 * @data_len: the length of the reply, or 0 if the reply is an ACK alone
 * @flags: GOLDELOX_NATIVE_*
 * @setting: which of the driver's settings it changes, or %GOLDELOX_SETTINGS
 * @value: the new value of @setting
 * @sector: the first sector that it reads or writes
 * @sectors: how many those are, or 0 if it names none
 */
struct goldelox_native {
	size_t len;
	size_t data_len;
	unsigned int flags;
	enum goldelox_setting setting;
	u8 value;
	u32 sector;
	u32 sectors;
};

static inline size_t goldelox_reply_len(const struct goldelox_native *native)
{
	return native->data_len ? native->data_len : 1;
}

bool goldelox_native_parse(const u8 *bytes, size_t len, struct goldelox_native *native);

/* spe_parse.c */
bool goldelox_spe_native_parse(const u8 *bytes, size_t len, struct goldelox_native *native);
bool goldelox_spe_may_misread(const u8 *command, unsigned int width_px, unsigned int height_px);

#endif

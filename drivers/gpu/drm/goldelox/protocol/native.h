/* SPDX-License-Identifier: GPL-2.0 */
/* Checks the SGC commands that users write. This does no I/O. */
#ifndef _GOLDELOX_NATIVE_H
#define _GOLDELOX_NATIVE_H

#include <linux/bitops.h>

#include "codec.h"

/* It may change the glass, or how later commands draw. */
#define GOLDELOX_NATIVE_DRAWS		BIT(0)
/* It does whatever the card holds, and so may change any setting. */
#define GOLDELOX_NATIVE_FROM_CARD	BIT(1)
#define GOLDELOX_NATIVE_WRITES_CARD	BIT(2)
#define GOLDELOX_NATIVE_RUNS		BIT(3)
#define GOLDELOX_NATIVE_STOPS		BIT(4)

/**
 * struct goldelox_native - one whole command
 * @len: its length
 * @data_len: the length of the data that it is answered with, or 0 for an ACK
 * @flags: GOLDELOX_NATIVE_*
 * @setting: which of the driver's settings it changes, or %GOLDELOX_SETTINGS
 * @value: what to
 */
struct goldelox_native {
	size_t len;
	size_t data_len;
	unsigned int flags;
	enum goldelox_setting setting;
	u8 value;
};

bool goldelox_native_parse(const u8 *bytes, size_t len, struct goldelox_native *native);

#endif

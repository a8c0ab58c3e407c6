/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_BITREV_H
#define SHIM_BITREV_H

#include <linux/types.h>

static inline u8 bitrev8(u8 byte)
{
	u8 reversed = 0;

	for (int bit = 0; bit < 8; bit++)
		reversed = reversed << 1 | (byte >> bit & 1);
	return reversed;
}

#endif

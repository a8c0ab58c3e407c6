/* SPDX-License-Identifier: GPL-2.0 */
/* The factors are those of a 64-bit kernel, so that the same values collide. */
#ifndef SHIM_HASH_H
#define SHIM_HASH_H

#include <linux/types.h>

static inline u32 hash_32(u32 value, unsigned int bits)
{
	return value * 0x61c88647 >> (32 - bits);
}

static inline u32 hash_64(u64 value, unsigned int bits)
{
	return value * 0x61c8864680b583eb >> (64 - bits);
}

#endif

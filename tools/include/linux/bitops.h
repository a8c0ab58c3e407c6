/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_BITOPS_H
#define SHIM_BITOPS_H

#include <linux/types.h>

#define BIT(n)		(1UL << (n))
#define BIT_ULL(n)	(1ULL << (n))
#define BITS_PER_LONG	(8 * __SIZEOF_LONG__)
#define BIT_WORD(n)	((n) / BITS_PER_LONG)
#define BIT_MASK(n)	BIT((n) % BITS_PER_LONG)
#define __ffs		__ffs64
#define __set_bit(bit, map)	__assign_bit(bit, map, true)
#define __clear_bit(bit, map)	__assign_bit(bit, map, false)

static inline bool test_bit(unsigned int bit, const unsigned long *map)
{
	return map[BIT_WORD(bit)] & BIT_MASK(bit);
}

/* Returns the old value. */
static inline bool __assign_bit(unsigned int bit, unsigned long *map, bool value)
{
	bool old = test_bit(bit, map);

	map[BIT_WORD(bit)] ^= (old != value) * BIT_MASK(bit);
	return old;
}

static inline unsigned int hweight64(u64 word)
{
	word -= word >> 1 & 0x5555555555555555;
	word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
	return ((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

static inline unsigned int __ffs64(u64 word)
{
	return __builtin_ctzll(word);
}

static inline int fls64(u64 word)
{
	return word ? 64 - __builtin_clzll(word) : 0;
}

#endif

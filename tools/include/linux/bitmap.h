/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel calls these out of line for more than a word, so the benchmark does too. */
#ifndef SHIM_BITMAP_H
#define SHIM_BITMAP_H

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <string.h>

#define OUT_OF_LINE		static noinline __attribute__((__unused__))
#define BITS_TO_LONGS(bits)	(BIT_WORD((bits) - 1 + BITS_PER_LONG))
#define DECLARE_BITMAP(name, bits)	unsigned long name[BITS_TO_LONGS(bits)]
#define bitmap_zero(map, bits)		memset(map, 0, BITS_TO_LONGS(bits) * sizeof(long))
#define bitmap_copy(to, from, bits)	memcpy(to, from, BITS_TO_LONGS(bits) * sizeof(long))
#define bitmap_set(map, first, count)	bitmap_assign(map, first, count, true)
#define bitmap_clear(map, first, count)	bitmap_assign(map, first, count, false)
#define for_each_set_bit(bit, map, bits) \
	for ((bit) = 0; ((bit) = find_next_bit(map, bits, bit)) < (bits); (bit)++)

/* The bits of a word of a map that lie below @end */
static inline unsigned long bits_below(unsigned int word, unsigned int end)
{
	if (word == BIT_WORD(end))
		return BIT_MASK(end) - 1;
	return word < BIT_WORD(end) ? ~0UL : 0;
}

OUT_OF_LINE unsigned int find_next_bit(const unsigned long *map, unsigned int bits,
				       unsigned int from)
{
	unsigned long skipped = BIT_MASK(from) - 1;

	for (unsigned int i = BIT_WORD(from); i * BITS_PER_LONG < bits; i++, skipped = 0)
		if (map[i] & ~skipped)
			return min(i * BITS_PER_LONG + __ffs(map[i] & ~skipped), bits);
	return bits;
}

OUT_OF_LINE unsigned int find_last_bit(const unsigned long *map, unsigned int bits)
{
	for (unsigned int i = BITS_TO_LONGS(bits); i--;)
		if (map[i] & bits_below(i, bits))
			return i * BITS_PER_LONG + fls64(map[i] & bits_below(i, bits)) - 1;
	return bits;
}

OUT_OF_LINE void bitmap_assign(unsigned long *map, unsigned int first, unsigned int count,
			       bool value)
{
	for (unsigned int i = BIT_WORD(first); i < BITS_TO_LONGS(first + count); i++) {
		unsigned long span = bits_below(i, first + count) & ~bits_below(i, first);

		map[i] = value ? map[i] | span : map[i] & ~span;
	}
}

OUT_OF_LINE void bitmap_and(unsigned long *both, const unsigned long *a, const unsigned long *b,
			    unsigned int bits)
{
	for (unsigned int i = 0; i < BITS_TO_LONGS(bits); i++)
		both[i] = a[i] & b[i];
}

OUT_OF_LINE void bitmap_or(unsigned long *either, const unsigned long *a, const unsigned long *b,
			   unsigned int bits)
{
	for (unsigned int i = 0; i < BITS_TO_LONGS(bits); i++)
		either[i] = a[i] | b[i];
}

OUT_OF_LINE unsigned int bitmap_weight_and(const unsigned long *a, const unsigned long *b,
					   unsigned int bits)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < BITS_TO_LONGS(bits); i++)
		count += hweight64(a[i] & b[i] & bits_below(i, bits));
	return count;
}

static inline unsigned int bitmap_weight(const unsigned long *map, unsigned int bits)
{
	return bitmap_weight_and(map, map, bits);
}

static inline bool bitmap_empty(const unsigned long *map, unsigned int bits)
{
	return find_next_bit(map, bits, 0) == bits;
}

#endif

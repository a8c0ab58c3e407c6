/* SPDX-License-Identifier: GPL-2.0 */
/* Sets of pixels, and boxes around them. */
#ifndef _GOLDELOX_MASK_H
#define _GOLDELOX_MASK_H

#include <linux/bitmap.h>
#include <linux/kernel.h>

#include "op.h"

/* The empty box: goldelox_box_join() with it returns the other box. */
#define GOLDELOX_NO_BOX		((struct goldelox_box){ U8_MAX, U8_MAX, 0, 0 })

/* A bitmap for each row */
struct goldelox_mask {
	unsigned long row[GOLDELOX_HEIGHT][BITS_TO_LONGS(GOLDELOX_WIDTH)];
};

static inline bool goldelox_box_empty(struct goldelox_box box)
{
	return box.x1 >= box.x2 || box.y1 >= box.y2;
}

static inline struct goldelox_box goldelox_box_join(struct goldelox_box a, struct goldelox_box b)
{
	a.x1 = min(a.x1, b.x1);
	a.y1 = min(a.y1, b.y1);
	a.x2 = max(a.x2, b.x2);
	a.y2 = max(a.y2, b.y2);
	return a;
}

/* The area that two boxes share. */
static inline unsigned int goldelox_box_shared(struct goldelox_box a, struct goldelox_box b)
{
	a.x1 = max(a.x1, b.x1);
	a.y1 = max(a.y1, b.y1);
	a.x2 = min(a.x2, b.x2);
	a.y2 = min(a.y2, b.y2);
	return goldelox_box_empty(a) ? 0 : goldelox_area(a);
}

/* The bounding box of the pixels from @x1 up to @x2 in @row, which is row @y of the screen. */
static inline struct goldelox_box goldelox_row_box(const unsigned long *row, unsigned int x1,
						   unsigned int x2, unsigned int y)
{
	x1 = find_next_bit(row, x2, x1);
	if (x1 == x2)
		return GOLDELOX_NO_BOX;
	return (struct goldelox_box){ x1, y, find_last_bit(row, x2) + 1, y + 1 };
}

/* The bounding box of the pixels of @mask that lie in @box. */
static inline struct goldelox_box goldelox_mask_box(const struct goldelox_mask *mask,
						    struct goldelox_box box)
{
	struct goldelox_box around = GOLDELOX_NO_BOX;

	for (unsigned int y = box.y1; y < box.y2; y++)
		around = goldelox_box_join(around,
					   goldelox_row_box(mask->row[y], box.x1, box.x2, y));
	return around;
}

static inline unsigned int goldelox_mask_count(const struct goldelox_mask *mask,
					       struct goldelox_box box)
{
	DECLARE_BITMAP(span, GOLDELOX_WIDTH) = { };
	unsigned int count = 0;

	if (goldelox_box_empty(box))
		return 0;

	bitmap_set(span, box.x1, goldelox_width(box));
	for (unsigned int y = box.y1; y < box.y2; y++)
		count += bitmap_weight_and(mask->row[y], span, box.x2);
	return count;
}

#endif

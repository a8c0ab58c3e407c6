// SPDX-License-Identifier: GPL-2.0
/* 8-bit images, which take half the time where the panel widens them to the colours wanted. */
#include "internal.h"

void goldelox_palette_clear(struct goldelox_abilities *abilities)
{
	/* Black narrows to 0 alone, so that entry needs another way to be wrong. */
	memset(abilities->palette, 0, sizeof(abilities->palette));
	abilities->palette[0] = U16_MAX;
	abilities->colours = 0;
}

static bool goldelox_palette_knows(const struct goldelox_abilities *abilities, u8 colour)
{
	return goldelox_narrow(abilities->palette[colour]) == colour;
}

/* The nearest of 64 colours with two bits a channel, which a slow line checks first. */
u8 goldelox_palette_reduce(u8 colour)
{
	return (colour & 0xdb) | (colour >> 2 & 0x24);
}

bool goldelox_palette_covers(const struct goldelox_abilities *abilities,
			     const struct goldelox_frame *goal, struct goldelox_box box)
{
	for (unsigned int y = box.y1; y < box.y2; y++)
		for (unsigned int x = box.x1; x < box.x2; x++)
			if (abilities->palette[goldelox_narrow(goal->px[y][x])] != goal->px[y][x])
				return false;
	return true;
}

/* Moves the pixels in a box to colours that an 8-bit image is known to give. */
void goldelox_palette_coarsen(const struct goldelox_abilities *abilities,
			      struct goldelox_frame *goal, struct goldelox_box box)
{
	for (unsigned int y = box.y1; y < box.y2; y++) {
		for (unsigned int x = box.x1; x < box.x2; x++) {
			u8 colour = goldelox_narrow(goal->px[y][x]);

			if (!goldelox_palette_knows(abilities, colour))
				colour = goldelox_palette_reduce(colour);
			if (goldelox_palette_knows(abilities, colour))
				goal->px[y][x] = abilities->palette[colour];
		}
	}
}

// SPDX-License-Identifier: GPL-2.0
/* Solid rectangles: fill a box with its background colour, then send only the other pixels. */
#include <linux/hash.h>

#include "internal.h"

/* A layer's mask is computed on demand, in chunks of this many pixels. */
#define CHUNK_PX	32

#define SAMPLES_A_SIDE	5
/* A colour is worth trying if it has at least one in this many samples. */
#define MIN_SHARE_DIV	6
#define VOTE_BITS	7

/* Estimates the most common colour in @box, ignoring @under's fill colour, or returns -1. */
int goldelox_fill_colour(const struct goldelox_frame *staged, const struct goldelox_layer *under,
			 struct goldelox_box box)
{
	unsigned int across = min_t(unsigned int, goldelox_width(box), SAMPLES_A_SIDE);
	unsigned int down = min_t(unsigned int, goldelox_height(box), SAMPLES_A_SIDE);
	unsigned int step_x = (goldelox_width(box) << 8) / across;
	unsigned int step_y = (goldelox_height(box) << 8) / down;
	/* Colours may collide in this hash table, which only worsens the estimate. */
	u8 votes[1 << VOTE_BITS] = { };
	unsigned int best = 0;

	for (unsigned int row = 0; row < down; row++) {
		const u16 *px = &staged->px[box.y1 + ((2 * row + 1) * step_y >> 9)][box.x1];

		for (unsigned int column = 0; column < across; column++) {
			u16 colour = px[(2 * column + 1) * step_x >> 9];
			u8 *count = &votes[hash_32(colour, VOTE_BITS)];

			*count += !under->filled || colour != under->colour;
			best = max(best, (unsigned int)*count << 16 | colour);
		}
	}
	if ((best >> 16) * MIN_SHARE_DIV < across * down ||
	    (under->filled && (u16)best == under->colour))
		return -1;
	return (u16)best;
}

void goldelox_layers_reset(struct goldelox_layers *layers)
{
	for (int i = 0; i < GOLDELOX_LAYERS; i++)
		layers->layer[i].filled = false;
	memset(&layers->covered, 0, sizeof(layers->covered));
}

static struct goldelox_layer *goldelox_layer_find(struct goldelox_layers *layers, u16 colour)
{
	struct goldelox_layer *layer;

	for (layer = layers->layer; layer < layers->layer + GOLDELOX_LAYERS; layer++)
		if (layer->filled && layer->colour == colour)
			return layer;

	/* A free layer exists: there are more layers than nested fills. */
	do {
		layers->next = (layers->next + 1) % GOLDELOX_LAYERS;
		layer = &layers->layer[layers->next];
	} while (layer->in_use);

	layer->filled = true;
	layer->colour = colour;
	memset(layer->built, 0, sizeof(layer->built));
	return layer;
}

/* Returns what is left to paint in a box once it has been filled. */
struct goldelox_layer *goldelox_fill_layer(struct goldelox_layers *layers,
					   const struct goldelox_frame *staged,
					   struct goldelox_box box, u16 colour)
{
	struct goldelox_layer *layer = goldelox_layer_find(layers, colour);
	u8 wanted = (2U << (box.x2 - 1) / CHUNK_PX) - (1U << box.x1 / CHUNK_PX);

	for (unsigned int y = box.y1; y < box.y2; y++) {
		for (u8 missing = wanted & ~layer->built[y]; missing; missing &= missing - 1) {
			unsigned int x = __ffs64(missing) * CHUNK_PX;
			unsigned long *word = &layer->mask.row[y][BIT_WORD(x)], rest = 0;

			for (int i = CHUNK_PX; i--;)
				rest = rest << 1 | (staged->px[y][x + i] != colour);
			*word &= ~((unsigned long)U32_MAX << x % BITS_PER_LONG);
			*word |= rest << x % BITS_PER_LONG & ~layers->covered.row[y][BIT_WORD(x)];
		}
		layer->built[y] |= wanted;
	}
	return layer;
}

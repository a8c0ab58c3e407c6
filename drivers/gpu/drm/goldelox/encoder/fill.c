// SPDX-License-Identifier: GPL-2.0
/* Solid rectangles: paint a box's background at once, and leave only the ink to send. */
#include "internal.h"

#define SAMPLES_A_SIDE	5
/* A colour is worth trying if it has at least one in this many samples. */
#define LEAST_SHARE	6

/*
 * Returns the colour that most of a box seems to have, other than the one that
 * it has just been filled with, or -1.
 */
int goldelox_fill_colour(const struct goldelox_frame *goal, const struct goldelox_layer *under,
			 struct goldelox_box box)
{
	unsigned int across = min(goldelox_width(box), (unsigned int)SAMPLES_A_SIDE);
	unsigned int down = min(goldelox_height(box), (unsigned int)SAMPLES_A_SIDE);
	unsigned int step_x = (goldelox_width(box) << 8) / across;
	unsigned int step_y = (goldelox_height(box) << 8) / down;
	u16 colours[SAMPLES_A_SIDE * SAMPLES_A_SIDE];
	u8 votes[SAMPLES_A_SIDE * SAMPLES_A_SIDE];
	unsigned int count = 0, best = 0, i;

	for (unsigned int row = 0; row < down; row++) {
		const u16 *px = &goal->px[box.y1 + ((2 * row + 1) * step_y >> 9)][box.x1];

		for (unsigned int column = 0; column < across; column++) {
			u16 colour = px[(2 * column + 1) * step_x >> 9];

			if (under->filled && colour == under->colour)
				continue;
			for (i = 0; i < count && colours[i] != colour; i++)
				;
			if (i == count) {
				colours[count] = colour;
				votes[count++] = 0;
			}
			if (++votes[i] > votes[best])
				best = i;
		}
	}
	return count && votes[best] * LEAST_SHARE >= across * down ? colours[best] : -1;
}

/* No later box reaches outside @window. */
void goldelox_layers_reset(struct goldelox_layers *layers, struct goldelox_box window)
{
	for (int i = 0; i < GOLDELOX_LAYERS; i++)
		layers->layer[i].filled = false;
	memset(&layers->covered, 0, sizeof(layers->covered));
	layers->window = window;
}

static struct goldelox_layer *goldelox_layer_find(struct goldelox_layers *layers, u16 colour)
{
	struct goldelox_layer *layer;

	for (layer = layers->layer; layer < layers->layer + GOLDELOX_LAYERS; layer++)
		if (layer->filled && layer->colour == colour)
			return layer;

	/* Fills nest less deeply than there are layers. */
	do {
		layers->next = (layers->next + 1) % GOLDELOX_LAYERS;
		layer = &layers->layer[layers->next];
	} while (layer->in_use);

	layer->filled = true;
	layer->colour = colour;
	memset(layer->row_built, 0, sizeof(layer->row_built));
	return layer;
}

/* Returns what is left to paint in a box once it has been filled. */
struct goldelox_layer *goldelox_fill_layer(struct goldelox_layers *layers,
					   const struct goldelox_frame *goal,
					   struct goldelox_box box, u16 colour)
{
	struct goldelox_layer *layer = goldelox_layer_find(layers, colour);

	for (unsigned int y = box.y1; y < box.y2; y++) {
		struct goldelox_row *row = &layer->mask.row[y];
		const u16 *px = goal->px[y];

		if (layer->row_built[y])
			continue;
		layer->row_built[y] = true;

		for (int i = 0; i < GOLDELOX_ROW_WORDS; i++) {
			int first = max(64 * i, (int)layers->window.x1);
			u64 word = 0;

			for (int x = min(64 * i + 64, (int)layers->window.x2); x-- > first;)
				word = word << 1 | (px[x] != colour);
			row->word[i] = word << (first % 64);
		}
		goldelox_row_remove(row, &layers->covered.row[y]);
	}
	return layer;
}

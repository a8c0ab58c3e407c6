// SPDX-License-Identifier: GPL-2.0
/*
 * Notices content that has come back, and was costly to draw again.
 *
 * Each tile that changes leaves a hash. Once the screen is exact, touching tiles that changed
 * form a group, and a group whose tiles were seen before may be worth storing.
 */
#include <linux/hash.h>

#include "internal.h"

/* A tile of one colour is common in any content, and proves nothing. */
enum { TILE_UNCHANGED, TILE_NEW, TILE_PLAIN, TILE_SEEN };

static struct goldelox_box goldelox_tile_box(unsigned int tile)
{
	unsigned int x = tile % GOLDELOX_TILE_COLUMNS * GOLDELOX_TILE_PX;
	unsigned int y = tile / GOLDELOX_TILE_COLUMNS * GOLDELOX_TILE_PX;

	return (struct goldelox_box){ x, y, x + GOLDELOX_TILE_PX, y + GOLDELOX_TILE_PX };
}

#define goldelox_for_each_tile(tile, box)							\
	for (unsigned int row = (box).y1 / GOLDELOX_TILE_PX; row * GOLDELOX_TILE_PX < (box).y2;	\
	     row++)										\
		for (tile = row * GOLDELOX_TILE_COLUMNS + (box).x1 / GOLDELOX_TILE_PX;		\
		     (tile - row * GOLDELOX_TILE_COLUMNS) * GOLDELOX_TILE_PX < (box).x2; tile++)

void goldelox_revisits_change(struct goldelox_cache *cache, const unsigned long *row,
			      unsigned int y)
{
	unsigned long *changed = cache->revisits.changed.row[y];

	bitmap_or(changed, changed, row, GOLDELOX_WIDTH);
}

/* Shares an operation's cost among the tiles that it touches. */
void goldelox_revisits_charge(struct goldelox_cache *cache, struct goldelox_box box, u32 cost)
{
	u32 *spent = cache->revisits.cost;
	unsigned int tile, tiles = 0;

	goldelox_for_each_tile(tile, box)
		tiles++;
	goldelox_for_each_tile(tile, box)
		spent[tile] = min_t(u32, spent[tile] + cost / tiles,
				    GOLDELOX_MAX_TICKS / GOLDELOX_TILES);
}

static u8 goldelox_classify(struct goldelox_revisits *revisits, const struct goldelox_frame *frame,
			    unsigned int tile)
{
	struct goldelox_box box = goldelox_tile_box(tile);
	u16 *seen, tag, differing = 0;
	u32 hash = tile;

	if (!goldelox_mask_count(&revisits->changed, box))
		return TILE_UNCHANGED;

	for (unsigned int y = box.y1; y < box.y2; y++) {
		for (unsigned int x = box.x1; x < box.x2; x++) {
			hash = hash_64((u64)frame->px[y][x] << 32 | hash, 32);
			differing |= frame->px[y][x] ^ frame->px[box.y1][box.x1];
		}
	}
	if (!differing)
		return TILE_PLAIN;

	/* Two places for each hash, so that two tiles of a loop do not keep evicting each other. */
	seen = &revisits->seen[hash >> (32 - GOLDELOX_SEEN_BITS) & ~1];
	tag = hash;
	if (seen[0] == tag || seen[1] == tag)
		return TILE_SEEN;
	seen[1] = seen[0];
	seen[0] = tag;
	return TILE_NEW;
}

/* Takes the group around @tile off the map, and wants its seen part if that saves enough. */
static void goldelox_weigh_group(struct goldelox_encoder *encoder, unsigned int tile)
{
	struct goldelox_cache *cache = encoder->cache;
	struct goldelox_revisits *revisits = &cache->revisits;
	struct goldelox_box box = GOLDELOX_NO_BOX;
	u32 seen_cost = 0, all_cost = 0, recall;
	unsigned int head = 0, tail = 0;

	for (struct goldelox_box near = goldelox_tile_box(tile);;) {
		goldelox_for_each_tile(tile, near) {
			if (revisits->state[tile] == TILE_SEEN) {
				seen_cost += revisits->cost[tile];
				box = goldelox_box_join(box, goldelox_tile_box(tile));
			}
			if (revisits->state[tile] != TILE_UNCHANGED)
				revisits->queue[tail++] = tile;
			revisits->state[tile] = TILE_UNCHANGED;
		}
		if (head == tail)
			break;
		near = goldelox_tile_box(revisits->queue[head++]);
		near.x1 -= !!near.x1;
		near.y1 -= !!near.y1;
		near.x2 += near.x2 < GOLDELOX_WIDTH;
		near.y2 += near.y2 < GOLDELOX_HEIGHT;
	}
	if (goldelox_box_empty(box) || cache->wants == GOLDELOX_WANTED)
		return;

	/* In video or scrolling text, a few tiles repeat by chance. */
	box = goldelox_mask_box(&revisits->changed, box);
	goldelox_for_each_tile(tile, box)
		all_cost += revisits->cost[tile];
	recall = goldelox_cost(&encoder->costs, GOLDELOX_OP_RECALL, goldelox_area(box)) +
		 encoder->costs.read;
	if (seen_cost > all_cost / 2 && seen_cost > recall + recall / 2 + 2 * encoder->costs.min_op)
		cache->wanted[cache->wants++] = box;
}

/* Call when the screen is exact. */
void goldelox_revisits_settle(struct goldelox_encoder *encoder)
{
	struct goldelox_cache *cache = encoder->cache;
	struct goldelox_revisits *revisits = &cache->revisits;

	if (goldelox_mask_count(&revisits->changed, encoder->screen)) {
		cache->frames++;
		cache->wants = 0;
		cache->card_checked = false;
		for (unsigned int tile = 0; tile < GOLDELOX_TILES; tile++)
			revisits->state[tile] = goldelox_classify(revisits, &encoder->target, tile);
		for (unsigned int tile = 0; tile < GOLDELOX_TILES; tile++)
			if (revisits->state[tile] == TILE_SEEN)
				goldelox_weigh_group(encoder, tile);
		memset(&revisits->changed, 0, sizeof(revisits->changed));
	}
	memset(revisits->cost, 0, sizeof(revisits->cost));
}

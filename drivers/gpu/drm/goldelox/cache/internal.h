/* SPDX-License-Identifier: GPL-2.0 */
/* The cache's state, which recall.c, revisit.c and store.c share. */
#ifndef _GOLDELOX_CACHE_INTERNAL_H
#define _GOLDELOX_CACHE_INTERNAL_H

#include <linux/seroled_budget.h>

#include "../encoder/internal.h"
#include "cache.h"

#define GOLDELOX_SECTOR_PX	(GOLDELOX_SECTOR_BYTES / 2)
#define GOLDELOX_ENTRIES	192
#define GOLDELOX_PROBES		16
#define GOLDELOX_WANTED		12

#define GOLDELOX_TILE_PX	8
#define GOLDELOX_TILE_COLUMNS	(GOLDELOX_WIDTH / GOLDELOX_TILE_PX)
#define GOLDELOX_TILES		(GOLDELOX_TILE_COLUMNS * GOLDELOX_HEIGHT / GOLDELOX_TILE_PX)
#define GOLDELOX_SEEN_BITS	15

/* No command of the cache takes longer, so that a key still shows within 200 ms. */
#define GOLDELOX_PIECE_MS	160

/**
 * struct goldelox_entry - a box of the screen, in consecutive sectors
 * @box: where it was stored from
 * @slot: its first sector, counted from the start of the cache
 * @sectors: how many it has; 0 if the entry is free
 * @checked: how many of them were read back. It can be shown once all were.
 * @rows: how many rows are on the card
 * @used: &goldelox_cache.frames when it was last of use
 * @probe: pixels at edges, for a quick comparison
 */
struct goldelox_entry {
	struct goldelox_box box;
	u16 slot;
	u16 sectors;
	u16 checked;
	u8 rows;
	u32 used;
	struct goldelox_point probe[GOLDELOX_PROBES];
};

/* What was drawn since the screen was last exact, and what was ever drawn, by tile. */
struct goldelox_revisits {
	struct goldelox_mask changed;
	u32 cost[GOLDELOX_TILES];
	u8 state[GOLDELOX_TILES];
	u16 queue[GOLDELOX_TILES];
	u16 seen[1 << GOLDELOX_SEEN_BITS];
};

struct goldelox_cache {
	u32 first;
	unsigned int reserved;
	unsigned int usable;	/* of the reserved sectors; 0 until the card has been started */
	bool card_checked;	/* since the last store, and the last frame */
	unsigned int next_slot;
	unsigned int failures;
	u32 retry_s;
	u32 frames;
	struct goldelox_cache_stats stats;

	struct goldelox_box wanted[GOLDELOX_WANTED];
	unsigned int wants;
	struct goldelox_revisits revisits;

	/* The pixels that show whether the last recall worked */
	struct goldelox_point sample[2];
	unsigned int samples;

	struct goldelox_entry entry[GOLDELOX_ENTRIES];
	struct seroled_budget budget[GOLDELOX_CACHE_SECTORS];
	u16 px[GOLDELOX_CACHE_SECTORS * GOLDELOX_SECTOR_PX];
	u8 sector[GOLDELOX_SECTOR_BYTES];
};

#define goldelox_for_each_entry(entry, cache) \
	for (entry = (cache)->entry; entry < (cache)->entry + GOLDELOX_ENTRIES; entry++)

static inline u16 *goldelox_entry_row(struct goldelox_cache *cache,
				      const struct goldelox_entry *entry, unsigned int row)
{
	return cache->px + entry->slot * GOLDELOX_SECTOR_PX + row * goldelox_width(entry->box);
}

/* An image starts at the start of a sector. In one this wide, every so many rows do. */
static inline unsigned int goldelox_aligned_rows(unsigned int width)
{
	return GOLDELOX_SECTOR_PX >> __ffs64(width);
}

/* How many pixels one command of this kind may move. */
static inline unsigned int goldelox_piece_px(const struct goldelox_costs *costs, int kind)
{
	u32 room = GOLDELOX_PIECE_MS * costs->ms;

	room -= min(room, costs->fixed[kind]);
	return max_t(u32, room / costs->pixel[kind], GOLDELOX_SECTOR_PX);
}

/* A command for the card that loses its letter takes x for it. These three would write. */
static inline bool goldelox_x_may_write(unsigned int x)
{
	return x == 'C' || x == 'W' || x == 'w';
}

/* The command for rows @from to @to of an entry, whose corner is to be at @x and @y. */
static inline struct goldelox_op goldelox_entry_op(const struct goldelox_cache *cache,
						   const struct goldelox_entry *entry, int kind,
						   int x, int y, unsigned int from, unsigned int to)
{
	unsigned int width = goldelox_width(entry->box);

	return (struct goldelox_op) {
		.kind = kind,
		.box = { x, y + from, x + width, y + to },
		.sector = cache->first + entry->slot + from * width / GOLDELOX_SECTOR_PX,
	};
}

/* store.c */
void goldelox_cache_failed(struct goldelox_encoder *encoder, u32 now_s);

#endif

// SPDX-License-Identifier: GPL-2.0
/* Fills the cache in idle time, one short command at a time, within a budget of writes. */
#include <linux/errno.h>

#include "internal.h"

/* An entry that was of use within this many frames stays, or a long loop would never hit. */
#define KEPT_FRAMES	256
#define MAX_RETRY_SHIFT	6
/* The screen still shows an entry if no more than this share of its pixels differ. */
#define ALIKE_DIV	16

/* Each sector may be written eight times at once, and then once in six hours. */
static const struct seroled_limit goldelox_sector_limit = {
	.writes = 1,
	.period_ms = 6 * 3600 * 1000,
	.burst = 8,
};

size_t goldelox_cache_size(void)
{
	return sizeof(struct goldelox_cache);
}

/* Forgets what is on the card, and has the card started again before the next store. */
void goldelox_cache_drop(struct goldelox_encoder *encoder)
{
	struct goldelox_cache *cache = encoder->cache;

	if (!cache)
		return;
	memset(cache->entry, 0, sizeof(cache->entry));
	cache->usable = 0;
	cache->card_checked = false;
	cache->wants = 0;
}

/**
 * goldelox_cache_use - give the encoder sectors of the card
 * @encoder: the encoder
 * @cache: zeroed memory at first, and the same afterwards, as it holds the budget
 * @first: the first sector
 * @count: how many there are; 0 turns the cache off
 */
void goldelox_cache_use(struct goldelox_encoder *encoder, struct goldelox_cache *cache,
			u32 first, u32 count)
{
	goldelox_cache_drop(encoder);
	encoder->cache = count ? cache : NULL;
	if (!count)
		return;
	cache->first = first;
	cache->reserved = min_t(u32, count, GOLDELOX_CACHE_SECTORS);
	cache->failures = 0;
	cache->retry_s = 0;
}

/* Whether the card may hold anything of the cache. */
bool goldelox_cache_in_use(const struct goldelox_encoder *encoder)
{
	return encoder->cache && encoder->cache->usable;
}

struct goldelox_cache_stats goldelox_cache_stats(const struct goldelox_encoder *encoder)
{
	struct goldelox_cache_stats stats = { };
	const struct goldelox_entry *entry;

	if (!encoder->cache)
		return stats;
	stats = encoder->cache->stats;
	stats.usable = encoder->cache->usable;
	goldelox_for_each_entry(entry, encoder->cache)
		stats.entries += entry->sectors && entry->checked == entry->sectors;
	return stats;
}

void goldelox_cache_failed(struct goldelox_encoder *encoder, u32 now_s)
{
	struct goldelox_cache *cache = encoder->cache;

	goldelox_cache_drop(encoder);
	cache->retry_s = now_s + (1 << min_t(u32, cache->failures++, MAX_RETRY_SHIFT)) - 1;
	cache->stats.failures++;
}

static bool goldelox_entry_is_kept(const struct goldelox_cache *cache,
				   const struct goldelox_entry *entry)
{
	return entry->sectors && cache->frames - entry->used < KEPT_FRAMES;
}

static bool goldelox_entry_overlaps(const struct goldelox_entry *entry, unsigned int slot,
				    unsigned int sectors)
{
	return entry->slot < slot + sectors && slot < entry->slot + entry->sectors;
}

/* Returns @slot if these sectors may be overwritten, or else the next slot to try. */
static unsigned int goldelox_skip_taken(const struct goldelox_cache *cache, unsigned int slot,
					unsigned int sectors, u32 now_s)
{
	const struct goldelox_entry *entry;

	goldelox_for_each_entry(entry, cache)
		if (goldelox_entry_is_kept(cache, entry) &&
		    goldelox_entry_overlaps(entry, slot, sectors))
			return entry->slot + entry->sectors;
	for (unsigned int i = slot + sectors; i > slot; i--)
		if (!seroled_budget_left(&cache->budget[i - 1], &goldelox_sector_limit,
					 now_s * 1000ULL))
			return i;
	return slot;
}

/* Goes round the sectors, so that they wear evenly. Returns NULL if there is no room. */
static struct goldelox_entry *goldelox_allocate(struct goldelox_cache *cache, unsigned int sectors,
						u32 now_s)
{
	struct goldelox_entry *entry, *spare = NULL;
	unsigned int slot = cache->next_slot, next;

	for (bool wrapped = false;; slot = next) {
		if (slot + sectors > cache->usable) {
			if (wrapped || sectors > cache->usable)
				return NULL;
			wrapped = true;
			slot = 0;
		}
		next = goldelox_skip_taken(cache, slot, sectors, now_s);
		if (next == slot)
			break;
	}

	goldelox_for_each_entry(entry, cache) {
		if (goldelox_entry_overlaps(entry, slot, sectors))
			entry->sectors = 0;
		if (!goldelox_entry_is_kept(cache, entry) && (!spare || !entry->sectors))
			spare = entry;
	}
	if (!spare)
		return NULL;

	for (unsigned int i = slot; i < slot + sectors; i++)
		seroled_budget_spend(&cache->budget[i], &goldelox_sector_limit, now_s * 1000ULL);
	cache->next_slot = slot + sectors;
	*spare = (struct goldelox_entry){ .slot = slot, .sectors = sectors, .used = cache->frames };
	return spare;
}

/*
 * Returns the box to store for @wanted, and leaves in @wanted what that does not cover. A box that
 * takes several commands needs a width at which each of them ends with a sector.
 */
static struct goldelox_box goldelox_shape(const struct goldelox_encoder *encoder,
					  struct goldelox_box *wanted)
{
	unsigned int piece_px = goldelox_piece_px(&encoder->costs, GOLDELOX_OP_STORE);
	unsigned int screen_px = encoder->screen.x2, width = 1;
	struct goldelox_box box = *wanted;

	box.x1 -= goldelox_x_may_write(box.x1);
	if (goldelox_area(box) > piece_px) {
		for (unsigned int px = 2; px <= screen_px && width < goldelox_width(box); px++)
			if (px * goldelox_aligned_rows(px) <= piece_px)
				width = px;
		box.x1 = min_t(unsigned int, box.x1, screen_px - width);
		box.x2 = box.x1 + width;
	}
	wanted->x1 = box.x2;
	return box;
}

/* Whether the screen shows these rows of an entry, or nearly. */
static bool goldelox_entry_shows(struct goldelox_encoder *encoder,
				 const struct goldelox_entry *entry, unsigned int from,
				 unsigned int to)
{
	unsigned int width = goldelox_width(entry->box), differing = 0;

	for (unsigned int row = from; row < to; row++) {
		const u16 *shown = &encoder->shadow.frame.px[entry->box.y1 + row][entry->box.x1];
		const u16 *kept = goldelox_entry_row(encoder->cache, entry, row);

		for (unsigned int x = 0; x < width; x++)
			differing += shown[x] != kept[x];
	}
	return differing <= (to - from) * width / ALIKE_DIV;
}

static void goldelox_entry_copy(struct goldelox_encoder *encoder,
				const struct goldelox_entry *entry, unsigned int from,
				unsigned int to)
{
	for (unsigned int row = from; row < to; row++)
		memcpy(goldelox_entry_row(encoder->cache, entry, row),
		       &encoder->shadow.frame.px[entry->box.y1 + row][entry->box.x1],
		       goldelox_width(entry->box) * sizeof(u16));
}

/* Spreads the probes evenly over the pixels that differ from the one before. */
static void goldelox_choose_probes(struct goldelox_cache *cache, struct goldelox_entry *entry)
{
	unsigned int width = goldelox_width(entry->box), edges = 0, passed = 0, probes = 0;
	const u16 *px = goldelox_entry_row(cache, entry, 0);

	for (unsigned int i = 1; i < goldelox_area(entry->box); i++)
		edges += px[i] != px[i - 1];
	for (unsigned int i = 1; i < goldelox_area(entry->box); i++) {
		passed += px[i] != px[i - 1];
		while (probes < GOLDELOX_PROBES &&
		       2 * GOLDELOX_PROBES * passed > (2 * probes + 1) * edges)
			entry->probe[probes++] = (struct goldelox_point){ i % width, i / width };
	}
}

static void goldelox_add_entry(struct goldelox_encoder *encoder, struct goldelox_box box, u32 now_s)
{
	struct goldelox_cache *cache = encoder->cache;
	struct goldelox_entry *entry;

	/* An entry that is half stored goes on from where it was. */
	goldelox_for_each_entry(entry, cache) {
		if (entry->checked < entry->sectors &&
		    2 * goldelox_box_shared(entry->box, box) > goldelox_area(box) &&
		    goldelox_entry_shows(encoder, entry, 0, goldelox_height(entry->box))) {
			entry->used = cache->frames;
			return;
		}
	}

	entry = goldelox_allocate(cache, DIV_ROUND_UP(goldelox_area(box), GOLDELOX_SECTOR_PX),
				  now_s);
	if (!entry)
		return;
	entry->box = box;
	goldelox_entry_copy(encoder, entry, 0, goldelox_height(box));
}

/* The row at which the next command for an entry ends. */
static unsigned int goldelox_piece_end(const struct goldelox_encoder *encoder,
				       const struct goldelox_entry *entry)
{
	unsigned int width = goldelox_width(entry->box), step = goldelox_aligned_rows(width);
	unsigned int rows = goldelox_piece_px(&encoder->costs, GOLDELOX_OP_STORE) / width;
	unsigned int height = goldelox_height(entry->box);

	if (entry->rows + rows < height)
		rows = max(rows - rows % step, step);
	return min(entry->rows + rows, height);
}

/* Storing comes first, as it needs the screen as it is now. Reading back does not. */
static struct goldelox_entry *goldelox_next_entry(struct goldelox_encoder *encoder)
{
	struct goldelox_entry *entry, *unchecked = NULL;

	goldelox_for_each_entry(entry, encoder->cache) {
		if (entry->checked >= entry->sectors)
			continue;
		if (entry->rows == goldelox_height(entry->box))
			unchecked = entry;
		else if (goldelox_entry_shows(encoder, entry, entry->rows,
					      goldelox_height(entry->box)))
			return entry;
	}
	return unchecked;
}

static int goldelox_store_piece(struct goldelox_encoder *encoder, struct goldelox_entry *entry,
				const struct goldelox_card_io *io)
{
	unsigned int end = goldelox_piece_end(encoder, entry);
	struct goldelox_cache *cache = encoder->cache;
	struct goldelox_op op = goldelox_entry_op(cache, entry, GOLDELOX_OP_STORE, entry->box.x1,
						  entry->box.y1, entry->rows, end);

	goldelox_entry_copy(encoder, entry, entry->rows, end);
	entry->rows = end;
	cache->stats.sectors_written += DIV_ROUND_UP(goldelox_area(op.box), GOLDELOX_SECTOR_PX);
	return io->panel.draw(io->panel.context, &op, NULL);
}

/* Data that reads back wrong counts as a refusal. The screen may have been wrong too. */
static int goldelox_verify_sector(struct goldelox_encoder *encoder, struct goldelox_entry *entry,
				  const struct goldelox_card_io *io)
{
	struct goldelox_cache *cache = encoder->cache;
	unsigned int done_px = entry->checked * GOLDELOX_SECTOR_PX;
	unsigned int count = min_t(u32, goldelox_area(entry->box) - done_px, GOLDELOX_SECTOR_PX);
	const u16 *px = goldelox_entry_row(cache, entry, 0) + done_px;
	int ret;

	ret = io->read_sector(io->panel.context, cache->first + entry->slot + entry->checked,
			      cache->sector);
	for (unsigned int i = 0; !ret && i < count; i++) {
		if (px[i] != (cache->sector[2 * i] << 8 | cache->sector[2 * i + 1])) {
			goldelox_encoder_forget(encoder);
			return -EREMOTEIO;
		}
	}

	if (!ret && ++entry->checked == entry->sectors) {
		goldelox_choose_probes(cache, entry);
		cache->failures = 0;
	}
	return ret;
}

/* Call only while the screen is exact. */
bool goldelox_cache_has_to_store(struct goldelox_encoder *encoder, u32 now_s)
{
	struct goldelox_cache *cache = encoder->cache;

	return cache && encoder->abilities.read && encoder->costs.has[GOLDELOX_OP_STORE] &&
	       now_s >= cache->retry_s && (cache->wants || goldelox_next_entry(encoder));
}

static int goldelox_store_step(struct goldelox_encoder *encoder, const struct goldelox_card_io *io,
			       u32 now_s)
{
	struct goldelox_cache *cache = encoder->cache;
	struct goldelox_entry *entry;
	int ret;

	if (!cache->usable) {
		ret = io->start_card(io->panel.context, cache->first, cache->reserved);
		cache->usable = max(ret, 0);
		return ret ? min(ret, 0) : -EREMOTEIO;
	}

	for (; cache->wants; cache->wants--) {
		struct goldelox_box *wanted = &cache->wanted[cache->wants - 1];

		while (!goldelox_box_empty(*wanted))
			goldelox_add_entry(encoder, goldelox_shape(encoder, wanted), now_s);
	}

	entry = goldelox_next_entry(encoder);
	if (!entry)
		return 0;
	if (entry->rows == goldelox_height(entry->box))
		return goldelox_verify_sector(encoder, entry, io);

	/* The check is a step of its own, so that a new frame waits for only one of the two. */
	cache->card_checked = !cache->card_checked;
	if (cache->card_checked)
		return io->check_card(io->panel.context);
	return goldelox_store_piece(encoder, entry, io);
}

/**
 * goldelox_cache_store - send the next command that fills the cache
 * @encoder: the encoder, for which goldelox_cache_has_to_store() holds
 * @io: access to the panel
 * @now_s: the time, for the budget
 *
 * If the card refuses, or reads back wrong, the cache is emptied and tried again later. In the
 * second case the screen may have been wrong, and goldelox_encoder_next() repaints it.
 *
 * Return: 0, or an error of @io other than a refusal.
 */
int goldelox_cache_store(struct goldelox_encoder *encoder, const struct goldelox_card_io *io,
			 u32 now_s)
{
	int ret = goldelox_store_step(encoder, io, now_s);

	if (ret)
		goldelox_cache_failed(encoder, now_s);
	return ret == -EREMOTEIO ? 0 : ret;
}

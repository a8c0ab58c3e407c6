/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The cache on the memory card. Like the encoder, it takes no lock and allocates nothing.
 *
 * revisit.c notices costly content that has come back. store.c copies it from the screen to the
 * card, and reads it back. recall.c finds it in a later frame. The host keeps a copy of each
 * sector, so content is compared pixel by pixel, and a page that differs a little is still found.
 */
#ifndef _GOLDELOX_CACHE_H
#define _GOLDELOX_CACHE_H

#include "../encoder/encoder.h"

struct goldelox_cache;

/* The cache uses no more sectors than this, as the host keeps a copy of each: 30 whole frames. */
#define GOLDELOX_CACHE_SECTORS	2400

struct goldelox_cache_stats {
	unsigned int usable;
	unsigned int entries;
	unsigned int failures;
	u64 sectors_written;
};

/**
 * struct goldelox_card_io - how the cache reaches the card
 * @panel: its functions' context, and how they report a refusal or an error
 * @start_card: returns how many of these sectors may be written
 * @read_sector: reads from the card
 * @check_card: refuses if this is not the card that may be written
 */
struct goldelox_card_io {
	struct goldelox_panel_io panel;
	int (*start_card)(void *context, u32 first, unsigned int count);
	int (*read_sector)(void *context, u32 sector, u8 *data);
	int (*check_card)(void *context);
};

size_t goldelox_cache_size(void);
void goldelox_cache_use(struct goldelox_encoder *encoder, struct goldelox_cache *cache, u32 first,
			u32 count);
bool goldelox_cache_in_use(const struct goldelox_encoder *encoder);
void goldelox_cache_drop(struct goldelox_encoder *encoder);
bool goldelox_cache_has_to_store(struct goldelox_encoder *encoder, u32 now_s);
int goldelox_cache_store(struct goldelox_encoder *encoder, const struct goldelox_card_io *io,
			 u32 now_s);
int goldelox_cache_recall(struct goldelox_encoder *encoder, const struct goldelox_panel_io *io,
			  const struct goldelox_op *op, u32 now_s);
struct goldelox_cache_stats goldelox_cache_stats(const struct goldelox_encoder *encoder);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The sectors that a user has reserved for the cache. sysfs.c reserves them, through mark.c. */
#ifndef _GOLDELOX_RESERVATION_H
#define _GOLDELOX_RESERVATION_H

#include "../card/card.h"
#include "cache.h"

struct goldelox_sectors {
	u32 first;
	u32 count;
};

struct goldelox_reservation {
	/* Guarded by the panel's lock */
	struct goldelox_cache *cache;		/* allocated when sectors are first reserved */
	struct goldelox_sectors sectors;	/* these stay when the cache is turned off */
	bool on;
	struct goldelox_cache_stats stats;

	/* Only the worker uses these. */
	struct goldelox_sectors in_use;		/* as the encoder last got them */
	unsigned int searches;			/* goldelox_conn.searches at that time */
	struct goldelox_sectors unmarked;	/* the card is known not to have their mark */
	unsigned int unmarked_card;		/* goldelox_card.changes when that was found */
	bool warned_unmarked;
	u8 mark[GOLDELOX_SECTOR_BYTES];		/* what the cache's card must have */
};

void goldelox_use_sectors(struct goldelox *panel, struct goldelox_sectors sectors);
int goldelox_reserve(struct goldelox *panel, struct goldelox_sectors sectors, bool formatted_too);
int goldelox_compare_mark(struct goldelox *panel, u32 sector, const u8 *mark);
int goldelox_find_mark(struct goldelox *panel, struct goldelox_sectors sectors);

/* For the other parts, behind GOLDELOX_HAS_CACHE */
int goldelox_reservation_end(struct goldelox *panel, u32 first, u32 count);
int goldelox_reservation_check_card(struct goldelox *panel);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The memory card, for each of the parts. access.c prepares what a user asks for, wrap.c keeps
 * off addresses that wrap, and commands.c knows the bytes. node.c is the card's own part.
 */
#ifndef _GOLDELOX_CARD_H
#define _GOLDELOX_CARD_H

#include "../parts.h"

struct goldelox_card {
	struct mutex lock;	/* keeps the requests of one call to a node together */

	/* The worker reaches the rest through goldelox_card(). */
	unsigned int searches;	/* goldelox_conn.searches when the rest was learnt */
	unsigned int changes;	/* how often the card may have been changed */
	unsigned int seeks;	/* how often the panel's byte address may have moved */
	u32 real_sectors;	/* no address below this wraps */
	u32 wraps_at;
	u32 blank_at;		/* the card is too blank to tell by reading whether this wraps */
	bool words_known;	/* the order of a word's bytes on SPE's card */
	bool words_swapped;
	u8 low[GOLDELOX_SECTOR_BYTES];
	u8 high[GOLDELOX_SECTOR_BYTES];
};

/* access.c */
int goldelox_request_result(struct goldelox *panel, int ret);
int goldelox_prepare_write(struct goldelox *panel, u32 first, u32 count);
int goldelox_prepare_start(struct goldelox *panel);
int goldelox_restart_card(struct goldelox *panel);

/* wrap.c */
int goldelox_check_sector(struct goldelox *panel, u32 sector);
int goldelox_check_read(struct goldelox *panel, u32 sector, const u8 *data);

/* commands.c */
struct goldelox_card *goldelox_card(struct goldelox *panel);
void goldelox_forget_card(struct goldelox_card *card);
int goldelox_start_card(struct goldelox *panel);
int goldelox_read_sector(void *panel, u32 sector, u8 *data);
int goldelox_write_sector(struct goldelox *panel, u32 sector, const u8 *data);

#endif

// SPDX-License-Identifier: GPL-2.0
/*
 * The mark that lets the cache write a card.
 *
 * The panel cannot report which card it has. So reserving sectors writes a mark into the first of
 * them, and the cache writes the others only on a card that has this mark. A user's write into
 * the sectors erases the mark first.
 *
 * The mark is MARK_TEXT, then the first sector and the count, big-endian. On a formatted card it
 * also repeats sector 0 from its 32nd byte on, so formatting a card makes its mark invalid.
 */
#include <linux/string.h>
#include <linux/unaligned.h>

#include "reservation.h"

#define MARK_TEXT	"seroled cache 1\n"
#define MARK_TEXT_BYTES	(sizeof(MARK_TEXT) - 1)
#define MARK_HEAD_BYTES	32
/* A partition table ends with this, and so does the first sector of FAT, exFAT and NTFS. */
#define BOOT_SIGNATURE	0x55aa

static void goldelox_put_mark_head(u8 *mark, struct goldelox_sectors sectors)
{
	memset(mark, 0, MARK_HEAD_BYTES);
	memcpy(mark, MARK_TEXT, MARK_TEXT_BYTES);
	put_unaligned_be32(sectors.first, mark + MARK_TEXT_BYTES);
	put_unaligned_be32(sectors.count, mark + MARK_TEXT_BYTES + sizeof(u32));
}

/* Makes the mark for the card in the slot. Returns whether that is formatted, or an error. */
static int goldelox_make_mark(struct goldelox *panel, struct goldelox_sectors sectors, u8 *mark)
{
	int ret = goldelox_read_sector(panel, 0, mark);
	bool formatted;

	if (ret)
		return ret;
	formatted = get_unaligned_be16(mark + GOLDELOX_SECTOR_BYTES - 2) == BOOT_SIGNATURE;
	if (!formatted || !sectors.first)
		memset(mark, 0, GOLDELOX_SECTOR_BYTES);
	goldelox_put_mark_head(mark, sectors);
	return formatted;
}

/* Returns 0 if @sector holds @mark, -EREMOTEIO if not, or another error. */
int goldelox_compare_mark(struct goldelox *panel, u32 sector, const u8 *mark)
{
	int ret = goldelox_read_sector(panel, sector, panel->card->high);

	if (!ret && memcmp(panel->card->high, mark, GOLDELOX_SECTOR_BYTES))
		return -EREMOTEIO;
	return ret;
}

/* Returns 0 if the card has the mark of these sectors, -EREMOTEIO if not, or another error. */
int goldelox_find_mark(struct goldelox *panel, struct goldelox_sectors sectors)
{
	int ret = goldelox_make_mark(panel, sectors, panel->card->low);

	return ret < 0 ? ret : goldelox_compare_mark(panel, sectors.first, panel->card->low);
}

/* Turns the cache on, for any card that has the mark of these sectors. */
void goldelox_use_sectors(struct goldelox *panel, struct goldelox_sectors sectors)
{
	guard(mutex)(&panel->lock);
	panel->reservation->sectors = sectors;
	panel->reservation->on = true;
	seroled_changed(panel->link);
}

/* Call before writing these sectors for a user. If the cache uses any, this ends the cache. */
int goldelox_reservation_end(struct goldelox *panel, u32 first, u32 count)
{
	struct goldelox_reservation *reservation = panel->reservation;
	struct goldelox_card *card = goldelox_card(panel);
	struct goldelox_sectors reserved;
	u8 head[MARK_HEAD_BYTES];
	u32 used;
	int ret;

	scoped_guard(mutex, &panel->lock)
		reserved = reservation->sectors;
	used = min(reserved.count, GOLDELOX_CACHE_SECTORS + 1U);
	if (max(first, reserved.first) >= min(first + count, reserved.first + used))
		return 0;

	goldelox_cache_drop(panel->screen.encoder);
	if (reservation->unmarked_card == card->changes &&
	    !memcmp(&reservation->unmarked, &reserved, sizeof(reserved)))
		return 0;
	ret = goldelox_read_sector(panel, reserved.first, card->high);
	if (ret)
		return ret == -EREMOTEIO ? 0 : ret;

	goldelox_put_mark_head(head, reserved);
	if (!memcmp(card->high, head, sizeof(head))) {
		memset(card->high, 0, sizeof(card->high));
		ret = goldelox_write_sector(panel, reserved.first, card->high);
		if (ret)
			return ret;
		dev_notice(panel->link->dev, "sectors %u to %u are no longer reserved for card_cache\n",
			   reserved.first, reserved.first + reserved.count - 1);
		scoped_guard(mutex, &panel->lock)
			if (!memcmp(&reservation->sectors, &reserved, sizeof(reserved)))
				reservation->on = false;
	}
	reservation->unmarked = reserved;
	reservation->unmarked_card = card->changes;
	return 0;
}

/* Marks the card in the slot, which has been started, and turns the cache on. */
int goldelox_reserve(struct goldelox *panel, struct goldelox_sectors sectors, bool formatted_too)
{
	struct goldelox_reservation *reservation = panel->reservation;
	struct goldelox_card *card = goldelox_card(panel);
	int ret;

	goldelox_cache_drop(panel->screen.encoder);
	ret = goldelox_make_mark(panel, sectors, reservation->mark);
	if (ret < 0)
		return ret;
	if (ret && !formatted_too)
		return -EEXIST;

	ret = goldelox_read_sector(panel, sectors.first, card->high);
	if (ret)
		return ret == -EREMOTEIO ? -ENOSPC : ret;
	ret = goldelox_check_sector(panel, sectors.first);
	if (ret)
		return ret;

	/* The driver is about to forget the old sectors, and would miss a later write to them. */
	ret = goldelox_reservation_end(panel, 0, GOLDELOX_MAX_SECTORS);
	if (ret)
		return ret;
	reservation->unmarked.count = 0;

	ret = goldelox_write_sector(panel, sectors.first, reservation->mark);
	if (!ret)
		ret = goldelox_compare_mark(panel, sectors.first, reservation->mark);
	if (ret)
		return ret;

	/* Have the encoder start afresh, also with the same sectors as before. */
	reservation->in_use.count = 0;
	goldelox_use_sectors(panel, sectors);
	return 0;
}

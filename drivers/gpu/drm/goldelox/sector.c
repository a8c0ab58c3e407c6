// SPDX-License-Identifier: GPL-2.0
/*
 * The worker's use of the card: starting it, and keeping off addresses that wrap.
 *
 * No document says what happens past a card's end. If the card or the panel ignores an address's
 * high bits, a read or write there would land near the start. So an address's highest bit must
 * be shown to count.
 */
#include <linux/log2.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "goldelox.h"

/* No card is smaller. */
#define MIN_SECTORS	(SZ_1M / GOLDELOX_SECTOR_BYTES)

/* The card may have been changed. */
void goldelox_forget_card(struct goldelox *panel)
{
	panel->card.real_sectors = MIN_SECTORS;
	panel->card.wraps_at = GOLDELOX_MAX_SECTORS;
	panel->card.blank_at = 0;
	panel->card.unmarked.count = 0;
}

int goldelox_start_card(struct goldelox *panel)
{
	goldelox_forget_card(panel);
	panel->card.stopped = false;
	return panel->conn.protocol->start_card(panel);
}

int goldelox_read_sector(void *context, u32 sector, u8 *data)
{
	struct goldelox *panel = context;

	panel->card.address_in_doubt = true;
	return panel->conn.protocol->read_sector(panel, sector, data);
}

static bool goldelox_is_blank(const u8 *data)
{
	return !memchr_inv(data, *data, GOLDELOX_SECTOR_BYTES);
}

/* Returns 1 if @sector is refused or differs from &goldelox_card.low, 0 if not, or an error. */
static int goldelox_sector_differs(struct goldelox *panel, u32 sector)
{
	struct goldelox_card *card = &panel->card;
	int ret = goldelox_read_sector(panel, sector, card->high);

	return ret == -EREMOTEIO ? 1 : ret ?: !!memcmp(card->low, card->high, sizeof(card->low));
}

/*
 * On a blank card only a write can tell. @sector is about to be overwritten anyway, and at worst
 * the blank sector @low is changed for a moment.
 */
static int goldelox_try_write(struct goldelox *panel, u32 sector, u32 low)
{
	const struct goldelox_protocol *protocol = panel->conn.protocol;
	struct goldelox_card *card = &panel->card;
	int wraps, ret;

	memset(card->high, ~card->low[0], sizeof(card->high));
	ret = protocol->write_sector(panel, sector, card->high);
	if (ret)
		return ret;
	wraps = goldelox_sector_differs(panel, low);
	return wraps < 0 ? wraps : protocol->write_sector(panel, sector, card->low) ?: !wraps;
}

/*
 * Returns 1 if the bit @top of @sector counts, 0 if it is ignored, -ENODATA if the card is too
 * blank to tell, or another error.
 */
static int goldelox_bit_counts(struct goldelox *panel, u32 sector, u32 top)
{
	const u32 lows[] = { 0, sector - top };
	u8 *low = panel->card.low;
	bool blank = true;
	int ret;

	/* If one bit is ignored, so are all higher ones. A user's copy is not in both places. */
	for (int i = 0; i < ARRAY_SIZE(lows); i++) {
		ret = goldelox_read_sector(panel, lows[i], low) ?:
		      goldelox_sector_differs(panel, lows[i] + top) ?:
		      goldelox_sector_differs(panel, lows[i] + GOLDELOX_MAX_SECTORS - top);
		if (ret)
			return ret;
		blank &= goldelox_is_blank(low);
	}
	return blank ? -ENODATA : 0;
}

static int goldelox_check_wrap(struct goldelox *panel, u32 sector, bool may_write)
{
	struct goldelox_card *card = &panel->card;
	u32 top;
	int ret;

	if (sector < card->real_sectors)
		return 0;
	if (sector >= card->wraps_at)
		return -ENOSPC;

	top = rounddown_pow_of_two(sector);
	ret = goldelox_bit_counts(panel, sector, top);
	if (ret == -ENODATA && !may_write) {
		card->blank_at = top;
		return 0;
	}
	if (ret == -ENODATA)
		ret = goldelox_try_write(panel, sector, sector - top);
	if (ret > 0)
		card->real_sectors = 2 * top;
	else if (!ret)
		card->wraps_at = top;
	return ret ? min(ret, 0) : -ENOSPC;
}

/* Call before writing up to @sector. Returns 0, -ENOSPC if it would wrap, or another error. */
int goldelox_check_sector(struct goldelox *panel, u32 sector)
{
	return goldelox_check_wrap(panel, sector, true);
}

/* The same after reading @data from @sector. Past the end, a blank card may still read blank. */
int goldelox_check_read(struct goldelox *panel, u32 sector, const u8 *data)
{
	const struct goldelox_card *card = &panel->card;

	if (sector >= card->blank_at && sector < min(2 * card->blank_at, card->wraps_at) &&
	    goldelox_is_blank(data))
		return 0;
	return goldelox_check_wrap(panel, sector, false);
}

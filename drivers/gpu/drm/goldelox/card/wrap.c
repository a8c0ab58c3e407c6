// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps off addresses that wrap.
 *
 * No document says what happens past a card's end. If the card or the panel ignores an address's
 * high bits, a read or write there would land near the start. So an address's highest bit must
 * be shown to count.
 */
#include <linux/log2.h>
#include <linux/string.h>

#include "card.h"

enum goldelox_bit { BIT_COUNTS, BIT_IGNORED, BIT_UNKNOWN };

static bool goldelox_is_blank(const u8 *data)
{
	return !memchr_inv(data, *data, GOLDELOX_SECTOR_BYTES);
}

/* Sets @differs if @sector is refused, or differs from &goldelox_card.low. */
static int goldelox_compare_sector(struct goldelox *panel, u32 sector, bool *differs)
{
	struct goldelox_card *card = goldelox_card(panel);
	int ret = goldelox_read_sector(panel, sector, card->high);

	*differs = ret || memcmp(card->low, card->high, sizeof(card->low));
	return ret == -EREMOTEIO ? 0 : ret;
}

/*
 * On a blank card only a write can tell. @sector is about to be overwritten anyway, and at worst
 * the blank sector @low is changed for a moment.
 */
static int goldelox_test_by_writing(struct goldelox *panel, u32 sector, u32 low,
				    enum goldelox_bit *bit)
{
	struct goldelox_card *card = goldelox_card(panel);
	bool wraps;
	int ret;

	memset(card->high, ~card->low[0], sizeof(card->high));
	ret = goldelox_write_sector(panel, sector, card->high);
	if (!ret)
		ret = goldelox_compare_sector(panel, low, &wraps);
	if (ret)
		return ret;
	*bit = wraps ? BIT_IGNORED : BIT_COUNTS;
	return goldelox_write_sector(panel, sector, card->low);
}

/* Finds out whether the bit @top of @sector counts. On a blank card that stays unknown. */
static int goldelox_test_by_reading(struct goldelox *panel, u32 sector, u32 top,
				    enum goldelox_bit *bit)
{
	const u32 lows[] = { 0, sector - top };
	u8 *low = goldelox_card(panel)->low;
	bool blank = true, differs = false;
	int ret = 0;

	/*
	 * A card that ignores one bit ignores all higher ones. So compare a low sector with two
	 * high ones: a copy that a user made of it would match only one.
	 */
	for (int i = 0; !ret && !differs && i < ARRAY_SIZE(lows); i++) {
		ret = goldelox_read_sector(panel, lows[i], low);
		if (!ret)
			ret = goldelox_compare_sector(panel, lows[i] + top, &differs);
		if (!ret && !differs)
			ret = goldelox_compare_sector(panel, lows[i] + GOLDELOX_MAX_SECTORS - top,
						      &differs);
		blank &= goldelox_is_blank(low);
	}

	*bit = blank ? BIT_UNKNOWN : BIT_IGNORED;
	if (differs)
		*bit = BIT_COUNTS;
	return ret;
}

static int goldelox_check_wrap(struct goldelox *panel, u32 sector, bool may_write)
{
	struct goldelox_card *card = goldelox_card(panel);
	enum goldelox_bit bit;
	u32 top;
	int ret;

	if (sector < card->real_sectors)
		return 0;
	if (sector >= card->wraps_at)
		return -ENOSPC;

	top = rounddown_pow_of_two(sector);
	ret = goldelox_test_by_reading(panel, sector, top, &bit);
	if (!ret && bit == BIT_UNKNOWN && may_write)
		ret = goldelox_test_by_writing(panel, sector, sector - top, &bit);
	if (ret)
		return ret;

	if (bit == BIT_COUNTS)
		card->real_sectors = 2 * top;
	else if (bit == BIT_UNKNOWN)
		card->blank_at = top;
	else
		card->wraps_at = top;
	return bit == BIT_IGNORED ? -ENOSPC : 0;
}

/* Call before writing up to @sector. Returns 0, -ENOSPC if it would wrap, or another error. */
int goldelox_check_sector(struct goldelox *panel, u32 sector)
{
	return goldelox_check_wrap(panel, sector, true);
}

/* The same after reading @data from @sector. Past the end, a blank card may still read blank. */
int goldelox_check_read(struct goldelox *panel, u32 sector, const u8 *data)
{
	const struct goldelox_card *card = goldelox_card(panel);

	if (sector >= card->blank_at && sector < min(2 * card->blank_at, card->wraps_at) &&
	    goldelox_is_blank(data))
		return 0;
	return goldelox_check_wrap(panel, sector, false);
}

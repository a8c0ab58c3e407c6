// SPDX-License-Identifier: GPL-2.0
/* Starting the card, and reading and writing a sector, in SGC and SPE. */
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../protocol/spe.h"
#include "card.h"

/* No card is smaller. */
#define MIN_SECTORS		(SZ_1M / GOLDELOX_SECTOR_BYTES)
/* Without a card the data line stays high. A sector that ends so may be from none. */
#define PULLED_BYTES		4

/* The card may have been changed. */
void goldelox_forget_card(struct goldelox_card *card)
{
	card->changes++;
	card->real_sectors = MIN_SECTORS;
	card->wraps_at = GOLDELOX_MAX_SECTORS;
	card->blank_at = 0;
}

/* Returns the card's state, without what was learnt before the panel was last lost. */
struct goldelox_card *goldelox_card(struct goldelox *panel)
{
	struct goldelox_card *card = panel->card;

	if (card->searches != panel->conn.searches) {
		card->searches = panel->conn.searches;
		card->seeks++;
		card->words_known = false;
		card->words_swapped = false;
		goldelox_forget_card(card);
	}
	return card;
}

/* A card's result word is 0 for failure. */
static int goldelox_spe_card_command(struct goldelox *panel, size_t len)
{
	int ret = goldelox_spe_ask(panel, len, GOLDELOX_CARD_MS);

	return ret ? min(ret, 0) : -EREMOTEIO;
}

static int goldelox_spe_start_card(struct goldelox *panel)
{
	return goldelox_spe_card_command(panel, SPE_PUT(panel->command, SPE_CARD_START));
}

static int goldelox_spe_seek(struct goldelox *panel, u32 sector)
{
	size_t len = SPE_PUT(panel->command, SPE_CARD_SET_SECTOR, sector >> 16, sector);

	return goldelox_send(panel, len, GOLDELOX_CARD_MS);
}

static u16 goldelox_spe_card_order(struct goldelox *panel, u16 word)
{
	return goldelox_card(panel)->words_swapped ? swab16(word) : word;
}

/*
 * Words are reported to be big-endian on the card. The first one with two different bytes is
 * checked by reading bytes. Returns 1 if @data was moved swapped, 0 if not, or an error.
 */
static int goldelox_spe_check_order(struct goldelox *panel, u32 sector, const u8 *data)
{
	struct goldelox_card *card = goldelox_card(panel);
	int at = 0, byte;

	while (at < GOLDELOX_SECTOR_BYTES && data[at] == data[at + 1])
		at += sizeof(u16);
	if (card->words_known || at == GOLDELOX_SECTOR_BYTES)
		return 0;

	byte = goldelox_spe_seek(panel, sector);
	for (int i = 0; byte >= 0 && i <= at; i += sizeof(u16))
		byte = goldelox_spe_get(panel, i < at ? SPE_CARD_READ_WORD : SPE_CARD_READ_BYTE);
	if (byte != data[at] && byte != data[at + 1])
		return byte < 0 ? byte : -EREMOTEIO;

	card->words_known = true;
	card->words_swapped = byte != data[at];
	return card->words_swapped;
}

static int goldelox_spe_read_words(struct goldelox *panel, u32 sector, u8 *data)
{
	int ret = goldelox_spe_seek(panel, sector);

	for (int i = 0; ret >= 0 && i < GOLDELOX_SECTOR_BYTES; i += sizeof(u16)) {
		ret = goldelox_spe_get(panel, SPE_CARD_READ_WORD);
		put_unaligned_be16(goldelox_spe_card_order(panel, ret), data + i);
	}
	return min(ret, 0);
}

static int goldelox_spe_read_sector(struct goldelox *panel, u32 sector, u8 *data)
{
	const u8 *end = data + GOLDELOX_SECTOR_BYTES - PULLED_BYTES;
	int ret = goldelox_spe_read_words(panel, sector, data);

	/* A read cannot fail. Only starting the card shows that it is still there. */
	if (!ret && !memchr_inv(end, U8_MAX, PULLED_BYTES))
		ret = goldelox_spe_start_card(panel);
	if (!ret)
		ret = goldelox_spe_check_order(panel, sector, data);
	return ret > 0 ? goldelox_spe_read_words(panel, sector, data) : ret;
}

static int goldelox_spe_write_words(struct goldelox *panel, u32 sector, const u8 *data)
{
	int ret = goldelox_spe_seek(panel, sector);

	for (int i = 0; !ret && i < GOLDELOX_SECTOR_BYTES; i += sizeof(u16)) {
		u16 word = goldelox_spe_card_order(panel, get_unaligned_be16(data + i));

		ret = goldelox_spe_card_command(panel,
						SPE_PUT(panel->command, SPE_CARD_WRITE_WORD, word));
	}
	if (ret)
		return ret;
	return goldelox_spe_card_command(panel, SPE_PUT(panel->command, SPE_CARD_FLUSH));
}

static int goldelox_spe_write_sector(struct goldelox *panel, u32 sector, const u8 *data)
{
	int ret = goldelox_spe_write_words(panel, sector, data);

	if (!ret)
		ret = goldelox_spe_check_order(panel, sector, data);
	return ret > 0 ? goldelox_spe_write_words(panel, sector, data) : ret;
}

static size_t goldelox_sgc_put_card(u8 *bytes, u8 code, u32 sector)
{
	size_t len = GOLDELOX_PUT(bytes, SGC_CARD, code);

	return len + goldelox_sgc_put_sector(bytes + len, sector);
}

int goldelox_start_card(struct goldelox *panel)
{
	goldelox_forget_card(goldelox_card(panel));
	panel->conn.card_stopped = false;
	if (goldelox_speaks_spe(panel))
		return goldelox_spe_start_card(panel);
	return goldelox_send(panel, GOLDELOX_PUT(panel->command, SGC_CARD, SGC_CARD_START),
			     GOLDELOX_CARD_MS);
}

int goldelox_read_sector(void *context, u32 sector, u8 *data)
{
	struct goldelox *panel = context;

	goldelox_card(panel)->seeks++;
	if (goldelox_speaks_spe(panel))
		return goldelox_spe_read_sector(panel, sector, data);
	return goldelox_ask(panel, goldelox_sgc_put_card(panel->command, SGC_CARD_READ, sector),
			    data, GOLDELOX_SECTOR_BYTES, GOLDELOX_CARD_MS);
}

int goldelox_write_sector(struct goldelox *panel, u32 sector, const u8 *data)
{
	size_t len;

	if (goldelox_speaks_spe(panel))
		return goldelox_spe_write_sector(panel, sector, data);

	len = goldelox_sgc_put_card(panel->command, SGC_CARD_WRITE, sector);
	memcpy(panel->command + len, data, GOLDELOX_SECTOR_BYTES);
	return goldelox_send(panel, len + GOLDELOX_SECTOR_BYTES, GOLDELOX_CARD_MS);
}

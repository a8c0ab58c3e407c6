// SPDX-License-Identifier: GPL-2.0
/* Exchanges in SPE: identifying the panel, changing the rate, its card, and users' own commands. */
#include <linux/math.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../goldelox.h"
#include "spe.h"

#define CLOCK_HZ		3000000
/* The ACK of a new rate comes at that rate, about 100 ms later. */
#define NEW_RATE_MS		500
#define STEP_TRIES		3
/* Without a card the data line stays high. A sector that ends so may be from none. */
#define PULLED_BYTES		4

/* Returns the result word, or an error. */
static int goldelox_spe_ask(struct goldelox *panel, size_t len, unsigned int timeout_ms)
{
	u8 reply[GOLDELOX_WORD_REPLY];

	return goldelox_ask(panel, len, reply, sizeof(reply), timeout_ms) ?:
	       reply[0] == GOLDELOX_ACK ? get_unaligned_be16(reply + 1) : -EBADMSG;
}

static int goldelox_spe_get(struct goldelox *panel, u16 code)
{
	return goldelox_spe_ask(panel, SPE_PUT(panel->command, code), GOLDELOX_REPLY_MS);
}

static int goldelox_spe_peek(struct goldelox *panel, u16 address)
{
	return goldelox_spe_ask(panel, SPE_PUT(panel->command, SPE_PEEK_BYTE, address),
				GOLDELOX_REPLY_MS);
}

/* A NAK marks the end of a word. */
static int goldelox_spe_get_in_step(struct goldelox *panel)
{
	for (int tries = 0; tries < STEP_TRIES; tries++) {
		int reply = goldelox_fill(panel, 1, GOLDELOX_ANSWER_MS);

		if (reply >= 0 && goldelox_wait_quiet(panel) && reply == GOLDELOX_NAK)
			return 0;
	}
	return -ETIMEDOUT;
}

static int goldelox_spe_ping(struct goldelox *panel)
{
	int version = goldelox_spe_get(panel, SPE_VERSION);

	return version < 0 ? version : version == panel->conn.spe_version ? 0 : -EBADMSG;
}

/* Returns GOLDELOX_SPE_MODES or more if the command in the buffer sets no mode. */
static unsigned int goldelox_spe_mode(const struct goldelox *panel)
{
	return get_unaligned_be16(panel->command) - GOLDELOX_SPE_FIRST_MODE;
}

/* One port of the vendor's library expects the old mode after the ACK. */
static int goldelox_spe_set(struct goldelox *panel, size_t len)
{
	unsigned int mode = goldelox_spe_mode(panel);
	u8 reply[GOLDELOX_WORD_REPLY];

	if (mode >= GOLDELOX_SPE_MODES)
		return goldelox_send(panel, len, GOLDELOX_REPLY_MS);
	return goldelox_ask_either(panel, len, reply, 1, &panel->conn.learnt.mode_reply[mode]);
}

static int goldelox_spe_identify(struct goldelox *panel, bool answered,
				 struct goldelox_model *model)
{
	int version, firmware, last_x, last_y;

	if (!answered)
		return -ETIMEDOUT;

	version = goldelox_spe_get_in_step(panel) ?: goldelox_spe_get(panel, SPE_VERSION);
	firmware = version < 0 ? version : goldelox_spe_get(panel, SPE_FIRMWARE_VERSION);
	last_x = firmware < 0 ? firmware : goldelox_spe_peek(panel, SPE_LAST_X);
	last_y = last_x < 0 ? last_x : goldelox_spe_peek(panel, SPE_LAST_Y);
	if (last_y < 0)
		return last_y;

	panel->conn.spe_version = version;
	snprintf(model->version, sizeof(model->version), "spe 0x%04x firmware 0x%04x",
		 (u16)version, (u16)firmware);
	model->width_px = last_x + 1;
	model->height_px = last_y + 1;
	return 0;
}

/* Returns @baud if a panel can run at that rate, or else the nearest rate at which it can. */
unsigned int goldelox_spe_baud(unsigned int baud)
{
	unsigned int nearest = CLOCK_HZ / DIV_ROUND_CLOSEST(CLOCK_HZ, baud);

	return seroled_rates_agree(nearest, baud) ? baud : nearest;
}

/* Ignore the ACK: our port may switch too late to receive it. */
static void goldelox_spe_send_rate(struct goldelox *panel, unsigned int baud)
{
	u16 index = DIV_ROUND_CLOSEST(CLOCK_HZ, baud) - 1;
	u8 reply;

	goldelox_ask(panel, SPE_PUT(panel->command, SPE_SET_RATE, index), NULL, 0, 0);
	seroled_set_baud(panel->link, baud);
	goldelox_ask(panel, 0, &reply, sizeof(reply), NEW_RATE_MS);
	goldelox_wait_quiet(panel);
}

static bool goldelox_spe_answers(struct goldelox *panel)
{
	return !goldelox_spe_get_in_step(panel) && !goldelox_spe_ping(panel);
}

static int goldelox_spe_raise_rate(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;
	unsigned int old = link->baud;

	while (panel->conn.rate.spe_baud != old) {
		bool port_can = goldelox_port_can(panel, panel->conn.rate.spe_baud);

		if (port_can) {
			goldelox_spe_send_rate(panel, panel->conn.rate.spe_baud);
			if (goldelox_spe_answers(panel) || goldelox_spe_answers(panel))
				return 0;
		}

		goldelox_rate_lower(panel, port_can ? "panel" : "port", old);
		if (seroled_set_baud(link, old) || !goldelox_spe_answers(panel))
			return -EPROTO;
	}
	return 0;
}

/* The port's next user expects the rate of power-up. */
static void goldelox_spe_restore_rate(struct goldelox *panel)
{
	if (panel->link->baud != GOLDELOX_SPE_START_BAUD)
		goldelox_spe_send_rate(panel, GOLDELOX_SPE_START_BAUD);
}

/* A card's result word is 0 for failure. */
static int goldelox_spe_card_command(struct goldelox *panel, size_t len)
{
	int ret = goldelox_spe_ask(panel, len, GOLDELOX_CARD_MS);

	return ret > 0 ? 0 : ret ?: -EREMOTEIO;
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
	return panel->conn.learnt.words_swapped ? swab16(word) : word;
}

/*
 * Words are reported to be big-endian on the card. The first one with two different bytes is
 * checked by reading bytes. Returns 1 if that showed @data to have been moved swapped.
 */
static int goldelox_spe_check_order(struct goldelox *panel, u32 sector, const u8 *data)
{
	struct goldelox_learnt *learnt = &panel->conn.learnt;
	int at = 0, byte;

	while (at < GOLDELOX_SECTOR_BYTES && data[at] == data[at + 1])
		at += sizeof(u16);
	if (learnt->words_known || at == GOLDELOX_SECTOR_BYTES)
		return 0;

	byte = goldelox_spe_seek(panel, sector);
	for (int i = 0; byte >= 0 && i <= at; i += sizeof(u16))
		byte = goldelox_spe_get(panel, i < at ? SPE_CARD_READ_WORD : SPE_CARD_READ_BYTE);
	if (byte != data[at] && byte != data[at + 1])
		return byte < 0 ? byte : -EREMOTEIO;

	learnt->words_known = true;
	learnt->words_swapped = byte != data[at];
	return learnt->words_swapped;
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
	ret = ret ?: goldelox_spe_check_order(panel, sector, data);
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
	return ret ?: goldelox_spe_card_command(panel, SPE_PUT(panel->command, SPE_CARD_FLUSH));
}

static int goldelox_spe_write_sector(struct goldelox *panel, u32 sector, const u8 *data)
{
	int ret = goldelox_spe_write_words(panel, sector, data) ?:
		  goldelox_spe_check_order(panel, sector, data);

	return ret > 0 ? goldelox_spe_write_words(panel, sector, data) : ret;
}

static int goldelox_spe_native(struct goldelox *panel, const struct goldelox_native *native,
			       u8 *reply)
{
	int ret;

	*reply = GOLDELOX_ACK;
	/* The worker has sent the contrast by now, and has kept a blanked display dark. */
	if (native->setting != GOLDELOX_SETTINGS)
		return 0;
	/* Users get the ACK alone, on any firmware. */
	if (goldelox_spe_mode(panel) < GOLDELOX_SPE_MODES)
		return goldelox_spe_set(panel, native->len);
	if (!native->data_len)
		return goldelox_send(panel, native->len, GOLDELOX_NATIVE_MS);

	/* As on SGC, a missing card ends the write: the commands after this could not report it. */
	if (native->flags & GOLDELOX_NATIVE_STARTS_CARD)
		ret = goldelox_start_card(panel) ?: 1;
	else
		ret = goldelox_spe_ask(panel, native->len, GOLDELOX_CARD_MS);
	put_unaligned_be16(ret, reply + 1);
	return min(ret, 0);
}

const struct goldelox_protocol goldelox_spe = {
	.name = "spe",
	.codec = &goldelox_spe_codec,
	.max_baud = GOLDELOX_SPE_MAX_BAUD,
	.identify = goldelox_spe_identify,
	.ping = goldelox_spe_ping,
	.set = goldelox_spe_set,
	.native = goldelox_spe_native,
	.raise_rate = goldelox_spe_raise_rate,
	.restore_rate = goldelox_spe_restore_rate,
	.start_card = goldelox_spe_start_card,
	.read_sector = goldelox_spe_read_sector,
	.write_sector = goldelox_spe_write_sector,
};

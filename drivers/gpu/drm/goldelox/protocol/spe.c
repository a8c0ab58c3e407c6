// SPDX-License-Identifier: GPL-2.0
/* Conversations in SPE: identifying the panel, changing the rate, and its card. */
#include <linux/math.h>
#include <linux/unaligned.h>

#include "../goldelox.h"
#include "spe.h"

#define CLOCK_HZ		3000000
/* The ACK of a new rate comes at that rate, about 100 ms later. */
#define NEW_RATE_MS		500
#define STEP_TRIES		3

/* Returns the result word, or an error. */
static int goldelox_spe_ask(struct goldelox *panel, size_t len, unsigned int timeout_ms)
{
	u8 reply[1 + sizeof(u16)];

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

		if (reply >= 0 && goldelox_settle(panel) && reply == GOLDELOX_NAK)
			return 0;
	}
	return -ETIMEDOUT;
}

static int goldelox_spe_ping(struct goldelox *panel)
{
	int version = goldelox_spe_get(panel, SPE_VERSION);

	return version < 0 ? version : version == panel->search.spe_version ? 0 : -EBADMSG;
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

	panel->search.spe_version = version;
	snprintf(model->version, sizeof(model->version), "spe 0x%04x firmware 0x%04x",
		 (u16)version, (u16)firmware);
	model->width_px = last_x + 1;
	model->height_px = last_y + 1;
	return 0;
}

/* The rate itself if a panel can follow it, or else the nearest that a panel can. */
unsigned int goldelox_spe_baud(unsigned int baud)
{
	unsigned int nearest = CLOCK_HZ / DIV_ROUND_CLOSEST(CLOCK_HZ, baud);

	return seroled_rates_agree(nearest, baud) ? baud : nearest;
}

/* Our port may switch too late for the ACK, so nothing is made of it. */
static void goldelox_spe_send_rate(struct goldelox *panel, unsigned int baud)
{
	u16 index = DIV_ROUND_CLOSEST(CLOCK_HZ, baud) - 1;
	u8 reply;

	goldelox_ask(panel, SPE_PUT(panel->command, SPE_SET_RATE, index), NULL, 0, 0);
	seroled_set_baud(panel->link, baud);
	goldelox_ask(panel, 0, &reply, sizeof(reply), NEW_RATE_MS);
	goldelox_settle(panel);
}

static bool goldelox_spe_answers(struct goldelox *panel)
{
	return !goldelox_spe_get_in_step(panel) && !goldelox_spe_ping(panel);
}

static int goldelox_spe_raise_rate(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;
	unsigned int *wanted = &panel->search.spe_baud, old = link->baud;

	while (*wanted != old) {
		unsigned int tried = *wanted;
		/* A panel that has gone where our port cannot follow is lost. */
		bool port_can = !seroled_set_baud(link, tried) && !seroled_set_baud(link, old);

		if (port_can) {
			goldelox_spe_send_rate(panel, tried);
			if (goldelox_spe_answers(panel) || goldelox_spe_answers(panel))
				return 0;
		}

		*wanted = tried > GOLDELOX_DEFAULT_BAUD ? GOLDELOX_DEFAULT_BAUD : old;
		dev_warn(link->dev, "the %s does not work at %u baud; falling back to %u\n",
			 port_can ? "panel" : "port", tried, *wanted);
		if (seroled_set_baud(link, old) || !goldelox_spe_answers(panel))
			return -EPROTO;
	}
	return 0;
}

/* Whoever comes next expects the rate of power-up. */
static void goldelox_spe_leave(struct goldelox *panel)
{
	if (panel->link->baud != GOLDELOX_SPE_START_BAUD)
		goldelox_spe_send_rate(panel, GOLDELOX_SPE_START_BAUD);
}

/* A card's result word is 0 for failure. */
static int goldelox_spe_card_order(struct goldelox *panel, size_t len)
{
	int ret = goldelox_spe_ask(panel, len, GOLDELOX_CARD_MS);

	return ret > 0 ? 0 : ret ?: -EREMOTEIO;
}

static int goldelox_spe_start_card(struct goldelox *panel)
{
	return goldelox_spe_card_order(panel, SPE_PUT(panel->command, SPE_CARD_START));
}

/* A read cannot fail, so only starting the card each time shows that it is still there. */
static int goldelox_spe_seek(struct goldelox *panel, u32 sector)
{
	return goldelox_spe_start_card(panel) ?:
	       goldelox_order(panel, SPE_PUT(panel->command, SPE_CARD_SET_SECTOR, sector >> 16,
					     sector), GOLDELOX_CARD_MS);
}

/* Words would be quicker than bytes, but no document gives their order on the card. */
static int goldelox_spe_read_sector(struct goldelox *panel, u32 sector, u8 *data)
{
	int ret = goldelox_spe_seek(panel, sector);

	for (int i = 0; ret >= 0 && i < GOLDELOX_SECTOR_BYTES; i++) {
		ret = goldelox_spe_get(panel, SPE_CARD_READ_BYTE);
		data[i] = ret;
	}
	return min(ret, 0);
}

static int goldelox_spe_write_sector(struct goldelox *panel, u32 sector, const u8 *data)
{
	int ret = goldelox_spe_seek(panel, sector);

	for (int i = 0; !ret && i < GOLDELOX_SECTOR_BYTES; i++)
		ret = goldelox_spe_card_order(panel, SPE_PUT(panel->command, SPE_CARD_WRITE_BYTE,
							     data[i]));
	return ret ?: goldelox_spe_card_order(panel, SPE_PUT(panel->command, SPE_CARD_FLUSH));
}

const struct goldelox_protocol goldelox_spe = {
	.name = "spe",
	.codec = &goldelox_spe_codec,
	.identify = goldelox_spe_identify,
	.ping = goldelox_spe_ping,
	.raise_rate = goldelox_spe_raise_rate,
	.leave = goldelox_spe_leave,
	.start_card = goldelox_spe_start_card,
	.read_sector = goldelox_spe_read_sector,
	.write_sector = goldelox_spe_write_sector,
};

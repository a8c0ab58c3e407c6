// SPDX-License-Identifier: GPL-2.0
/* Exchanges in SPE: identifying the panel, its settings, and changing the rate. */
#include <linux/math.h>
#include <linux/unaligned.h>

#include "../goldelox.h"
#include "spe.h"

#define CLOCK_HZ		3000000
/* The ACK of a new rate comes at that rate, about 100 ms later. */
#define NEW_RATE_MS		500
#define STEP_TRIES		3

/* Returns the result word, or an error. */
int goldelox_spe_ask(struct goldelox *panel, size_t len, unsigned int timeout_ms)
{
	u8 reply[GOLDELOX_WORD_REPLY];
	int ret = goldelox_ask(panel, len, reply, sizeof(reply), timeout_ms);

	if (ret)
		return ret;
	return reply[0] == GOLDELOX_ACK ? get_unaligned_be16(reply + 1) : -EBADMSG;
}

int goldelox_spe_get(struct goldelox *panel, u16 code)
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

	if (version < 0)
		return version;
	return version == panel->conn.spe_version ? 0 : -EBADMSG;
}

static unsigned int goldelox_spe_mode(const u8 *command)
{
	return get_unaligned_be16(command) - GOLDELOX_SPE_FIRST_MODE;
}

bool goldelox_spe_sets_mode(const u8 *command)
{
	return goldelox_spe_mode(command) < GOLDELOX_SPE_MODES;
}

/* One port of the vendor's library expects the old mode after the ACK. */
static int goldelox_spe_set(struct goldelox *panel, size_t len)
{
	unsigned int mode = goldelox_spe_mode(panel->command);
	u8 reply[GOLDELOX_WORD_REPLY];

	if (!goldelox_spe_sets_mode(panel->command))
		return goldelox_send(panel, len, GOLDELOX_REPLY_MS);
	return goldelox_ask_either(panel, len, reply, 1, &panel->conn.learnt.mode_reply[mode]);
}

static int goldelox_spe_identify(struct goldelox *panel, bool answered,
				 struct goldelox_model *model)
{
	int version, firmware, last_x, last_y;

	if (!answered || goldelox_spe_get_in_step(panel))
		return -ETIMEDOUT;

	version = goldelox_spe_get(panel, SPE_VERSION);
	if (version < 0)
		return version;
	firmware = goldelox_spe_get(panel, SPE_FIRMWARE_VERSION);
	if (firmware < 0)
		return firmware;
	last_x = goldelox_spe_peek(panel, SPE_LAST_X);
	if (last_x < 0)
		return last_x;
	last_y = goldelox_spe_peek(panel, SPE_LAST_Y);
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
void goldelox_spe_send_rate(struct goldelox *panel, unsigned int baud)
{
	u16 index = DIV_ROUND_CLOSEST(CLOCK_HZ, baud) - 1;
	u8 reply;

	goldelox_ask(panel, SPE_PUT(panel->command, SPE_SET_RATE, index), NULL, 0, 0);
	seroled_set_baud(panel->link, baud);
	goldelox_ask(panel, 0, &reply, sizeof(reply), NEW_RATE_MS);
	goldelox_wait_quiet(panel);
}

bool goldelox_spe_answers(struct goldelox *panel)
{
	return !goldelox_spe_get_in_step(panel) && !goldelox_spe_ping(panel);
}

const struct goldelox_protocol goldelox_spe = {
	.name = "spe",
	.codec = &goldelox_spe_codec,
	.max_baud = GOLDELOX_SPE_MAX_BAUD,
	.identify = goldelox_spe_identify,
	.ping = goldelox_spe_ping,
	.set = goldelox_spe_set,
};

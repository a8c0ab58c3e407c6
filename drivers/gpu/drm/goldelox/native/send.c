// SPDX-License-Identifier: GPL-2.0
/* Sends a user's command, and gives the same reply on every firmware. */
#include <linux/unaligned.h>

#include "native.h"

/* Owners report 2 s for the slowest native drawing, and a card's speed is not known. */
#define GOLDELOX_NATIVE_MS	10000

int goldelox_sgc_set_address(struct goldelox *panel, u32 address)
{
	size_t len = GOLDELOX_PUT(panel->command, SGC_CARD, SGC_CARD_SET_ADDRESS);

	put_unaligned_be32(address, panel->command + len);
	return goldelox_send(panel, len + sizeof(address), GOLDELOX_CARD_MS);
}

static int goldelox_sgc_native(struct goldelox *panel, const struct goldelox_native *native,
			       u8 *reply)
{
	bool runs = native->flags & GOLDELOX_NATIVE_RUNS;
	size_t len = native->len;
	int ret;

	/* Users get the colour alone, on any firmware. */
	if (panel->command[0] == SGC_READ_PIXEL) {
		ret = goldelox_read_pixel(panel, panel->command[1], panel->command[2]);
		put_unaligned_be16(ret, reply);
		return min(ret, 0);
	}

	ret = native->flags & GOLDELOX_NATIVE_OPTIONAL ? goldelox_sgc_offer(panel, &len) : 0;
	if (ret)
		return ret;
	ret = goldelox_ask(panel, len, reply, goldelox_reply_len(native),
			   runs ? GOLDELOX_ANSWER_MS : GOLDELOX_NATIVE_MS);
	/* A program may be acknowledged now, at its end or never. */
	if (runs && ret == -ETIMEDOUT) {
		*reply = GOLDELOX_ACK;
		return 0;
	}
	return ret || native->data_len ? ret : goldelox_check_ack(panel, *reply);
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
	if (goldelox_spe_sets_mode(panel->command))
		return goldelox_spe.set(panel, native->len);
	if (!native->data_len)
		return goldelox_send(panel, native->len, GOLDELOX_NATIVE_MS);

	/* As on SGC, a missing card ends the write: the commands after this could not report it. */
	if (native->flags & GOLDELOX_NATIVE_STARTS_CARD) {
		put_unaligned_be16(true, reply + 1);
		return goldelox_start_card(panel);
	}

	ret = goldelox_spe_ask(panel, native->len, GOLDELOX_CARD_MS);
	put_unaligned_be16(ret, reply + 1);
	return min(ret, 0);
}

int goldelox_native_send(struct goldelox *panel, const struct goldelox_native *native,
			 const u8 *command, u8 *reply)
{
	memcpy(panel->command, command, native->len);
	if (goldelox_speaks_spe(panel))
		return goldelox_spe_native(panel, native, reply);
	return goldelox_sgc_native(panel, native, reply);
}

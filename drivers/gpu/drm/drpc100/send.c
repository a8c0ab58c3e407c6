// SPDX-License-Identifier: GPL-2.0
/* One command and its reply, and the pages that a fault in it may have written. */
#include <linux/minmax.h>

#include "drpc100.h"

/* The manual allows a burn 10 s from its first byte, and its example one more. */
#define DRPC100_BURN_MS		11000

static int drpc100_exchange(struct drpc100 *panel, const u8 *bytes, size_t len, u8 expected,
			    unsigned int timeout_ms)
{
	u8 reply;
	struct seroled_xfer xfer = {
		.tx = bytes,
		.tx_len = len,
		.rx = &reply,
		.rx_len = 1,
		.timeout_ms = timeout_ms,
	};
	int ret;

	if (seroled_stray(panel->link))
		return -EPROTO;

	ret = seroled_transfer(panel->link, &xfer);
	if (!ret && reply != expected) {
		seroled_set_stray(panel->link, true);
		return -EPROTO;
	}
	return ret;
}

/* Sends a byte of filler, whose answer would be an echo. */
int drpc100_send_byte(struct drpc100 *panel, u8 byte, unsigned int timeout_ms)
{
	return drpc100_exchange(panel, &byte, 1, DRPC100_ECHO, timeout_ms);
}

static int drpc100_ask(struct drpc100 *panel, const struct drpc100_op *op)
{
	u8 *bytes = panel->conn.command;

	return drpc100_exchange(panel, bytes, drpc100_op_pack(op, bytes), drpc100_op_reply(op),
				DRPC100_REPLY_MS);
}

int drpc100_send(struct drpc100 *panel, const struct drpc100_op *op)
{
	u16 at_risk[DRPC100_MAX_AT_RISK];
	struct drpc100_op sent = *op;
	int ret, count;

	for (int i = 0; panel->swap_brackets && i < op->len; i++)
		if (op->text[i] == '[' || op->text[i] == ']')
			sent.text[i] = op->text[i] == '[' ? ']' : '[';
	ret = drpc100_ask(panel, &sent);

	count = ret ? drpc100_pages_at_risk(&sent, at_risk) : 0;
	panel->conn.may_be_burning |= count;
	while (count--)
		drpc100_cache_drop(panel, at_risk[count]);
	return ret;
}

/*
 * If an erase lost its last byte, the next one names the page to erase. An echo
 * would name page EE, which will do only if that is the cache's. Otherwise the
 * page's own number is repeated, unless it is 0: had the bank been lost
 * instead, that would erase the boot logo.
 */
static void drpc100_guard_erase(struct drpc100 *panel, u16 page)
{
	u8 number = page % DRPC100_BANK_PAGES;
	u16 echo_page = page - number + DRPC100_ECHO;

	if (!drpc100_cache_owns(&panel->cache, echo_page) && (number || !page)) {
		panel->conn.erase_unfinished = true;
		panel->conn.erase_filler = number;
	}
	drpc100_cache_drop(panel, echo_page);
}

/* The last byte is held back, so that an answer ahead of it is known to be a false one. */
static int drpc100_stream_image(struct drpc100 *panel, const struct drpc100_op *op)
{
	struct drpc100_conn *conn = &panel->conn;
	struct seroled_xfer xfer = {
		.tx = conn->command,
		.tx_len = drpc100_op_pack(op, conn->command) - 1,
		.drain = true,
		/* A panel that answers is taking the image for commands. */
		.stop_on_stray = true,
	};
	ktime_t due = ktime_add_ms(ktime_get(), DRPC100_BURN_MS);
	int ret;

	ret = seroled_transfer(panel->link, &xfer);
	if (ret)
		return ret;

	return drpc100_exchange(panel, conn->command + xfer.tx_len, 1, drpc100_op_reply(op),
				max_t(s64, ktime_ms_delta(due, ktime_get()), DRPC100_REPLY_MS));
}

/* Erases a page and burns it. */
int drpc100_burn(struct drpc100 *panel, u16 page, const u8 *image)
{
	struct drpc100_op op = { .type = DRPC100_OP_ERASE, .page = page, .image = image };
	int ret;

	ret = drpc100_ask(panel, &op);
	if (ret == -ETIMEDOUT)
		drpc100_guard_erase(panel, page);
	if (ret)
		return ret;
	if (seroled_stray(panel->link))
		return -EPROTO;

	op.type = DRPC100_OP_BURN;
	ret = drpc100_stream_image(panel, &op);
	/* Had the page's number been lost, the image's first byte would have taken its place. */
	if (ret)
		drpc100_cache_drop(panel, page - page % DRPC100_BANK_PAGES + image[0]);
	return ret;
}

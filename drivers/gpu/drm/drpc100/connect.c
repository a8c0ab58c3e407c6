// SPDX-License-Identifier: GPL-2.0
/*
 * Commands to the panel, the key reports between them, and finding the panel.
 *
 * A half-sent command may never time out, so it has to be finished with filler.
 * The echo command, EE, is that filler: it is out of range as a bank, a row or a
 * length, in an image it spoils only the page being burnt, and then it is answered.
 * Where that page may be the owner's, most of the filler is FF: see drpc100_filler().
 *
 *   ENDING_ERASE --> PINGING --> FILLING <--> POLLING
 *                       |                        |
 *                       +------> CONNECTED <-----+
 *
 * PINGING sends one echo. FILLING sends quick ones, as many as the longest command
 * has bytes. POLLING sends slow ones. An answer and the right ID lead to CONNECTED.
 * An error, a stray byte or an answer while FILLING leads to PINGING, and an
 * unanswered erase to ENDING_ERASE.
 */
#include <linux/minmax.h>

#include "drpc100.h"

/* The slowest command, an erase, takes 25 ms. The vendor's own example waits this long. */
#define DRPC100_REPLY_MS	1000
/* The manual allows a burn 10 s from its first byte, and its example one more. */
#define DRPC100_BURN_MS		11000
/* Enough to tell whether one filler was answered before the next goes out. */
#define DRPC100_FILLER_MS	5
#define DRPC100_QUIET_MS	200
#define DRPC100_QUIET_LIMIT_MS	1000
#define DRPC100_ABSENT_MS	4000
#define DRPC100_SEARCH_MS	2000
/* Filler can be lost, or be damaged into a burn, so it is repeated after this many slow echoes. */
#define DRPC100_REFILL_ECHOES	16

static const struct drpc100_op drpc100_echo = { .type = DRPC100_OP_ECHO };
static const struct drpc100_op drpc100_get_id = { .type = DRPC100_OP_GET_ID };

/* No reply looks like a key report, so the two can be told apart at any moment. */
void drpc100_receive(struct seroled_link *link, const u8 *bytes, size_t len)
{
	struct drpc100 *panel = link->priv;

	for (size_t i = 0; i < len; i++) {
		if ((bytes[i] & DRPC100_KEY_REPORT) == DRPC100_KEY_REPORT)
			drpc100_keys_report(panel, bytes[i]);
		else
			seroled_take_reply(link, &bytes[i], 1);
	}
}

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

static int drpc100_ask(struct drpc100 *panel, const struct drpc100_op *op, unsigned int timeout_ms)
{
	u8 *bytes = panel->conn.command;

	return drpc100_exchange(panel, bytes, drpc100_op_pack(op, bytes), drpc100_op_reply(op),
				timeout_ms);
}

int drpc100_send(struct drpc100 *panel, const struct drpc100_op *op)
{
	u16 victims[DRPC100_MAX_VICTIMS];
	struct drpc100_op sent = *op;
	int ret, count;

	for (int i = 0; panel->swap_brackets && i < op->len; i++)
		if (op->text[i] == '[' || op->text[i] == ']')
			sent.text[i] = op->text[i] == '[' ? ']' : '[';
	ret = drpc100_ask(panel, &sent, DRPC100_REPLY_MS);

	count = ret ? drpc100_op_victims(&sent, victims) : 0;
	panel->conn.may_be_burning = count;
	while (count--)
		drpc100_cache_drop(panel, victims[count]);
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
	u16 echo_page = page - number + drpc100_op_reply(&drpc100_echo);

	if (!drpc100_cache_owns(&panel->cache, echo_page) && (number || !page)) {
		panel->conn.state = DRPC100_ENDING_ERASE;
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

	ret = drpc100_ask(panel, &op, DRPC100_REPLY_MS);
	if (ret == -ETIMEDOUT)
		drpc100_guard_erase(panel, page);
	if (ret || seroled_stray(panel->link))
		return ret ?: -EPROTO;

	op.type = DRPC100_OP_BURN;
	ret = drpc100_stream_image(panel, &op);
	/* Had the page's number been lost, the image's first byte would have taken its place. */
	if (ret)
		drpc100_cache_drop(panel, page - page % DRPC100_BANK_PAGES + image[0]);
	return ret;
}

static void drpc100_enter(struct drpc100_conn *conn, enum drpc100_conn_state state)
{
	conn->state = state;
	conn->echoes = 0;
}

void drpc100_search_begin(struct drpc100 *panel)
{
	if (panel->conn.state != DRPC100_ENDING_ERASE)
		drpc100_enter(&panel->conn, DRPC100_PINGING);
	panel->conn.begun = ktime_get();
}

/* Returns 0 if the panel has answered, -ENODEV if something else has, or another error. */
static int drpc100_search_try(struct drpc100 *panel)
{
	struct drpc100_conn *conn = &panel->conn;
	bool filling = conn->state == DRPC100_FILLING;
	u8 echo = drpc100_op_reply(&drpc100_echo), filler;
	int ret;

	if (conn->state == DRPC100_ENDING_ERASE) {
		drpc100_enter(conn, DRPC100_PINGING);
		drpc100_exchange(panel, &conn->erase_filler, 1, echo, DRPC100_REPLY_MS);
		return -EAGAIN;
	}

	filler = filling ? drpc100_filler(conn->echoes + 1, conn->may_be_burning) : echo;
	ret = drpc100_exchange(panel, &filler, 1, echo,
			       filling ? DRPC100_FILLER_MS : DRPC100_REPLY_MS);
	if (ret == -ETIMEDOUT) {
		if (conn->state == DRPC100_PINGING)
			drpc100_enter(conn, DRPC100_FILLING);
		else if (filling && ++conn->echoes == DRPC100_COMMAND_BYTES)
			drpc100_enter(conn, DRPC100_POLLING);
		else if (!filling && ++conn->echoes == DRPC100_REFILL_ECHOES)
			drpc100_enter(conn, DRPC100_FILLING);
		return ret;
	}

	/* The answer may be an earlier filler's, with more to come. */
	if (ret || filling) {
		seroled_set_stray(panel->link, true);
		return -EAGAIN;
	}
	return drpc100_ask(panel, &drpc100_get_id, DRPC100_REPLY_MS) ? -ENODEV : 0;
}

/* Takes one step of the search, and returns the milliseconds until the next. */
unsigned int drpc100_search_step(struct drpc100 *panel)
{
	struct drpc100_conn *conn = &panel->conn;
	struct seroled_link *link = panel->link;
	int ret;

	if (seroled_stray(link)) {
		seroled_wait_quiet(link, DRPC100_QUIET_MS, DRPC100_QUIET_LIMIT_MS);
		if (conn->state != DRPC100_ENDING_ERASE)
			drpc100_enter(conn, DRPC100_PINGING);
	}

	ret = drpc100_search_try(panel);
	if (!ret) {
		conn->state = DRPC100_CONNECTED;
		conn->may_be_burning = false;
		drpc100_keys_believe(panel, true);
		if (seroled_state(link) == SEROLED_ABSENT)
			drpc100_cache_doubt(panel);
		seroled_set_state(link, SEROLED_READY);
		return 0;
	}

	if (ktime_ms_delta(ktime_get(), conn->begun) < DRPC100_ABSENT_MS)
		return 0;

	if (seroled_state(link) != SEROLED_ABSENT) {
		drpc100_keys_believe(panel, false);
		dev_warn_ratelimited(link->dev, "%s at %u baud; check the port, TX and RX\n",
				     ret == -ETIMEDOUT ? "no answer" : "no DRPC100 answers",
				     link->baud);
		seroled_set_state(link, SEROLED_ABSENT);
	}
	return conn->state == DRPC100_FILLING ? 0 : DRPC100_SEARCH_MS;
}

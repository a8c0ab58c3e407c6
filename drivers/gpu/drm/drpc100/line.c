// SPDX-License-Identifier: GPL-2.0
/*
 * Talking to the panel: commands, the key reports in between, and getting in step.
 *
 * A half-sent command may never time out, so it has to be filled up. Echoes do
 * that: as a bank, a row or a length EE is out of range, in an image it spoils
 * only the page that was being burnt, and after that it gets an answer.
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
#define DRPC100_BABBLE_MS	1000
#define DRPC100_ABSENT_MS	4000
#define DRPC100_SEARCH_MS	2000
/* After a burn was cut short, fill it up again whenever this many more echoes have failed. */
#define DRPC100_REFILL_ECHOES	16

static const struct drpc100_op drpc100_echo = { .type = DRPC100_OP_ECHO };
static const struct drpc100_op drpc100_get_id = { .type = DRPC100_OP_GET_ID };

/* No reply looks like a key report, so the two can be told apart at any moment. */
void drpc100_receive(struct seroled_link *link, const u8 *bytes, size_t len)
{
	struct drpc100 *panel = link->priv;

	for (size_t i = 0; i < len; i++) {
		if ((bytes[i] & DRPC100_KEY_REPORT) == DRPC100_KEY_REPORT) {
			if (!READ_ONCE(panel->line.stranger))
				drpc100_keys_report(panel, bytes[i]);
		} else if (!seroled_take_reply(link, &bytes[i], 1)) {
			WRITE_ONCE(panel->line.disturbed, true);
			/* The panel is taking the image for commands. */
			if (READ_ONCE(panel->line.streaming))
				seroled_discard_output(link);
			seroled_schedule(link);
		}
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

	if (READ_ONCE(panel->line.disturbed))
		return -EPROTO;

	ret = seroled_transfer(panel->link, &xfer);
	if (!ret && reply != expected) {
		WRITE_ONCE(panel->line.disturbed, true);
		return -EPROTO;
	}
	return ret;
}

static int drpc100_ask(struct drpc100 *panel, const struct drpc100_op *op, unsigned int timeout_ms)
{
	u8 *bytes = panel->line.command;

	return drpc100_exchange(panel, bytes, drpc100_op_pack(op, bytes), drpc100_op_reply(op),
				timeout_ms);
}

int drpc100_line_send(struct drpc100 *panel, const struct drpc100_op *op)
{
	struct drpc100_op sent = *op;

	for (int i = 0; panel->swap_brackets && i < op->len; i++)
		if (op->text[i] == '[' || op->text[i] == ']')
			sent.text[i] = op->text[i] == '[' ? ']' : '[';
	return drpc100_ask(panel, &sent, DRPC100_REPLY_MS);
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

	if (!drpc100_cache_owns(&panel->painter.cache, echo_page) && (number || !page))
		panel->line.filler = number;
	drpc100_cache_forget(&panel->painter.cache, echo_page);
}

/* The last byte is held back, so that an answer ahead of it is known to be a false one. */
static int drpc100_stream_image(struct drpc100 *panel, const struct drpc100_op *op)
{
	struct drpc100_line *line = &panel->line;
	struct seroled_xfer xfer = {
		.tx = line->command,
		.tx_len = drpc100_op_pack(op, line->command) - 1,
		.drain = true,
	};
	ktime_t due = ktime_add_ms(ktime_get(), DRPC100_BURN_MS);
	int ret;

	WRITE_ONCE(line->streaming, true);
	ret = seroled_transfer(panel->link, &xfer);
	WRITE_ONCE(line->streaming, false);
	if (ret)
		return ret;

	return drpc100_exchange(panel, line->command + xfer.tx_len, 1, drpc100_op_reply(op),
				max_t(s64, ktime_ms_delta(due, ktime_get()), DRPC100_REPLY_MS));
}

/* Erases a page and burns it. */
int drpc100_line_burn(struct drpc100 *panel, u16 page, const u8 *image)
{
	struct drpc100_op op = { .type = DRPC100_OP_ERASE, .page = page, .image = image };
	int ret;

	ret = drpc100_ask(panel, &op, DRPC100_REPLY_MS);
	if (ret == -ETIMEDOUT)
		drpc100_guard_erase(panel, page);
	if (ret || READ_ONCE(panel->line.disturbed))
		return ret ?: -EPROTO;

	op.type = DRPC100_OP_BURN;
	ret = drpc100_stream_image(panel, &op);
	panel->line.burn_cut = ret;
	return ret;
}

void drpc100_line_lose(struct drpc100 *panel)
{
	panel->line.in_step = false;
	panel->line.unanswered = 0;
	panel->line.lost_at = ktime_get();
}

/* One echo gets its full time. Then come quick ones, as many as the longest command has bytes. */
static bool drpc100_filling(const struct drpc100_line *line)
{
	return line->unanswered && line->unanswered <= DRPC100_COMMAND_BYTES;
}

static int drpc100_identify(struct drpc100 *panel)
{
	struct drpc100_line *line = &panel->line;
	bool filling = drpc100_filling(line);
	int ret;

	if (line->filler >= 0) {
		line->command[0] = line->filler;
		line->filler = -1;
		drpc100_exchange(panel, line->command, 1, drpc100_op_reply(&drpc100_echo),
				 DRPC100_REPLY_MS);
		return -EAGAIN;
	}

	ret = drpc100_ask(panel, &drpc100_echo, filling ? DRPC100_FILLER_MS : DRPC100_REPLY_MS);
	if (ret == -ETIMEDOUT) {
		if (++line->unanswered > DRPC100_COMMAND_BYTES + DRPC100_REFILL_ECHOES)
			line->unanswered = line->burn_cut ? 1 : DRPC100_COMMAND_BYTES + 1;
		return ret;
	}

	/* The answer may be an earlier filler's, with more to come. */
	if (ret || filling) {
		WRITE_ONCE(line->disturbed, true);
		return -EAGAIN;
	}
	return drpc100_ask(panel, &drpc100_get_id, DRPC100_REPLY_MS) ? -ENODEV : 0;
}

/* Takes one step towards being in step, and returns the milliseconds until the next. */
unsigned int drpc100_line_search(struct drpc100 *panel)
{
	struct drpc100_line *line = &panel->line;
	struct seroled_link *link = panel->link;
	int ret;

	if (READ_ONCE(line->disturbed)) {
		seroled_wait_quiet(link, DRPC100_QUIET_MS, DRPC100_BABBLE_MS);
		WRITE_ONCE(line->disturbed, false);
		line->unanswered = 0;
	}

	ret = drpc100_identify(panel);
	if (!ret) {
		line->in_step = true;
		line->burn_cut = false;
		WRITE_ONCE(line->stranger, false);
		seroled_set_state(link, SEROLED_READY);
		return 0;
	}

	if (ktime_ms_delta(ktime_get(), line->lost_at) < DRPC100_ABSENT_MS)
		return 0;

	/* On a port that echoes, each Get ID would come back as the Enter key. */
	if (ret == -ENODEV)
		WRITE_ONCE(line->stranger, true);

	/* The release of a key that is down now would never come. */
	if (line->stranger || seroled_state(link) != SEROLED_ABSENT)
		drpc100_keys_report(panel, U8_MAX);

	if (seroled_state(link) != SEROLED_ABSENT) {
		dev_warn_ratelimited(link->dev, "%s at %u baud; check the port, TX and RX\n",
				     ret == -ETIMEDOUT ? "no answer" : "no DRPC100 answers",
				     link->baud);
		seroled_set_state(link, SEROLED_ABSENT);
	}
	return drpc100_filling(line) ? 0 : DRPC100_SEARCH_MS;
}

// SPDX-License-Identifier: GPL-2.0
/* Sends each command with its guards, and gives the meaning of its reply. */
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../goldelox.h"

/* Where data is due, a NAK can only be told from its first byte by the silence after it. */
#define NAK_SILENCE_MS	400
/* The same for the shorter of two replies that firmware may give. */
#define END_SILENCE_MS	150
/* The vendor's libraries wait 7 to 12 ms. */
#define IMAGE_PAUSE_MS	12
#define QUIET_MS	30
#define QUIET_LIMIT_MS	1000
#define SPE_WITHOUT_HANG	0x0103

/* A reply may be shorter than expected only if it has @short_len bytes, or is a NAK. */
static int goldelox_exchange(struct goldelox *panel, struct seroled_xfer *xfer, size_t short_len)
{
	int ret;

	xfer->rx_idle_ms = (short_len ? END_SILENCE_MS : NAK_SILENCE_MS) +
			   seroled_wire_ms(panel->link, 2);
	ret = seroled_transfer(panel->link, xfer);
	if (xfer->received) {
		panel->conn.last_reply = ktime_get();
		panel->conn.heard = true;
	}
	if (ret || xfer->received == xfer->rx_len || (short_len && xfer->received == short_len))
		return ret;
	return xfer->received == 1 && *(u8 *)xfer->rx == GOLDELOX_NAK ? -EREMOTEIO : -ETIMEDOUT;
}

static struct seroled_xfer goldelox_xfer(struct goldelox *panel, size_t len, u8 *reply,
					 size_t reply_len, unsigned int timeout_ms)
{
	return (struct seroled_xfer) {
		.tx = panel->command,
		.tx_len = len,
		.rx = reply,
		.rx_len = reply_len,
		.timeout_ms = timeout_ms,
	};
}

/* SGC's filler and guards also suit the few bytes of a search that may meet either protocol. */
static const struct goldelox_codec *goldelox_codec(const struct goldelox *panel)
{
	return panel->conn.protocol ? panel->conn.protocol->codec : &goldelox_sgc_codec;
}

static struct goldelox_parts goldelox_parts(const struct goldelox *panel, size_t len)
{
	struct goldelox_parts parts = goldelox_parts_of(goldelox_codec(panel), panel->command, len);

	parts.header_pause &= panel->link->baud > GOLDELOX_SPE_START_BAUD;
	parts.card_stopped = panel->conn.card_stopped;
	parts.zero_hangs = panel->conn.spe_version < SPE_WITHOUT_HANG;
	return parts;
}

/* Whether the guards keep one fault from making a write of the command in the buffer. */
bool goldelox_guards_suffice(const struct goldelox *panel, size_t len)
{
	struct goldelox_parts parts = goldelox_parts(panel, len);

	while (goldelox_next_part(&parts) && !parts.unguarded)
		;
	return !parts.unguarded;
}

static unsigned int goldelox_pause_ms(struct goldelox *panel, const struct goldelox_parts *parts)
{
	u32 slowest_us = goldelox_encoder_measured(panel->screen.encoder)->slowest_reply_us;
	unsigned int elapsed_ms = seroled_wire_ms(panel->link, parts->end - 1), guard_ms;

	if (parts->header_pause && parts->end > parts->header)
		elapsed_ms += IMAGE_PAUSE_MS;
	guard_ms = DIV_ROUND_UP(goldelox_guard_us(parts, slowest_us, elapsed_ms * USEC_PER_MSEC),
				USEC_PER_MSEC) + seroled_wire_ms(panel->link, 1);
	return max(guard_ms, goldelox_at_header_pause(parts) ? IMAGE_PAUSE_MS : 0U);
}

/*
 * Every command is sent here, with its pauses. A reply during one of them ends it with -EPROTO.
 * @xfer is left as that of the last part.
 */
static int goldelox_send_parts(struct goldelox *panel, struct seroled_xfer *xfer, size_t short_len)
{
	struct goldelox_parts parts = goldelox_parts(panel, xfer->tx_len);
	size_t rx_len = xfer->rx_len;
	int ret;

	do {
		goldelox_next_part(&parts);
		xfer->tx = panel->command + parts.start;
		xfer->tx_len = parts.end - parts.start;
		xfer->rx_len = parts.end == parts.len ? rx_len : 0;
		xfer->gap_ms = parts.end == parts.len ? 0 : goldelox_pause_ms(panel, &parts);
		xfer->stop_on_stray = parts.start;
		ret = goldelox_exchange(panel, xfer, short_len);
	} while (!ret && parts.end < parts.len);

	panel->conn.guarded = parts.guards;
	panel->conn.half_written |= ret && goldelox_sgc_writes_card(panel->command);
	return ret;
}

/* Sends the first @len bytes of the panel's buffer. */
int goldelox_ask(struct goldelox *panel, size_t len, u8 *reply, size_t reply_len,
		 unsigned int timeout_ms)
{
	struct seroled_xfer xfer = goldelox_xfer(panel, len, reply, reply_len, timeout_ms);

	return goldelox_send_parts(panel, &xfer, 0);
}

/*
 * Like goldelox_ask(), for a reply that has @short_len bytes or GOLDELOX_WORD_REPLY, by firmware.
 * @reply_len is 0 until the first such reply has shown which.
 */
int goldelox_ask_either(struct goldelox *panel, size_t len, u8 *reply, size_t short_len,
			u8 *reply_len)
{
	struct seroled_xfer xfer = goldelox_xfer(panel, len, reply,
						 *reply_len ? *reply_len : GOLDELOX_WORD_REPLY,
						 GOLDELOX_REPLY_MS);
	int ret = goldelox_send_parts(panel, &xfer, *reply_len ? 0 : short_len);

	if (!ret && xfer.received != sizeof(u16))
		ret = goldelox_check_ack(panel, *reply);
	if (!ret)
		*reply_len = xfer.received;
	return ret;
}

int goldelox_check_ack(struct goldelox *panel, u8 reply)
{
	if (reply == GOLDELOX_ACK)
		return 0;

	seroled_discard_output(panel->link);
	return reply == GOLDELOX_NAK ? -EREMOTEIO : -EBADMSG;
}

int goldelox_send(struct goldelox *panel, size_t len, unsigned int timeout_ms)
{
	u8 reply;
	int ret = goldelox_ask(panel, len, &reply, sizeof(reply), timeout_ms);

	return ret ? ret : goldelox_check_ack(panel, reply);
}

/* Sends up to @count bytes of filler. Returns the first byte that comes, or an error. */
int goldelox_fill(struct goldelox *panel, unsigned int count, unsigned int timeout_ms)
{
	u8 reply;
	struct seroled_xfer xfer = goldelox_xfer(panel, count, &reply, sizeof(reply), timeout_ms);
	int ret;

	memset(panel->command, goldelox_codec(panel)->filler, count);
	ret = goldelox_exchange(panel, &xfer, 0);
	if (ret)
		return ret;
	if (count > 1)
		seroled_discard_output(panel->link);
	if (goldelox_is_answer(reply) && panel->link->baud > GOLDELOX_SPE_START_BAUD)
		panel->conn.last_fast_answer = ktime_get();
	return reply;
}

/* Waits until the panel is silent, and drops what it has sent. False if it keeps sending. */
bool goldelox_wait_quiet(struct goldelox *panel)
{
	return seroled_wait_quiet(panel->link, QUIET_MS + seroled_wire_ms(panel->link, 2),
				  QUIET_LIMIT_MS);
}

/* A guard's pause is no part of what a command costs. */
static void goldelox_timed(struct goldelox *panel, const struct goldelox_op *op, ktime_t begun)
{
	if (!panel->conn.guarded)
		goldelox_encoder_timed(panel->screen.encoder, op,
				       ktime_us_delta(ktime_get(), begun));
}

int goldelox_draw(void *context, const struct goldelox_op *op, const struct goldelox_frame *frame)
{
	struct goldelox *panel = context;
	size_t len = panel->conn.protocol->codec->draw(panel->command, op, frame);
	ktime_t begun = ktime_get();
	int ret;

	ret = goldelox_send(panel, len,
			    op->kind == GOLDELOX_OP_STORE ? GOLDELOX_CARD_MS : GOLDELOX_REPLY_MS);
	if (!ret)
		goldelox_timed(panel, op, begun);
	return ret;
}

/* Some SGC firmware sends an ACK before the colour, as SPE does. */
int goldelox_read_pixel(void *context, unsigned int x, unsigned int y)
{
	struct goldelox *panel = context;
	const struct goldelox_codec *codec = panel->conn.protocol->codec;
	u8 *reply_len = &panel->conn.learnt.read_reply, reply[GOLDELOX_WORD_REPLY];
	ktime_t begun = ktime_get();
	bool known;
	int ret;

	if (codec->data_offset)
		*reply_len = GOLDELOX_WORD_REPLY;
	known = *reply_len;
	ret = goldelox_ask_either(panel, codec->read_pixel(panel->command, x, y), reply,
				  sizeof(u16), reply_len);
	if (ret)
		return ret;
	if (known)
		goldelox_timed(panel, NULL, begun);
	return get_unaligned_be16(reply + *reply_len - sizeof(u16));
}

// SPDX-License-Identifier: GPL-2.0
/* One command over the link, and the meaning of its reply. */
#include <linux/string.h>
#include <linux/unaligned.h>

#include "goldelox.h"

/* Where data is due, a NAK can only be told from its first byte by the silence after it. */
#define NAK_SILENCE_MS	400
#define IMAGE_PAUSE_MS	3
#define QUIET_MS	30
#define BABBLE_MS	1000
/* A search sends more bytes than this before it thinks of filler. */
#define SHORT_BYTES	12

void goldelox_receive(struct seroled_link *link, const u8 *bytes, size_t len)
{
	struct goldelox *panel = link->priv;

	/* The panel speaks only when asked, so it has restarted or lost step. */
	if (seroled_take_reply(link, bytes, len) < len && !READ_ONCE(panel->stray)) {
		WRITE_ONCE(panel->stray, true);
		seroled_schedule(link);
	}
}

static int goldelox_exchange(struct goldelox *panel, const u8 *bytes, size_t len, u8 *reply,
			     size_t reply_len, unsigned int timeout_ms)
{
	struct seroled_xfer xfer = {
		.tx = bytes,
		.tx_len = len,
		.rx = reply,
		.rx_len = reply_len,
		.timeout_ms = timeout_ms,
		.rx_idle_ms = NAK_SILENCE_MS + seroled_wire_ms(panel->link, 2),
	};
	int ret = seroled_transfer(panel->link, &xfer);

	if (xfer.received)
		panel->last_reply = ktime_get();
	if (ret || xfer.received == reply_len)
		return ret;
	return xfer.received == 1 && reply[0] == GOLDELOX_NAK ? -EREMOTEIO : -ETIMEDOUT;
}

/* Sends the first @len bytes of the panel's buffer. */
int goldelox_ask(struct goldelox *panel, size_t len, u8 *reply, size_t reply_len,
		 unsigned int timeout_ms)
{
	int ret = goldelox_exchange(panel, panel->command, len, reply, reply_len, timeout_ms);

	panel->search.cut_short |= ret && len > SHORT_BYTES;
	return ret;
}

int goldelox_acknowledged(struct goldelox *panel, u8 reply)
{
	if (reply == GOLDELOX_ACK)
		return 0;

	seroled_discard_output(panel->link);
	return reply == GOLDELOX_NAK ? -EREMOTEIO : -EBADMSG;
}

int goldelox_order(struct goldelox *panel, size_t len, unsigned int timeout_ms)
{
	u8 reply;

	return goldelox_ask(panel, len, &reply, sizeof(reply), timeout_ms) ?:
	       goldelox_acknowledged(panel, reply);
}

/* Sends up to @count bytes of filler. Returns the first byte that comes, or an error. */
int goldelox_fill(struct goldelox *panel, unsigned int count, unsigned int timeout_ms)
{
	u8 reply;
	int ret;

	/* SGC's filler is no command in SPE either. */
	memset(panel->command, (panel->protocol ?: &goldelox_sgc)->codec->filler, count);
	ret = goldelox_exchange(panel, panel->command, count, &reply, sizeof(reply), timeout_ms);
	if (ret)
		return ret;
	if (count > 1)
		seroled_discard_output(panel->link);
	return reply;
}

/* Waits until the panel is silent, and overlooks what it has said. False if it babbles. */
bool goldelox_settle(struct goldelox *panel)
{
	if (!seroled_wait_quiet(panel->link, QUIET_MS + seroled_wire_ms(panel->link, 2), BABBLE_MS))
		return false;
	WRITE_ONCE(panel->stray, false);
	return true;
}

static int goldelox_order_with_pause(struct goldelox *panel, size_t len, size_t header_len)
{
	struct seroled_xfer header = {
		.tx = panel->command,
		.tx_len = header_len,
		.gap_ms = IMAGE_PAUSE_MS,
	};
	u8 reply;
	int ret;

	ret = seroled_transfer(panel->link, &header) ?:
	      READ_ONCE(panel->stray) ? -EPROTO :
	      goldelox_exchange(panel, panel->command + header_len, len - header_len, &reply,
				sizeof(reply), GOLDELOX_REPLY_MS);
	panel->search.cut_short |= !!ret;
	return ret ?: goldelox_acknowledged(panel, reply);
}

int goldelox_draw(void *context, const struct goldelox_op *op, const struct goldelox_frame *frame)
{
	struct goldelox *panel = context;
	const struct goldelox_codec *codec = panel->protocol->codec;
	size_t len = codec->draw(panel->command, op, frame);

	if (op->kind == GOLDELOX_OP_IMAGE16 && codec->image_header &&
	    panel->link->baud > GOLDELOX_SPE_START_BAUD)
		return goldelox_order_with_pause(panel, len, codec->image_header);
	return goldelox_order(panel, len, GOLDELOX_REPLY_MS);
}

int goldelox_read_pixel(void *context, unsigned int x, unsigned int y)
{
	struct goldelox *panel = context;
	const struct goldelox_codec *codec = panel->protocol->codec;
	u8 reply[1 + sizeof(u16)];

	return goldelox_ask(panel, codec->read_pixel(panel->command, x, y), reply,
			    codec->data_offset + sizeof(u16), GOLDELOX_REPLY_MS) ?:
	       codec->data_offset && reply[0] != GOLDELOX_ACK ? -EBADMSG :
	       get_unaligned_be16(reply + codec->data_offset);
}

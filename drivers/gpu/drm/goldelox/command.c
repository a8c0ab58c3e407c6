// SPDX-License-Identifier: GPL-2.0
/* One command over the link, and the meaning of its reply. */
#include <linux/string.h>
#include <linux/unaligned.h>

#include "goldelox.h"

/* Our slowest command keeps the panel busy for about a tenth of this. */
#define GOLDELOX_REPLY_MS	1500

void goldelox_receive(struct seroled_link *link, const u8 *bytes, size_t len)
{
	struct goldelox *panel = link->priv;

	/* The panel speaks only when asked, so it has restarted or lost step. */
	if (seroled_take_reply(link, bytes, len) < len && !READ_ONCE(panel->stray)) {
		WRITE_ONCE(panel->stray, true);
		seroled_schedule(link);
	}
}

static int goldelox_exchange(struct goldelox *panel, size_t len, u8 *reply, size_t reply_len,
			     unsigned int timeout_ms)
{
	struct seroled_xfer xfer = {
		.tx = panel->command,
		.tx_len = len,
		.rx = reply,
		.rx_len = reply_len,
		.timeout_ms = timeout_ms,
	};
	int ret = seroled_transfer(panel->link, &xfer);

	if (xfer.received)
		panel->last_reply = ktime_get();
	/* Where data is due, a NAK can only be told from its first byte by what does not follow. */
	if (ret == -ETIMEDOUT && xfer.received == 1 && reply[0] == GOLDELOX_SGC_NAK)
		return -EOPNOTSUPP;
	return ret;
}

static int goldelox_order(struct goldelox *panel, size_t len)
{
	u8 reply;
	int ret;

	ret = goldelox_exchange(panel, len, &reply, sizeof(reply), GOLDELOX_REPLY_MS);
	if (ret || reply == GOLDELOX_SGC_ACK)
		return ret;

	seroled_discard_output(panel->link);
	return reply == GOLDELOX_SGC_NAK ? -EOPNOTSUPP : -EBADMSG;
}

/* Sends the auto-baud byte up to @count times. Returns the first byte that comes, or an error. */
int goldelox_auto_baud(struct goldelox *panel, unsigned int count, unsigned int timeout_ms)
{
	u8 reply;
	int ret;

	memset(panel->command, GOLDELOX_SGC_AUTO_BAUD, count);
	ret = goldelox_exchange(panel, count, &reply, sizeof(reply), timeout_ms);
	if (ret)
		return ret;
	if (count > 1)
		seroled_discard_output(panel->link);
	return reply;
}

int goldelox_read_version(struct goldelox *panel, struct goldelox_version *version)
{
	u8 reply[GOLDELOX_SGC_VERSION_BYTES];

	return goldelox_exchange(panel, goldelox_sgc_read_version(panel->command), reply,
				 sizeof(reply), GOLDELOX_REPLY_MS / 3) ?:
	       goldelox_sgc_parse_version(reply, version) ? 0 : -EBADMSG;
}

int goldelox_set(struct goldelox *panel, enum goldelox_setting setting, u8 value)
{
	int ret = goldelox_order(panel, goldelox_sgc_set(panel->command, setting, value));

	panel->setting[setting] = ret ? GOLDELOX_UNKNOWN : value;
	return ret;
}

int goldelox_draw(void *context, const struct goldelox_op *op, const struct goldelox_frame *frame)
{
	struct goldelox *panel = context;
	int ret = goldelox_order(panel, goldelox_sgc_draw(panel->command, op, frame));

	panel->search.image_cut_short = ret && (op->kind == GOLDELOX_OP_IMAGE16 ||
						op->kind == GOLDELOX_OP_IMAGE8);
	return ret;
}

int goldelox_read_pixel(void *context, unsigned int x, unsigned int y)
{
	struct goldelox *panel = context;
	u8 reply[GOLDELOX_SGC_PIXEL_BYTES];

	return goldelox_exchange(panel, goldelox_sgc_read_pixel(panel->command, x, y), reply,
				 sizeof(reply), GOLDELOX_REPLY_MS) ?: get_unaligned_be16(reply);
}

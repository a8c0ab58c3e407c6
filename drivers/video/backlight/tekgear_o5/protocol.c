// SPDX-License-Identifier: GPL-2.0
/*
 * A packet is three bytes, and silence must follow it:
 *
 *   | 0 0 command:4 left right | data | checksum |
 *
 * Nothing is acknowledged. Only a readback request is answered, in a layout
 * that is not documented.
 */
#include <linux/bitfield.h>
#include <linux/string.h>

#include "o5.h"

#define O5_COMMAND		GENMASK(5, 2)
#define O5_TO_LEFT		BIT(1)
#define O5_TO_RIGHT		BIT(0)

/* A whole search has to fit into the 3 s for which a new board listens. */
#define O5_SHORT_WAIT_MS		30
#define O5_LONG_WAIT_MS		300
/* Well over the 16 ms for which a USB adapter may hold bytes back. */
#define O5_REPLY_END_MS		40
#define O5_QUIET_LIMIT_MS		500

#define ASCII_NAK		0x15

struct o5_packet {
	u8 command;
	u8 data;
	u8 checksum;
};

/* By bitmap of sides, less one. */
const char *const o5_eyes_names[O5_BOTH] = { "left", "right", "both" };

const char *const o5_checksum_names[] = {
	[O5_SUM] = "sum",
	[O5_XOR] = "xor",
	[O5_NEG_SUM] = "neg-sum",
	[O5_NOT_SUM] = "not-sum",
	[O5_CHECKSUMS] = "auto",
	NULL
};

/* The data byte is @base plus the command's value. */
static const struct {
	u8 command;
	u8 base;
} o5_codes[] = {
	[O5_LUMINANCE]		= { 0x0 },
	[O5_GAIN]		= { 0x1 },
	[O5_OFFSET]		= { 0x2 },
	[O5_ENABLE]		= { 0x3, 0 },
	[O5_GRAYSCALE]		= { 0x3, 2 },
	[O5_ZOOM]		= { 0x3, 4 },
	[O5_SAVE]		= { 0x4 },
	[O5_LOAD_SAVED]		= { 0x5, 0 },
	[O5_LOAD_FACTORY]	= { 0x5, 1 },
	[O5_READBACK]		= { 0x5, 2 },
	[O5_VBLACK]		= { 0x6 },
	[O5_GAIN_RED]		= { 0x8 },
	[O5_OFFSET_RED]		= { 0x9 },
	[O5_GAIN_GREEN]		= { 0xa },
	[O5_OFFSET_GREEN]	= { 0xb },
	[O5_GAIN_BLUE]		= { 0xc },
	[O5_OFFSET_BLUE]	= { 0xd },
	[O5_GAIN_MONO]		= { 0xe },
	[O5_OFFSET_MONO]	= { 0xf },
};

static u8 o5_checksum(enum o5_checksum checksum, u8 command, u8 data)
{
	switch (checksum) {
	case O5_XOR:
		return command ^ data;
	case O5_NEG_SUM:
		return -(command + data);
	case O5_NOT_SUM:
		return ~(command + data);
	default:
		return command + data;
	}
}

static struct o5_packet o5_encode(const struct o5_command *cmd, enum o5_checksum checksum)
{
	u8 command = FIELD_PREP(O5_COMMAND, o5_codes[cmd->action].command) |
		     (cmd->eyes & BIT(O5_LEFT) ? O5_TO_LEFT : 0) |
		     (cmd->eyes & BIT(O5_RIGHT) ? O5_TO_RIGHT : 0);
	u8 data = o5_codes[cmd->action].base + cmd->value;

	return (struct o5_packet){ command, data, o5_checksum(checksum, command, data) };
}

/* Returns the bitmap of the checksums that make the same packet of @cmd as this one. */
unsigned long o5_same_checksums(const struct o5_command *cmd, enum o5_checksum checksum)
{
	unsigned long alike = 0;
	enum o5_checksum other;

	for (other = 0; other < O5_CHECKSUMS; other++)
		if (o5_encode(cmd, other).checksum == o5_encode(cmd, checksum).checksum)
			alike |= BIT(other);
	return alike;
}

/* Sends the command so that a board with any of these checksums takes it once. */
int o5_send(struct seroled_link *link, const struct o5_command *cmd, unsigned long checksums)
{
	struct o5_packet packet;
	struct seroled_xfer xfer = { .tx = &packet, .tx_len = sizeof(packet), .gap_ms = O5_GAP_MS };
	int ret = 0;

	while (checksums && !ret) {
		packet = o5_encode(cmd, __ffs(checksums));
		checksums &= ~o5_same_checksums(cmd, __ffs(checksums));
		ret = seroled_transfer(link, &xfer);
	}
	return ret;
}

/*
 * A board has more settings to report than a packet has bytes. An echo of the request is no
 * longer than that, and a Goldelox answers each byte with a NAK.
 */
static bool o5_is_readback(const struct o5_reply *reply)
{
	return reply->len > sizeof(struct o5_packet) &&
	       memchr_inv(reply->bytes, ASCII_NAK, reply->len);
}

/* Returns 0, -EBADMSG for a reply that is no readback, or the link's error. */
int o5_read_back(struct seroled_link *link, enum o5_side side, enum o5_checksum checksum,
		 bool wait_long, struct o5_reply *reply)
{
	struct o5_command cmd = { O5_READBACK, BIT(side) };
	struct o5_packet packet = o5_encode(&cmd, checksum);
	struct seroled_xfer xfer = {
		.tx = &packet,
		.tx_len = sizeof(packet),
		.rx = reply->bytes,
		.rx_len = sizeof(reply->bytes),
		.timeout_ms = wait_long ? O5_LONG_WAIT_MS : O5_SHORT_WAIT_MS,
		.rx_idle_ms = O5_REPLY_END_MS,
		.gap_ms = O5_GAP_MS,
	};
	int ret = seroled_transfer(link, &xfer);

	reply->len = xfer.received;
	if (reply->len == sizeof(reply->bytes)) {
		seroled_wait_quiet(link, O5_REPLY_END_MS, O5_QUIET_LIMIT_MS);
		return -EMSGSIZE;
	}
	if (!ret && !o5_is_readback(reply))
		return -EBADMSG;
	return ret;
}

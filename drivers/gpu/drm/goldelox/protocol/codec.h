/* SPDX-License-Identifier: GPL-2.0 */
/* Encodes drawing operations and settings as SGC or SPE bytes. This does no I/O. */
#ifndef _GOLDELOX_CODEC_H
#define _GOLDELOX_CODEC_H

#include <linux/kernel.h>
#include <linux/string.h>

#include "../encoder/op.h"

#define GOLDELOX_ACK		0x06
#define GOLDELOX_NAK		0x15
/* An ACK and a word */
#define GOLDELOX_WORD_REPLY	3
#define GOLDELOX_LONGEST	(10 + sizeof(struct goldelox_frame))
#define GOLDELOX_MAX_CONTRAST	15
#define GOLDELOX_MAX_SPEED	7

/* Writes a list of bytes, and evaluates to their count. */
#define GOLDELOX_PUT(bytes, ...)						\
({										\
	const u8 __command[] = { __VA_ARGS__ };					\
										\
	memcpy(bytes, __command, sizeof(__command));				\
	sizeof(__command);							\
})

/* Settings are sent to the panel in this order. */
enum goldelox_setting {
	GOLDELOX_POWER,
	GOLDELOX_SCREEN_SAVER,
	GOLDELOX_ORIENTATION,
	GOLDELOX_OUTLINES,
	GOLDELOX_SCROLL_SPEED,
	GOLDELOX_SCROLL_RIGHT,
	GOLDELOX_SCROLL,
	GOLDELOX_CONTRAST,
	GOLDELOX_DISPLAY,
	GOLDELOX_SETTINGS
};

struct goldelox_parts;

/* What two bytes would do if the panel took them for a command. */
enum goldelox_harm {
	GOLDELOX_HARMLESS,
	GOLDELOX_HANGS,	/* put the panel out of reach */
	GOLDELOX_WRITES,	/* the card, the panel's memory or a register */
};

/**
 * struct goldelox_codec - each function writes one command, and returns its length
 * @timing: which commands exist, and their costs
 * @filler: the safest byte to complete a half-sent command; harmless between commands
 * @data_offset: 1 if an ACK always comes before a reply's data
 * @image_pause: the panel needs a pause after an image's header
 * @image_header: returns the length of an image's header, or 0 for any other command
 * @harm: of the two bytes at @offset in a command
 * @draw: encodes one operation
 * @set: encodes @values[@setting]; returns 0 if the protocol lacks that setting
 * @read_pixel: encodes a pixel read, whose reply is a big-endian word
 */
struct goldelox_codec {
	struct goldelox_timing timing;
	u8 filler;
	u8 data_offset;
	bool image_pause;
	size_t (*image_header)(const u8 *bytes);
	enum goldelox_harm (*harm)(const struct goldelox_parts *parts, size_t offset);
	size_t (*draw)(u8 *bytes, const struct goldelox_op *op, const struct goldelox_frame *frame);
	size_t (*set)(u8 *bytes, enum goldelox_setting setting, const u8 *values);
	size_t (*read_pixel)(u8 *bytes, u8 x, u8 y);
};

extern const struct goldelox_codec goldelox_sgc_codec;
extern const struct goldelox_codec goldelox_spe_codec;

/* An image in an unlucky colour would otherwise take seconds. */
#define GOLDELOX_MAX_GUARDS	4
/* Longer than the 16 ms for which a USB adapter may hold a reply back */
#define GOLDELOX_WRITE_GUARD_US	20000

/**
 * struct goldelox_parts - a command, cut where the host must pause
 * @codec: its protocol
 * @bytes: the command
 * @len: its length
 * @header: the length of an image's header, or 0
 * @header_pause: a pause must follow that header
 * @card_stopped: SPE's card is known not to have been started
 * @zero_hangs: the panel has SPE 1.2 or older
 * @start: of the current part
 * @end: of the current part. Unless that is @len, a pause follows.
 * @harm: what that pause guards against
 * @guards: how many of the pauses so far were guards
 * @pixel_guards: how many of those were among pixels
 * @unguarded: a write has been passed that no guard can stop
 *
 * After a damaged header, the panel takes the rest for commands, and answers each. A guard is
 * a pause between two bytes that would then do harm. If a reply has come by its end, the second
 * byte is never sent.
 */
struct goldelox_parts {
	const struct goldelox_codec *codec;
	const u8 *bytes;
	size_t len;
	size_t header;
	bool header_pause;
	bool card_stopped;
	bool zero_hangs;
	size_t start;
	size_t end;
	enum goldelox_harm harm;
	unsigned int guards;
	unsigned int pixel_guards;
	bool unguarded;
};

static inline struct goldelox_parts goldelox_parts_of(const struct goldelox_codec *codec,
						      const u8 *bytes, size_t len)
{
	return (struct goldelox_parts) {
		.codec = codec,
		.bytes = bytes,
		.len = len,
		.header = len > sizeof(u16) ? codec->image_header(bytes) : 0,
		.header_pause = codec->image_pause,
	};
}

static inline bool goldelox_at_header_pause(const struct goldelox_parts *parts)
{
	return parts->header_pause && parts->end == parts->header;
}

/* Moves on to the next part. Returns false if there is none. */
static inline bool goldelox_next_part(struct goldelox_parts *parts)
{
	parts->start = parts->end;
	if (parts->start == parts->len)
		return false;

	while (++parts->end < parts->len) {
		bool among_pixels = parts->header && parts->end > parts->header;

		parts->harm = GOLDELOX_HARMLESS;
		if (parts->end > 1)
			parts->harm = parts->codec->harm(parts, parts->end - 1);
		/* If the first byte is lost, nothing is answered before the next two have come. */
		if (parts->end == 2 && parts->harm == GOLDELOX_WRITES)
			parts->unguarded = true;

		if (parts->harm && among_pixels && parts->pixel_guards == GOLDELOX_MAX_GUARDS) {
			parts->unguarded = true;
		} else if (parts->harm) {
			parts->guards++;
			parts->pixel_guards += among_pixels;
			break;
		} else if (goldelox_at_header_pause(parts)) {
			break;
		}
	}
	return true;
}

/*
 * How long the pause after the current part must wait for a reply. A damaged header is answered at
 * once, so in an image, the @elapsed_us since its first byte count towards the least wait.
 */
static inline u32 goldelox_guard_us(const struct goldelox_parts *parts, u32 slowest_reply_us,
				    u32 elapsed_us)
{
	u32 least_us = GOLDELOX_WRITE_GUARD_US;

	if (parts->harm != GOLDELOX_WRITES)
		return slowest_reply_us;
	if (parts->header)
		least_us -= min(least_us, elapsed_us);
	return max(2 * slowest_reply_us, least_us);
}

static inline size_t goldelox_put_pixels(u8 *bytes, const struct goldelox_op *op,
					 const struct goldelox_frame *frame)
{
	size_t len = 0;

	for (unsigned int y = op->box.y1; y < op->box.y2; y++) {
		for (unsigned int x = op->box.x1; x < op->box.x2; x++) {
			u16 colour = frame->px[y][x];

			if (op->kind == GOLDELOX_OP_IMAGE8)
				len += GOLDELOX_PUT(bytes + len, goldelox_narrow(colour));
			else
				len += GOLDELOX_PUT(bytes + len, colour >> 8, colour);
		}
	}
	return len;
}

#endif

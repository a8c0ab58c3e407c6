// SPDX-License-Identifier: GPL-2.0
/*
 * Parses native SPE commands.
 *
 * Left out are those that write the card or memory, or change the rate, and the modes that would
 * change how a frame is drawn: orientation, outline colour, line pattern, clipping, transparency.
 */
#include <linux/kernel.h>

#include "../protocol/spe.h"
#include "parse.h"

#define MAX_STRING_BYTES	255
#define MAX_ASCII		0x7f
#define MIN_VERTICES		3
/* The most that the vendor's demonstration sends. The panel has little memory for them. */
#define MAX_VERTICES		7

#define DRAWS			GOLDELOX_NATIVE_DRAWS
#define SHOWS_CARD		(GOLDELOX_NATIVE_SHOWS_CARD | DRAWS)

/* @operands counts the words before any string, vertices or pixels. */
static const struct goldelox_spe_kind {
	u16 code;
	u8 operands;
	u16 flags;
	bool has_result;
} goldelox_spe_kinds[] = {
	{ SPE_POLYGON, 1, DRAWS },
	{ SPE_STRING, 0, DRAWS },
	{ SPE_VERSION, .has_result = true },
	{ SPE_FIRMWARE_VERSION, .has_result = true },
	{ SPE_IMAGE, 4, DRAWS },
	{ SPE_CONTRAST, 1 },
	{ SPE_BACKGROUND, 1 },
	{ SPE_TEXT_OPAQUE, 1 },
	{ SPE_TEXT_HEIGHT, 1 },
	{ SPE_TEXT_WIDTH, 1 },
	{ SPE_TEXT_BACKGROUND, 1 },
	{ SPE_TEXT_COLOUR, 1 },
	{ SPE_CARD_START, 0, GOLDELOX_NATIVE_STARTS_CARD, true },
	{ SPE_CARD_IMAGE, 2, SHOWS_CARD },
	{ SPE_CARD_READ_WORD, 0, GOLDELOX_NATIVE_READS_CARD, true },
	{ SPE_CARD_READ_BYTE, 0, GOLDELOX_NATIVE_READS_CARD, true },
	{ SPE_CARD_SET_SECTOR, 2 },
	{ SPE_CARD_SET_ADDRESS, 2 },
	{ SPE_CARD_FRAME, 3, SHOWS_CARD },
	{ SPE_REPLACE_COLOUR, 2, DRAWS },
	{ SPE_TRIANGLE, 7, DRAWS },
	{ SPE_READ_PIXEL, 2, GOLDELOX_NATIVE_READS_PIXEL, true },
	{ SPE_PUT_PIXEL, 3, DRAWS },
	{ SPE_DISC, 4, DRAWS },
	{ SPE_CIRCLE, 4, DRAWS },
	{ SPE_RECTANGLE, 5, DRAWS },
	{ SPE_OUTLINE, 5, DRAWS },
	{ SPE_LINE, 5, DRAWS },
	{ SPE_MOVE_TO, 2 },
	{ SPE_CLEAR, 0, DRAWS },
};

static unsigned int goldelox_spe_word(const u8 *bytes, size_t index)
{
	return bytes[2 * index] << 8 | bytes[2 * index + 1];
}

/* Only ASCII is taken, since no command starts with it. */
static size_t goldelox_spe_string_length(const u8 *bytes, size_t len)
{
	len = min(len, sizeof(u16) + MAX_STRING_BYTES + 1);
	for (size_t at = sizeof(u16); at < len && bytes[at] <= MAX_ASCII; at++)
		if (!bytes[at])
			return at + 1;
	return 0;
}

/* Returns the command's length, which may exceed @len, or 0 if the command is malformed. */
static size_t goldelox_spe_length(const struct goldelox_spe_kind *kind, const u8 *bytes, size_t len)
{
	size_t fixed = sizeof(u16) * (1 + kind->operands);
	unsigned int count;

	if (len < fixed)
		return 0;

	switch (kind->code) {
	case SPE_STRING:
		return goldelox_spe_string_length(bytes, len);
	case SPE_POLYGON:
		count = goldelox_spe_word(bytes, 1);
		if (count < MIN_VERTICES || count > MAX_VERTICES)
			return 0;
		return fixed + sizeof(u16) * (2 * count + 1);
	case SPE_IMAGE:
		count = goldelox_spe_word(bytes, 3) * goldelox_spe_word(bytes, 4);
		return count && count <= GOLDELOX_WIDTH * GOLDELOX_HEIGHT ? fixed + 2 * count : 0;
	case SPE_CONTRAST:
		return goldelox_spe_word(bytes, 1) <= GOLDELOX_MAX_CONTRAST + 1 ? fixed : 0;
	default:
		return fixed;
	}
}

bool goldelox_spe_native_parse(const u8 *bytes, size_t len, struct goldelox_native *native)
{
	for (size_t i = 0; len >= sizeof(u16) && i < ARRAY_SIZE(goldelox_spe_kinds); i++) {
		const struct goldelox_spe_kind *kind = &goldelox_spe_kinds[i];

		if (kind->code != goldelox_spe_word(bytes, 0))
			continue;

		*native = (struct goldelox_native) {
			.len = goldelox_spe_length(kind, bytes, len),
			.data_len = kind->has_result ? GOLDELOX_WORD_REPLY : 0,
			.flags = kind->flags | GOLDELOX_NATIVE_SPE,
			.setting = GOLDELOX_SETTINGS,
		};
		if (!native->len || native->len > len)
			return false;

		if (kind->code == SPE_CONTRAST) {
			unsigned int level = goldelox_spe_word(bytes, 1);

			native->setting = level ? GOLDELOX_CONTRAST : GOLDELOX_DISPLAY;
			native->value = level ? level - 1 : 0;
			native->flags |= level ? GOLDELOX_NATIVE_LIGHTS : 0;
		}
		return true;
	}
	return false;
}

/* Whether a panel of this size could refuse a command early, and take the rest for others. */
bool goldelox_spe_may_misread(const u8 *command, unsigned int width_px, unsigned int height_px)
{
	return goldelox_spe_word(command, 0) == SPE_IMAGE &&
	       (goldelox_spe_word(command, 1) + goldelox_spe_word(command, 3) > width_px ||
		goldelox_spe_word(command, 2) + goldelox_spe_word(command, 4) > height_px);
}

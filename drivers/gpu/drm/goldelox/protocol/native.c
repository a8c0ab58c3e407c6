// SPDX-License-Identifier: GPL-2.0
/* The table of SGC's live commands. The five that only a card can hold are left out. */
#include <linux/kernel.h>

#include "native.h"
#include "sgc.h"

#define LONGEST_STRING		256
#define FEWEST_VERTICES		3
#define MOST_VERTICES		7

#define DRAWS			GOLDELOX_NATIVE_DRAWS
#define FROM_CARD		(GOLDELOX_NATIVE_FROM_CARD | DRAWS)
#define WRITES_CARD		GOLDELOX_NATIVE_WRITES_CARD

enum goldelox_tail { TAIL_NONE, TAIL_STRING, TAIL_VERTICES, TAIL_PIXELS };

/* @len is the length up to any @tail. */
static const struct goldelox_native_kind {
	char code[3];
	u16 len;
	u8 flags;
	u8 tail;
	u16 data_len;
} goldelox_native_kinds[] = {
	{ "A", 10, DRAWS },			/* add a user character */
	{ "B", 3, DRAWS },			/* background */
	{ "b", 11, DRAWS, TAIL_STRING },	/* button */
	{ "C", 6, DRAWS },			/* circle */
	{ "c", 7, DRAWS },			/* copy */
	{ "D", 6, DRAWS },			/* draw a user character */
	{ "E", 1, DRAWS },			/* erase */
	{ "F", 2, DRAWS },			/* font */
	{ "G", 9, DRAWS },			/* triangle */
	{ "g", 2, DRAWS, TAIL_VERTICES },	/* polygon */
	{ "I", 6, DRAWS, TAIL_PIXELS },		/* image */
	{ "L", 7, DRAWS },			/* line */
	{ "O", 2, DRAWS },			/* opaque text */
	{ "P", 5, DRAWS },			/* put a pixel */
	{ "p", 2, DRAWS },			/* pen */
	{ "R", 3, .data_len = 2 },		/* read a pixel */
	{ "r", 7, DRAWS },			/* rectangle */
	{ "S", 8, DRAWS, TAIL_STRING },		/* string at a pixel */
	{ "s", 6, DRAWS, TAIL_STRING },		/* string at a cell */
	{ "T", 6, DRAWS },			/* character at a cell */
	{ "t", 8, DRAWS },			/* character at a pixel */
	{ "V", 2, .data_len = SGC_VERSION_BYTES },
	{ "Y", 3 },				/* display control */
	{ "$S", 4 },				/* scroll */
	{ "$W", 4, DRAWS },			/* write a register */
	{ "@A", 6 },				/* set the byte address */
	{ "@C", 9, WRITES_CARD },		/* copy from the screen */
	{ "@I", 10, DRAWS },			/* show an image */
	{ "@i", 2 },				/* start the card */
	{ "@O", 6, FROM_CARD },			/* show an object */
	{ "@P", 6, FROM_CARD | GOLDELOX_NATIVE_RUNS },
	{ "@R", 5, .data_len = GOLDELOX_SECTOR_BYTES },
	{ "@r", 2, .data_len = 1 },
	{ "@W", 5 + GOLDELOX_SECTOR_BYTES, WRITES_CARD },
	{ "@w", 3, WRITES_CARD },
	{ { SGC_EXIT_PROGRAM }, 1, GOLDELOX_NATIVE_STOPS },
};

/* Returns the whole length, which may be more than @len, or 0 if nobody can tell it. */
static size_t goldelox_native_length(const struct goldelox_native_kind *kind, const u8 *bytes,
				     size_t len)
{
	size_t room = min(len - kind->len, (size_t)LONGEST_STRING + 1);
	const u8 *end;

	switch (kind->tail) {
	case TAIL_STRING:
		end = memchr(bytes + kind->len, 0, room);
		return end ? end + 1 - bytes : 0;
	case TAIL_VERTICES:
		if (bytes[1] < FEWEST_VERTICES || bytes[1] > MOST_VERTICES)
			return 0;
		return kind->len + 2 * bytes[1] + sizeof(u16);
	case TAIL_PIXELS:
		if (!bytes[3] || !bytes[4] || (bytes[5] != 8 && bytes[5] != 16))
			return 0;
		return kind->len + bytes[3] * bytes[4] * bytes[5] / 8;
	default:
		return kind->len;
	}
}

static void goldelox_native_find_setting(const u8 *bytes, struct goldelox_native *native)
{
	static const u8 most[GOLDELOX_SETTINGS] = {
		[GOLDELOX_POWER] = 1,
		[GOLDELOX_SCROLL_SPEED] = GOLDELOX_MAX_SPEED,
		[GOLDELOX_SCROLL_RIGHT] = 1,
		[GOLDELOX_SCROLL] = 1,
		[GOLDELOX_CONTRAST] = GOLDELOX_MAX_CONTRAST,
		[GOLDELOX_DISPLAY] = 1,
	};
	u8 values[GOLDELOX_SETTINGS], ours[4];

	native->value = bytes[native->len - 1];
	memset(values, native->value, sizeof(values));
	for (native->setting = 0; native->setting < GOLDELOX_SETTINGS; native->setting++)
		if (most[native->setting] && native->value <= most[native->setting] &&
		    goldelox_sgc_codec.set(ours, native->setting, values) == native->len &&
		    !memcmp(ours, bytes, native->len))
			break;
}

/* Describes the first command in @bytes. Returns false if it is unknown or not whole. */
bool goldelox_native_parse(const u8 *bytes, size_t len, struct goldelox_native *native)
{
	for (size_t i = 0; i < ARRAY_SIZE(goldelox_native_kinds); i++) {
		const struct goldelox_native_kind *kind = &goldelox_native_kinds[i];

		if (len < kind->len || memcmp(bytes, kind->code, strlen(kind->code)))
			continue;

		native->len = goldelox_native_length(kind, bytes, len);
		if (!native->len || native->len > len || native->len > GOLDELOX_LONGEST)
			return false;

		native->data_len = kind->data_len;
		native->flags = kind->flags;
		/* The version can be asked to appear on the screen too. */
		if (bytes[0] == SGC_VERSION && bytes[1])
			native->flags |= DRAWS;
		goldelox_native_find_setting(bytes, native);
		return true;
	}
	return false;
}

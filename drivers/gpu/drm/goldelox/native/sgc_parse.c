// SPDX-License-Identifier: GPL-2.0
/* Parses native SGC commands. The five that run only from the memory card are left out. */
#include <linux/kernel.h>

#include "../protocol/sgc.h"
#include "parse.h"

#define MAX_STRING_BYTES	256
#define MIN_VERTICES		3
#define MAX_VERTICES		7
#define MAX_NOTES		64

#define DRAWS			GOLDELOX_NATIVE_DRAWS
#define SHOWS_CARD		(GOLDELOX_NATIVE_SHOWS_CARD | DRAWS)
#define FROM_CARD		(GOLDELOX_NATIVE_FROM_CARD | SHOWS_CARD)
#define READS_CARD		GOLDELOX_NATIVE_READS_CARD
#define USES_ADDRESS		GOLDELOX_NATIVE_USES_ADDRESS
#define WRITES_CARD		GOLDELOX_NATIVE_WRITES_CARD
#define OPTIONAL		GOLDELOX_NATIVE_OPTIONAL

enum goldelox_tail { TAIL_NONE, TAIL_STRING, TAIL_VERTICES, TAIL_PIXELS, TAIL_NOTES };

/* @len excludes the variable-length @tail, if there is one. */
static const struct goldelox_native_kind {
	char code[3];
	u16 len;
	u16 flags;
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
	{ "R", 3, GOLDELOX_NATIVE_READS_PIXEL, .data_len = 2 },
	{ "r", 7, DRAWS },			/* rectangle */
	{ "S", 8, DRAWS, TAIL_STRING },		/* string at a pixel */
	{ "s", 6, DRAWS, TAIL_STRING },		/* string at a cell */
	{ "T", 6, DRAWS },			/* character at a cell */
	{ "t", 8, DRAWS },			/* character at a pixel */
	{ "V", 2, .data_len = SGC_VERSION_BYTES },
	{ "Y", 3 },				/* display control */
	{ "@A", 6, GOLDELOX_NATIVE_SETS_ADDRESS },
	{ "@C", 9, WRITES_CARD },		/* copy from the screen */
	{ "@I", 10, SHOWS_CARD },		/* show an image */
	{ "@i", 2, GOLDELOX_NATIVE_STARTS_CARD },
	{ "@O", 6, FROM_CARD },			/* show an object */
	{ "@P", 6, FROM_CARD | GOLDELOX_NATIVE_RUNS },
	{ "@R", 5, READS_CARD, .data_len = GOLDELOX_SECTOR_BYTES },
	{ "@r", 2, READS_CARD | USES_ADDRESS, .data_len = 1 },
	{ "@W", 5 + GOLDELOX_SECTOR_BYTES, WRITES_CARD },
	{ "@w", 3, WRITES_CARD | USES_ADDRESS },
	{ { SGC_EXIT_PROGRAM }, 1, GOLDELOX_NATIVE_STOPS },

	/* Early firmware only */
	{ "$S", 4, OPTIONAL },			/* scroll */
	{ "$W", 4, OPTIONAL | DRAWS | GOLDELOX_NATIVE_WRITES_REGISTER },

	/* Later firmware only */
	{ "J", 2, OPTIONAL, .data_len = 1 },	/* joystick */
	{ "j", 4, OPTIONAL, .data_len = 1 },	/* wait for the joystick */
	{ "K", 3, OPTIONAL | DRAWS },		/* background, without redrawing */
	{ "k", 9, OPTIONAL | DRAWS },		/* replace a colour */
	{ "N", 5, OPTIONAL },			/* note */
	{ "n", 2, OPTIONAL, TAIL_NOTES },	/* tune */
	{ "Z", 3, OPTIONAL | GOLDELOX_NATIVE_RUNS },	/* sleep, which ends as a program does */
	{ "@V", 13, OPTIONAL | SHOWS_CARD },	/* show a video */
};

/* Returns the command's length, which may exceed @len, or 0 if the command is malformed. */
static size_t goldelox_native_length(const struct goldelox_native_kind *kind, const u8 *bytes,
				     size_t len)
{
	size_t room = min(len - kind->len, (size_t)MAX_STRING_BYTES + 1);
	const u8 *end;

	switch (kind->tail) {
	case TAIL_STRING:
		end = memchr(bytes + kind->len, 0, room);
		return end ? end + 1 - bytes : 0;
	case TAIL_VERTICES:
		if (bytes[1] < MIN_VERTICES || bytes[1] > MAX_VERTICES)
			return 0;
		return kind->len + 2 * bytes[1] + sizeof(u16);
	case TAIL_PIXELS:
		if (!bytes[3] || !bytes[4] || (bytes[5] != 8 && bytes[5] != 16))
			return 0;
		return kind->len + bytes[3] * bytes[4] * bytes[5] / 8;
	case TAIL_NOTES:
		return bytes[1] && bytes[1] <= MAX_NOTES ? kind->len + 4 * bytes[1] : 0;
	default:
		return kind->len;
	}
}

static void goldelox_native_find_setting(const u8 *bytes, struct goldelox_native *native)
{
	static const u8 limit[GOLDELOX_SETTINGS] = {
		[GOLDELOX_POWER] = 1,
		[GOLDELOX_SCROLL_SPEED] = GOLDELOX_MAX_SPEED,
		[GOLDELOX_SCROLL_RIGHT] = 1,
		[GOLDELOX_SCROLL] = 1,
		[GOLDELOX_CONTRAST] = GOLDELOX_MAX_CONTRAST,
		[GOLDELOX_DISPLAY] = 1,
	};
	u8 values[GOLDELOX_SETTINGS], packed[4];

	native->value = bytes[native->len - 1];
	memset(values, native->value, sizeof(values));
	for (native->setting = 0; native->setting < GOLDELOX_SETTINGS; native->setting++)
		if (limit[native->setting] && native->value <= limit[native->setting] &&
		    goldelox_sgc_codec.set(packed, native->setting, values) == native->len &&
		    !memcmp(packed, bytes, native->len))
			break;
}

static void goldelox_native_find_sectors(const u8 *bytes, struct goldelox_native *native)
{
	const u8 *sector = bytes + 2;

	native->sectors = 0;
	if (!(native->flags & (READS_CARD | WRITES_CARD)) || native->flags & USES_ADDRESS)
		return;

	native->sectors = 1;
	if (bytes[1] == SGC_CARD_FROM_SCREEN) {
		native->sectors = DIV_ROUND_UP(bytes[4] * bytes[5] * 2, GOLDELOX_SECTOR_BYTES);
		sector = bytes + 6;
	}
	native->sector = sector[0] << 16 | sector[1] << 8 | sector[2];
}

/*
 * Parses the first command in @bytes. Returns false if it is unknown or incomplete.
 * SPE's commands start with 00 or FF, and none of SGC's does.
 */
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
		/* With a non-zero operand, V also prints the version on the screen. */
		if (bytes[0] == SGC_VERSION && bytes[1])
			native->flags |= DRAWS;
		goldelox_native_find_setting(bytes, native);
		goldelox_native_find_sectors(bytes, native);
		return true;
	}
	return goldelox_spe_native_parse(bytes, len, native);
}

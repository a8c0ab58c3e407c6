// SPDX-License-Identifier: GPL-2.0
/*
 * Telling image files apart, and whether one is whole. gdk-pixbuf is made for
 * showing a download as it comes, so it does not mind a file that stops early.
 * These only step over a file's blocks, and decode nothing.
 */
#include <string.h>

#include "picture.h"

#define PNG_SIGNATURE_BYTES	8
#define PNG_FRAMING_BYTES	12
#define JPEG_START_OF_SCAN	0xda
#define JPEG_END_OF_IMAGE	0xd9
#define GIF_HEADER_BYTES	13
#define GIF_DESCRIPTOR_BYTES	10
#define BMP_HEADER_BYTES	26
#define BMP_OLD_INFO_BYTES	12
#define BMP_INFO_END		38

static uint64_t number_at(const uint8_t *bytes, int len, bool big_endian)
{
	uint64_t number = 0;

	for (int i = 0; i < len; i++)
		number = number << 8 | bytes[big_endian ? i : len - 1 - i];
	return number;
}

static int png_frames(const uint8_t *bytes, size_t len)
{
	for (uint64_t at = PNG_SIGNATURE_BYTES; at + PNG_FRAMING_BYTES <= len;
	     at += PNG_FRAMING_BYTES + number_at(bytes + at, 4, true))
		if (!memcmp(bytes + at + 4, "IEND", 4))
			return 1;
	return 0;
}

/* A thumbnail has an end marker of its own, and a phone may put a film after the real one. */
static int jpeg_frames(const uint8_t *bytes, size_t len)
{
	bool scanned = false;

	for (size_t at = 2; at + 2 <= len; at++) {
		int marker = bytes[at + 1];

		/* Only markers from C0 up, other than D0 to D9, have a length. */
		if (bytes[at] != 0xff || marker < 0xc0 || marker == 0xff ||
		    (marker >= 0xd0 && marker < JPEG_END_OF_IMAGE))
			continue;
		if (marker == JPEG_END_OF_IMAGE)
			return scanned;
		if (at + 4 > len)
			break;
		scanned |= marker == JPEG_START_OF_SCAN;
		at += 1 + number_at(bytes + at + 2, 2, true);
	}
	return 0;
}

static size_t gif_palette_bytes(uint8_t flags)
{
	return flags & 0x80 ? 3 << ((flags & 7) + 1) : 0;
}

static int gif_frames(const uint8_t *bytes, size_t len)
{
	int frames = 0;
	size_t at;

	if (len < GIF_HEADER_BYTES)
		return 0;

	for (at = GIF_HEADER_BYTES + gif_palette_bytes(bytes[10]); at < len; at++) {
		if (bytes[at] == ';')
			return frames;
		if (bytes[at] == '!') {
			at += 2;
		} else if (bytes[at] == ',' && at + GIF_DESCRIPTOR_BYTES <= len) {
			at += GIF_DESCRIPTOR_BYTES + gif_palette_bytes(bytes[at + 9]) + 1;
			frames++;
		} else if (bytes[at]) {
			return 0;
		}
		while (at < len && bytes[at])
			at += 1 + bytes[at];
	}
	return 0;
}

static int bmp_frames(const uint8_t *bytes, size_t len)
{
	uint64_t start, width, height, bits, compression;
	bool old;

	if (len < BMP_HEADER_BYTES)
		return 0;
	old = number_at(bytes + 14, 4, false) == BMP_OLD_INFO_BYTES;
	if (!old && len < BMP_INFO_END)
		return 0;

	start = number_at(bytes + 10, 4, false);
	width = number_at(bytes + 18, old ? 2 : 4, false);
	height = old ? number_at(bytes + 20, 2, false) :
		       (uint64_t)llabs((int32_t)number_at(bytes + 22, 4, false));
	bits = number_at(bytes + (old ? 24 : 28), 2, false);
	compression = old ? 0 : number_at(bytes + 30, 4, false);

	/* The two run-length codings state their size. */
	if (compression == 1 || compression == 2)
		return start + number_at(bytes + 34, 4, false) <= len;
	return start + (width * bits + 31) / 32 * 4 * height <= len;
}

const struct image_format *image_format_find(const uint8_t *bytes, size_t len)
{
	static const struct image_format png = { "PNG", "png", png_frames };
	static const struct image_format jpeg = { "JPEG", "jpeg", jpeg_frames };
	static const struct image_format gif = { "GIF", "gif", gif_frames };
	static const struct image_format bmp = { "BMP", "bmp", bmp_frames };
	/* Its loader reports each row, and it has no end to look for. */
	static const struct image_format pnm = { "PNM", "pnm" };

	if (len < 4)
		return NULL;
	if (!memcmp(bytes, "\x89PNG", 4))
		return &png;
	if (!memcmp(bytes, "\xff\xd8\xff", 3))
		return &jpeg;
	if (!memcmp(bytes, "GIF8", 4))
		return &gif;
	if (!memcmp(bytes, "BM", 2))
		return &bmp;
	if (bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6')
		return &pnm;
	return NULL;
}

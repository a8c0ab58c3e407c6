// SPDX-License-Identifier: GPL-2.0
/*
 * Writes the DRPC100's font to standard output, as a PSF2 file for setfont.
 *
 * It holds only what the panel can show without a burn. Every other character,
 * the backslash and the tilde too, is a question mark.
 */
#include <endian.h>
#include <err.h>
#include <linux/kernel.h>
#include <stdio.h>

#include "font.h"

#define PSF2_MAGIC		0x864ab572
#define PSF2_HEADER_WORDS	8
#define PSF2_HAS_UNICODE	1
#define PSF2_END_OF_GLYPH	0xff
/* A framebuffer console takes no fewer. */
#define GLYPHS			256
/* A console draws this for a character that its font lacks. */
#define REPLACEMENT		0xfffd

/* Where code page 437 has the panel's symbols. */
static const u32 symbols[GLYPHS] = {
	[0x07] = 0x2022, [0x1a] = 0x2192, [0x1b] = 0x2190, [0x9d] = 0x00a5, [0xf8] = 0x00b0,
};

static u8 code_at(int place)
{
	return drpc100_font_code(symbols[place] ?: place < 0x80 ? (u32)place : REPLACEMENT);
}

static void put_utf8(u32 unicode)
{
	int more = (unicode >= 0x80) + (unicode >= 0x800);

	putchar((more ? 0xff80 >> more & 0xff : 0) | unicode >> 6 * more);
	while (more--)
		putchar(0x80 | (unicode >> 6 * more & 0x3f));
}

static void put_characters(int place)
{
	u8 code = code_at(place);

	if (place == '?') {
		fputs("?\\~", stdout);
		put_utf8(REPLACEMENT);
	}
	for (u32 unicode = 0; code != '?' && unicode < REPLACEMENT; unicode++)
		if (drpc100_font_code(unicode) == code)
			put_utf8(unicode);
	putchar(PSF2_END_OF_GLYPH);
}

int main(void)
{
	const u32 header[PSF2_HEADER_WORDS] = {
		PSF2_MAGIC, 0, sizeof(header), PSF2_HAS_UNICODE, GLYPHS, DRPC100_CELL_HEIGHT,
		DRPC100_CELL_HEIGHT, DRPC100_CELL_WIDTH,
	};

	for (size_t i = 0; i < ARRAY_SIZE(header); i++)
		fwrite(&(u32){ htole32(header[i]) }, sizeof(u32), 1, stdout);

	/* Glyph 0 is blank, as in every console font. */
	for (int place = 0; place < GLYPHS; place++) {
		u64 cell = place ? drpc100_font[code_at(place)] : 0;

		for (int y = 0; y < DRPC100_CELL_HEIGHT; y++, cell >>= 8)
			putchar((cell & 0xff) << (8 - DRPC100_CELL_WIDTH));
	}
	for (int place = 0; place < GLYPHS; place++)
		put_characters(place);

	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "writing the font");
	return 0;
}

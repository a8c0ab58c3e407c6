// SPDX-License-Identifier: GPL-2.0
/* Text in the project's 6x8 font. */
#include <string.h>

#include "drpc100/font.h"
#include "picture.h"

#define TAB_COLUMNS	4
/* The DRPC100 lacks these two, and so does its font. */
#define BACKSLASH	0x0000020408102000ULL
#define TILDE		0x000000042a100000ULL

static u64 glyph(gunichar character)
{
	if (character == '\\' || character == '~')
		return character == '~' ? TILDE : BACKSLASH;
	return drpc100_font[drpc100_font_code(character)];
}

/* Accents are dropped, and typographic marks become their plain kin. */
static gunichar printable(gunichar character, bool panel_typeface)
{
	gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];

	if (character == '\\' || character == '~')
		return panel_typeface ? '?' : character;
	if (drpc100_font_code(character) != '?')
		return character;
	if (g_unichar_type(character) == G_UNICODE_DASH_PUNCTUATION)
		return '-';
	if (g_utf8_strchr("‘’", -1, character))
		return '\'';
	if (g_utf8_strchr("“”", -1, character))
		return '"';

	g_unichar_fully_decompose(character, false, parts, G_N_ELEMENTS(parts));
	return *parts < 0x80 && g_ascii_isalpha(*parts) ? *parts : '?';
}

static void append_printable(GArray *line, gunichar character, bool panel_typeface)
{
	gunichar shown = character == '\t' ? ' ' : printable(character, panel_typeface);

	if (g_unichar_ismark(character))
		return;
	do {
		g_array_append_val(line, shown);
	} while (character == '\t' && line->len % TAB_COLUMNS);
}

static void wrap_line(GPtrArray *rows, const gunichar *line, int len, int columns)
{
	while (len && line[len - 1] == ' ')
		len--;

	do {
		int taken = MIN(len, columns);

		/* Break at a space, unless a word is wider than the panel. */
		if (len > columns) {
			while (taken && line[taken] != ' ')
				taken--;
			taken = taken ?: columns;
		}
		g_ptr_array_add(rows, taken ? g_ucs4_to_utf8(line, taken, NULL, NULL, NULL) :
					      g_strdup(""));
		while (taken < len && line[taken] == ' ')
			taken++;
		line += taken;
		len -= taken;
	} while (len);
}

char **lettering_wrap(const char *text, int columns, bool panel_typeface)
{
	/* A terminal's colours and the like, as in another program's output. */
	g_autoptr(GRegex) escapes = g_regex_new("\033\\[[0-9;?]*[@-~]|\n+\\z", 0, 0, NULL);
	g_autofree char *valid = g_utf8_make_valid(text, -1);
	g_autofree char *plain = g_regex_replace_literal(escapes, valid, -1, 0, "", 0, NULL);
	char **lines = g_strsplit(plain, "\n", -1);
	GPtrArray *rows = g_ptr_array_new();

	for (int i = 0; lines[i]; i++) {
		GArray *line = g_array_new(false, false, sizeof(gunichar));

		for (const char *at = lines[i]; *at; at = g_utf8_next_char(at))
			append_printable(line, g_utf8_get_char(at), panel_typeface);
		wrap_line(rows, (const gunichar *)line->data, line->len, columns);
		g_array_unref(line);
	}
	g_ptr_array_add(rows, NULL);
	return (char **)g_ptr_array_free(rows, false);
}

/* The row must fit. */
void lettering_draw(struct picture *picture, int x, int y, const char *row, int scale,
		    uint32_t rgb)
{
	for (; *row; row = g_utf8_next_char(row), x += GLYPH_WIDTH * scale) {
		u64 cell = glyph(g_utf8_get_char(row));

		for (int down = 0; down < GLYPH_HEIGHT * scale; down++) {
			uint32_t *pixel = picture->rgb + (y + down) * picture->canvas.width + x;
			u8 bits = cell >> down / scale * 8;

			for (int across = 0; across < GLYPH_WIDTH * scale; across++)
				if (bits >> (GLYPH_WIDTH - 1 - across / scale) & 1)
					pixel[across] = rgb;
		}
	}
}

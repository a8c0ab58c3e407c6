// SPDX-License-Identifier: GPL-2.0
/*
 * UTF-8 and the control codes of /dev/lcd, made into a grid of characters.
 * Only codes from drpc100_font_code() enter the grid, and no byte that a user
 * wrote goes any further.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

#define DRPC100_ESCAPE		0x1b
/* Some editors start a file with this. It is no part of the text. */
#define DRPC100_BYTE_ORDER_MARK	0xfeff

void drpc100_text_clear(struct drpc100_text *text)
{
	memset(&text->grid, ' ', sizeof(text->grid));
	text->row = 0;
	text->column = 0;
}

static void drpc100_kill_line(struct drpc100_text *text)
{
	memset(text->grid.code[text->row] + text->column, ' ', DRPC100_COLUMNS - text->column);
}

static void drpc100_next_line(struct drpc100_text *text)
{
	text->column = 0;
	if (text->row < DRPC100_ROWS - 1) {
		text->row++;
		return;
	}
	memmove(&text->grid, text->grid.code + 1, sizeof(text->grid) - DRPC100_COLUMNS);
	drpc100_kill_line(text);
}

static void drpc100_print(struct drpc100_text *text, u32 unicode)
{
	if (text->column == DRPC100_COLUMNS)
		drpc100_next_line(text);
	text->grid.code[text->row][text->column++] = drpc100_font_code(unicode);
}

/* Takes any number of xN and yN, ended by a semicolon. Anything else moves nothing. */
static void drpc100_go_to(struct drpc100_text *text, const u8 *next)
{
	u8 column = text->column, row = text->row;

	while (*next != ';') {
		u8 axis = *next++;
		const u8 *digits = next;
		int value = 0;

		for (; *next >= '0' && *next <= '9'; next++)
			value = min(value * 10 + *next - '0', DRPC100_COLUMNS - 1);

		if (next == digits || (axis != 'x' && axis != 'y'))
			return;
		if (axis == 'x')
			column = value;
		else
			row = min(value, DRPC100_ROWS - 1);
	}
	text->column = column;
	text->row = row;
}

/* Takes what follows ESC [ L, and returns whether that is complete. */
static bool drpc100_lcd_code(struct drpc100_text *text, const u8 *code, size_t len)
{
	switch (code[0]) {
	case 'x':
	case 'y':
		if (code[len - 1] != ';')
			return false;
		drpc100_go_to(text, code);
		break;
	case 'G':
		/* It defines a character, which this panel cannot. */
		return code[len - 1] == ';';
	case 'k':
		drpc100_kill_line(text);
		break;
	case 'l':
		text->column -= text->column > 0;
		break;
	case 'r':
		text->column += text->column < DRPC100_COLUMNS;
		break;
	case 'I':
		drpc100_text_clear(text);
		break;
	}
	return true;
}

/* Takes what follows ESC [, and returns whether that is complete. */
static bool drpc100_sequence(struct drpc100_text *text, const u8 *code, size_t len)
{
	if (code[0] == 'L')
		return len > 1 && drpc100_lcd_code(text, code + 1, len - 1);

	if (len == 2 && !memcmp(code, "2J", 2)) {
		drpc100_text_clear(text);
	} else if (code[0] == 'H') {
		text->row = 0;
		text->column = 0;
	}
	/* A terminal's other sequences, such as colours, end the same way and are dropped. */
	return code[len - 1] >= '@';
}

/* Shows a character that was cut short as a question mark, and returns whether there was one. */
bool drpc100_text_finish(struct drpc100_text *text, struct drpc100_parser *parser)
{
	bool cut_short = parser->utf8_left || parser->escape_len == 1;

	if (cut_short)
		drpc100_print(text, '?');
	parser->utf8_left = 0;
	parser->escape_len = 0;
	return cut_short;
}

/* Returns whether the byte belongs to the escape sequence under way. */
static bool drpc100_continue_escape(struct drpc100_text *text, struct drpc100_parser *parser,
				    u8 byte)
{
	if (!parser->escape_len || byte < ' ' || byte > '~' ||
	    (parser->escape_len == 1 && byte != '['))
		return false;

	parser->escape[parser->escape_len++] = byte;
	if ((parser->escape_len > 2 &&
	     drpc100_sequence(text, parser->escape + 2, parser->escape_len - 2)) ||
	    parser->escape_len == DRPC100_ESCAPE_BYTES)
		parser->escape_len = 0;
	return true;
}

/* Returns whether the byte belongs to the UTF-8 character under way. */
static bool drpc100_continue_utf8(struct drpc100_text *text, struct drpc100_parser *parser, u8 byte)
{
	/* A character that could have been written in fewer bytes is not valid. */
	static const u32 least[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };

	if (!parser->utf8_left || (byte & 0xc0) != 0x80)
		return false;

	parser->unicode = parser->unicode << 6 | (byte & 0x3f);
	if (--parser->utf8_left)
		return true;

	if (parser->unicode < least[parser->utf8_len])
		drpc100_print(text, '?');
	else if (parser->unicode != DRPC100_BYTE_ORDER_MARK)
		drpc100_print(text, parser->unicode);
	return true;
}

static void drpc100_begin(struct drpc100_text *text, struct drpc100_parser *parser, u8 byte)
{
	switch (byte) {
	case DRPC100_ESCAPE:
		parser->escape_len = 1;
		break;
	case '\b':
		if (text->column)
			text->grid.code[text->row][--text->column] = ' ';
		break;
	case '\f':
		drpc100_text_clear(text);
		break;
	case '\n':
		/* On /dev/lcd, CR LF wipes the line that it ends. Nobody means that. */
		if (!text->after_return)
			drpc100_kill_line(text);
		drpc100_next_line(text);
		break;
	case '\r':
		text->column = 0;
		break;
	case '\t':
		drpc100_print(text, ' ');
		break;
	case 0xc0 ... 0xf7:
		parser->utf8_len = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
		parser->utf8_left = parser->utf8_len - 1;
		parser->unicode = byte & 0x7f >> parser->utf8_len;
		break;
	default:
		drpc100_print(text, byte < 0x80 ? byte : '?');
	}
	text->after_return = byte == '\r';
}

void drpc100_text_write(struct drpc100_text *text, struct drpc100_parser *parser, const u8 *bytes,
			size_t len)
{
	for (size_t i = 0; i < len; i++) {
		if (drpc100_continue_escape(text, parser, bytes[i]) ||
		    drpc100_continue_utf8(text, parser, bytes[i]))
			continue;

		drpc100_text_finish(text, parser);
		drpc100_begin(text, parser, bytes[i]);
	}
}

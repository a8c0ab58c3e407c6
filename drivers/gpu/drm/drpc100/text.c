// SPDX-License-Identifier: GPL-2.0
/*
 * Parses UTF-8, and the control codes of a VT100 and of /dev/lcd, into a grid of characters.
 * Only codes from drpc100_font_code() enter the grid, so raw user bytes never reach the panel.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "nearest.h"
#include "text.h"

#define DRPC100_CELLS		(DRPC100_ROWS * DRPC100_COLUMNS)
#define DRPC100_LAST_ROW	(DRPC100_ROWS - 1)
#define DRPC100_PALETTE_DIGITS	7

#define DRPC100_SHIFT_OUT	0x0e
#define DRPC100_SHIFT_IN	0x0f
#define DRPC100_CANCEL		0x18
#define DRPC100_ESCAPE		0x1b
/* Each of these stands for ESC and the character that is 0x40 lower. */
#define DRPC100_C1_FIRST	0x80
#define DRPC100_C1_CSI		0x9b
#define DRPC100_C1_LAST		0x9f
#define DRPC100_REPLACEMENT	0xfffd

/* The cursor's cell, counted from the top left. */
static int drpc100_cursor(const struct drpc100_text *text)
{
	return text->row * DRPC100_COLUMNS + text->column;
}

static void drpc100_erase(struct drpc100_text *text, int first, int end)
{
	memset((u8 *)&text->grid + first, ' ', end - first);
	memset((bool *)&text->printed + first, false, end - first);
}

static void drpc100_kill_line(struct drpc100_text *text)
{
	drpc100_erase(text, drpc100_cursor(text), (text->row + 1) * DRPC100_COLUMNS);
}

static void drpc100_scroll(struct drpc100_text *text, bool up)
{
	int rest = DRPC100_CELLS - DRPC100_COLUMNS;

	memmove(text->grid.code + !up, text->grid.code + up, rest);
	memmove(text->printed + !up, text->printed + up, rest);
	drpc100_erase(text, up ? rest : 0, up ? DRPC100_CELLS : DRPC100_COLUMNS);
}

static void drpc100_move(struct drpc100_text *text, int row, int column)
{
	text->row = row < 0 ? 0 : min(row, DRPC100_LAST_ROW);
	text->column = column < 0 ? 0 : min(column, DRPC100_COLUMNS - 1);
	text->scroll_due = false;
}

void drpc100_text_clear(struct drpc100_text *text)
{
	drpc100_erase(text, 0, DRPC100_CELLS);
	drpc100_move(text, 0, 0);
	text->overlay = false;
}

static void drpc100_line_feed(struct drpc100_text *text, int column)
{
	if (text->row == DRPC100_LAST_ROW)
		drpc100_scroll(text, true);
	drpc100_move(text, text->row + 1, column);
}

/* Comes before all that depends on where the cursor is. */
static void drpc100_catch_up(struct drpc100_text *text)
{
	if (text->scroll_due)
		drpc100_line_feed(text, 0);
}

static void drpc100_move_by(struct drpc100_text *text, int down, int right)
{
	drpc100_catch_up(text);
	drpc100_move(text, text->row + down, min_t(int, text->column, DRPC100_COLUMNS - 1) + right);
}

static void drpc100_newline(struct drpc100_text *text)
{
	drpc100_catch_up(text);
	/* LCDd sends a full screen and then a newline, which must not take the top row away. */
	if (drpc100_cursor(text) == DRPC100_CELLS) {
		text->scroll_due = true;
		return;
	}
	/* Unlike /dev/lcd, do not let CR LF erase the line that it ends. */
	if (!text->after_return)
		drpc100_kill_line(text);
	drpc100_line_feed(text, 0);
}

static void drpc100_put(struct drpc100_text *text, u32 unicode)
{
	if (text->column == DRPC100_COLUMNS)
		drpc100_line_feed(text, 0);
	text->printed[text->row][text->column] = true;
	text->grid.code[text->row][text->column++] = drpc100_font_code(unicode);
}

static void drpc100_print(struct drpc100_text *text, u32 unicode, bool one_cell)
{
	u16 nearest[DRPC100_NEAREST_LEN];
	int len = drpc100_font_code(unicode) == '?' ? drpc100_nearest(unicode, nearest) : -1;

	if (len < 0)
		drpc100_put(text, unicode);
	else if (one_cell)
		drpc100_put(text, len ? nearest[0] : ' ');
	else
		for (int i = 0; i < len; i++)
			drpc100_put(text, nearest[i]);
}

/* Parses any number of xN and yN, ended by a semicolon. A syntax error leaves the cursor alone. */
static void drpc100_go_to(struct drpc100_text *text, const u8 *next)
{
	int column = text->scroll_due ? 0 : text->column, row = text->row;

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
			row = value;
	}
	drpc100_move(text, row, 0);
	text->column = column;
}

/* Handles the bytes after ESC [ L. Returns whether the sequence is complete. */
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
		/* Skip a character definition, which this panel does not support. */
		return code[len - 1] == ';';
	case 'k':
		drpc100_kill_line(text);
		break;
	case 'l':
		drpc100_catch_up(text);
		text->column -= text->column > 0;
		break;
	case 'r':
		drpc100_catch_up(text);
		text->column += text->column < DRPC100_COLUMNS;
		break;
	case 'I':
	case 'o':
		drpc100_text_clear(text);
		text->overlay = code[0] == 'o';
		break;
	}
	return true;
}

/* Erases the cells from @first to @end that are after the cursor (0), up to it (1), or all (2). */
static void drpc100_erase_part(struct drpc100_text *text, int first, int end, u8 part)
{
	if (part <= 2)
		drpc100_erase(text, part ? first : drpc100_cursor(text),
			      part == 1 ? min(drpc100_cursor(text) + 1, end) : end);
}

static void drpc100_save_cursor(struct drpc100_text *text)
{
	drpc100_catch_up(text);
	text->saved_row = text->row;
	text->saved_column = text->column;
}

static void drpc100_run_csi(struct drpc100_text *text, const u8 *params, u8 final)
{
	int count = max_t(int, params[0], 1), line = text->row * DRPC100_COLUMNS;

	switch (final) {
	case 'A':
	case 'B':
		drpc100_move_by(text, final == 'A' ? -count : count, 0);
		break;
	case 'C':
	case 'D':
		drpc100_move_by(text, 0, final == 'D' ? -count : count);
		break;
	case 'E':
	case 'F':
		drpc100_move_by(text, final == 'F' ? -count : count, -DRPC100_COLUMNS);
		break;
	case 'G':
		drpc100_catch_up(text);
		drpc100_move(text, text->row, count - 1);
		break;
	case 'd':
		drpc100_move(text, count - 1, text->scroll_due ? 0 : text->column);
		break;
	case 'H':
	case 'f':
		drpc100_move(text, count - 1, params[1] - 1);
		break;
	case 'J':
		if (params[0] == 2)
			drpc100_text_clear(text);
		else
			drpc100_erase_part(text, 0, DRPC100_CELLS, params[0]);
		break;
	case 'K':
		if (params[0])
			drpc100_catch_up(text);
		drpc100_erase_part(text, line, line + DRPC100_COLUMNS, params[0]);
		break;
	case 'X':
		drpc100_erase(text, drpc100_cursor(text),
			      min(drpc100_cursor(text) + count, line + DRPC100_COLUMNS));
		break;
	case 's':
		drpc100_save_cursor(text);
		break;
	case 'u':
		drpc100_move(text, text->saved_row, text->saved_column);
		break;
	}
}

/* This and the next return the sequence that is under way after @byte. */
static enum drpc100_sequence drpc100_in_csi(struct drpc100_text *text,
					    struct drpc100_parser *parser, u8 byte)
{
	if (byte == 'L' && !parser->escape_len)
		return DRPC100_LCD_CODE;
	parser->escape_len = 1;

	if (byte >= '@') {
		if (!parser->ignored)
			drpc100_run_csi(text, parser->params, byte);
		return DRPC100_NO_SEQUENCE;
	}

	if (byte < '0' || byte > ';') {
		parser->ignored = true;
	} else if (parser->param < ARRAY_SIZE(parser->params)) {
		u8 *value = &parser->params[parser->param];

		/* A colon counts as the digit ten: lcd4linux writes column 20 as "1:". */
		if (byte == ';')
			parser->param++;
		else
			*value = min_t(int, *value * 10 + byte - '0', U8_MAX);
	}
	return DRPC100_CSI;
}

static enum drpc100_sequence drpc100_after_escape(struct drpc100_text *text,
						  struct drpc100_parser *parser, u8 byte)
{
	parser->escape_len = 0;

	switch (byte) {
	case ' ' ... '/':
		return DRPC100_INTERMEDIATE;
	case '[':
		memset(parser->params, 0, sizeof(parser->params));
		parser->param = 0;
		parser->ignored = false;
		return DRPC100_CSI;
	case ']':
		return DRPC100_OSC;
	case 'P':
	case 'X':
	case '^':
	case '_':
		return DRPC100_CONTROL_STRING;
	case '7':
		drpc100_save_cursor(text);
		break;
	case '8':
		drpc100_move(text, text->saved_row, text->saved_column);
		break;
	case 'D':
	case 'E':
		drpc100_catch_up(text);
		drpc100_line_feed(text, byte == 'D' ? text->column : 0);
		break;
	case 'M':
		if (!text->row)
			drpc100_scroll(text, false);
		drpc100_move_by(text, -1, 0);
		break;
	case 'c':
		drpc100_text_clear(text);
		break;
	}
	return DRPC100_NO_SEQUENCE;
}

/* Takes a printable ASCII character of the sequence under way. */
static void drpc100_continue(struct drpc100_text *text, struct drpc100_parser *parser, u8 byte)
{
	bool ended = false;

	switch (parser->sequence) {
	case DRPC100_AFTER_ESCAPE:
		parser->sequence = drpc100_after_escape(text, parser, byte);
		break;
	case DRPC100_INTERMEDIATE:
		ended = byte >= '0';
		break;
	case DRPC100_CSI:
		parser->sequence = drpc100_in_csi(text, parser, byte);
		break;
	case DRPC100_LCD_CODE:
		parser->escape[parser->escape_len++] = byte;
		ended = drpc100_lcd_code(text, parser->escape, parser->escape_len) ||
			parser->escape_len == DRPC100_ESCAPE_BYTES;
		break;
	case DRPC100_OSC:
		/* The Linux console's two codes for its palette have a fixed length. */
		parser->sequence = byte == 'P' ? DRPC100_PALETTE : DRPC100_CONTROL_STRING;
		ended = byte == 'R';
		break;
	case DRPC100_PALETTE:
		ended = ++parser->escape_len == DRPC100_PALETTE_DIGITS;
		break;
	default:
		break;
	}

	if (ended) {
		parser->sequence = DRPC100_NO_SEQUENCE;
		parser->escape_len = 0;
	}
}

/* Returns whether that left an ESC alone, which is shown as a question mark. */
static bool drpc100_end_sequence(struct drpc100_text *text, struct drpc100_parser *parser)
{
	bool alone = parser->sequence == DRPC100_AFTER_ESCAPE;

	if (alone)
		drpc100_put(text, '?');
	parser->sequence = DRPC100_NO_SEQUENCE;
	return alone;
}

static void drpc100_take(struct drpc100_text *text, struct drpc100_parser *parser, u32 unicode,
			 bool one_cell)
{
	bool c1 = unicode >= DRPC100_C1_FIRST && unicode <= DRPC100_C1_LAST;

	if (parser->sequence && unicode >= ' ' && unicode <= '~') {
		drpc100_continue(text, parser, unicode);
		return;
	}
	if (parser->sequence == DRPC100_CONTROL_STRING && unicode > DRPC100_C1_LAST)
		return;

	/* Any control code ends a sequence, so a broken one cannot swallow all that follows. */
	drpc100_end_sequence(text, parser);
	if (c1) {
		parser->sequence = drpc100_after_escape(text, parser, unicode - 0x40);
		return;
	}

	switch (unicode) {
	case DRPC100_ESCAPE:
		parser->sequence = DRPC100_AFTER_ESCAPE;
		return;
	case '\a':
	case DRPC100_SHIFT_OUT:
	case DRPC100_SHIFT_IN:
	case DRPC100_CANCEL:
		break;
	case '\b':
		drpc100_catch_up(text);
		if (text->column) {
			text->column--;
			drpc100_erase(text, drpc100_cursor(text), drpc100_cursor(text) + 1);
		}
		break;
	case '\f':
		drpc100_text_clear(text);
		break;
	case '\n':
		drpc100_newline(text);
		break;
	case '\r':
		drpc100_move_by(text, 0, -DRPC100_COLUMNS);
		break;
	default:
		drpc100_print(text, unicode == '\t' ? ' ' : unicode, one_cell);
	}
	text->after_return = unicode == '\r';
}

static void drpc100_take_invalid(struct drpc100_text *text, struct drpc100_parser *parser, u8 byte)
{
	bool known = byte == DRPC100_C1_CSI || (parser->latin1 && byte > DRPC100_C1_LAST);

	drpc100_take(text, parser, known ? byte : DRPC100_REPLACEMENT, true);
}

/* Returns whether a UTF-8 character was cut short. */
static bool drpc100_end_utf8(struct drpc100_text *text, struct drpc100_parser *parser)
{
	bool cut_short = parser->utf8_left;

	if (cut_short)
		drpc100_take_invalid(text, parser, parser->utf8_lead);
	parser->utf8_left = 0;
	return cut_short;
}

/* Shows a character that was cut short as a question mark, and returns whether there was one. */
bool drpc100_text_finish(struct drpc100_text *text, struct drpc100_parser *parser)
{
	bool cut_short = drpc100_end_utf8(text, parser);

	return drpc100_end_sequence(text, parser) || cut_short;
}

static void drpc100_decode(struct drpc100_text *text, struct drpc100_parser *parser, u8 byte)
{
	/* Overlong encodings are invalid. */
	static const u32 least[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };

	if (parser->utf8_left && (byte & 0xc0) == 0x80) {
		parser->unicode = parser->unicode << 6 | (byte & 0x3f);
		if (!--parser->utf8_left)
			drpc100_take(text, parser, parser->unicode < least[parser->utf8_len] ?
				     DRPC100_REPLACEMENT : parser->unicode, false);
		return;
	}

	drpc100_end_utf8(text, parser);
	if (byte < 0x80) {
		drpc100_take(text, parser, byte, false);
	} else if (byte >= 0xc0 && byte <= 0xf7) {
		parser->utf8_lead = byte;
		parser->utf8_len = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
		parser->utf8_left = parser->utf8_len - 1;
		parser->unicode = byte & 0x7f >> parser->utf8_len;
	} else {
		drpc100_take_invalid(text, parser, byte);
	}
}

void drpc100_text_write(struct drpc100_text *text, struct drpc100_parser *parser, const u8 *bytes,
			size_t len)
{
	for (size_t i = 0; i < len; i++)
		drpc100_decode(text, parser, bytes[i]);
}

/* SPDX-License-Identifier: GPL-2.0 */
/* The text node's screen, and the parser of what is written to it. */
#ifndef _DRPC100_TEXT_H
#define _DRPC100_TEXT_H

#include "frame.h"

#define DRPC100_ESCAPE_BYTES	24

/* @column is DRPC100_COLUMNS after a full line: it wraps only when more text comes. */
struct drpc100_text {
	struct drpc100_grid grid;
	u8 row;
	u8 column;
	bool after_return;
};

/* What one writer has left unfinished. It starts as zeroes. */
struct drpc100_parser {
	u8 escape[DRPC100_ESCAPE_BYTES];
	u8 escape_len;
	u8 utf8_len;
	u8 utf8_left;
	u32 unicode;
};

void drpc100_text_clear(struct drpc100_text *text);
void drpc100_text_write(struct drpc100_text *text, struct drpc100_parser *parser, const u8 *bytes,
			size_t len);
bool drpc100_text_finish(struct drpc100_text *text, struct drpc100_parser *parser);

#endif

// SPDX-License-Identifier: GPL-2.0
/* Frames, from grey levels and from characters. */
#include <linux/bitops.h>
#include <linux/string.h>

#include "frame.h"

#define DRPC100_MID_GREY	128

static u64 drpc100_cell_bit(int x, int y)
{
	return BIT_ULL(y % DRPC100_CELL_HEIGHT * 8 + DRPC100_CELL_WIDTH - 1 -
		       x % DRPC100_CELL_WIDTH);
}

bool drpc100_frame_pixel(const struct drpc100_frame *frame, int x, int y)
{
	return frame->cell[y / DRPC100_CELL_HEIGHT][x / DRPC100_CELL_WIDTH] &
	       drpc100_cell_bit(x, y);
}

static void drpc100_frame_invert(struct drpc100_frame *frame, int x, int y)
{
	frame->cell[y / DRPC100_CELL_HEIGHT][x / DRPC100_CELL_WIDTH] ^= drpc100_cell_bit(x, y);
}

/* The 8x8 Bayer matrix, scaled so that black stays black and white stays white. */
static u8 drpc100_dither_threshold(int x, int y)
{
	unsigned int rank = 0;

	for (int bit = 0; bit < 3; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
	return rank * 4 + 2;
}

static u64 drpc100_grey_cell(const struct drpc100_grey *grey, int row, int column, bool dither)
{
	int left = column * DRPC100_CELL_WIDTH, top = row * DRPC100_CELL_HEIGHT;
	u64 cell = 0;

	for (int y = top; y < top + DRPC100_CELL_HEIGHT; y++)
		for (int x = left; x < left + DRPC100_CELL_WIDTH && x < DRPC100_WIDTH; x++)
			if (grey->level[y][x] >=
			    (dither ? drpc100_dither_threshold(x, y) : DRPC100_MID_GREY))
				cell |= drpc100_cell_bit(x, y);
	return cell;
}

/* Whether it is a character other than the space, a cursor, or both. */
static bool drpc100_is_ink(u64 cell)
{
	return cell && (drpc100_font_match(cell) != DRPC100_NOT_TEXT ||
			drpc100_font_match(cell ^ DRPC100_CURSOR) != DRPC100_NOT_TEXT);
}

void drpc100_frame_from_grey(struct drpc100_frame *frame, const struct drpc100_grey *grey,
			     bool dither)
{
	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_ROW_CELLS; column++) {
			u64 cell = drpc100_grey_cell(grey, row, column, false);

			/* A console writes in grey, which dithering would make a picture of. */
			if (dither && !drpc100_is_ink(cell))
				cell = drpc100_grey_cell(grey, row, column, true);
			frame->cell[row][column] = cell;
		}
	}
}

void drpc100_frame_from_grid(struct drpc100_frame *frame, const struct drpc100_grid *grid)
{
	memset(frame, 0, sizeof(*frame));
	for (int row = 0; row < DRPC100_ROWS; row++)
		for (int column = 0; column < DRPC100_COLUMNS; column++)
			frame->cell[row][column] = drpc100_font[grid->code[row][column]];
}

/* By 180 degrees. */
void drpc100_frame_turn(struct drpc100_frame *frame)
{
	for (int y = 0; y < DRPC100_HEIGHT / 2; y++) {
		for (int x = 0; x < DRPC100_WIDTH; x++) {
			int far_x = DRPC100_WIDTH - 1 - x, far_y = DRPC100_HEIGHT - 1 - y;

			if (drpc100_frame_pixel(frame, x, y) !=
			    drpc100_frame_pixel(frame, far_x, far_y)) {
				drpc100_frame_invert(frame, x, y);
				drpc100_frame_invert(frame, far_x, far_y);
			}
		}
	}
}

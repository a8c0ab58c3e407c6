// SPDX-License-Identifier: GPL-2.0
/* Frames, from grey levels and from stored pages. */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "frame.h"

#define DRPC100_MID_GREY	128
/* No pixel has this bit. It marks a cell of a stored page, and the other bits are its number. */
#define DRPC100_STORED		BIT_ULL(63)

/* The brightness of the console's blue, red, magenta, green, brown, light blue and cyan. */
static const u8 drpc100_dark_colours[] = { 19, 51, 70, 99, 100, 104, 118 };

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

void drpc100_frame_invert(struct drpc100_frame *frame, int x, int y)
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

/**
 * struct drpc100_shades - the grey levels in a cell
 * @darkest: the lowest
 * @brightest: the highest
 * @two: there are no others
 * @colours: a bit for each of drpc100_dark_colours[] that it has
 * @other_dark: it has a dark level besides black and those
 */
struct drpc100_shades {
	u8 darkest;
	u8 brightest;
	bool two;
	u8 colours;
	bool other_dark;
};

static struct drpc100_shades drpc100_cell_shades(const struct drpc100_grey *grey, int row,
						 int column)
{
	int left = column * DRPC100_CELL_WIDTH, top = row * DRPC100_CELL_HEIGHT;
	struct drpc100_shades shades = { grey->level[top][left], grey->level[top][left], true };

	for (int y = top; y < top + DRPC100_CELL_HEIGHT; y++) {
		for (int x = left; x < left + DRPC100_CELL_WIDTH && x < DRPC100_WIDTH; x++) {
			u8 level = grey->level[y][x];
			const u8 *colour;

			shades.two &= shades.darkest == shades.brightest ||
				      level == shades.darkest || level == shades.brightest;
			shades.darkest = min(shades.darkest, level);
			shades.brightest = max(shades.brightest, level);
			if (!level || level >= DRPC100_MID_GREY)
				continue;

			colour = memchr(drpc100_dark_colours, level, sizeof(drpc100_dark_colours));
			shades.colours |= colour ? BIT(colour - drpc100_dark_colours) : 0;
			shades.other_dark |= !colour;
		}
	}
	return shades;
}

/* Lights the pixels from @threshold up, or dithers if that is 0. */
static u64 drpc100_grey_cell(const struct drpc100_grey *grey, int row, int column, u8 threshold)
{
	int left = column * DRPC100_CELL_WIDTH, top = row * DRPC100_CELL_HEIGHT;
	u64 cell = 0;

	for (int y = top; y < top + DRPC100_CELL_HEIGHT; y++)
		for (int x = left; x < left + DRPC100_CELL_WIDTH && x < DRPC100_WIDTH; x++)
			if (grey->level[y][x] >=
			    (threshold ? threshold : drpc100_dither_threshold(x, y)))
				cell |= drpc100_cell_bit(x, y);
	return cell;
}

/* Whether @cell holds a character other than the space, a cursor, or both. */
static bool drpc100_is_glyph(u64 cell)
{
	return cell && (drpc100_font_match(cell) != DRPC100_NOT_TEXT ||
			drpc100_font_match(cell ^ DRPC100_CURSOR) != DRPC100_NOT_TEXT);
}

/* Returns the colours that fill a whole cell somewhere, which no text does. */
static u8 drpc100_filling_colours(const struct drpc100_grey *grey)
{
	u8 colours = 0;

	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_COLUMNS; column++) {
			struct drpc100_shades shades = drpc100_cell_shades(grey, row, column);

			colours |= shades.darkest == shades.brightest ? shades.colours : 0;
		}
	}
	return colours;
}

/* Text is lit whatever its colour, and is not dithered, which would make a picture of it. */
static u64 drpc100_read_cell(const struct drpc100_grey *grey, int row, int column, bool dither,
			     u8 filling_colours)
{
	u64 cell = drpc100_grey_cell(grey, row, column, DRPC100_MID_GREY);
	struct drpc100_shades shades;

	if (drpc100_is_glyph(cell))
		return cell;

	shades = drpc100_cell_shades(grey, row, column);
	if (shades.two && shades.darkest != shades.brightest) {
		u64 brighter = drpc100_grey_cell(grey, row, column, shades.brightest);

		if (drpc100_is_glyph(brighter))
			return brighter;
	}
	/* In another font, text shows only as thin strokes of the console's colours on black. */
	if (!shades.darkest && shades.colours && !shades.other_dark &&
	    !(shades.colours & filling_colours))
		return drpc100_grey_cell(grey, row, column, 1);

	return dither ? drpc100_grey_cell(grey, row, column, 0) : cell;
}

void drpc100_frame_from_grey(struct drpc100_frame *frame, const struct drpc100_grey *grey,
			     bool dither)
{
	u8 filling_colours = drpc100_filling_colours(grey);

	for (int row = 0; row < DRPC100_ROWS; row++)
		for (int column = 0; column < DRPC100_ROW_CELLS; column++)
			frame->cell[row][column] = drpc100_read_cell(grey, row, column, dither,
								     filling_colours);
}

/* Pages cannot be read back, so each cell gets a value that stands for its unknown pixels. */
void drpc100_frame_from_page(struct drpc100_frame *frame, u16 page)
{
	for (int row = 0; row < DRPC100_ROWS; row++)
		for (int column = 0; column < DRPC100_ROW_CELLS; column++)
			frame->cell[row][column] = DRPC100_STORED | page;
}

/* Returns the stored page under the frame's text, or -1. No text covers a row's last cell. */
int drpc100_frame_page(const struct drpc100_frame *frame)
{
	u64 cell = frame->cell[0][DRPC100_COLUMNS];

	return cell & DRPC100_STORED ? (u16)cell : -1;
}

/* Rotates @frame by 180 degrees. */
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

// SPDX-License-Identifier: GPL-2.0
/* Which pixels the panel's drawing commands cover. */
#include <stdlib.h>
#include <string.h>

#include "goldelox.h"

static bool on_glass(int x, int y)
{
	return x >= 0 && x < GLASS_WIDTH && y >= 0 && y < GLASS_HEIGHT;
}

int draw_pixel(struct panel *panel, int x, int y, uint16_t colour)
{
	if (!on_glass(x, y))
		return 0;
	panel->glass[y][x] = colour;
	return 1;
}

int draw_box(struct panel *panel, int x1, int y1, int x2, int y2, uint16_t colour)
{
	int painted = 0;

	for (int y = y1; y <= y2; y++)
		for (int x = x1; x <= x2; x++)
			painted += draw_pixel(panel, x, y, colour);
	return painted;
}

static int along(const struct panel *panel, int from, int to, int step, int steps)
{
	int exact = abs(to - from) * step, distance = steps ? exact / steps : 0;
	int twice_rest = 2 * (exact - distance * steps);

	if (steps && panel->line != LINE_TRUNCATED)
		distance += panel->line == LINE_TIES_BACK ? twice_rest > steps : twice_rest >= steps;

	return to < from ? from - distance : from + distance;
}

int draw_line(struct panel *panel, int x1, int y1, int x2, int y2, uint16_t colour)
{
	int steps = abs(x2 - x1) > abs(y2 - y1) ? abs(x2 - x1) : abs(y2 - y1);
	int painted = 0;

	if (panel->line == LINE_FROM_LEFT && x2 < x1)
		return draw_line(panel, x2, y2, x1, y1, colour);
	for (int step = 0; step <= steps; step++)
		painted += draw_pixel(panel, along(panel, x1, x2, step, steps),
				      along(panel, y1, y2, step, steps), colour);
	return painted;
}

int draw_character(struct panel *panel, int number, int x, int y, uint16_t colour)
{
	int painted = 0;

	for (int row = 0; row < 8; row++) {
		for (int column = 0; column < 8; column++) {
			if (panel->characters[number][row] & 0x80 >> column)
				painted += draw_pixel(panel, x + column, y + row, colour);
			else if (panel->clear_bits == CLEAR_BITS_BACKGROUND)
				painted += draw_pixel(panel, x + column, y + row,
						      panel->background);
		}
	}
	return painted;
}

/* Pixel by pixel from the top left, a copy down or right reads what it has just written. */
int draw_copy(struct panel *panel, int from_x, int from_y, int x, int y, int width, int height)
{
	uint16_t before[GLASS_HEIGHT][GLASS_WIDTH];
	uint16_t (*source)[GLASS_WIDTH] = panel->glass;
	int painted = 0;

	if (panel->overlap == COPY_SAFE)
		source = memcpy(before, panel->glass, sizeof(before));

	for (int row = 0; row < height; row++)
		for (int column = 0; column < width; column++)
			if (on_glass(from_x + column, from_y + row))
				painted += draw_pixel(panel, x + column, y + row,
						      source[from_y + row][from_x + column]);
	return painted;
}

static unsigned int widen_channel(const struct panel *panel, unsigned int value, int from, int to)
{
	unsigned int wide = value << (to - from);

	if (panel->widen == WIDEN_ONES)
		return wide | ((1 << (to - from)) - 1);
	if (panel->widen == WIDEN_REPEAT)
		wide |= wide >> from | wide >> 2 * from;
	return wide;
}

uint16_t widen_colour(const struct panel *panel, uint8_t colour)
{
	return widen_channel(panel, colour >> 5, 3, 5) << 11 |
	       widen_channel(panel, colour >> 2 & 7, 3, 6) << 5 |
	       widen_channel(panel, colour & 3, 2, 5);
}

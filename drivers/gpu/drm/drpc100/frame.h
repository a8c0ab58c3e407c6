/* SPDX-License-Identifier: GPL-2.0 */
/* A screenful of pixels, kept as the cells of the panel's text grid. */
#ifndef _DRPC100_FRAME_H
#define _DRPC100_FRAME_H

#include "font.h"

#define DRPC100_WIDTH		128
#define DRPC100_HEIGHT		64
#define DRPC100_ROWS		8
#define DRPC100_COLUMNS		21
/* The two pixel columns to the right of the grid count as one more cell. */
#define DRPC100_ROW_CELLS	(DRPC100_COLUMNS + 1)

struct drpc100_frame {
	u64 cell[DRPC100_ROWS][DRPC100_ROW_CELLS];
};

struct drpc100_grey {
	u8 level[DRPC100_HEIGHT][DRPC100_WIDTH];
};

struct drpc100_grid {
	u8 code[DRPC100_ROWS][DRPC100_COLUMNS];
};

void drpc100_frame_invert(struct drpc100_frame *frame, int x, int y);
bool drpc100_frame_pixel(const struct drpc100_frame *frame, int x, int y);
void drpc100_frame_from_grey(struct drpc100_frame *frame, const struct drpc100_grey *grey,
			     bool dither);
void drpc100_frame_from_page(struct drpc100_frame *frame, u16 page);
int drpc100_frame_page(const struct drpc100_frame *frame);
void drpc100_frame_turn(struct drpc100_frame *frame);

#endif

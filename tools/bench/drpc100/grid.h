/* SPDX-License-Identifier: GPL-2.0 */
/* A screen of text as a frame, for the benchmark and the fuzzer. */
#ifndef BENCH_GRID_H
#define BENCH_GRID_H

#include <gpu/drm/drpc100/frame.h>
#include <string.h>

static inline void frame_from_grid(struct drpc100_frame *frame, const struct drpc100_grid *grid)
{
	memset(frame, 0, sizeof(*frame));
	for (int row = 0; row < DRPC100_ROWS; row++)
		for (int column = 0; column < DRPC100_COLUMNS; column++)
			frame->cell[row][column] = drpc100_font[grid->code[row][column]];
}

#endif

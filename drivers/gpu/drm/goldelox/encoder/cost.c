// SPDX-License-Identifier: GPL-2.0
/* The one cost function: how long an operation takes, by the timing model. */
#include "internal.h"

#define BITS_PER_WIRE_BYTE	10

/*
 * Long operations go out in slices, so that a newer frame need not wait. A slice
 * is this many times a command's overhead, which keeps the loss under 2%.
 */
#define SLICE_OVERHEADS		64

void goldelox_costs_init(struct goldelox_costs *costs, const struct goldelox_timing *timing,
			 unsigned int baud)
{
	u32 command;

	costs->ms = DIV_ROUND_UP(baud * GOLDELOX_BYTE_TICKS, BITS_PER_WIRE_BYTE * 1000);
	command = costs->ms * timing->command_us / 1000;

	for (int kind = 0; kind < GOLDELOX_OP_KINDS; kind++) {
		costs->has[kind] = timing->op[kind].bytes;
		costs->fixed[kind] = command + timing->op[kind].bytes * GOLDELOX_BYTE_TICKS +
				     costs->ms * timing->op[kind].pause_us / 1000;
		costs->pixel[kind] = timing->op[kind].pixel_bytes * GOLDELOX_BYTE_TICKS +
				     DIV_ROUND_UP(timing->op[kind].pixel_us * costs->ms, 1000);
	}
	costs->read = command + timing->read_bytes * GOLDELOX_BYTE_TICKS;
	costs->least = min(costs->fixed[GOLDELOX_OP_IMAGE16], costs->fixed[GOLDELOX_OP_FILL]);
	costs->slice = SLICE_OVERHEADS * costs->fixed[GOLDELOX_OP_IMAGE16];
}

u32 goldelox_op_cost(const struct goldelox_costs *costs, const struct goldelox_op *op)
{
	switch (op->kind) {
	case GOLDELOX_OP_GLYPH:
		return goldelox_cost(costs, op->kind, hweight64(op->bits));
	case GOLDELOX_OP_LINE:
		return goldelox_cost(costs, op->kind, goldelox_line_steps(&op->line) + 1);
	default:
		return goldelox_cost(costs, op->kind, goldelox_area(op->box));
	}
}

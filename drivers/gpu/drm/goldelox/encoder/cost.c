// SPDX-License-Identifier: GPL-2.0
/* The cost of an operation is its duration: by the timing model, or scaled as measured. */
#include "internal.h"

#define BITS_PER_WIRE_BYTE	10

/*
 * Long operations go out in slices, so that a newer frame need not wait. A slice is short if it
 * is still SHORT_OVERHEADS times a command's overhead. Otherwise it is long, and loses under 2%.
 */
#define SHORT_SLICE_MS		38
#define SHORT_OVERHEADS		26
#define LONG_OVERHEADS		64
/* While small changes keep coming, slices are shorter, though that takes more time. */
#define URGENT_OVERHEADS	8

static u32 goldelox_ticks(const struct goldelox_costs *costs, u32 us)
{
	return us / 1000 * costs->ms + us % 1000 * costs->ms / 1000;
}

/* Without @measured, these are the model's own costs. */
void goldelox_costs_init(struct goldelox_costs *costs, const struct goldelox_timing *timing,
			 unsigned int baud, const struct goldelox_measured *measured)
{
	u32 command, overhead, short_slice;

	costs->ms = DIV_ROUND_UP(baud * GOLDELOX_BYTE_TICKS, BITS_PER_WIRE_BYTE * 1000);
	command = goldelox_ticks(costs, measured ? measured->reply_us : timing->command_us);

	for (int kind = 0; kind < GOLDELOX_OP_KINDS; kind++) {
		u32 percent = measured ? measured->percent[kind] : 100;
		u32 pixel = timing->op[kind].pixel_bytes * GOLDELOX_BYTE_TICKS +
			    DIV_ROUND_UP(timing->op[kind].pixel_us * costs->ms, 1000);

		costs->has[kind] = timing->op[kind].bytes;
		costs->fixed[kind] = command + timing->op[kind].bytes * GOLDELOX_BYTE_TICKS +
				     goldelox_ticks(costs,
						    timing->op[kind].pause_us * percent / 100);
		costs->pixel[kind] = DIV_ROUND_UP(pixel * percent, 100);
	}
	costs->read = command + timing->read_bytes * GOLDELOX_BYTE_TICKS;

	overhead = costs->fixed[GOLDELOX_OP_IMAGE16];
	short_slice = SHORT_SLICE_MS * costs->ms;
	costs->min_op = min(overhead, costs->fixed[GOLDELOX_OP_FILL]);
	costs->long_slice = LONG_OVERHEADS * overhead;
	costs->slice = short_slice < SHORT_OVERHEADS * overhead ? costs->long_slice : short_slice;
	costs->urgent_slice = max(short_slice, URGENT_OVERHEADS * overhead);
}

unsigned int goldelox_op_pixels(const struct goldelox_op *op)
{
	switch (op->kind) {
	case GOLDELOX_OP_GLYPH:
		return hweight64(op->bits);
	case GOLDELOX_OP_LINE:
		return goldelox_line_steps(&op->line) + 1;
	default:
		return goldelox_area(op->box);
	}
}

u32 goldelox_op_cost(const struct goldelox_costs *costs, const struct goldelox_op *op)
{
	return goldelox_cost(costs, op->kind, goldelox_op_pixels(op));
}

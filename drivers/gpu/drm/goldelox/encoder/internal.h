/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The encoder's parts.
 *
 * schedule.c picks the rows to send next, and plan.c searches for the cheapest
 * way to paint them. The search asks each technique (cut.c, fill.c, glyph.c,
 * palette.c, copy.c, line.c) for its offer, and cost.c prices them all.
 */
#ifndef _GOLDELOX_INTERNAL_H
#define _GOLDELOX_INTERNAL_H

#include <linux/string.h>

#include "encoder.h"
#include "mask.h"

/* cost.c. Time is counted in ticks, of which a byte on the wire takes this many. */
#define GOLDELOX_BYTE_TICKS	256
#define GOLDELOX_NO_OFFER	(U32_MAX / 4)

struct goldelox_costs {
	bool has[GOLDELOX_OP_KINDS];
	u32 fixed[GOLDELOX_OP_KINDS];
	u32 pixel[GOLDELOX_OP_KINDS];
	u32 least;	/* about the cheapest that paints anything */
	u32 read;
	u32 ms;
	u32 slice;
};

void goldelox_costs_init(struct goldelox_costs *costs, const struct goldelox_timing *timing,
			 unsigned int baud);
u32 goldelox_op_cost(const struct goldelox_costs *costs, const struct goldelox_op *op);

static inline u32 goldelox_cost(const struct goldelox_costs *costs, enum goldelox_op_kind kind,
				unsigned int pixels)
{
	return costs->fixed[kind] + costs->pixel[kind] * pixels;
}

/* glass.c */
struct goldelox_glass {
	struct goldelox_frame frame;
	struct goldelox_mask unknown;
	unsigned int landmark;
	u8 repeat_x, repeat_y;
};

struct goldelox_row goldelox_row_differences(const u16 *a, const u16 *b);
struct goldelox_row goldelox_glass_wrong(const struct goldelox_glass *glass,
					 const struct goldelox_frame *wanted, unsigned int y);
void goldelox_glass_apply(struct goldelox_glass *glass, const struct goldelox_op *op,
			  const struct goldelox_frame *goal);

/* A set of pixels that are yet to be painted: at first, or after a fill in @colour. */
struct goldelox_layer {
	struct goldelox_mask mask;
	u8 built[GOLDELOX_HEIGHT];	/* the pieces of each row that are valid */
	u16 colour;
	bool filled;
	bool in_use;
};

/* cut.c */
#define GOLDELOX_CUTS		4

struct goldelox_cut {
	struct goldelox_box part[2];
};

struct goldelox_cutter {
	struct goldelox_box line[GOLDELOX_WIDTH];
	struct goldelox_box after[GOLDELOX_WIDTH + 1];
	bool joined[GOLDELOX_WIDTH];
	struct goldelox_row row[GOLDELOX_HEIGHT];
};

unsigned int goldelox_find_cuts(struct goldelox_cutter *cutter, const struct goldelox_mask *mask,
				struct goldelox_box box, struct goldelox_cut cuts[GOLDELOX_CUTS]);

/* fill.c */
#define GOLDELOX_LAYERS		12

struct goldelox_layers {
	struct goldelox_layer layer[GOLDELOX_LAYERS];
	struct goldelox_mask covered;	/* by lines, and so part of no layer */
	unsigned int next;
};

void goldelox_layers_reset(struct goldelox_layers *layers);
int goldelox_fill_colour(const struct goldelox_frame *goal, const struct goldelox_layer *under,
			 struct goldelox_box box);
struct goldelox_layer *goldelox_fill_layer(struct goldelox_layers *layers,
					   const struct goldelox_frame *goal,
					   struct goldelox_box box, u16 colour);

/* glyph.c */
#define GOLDELOX_GLYPH_PASSES	2
#define GOLDELOX_SIGHTINGS_BITS	11

struct goldelox_glyph_cache {
	u64 bits[GOLDELOX_GLYPHS];
	u32 worth[GOLDELOX_GLYPHS];
	u32 floor;
};

struct goldelox_sighting {
	u16 tag;
	u16 place;
};

struct goldelox_glyphs {
	struct goldelox_glyph_cache cache;
	struct goldelox_glyph_cache rehearsal;
	struct goldelox_sighting sightings[1 << GOLDELOX_SIGHTINGS_BITS];
};

unsigned int goldelox_glyph_ops(const struct goldelox_encoder *encoder,
				const struct goldelox_mask *mask, struct goldelox_box box,
				struct goldelox_op *ops);
u32 goldelox_glyph_price(struct goldelox_glyphs *glyphs, const struct goldelox_costs *costs,
			 const struct goldelox_op *op);
bool goldelox_glyph_place(struct goldelox_glyph_cache *cache, struct goldelox_op *op);

/* palette.c */
void goldelox_palette_clear(struct goldelox_abilities *abilities);
u8 goldelox_palette_reduce(u8 colour);
bool goldelox_palette_covers(const struct goldelox_abilities *abilities,
			     const struct goldelox_frame *goal, struct goldelox_box box);
void goldelox_palette_coarsen(const struct goldelox_abilities *abilities,
			      struct goldelox_frame *goal, struct goldelox_box box);

/* copy.c */
bool goldelox_find_copy(const struct goldelox_encoder *encoder, struct goldelox_box box,
			struct goldelox_op *op);

/* line.c */
struct goldelox_point {
	u8 x, y;
};

static inline int goldelox_line_steps(const struct goldelox_line *line)
{
	return max(abs(line->x2 - line->x1), abs(line->y2 - line->y1));
}

unsigned int goldelox_line_octant(const struct goldelox_line *line);
struct goldelox_point goldelox_line_point(const struct goldelox_line *line, int step);
struct goldelox_op goldelox_line_op(struct goldelox_line line, u16 colour);
void goldelox_find_lines(struct goldelox_encoder *encoder, struct goldelox_box window);

/* plan.c */
#define GOLDELOX_NODES		8192
#define GOLDELOX_BUCKETS_BITS	12
#define GOLDELOX_PLAN_OPS	2048
#define GOLDELOX_PLAN_LINES	64

/* The best way found to paint one layer's pixels in one box. Node 0 is "nothing to paint". */
struct goldelox_node {
	struct goldelox_box box;
	u32 cost;
	u32 under;
	u16 colour;
	u16 child[2];
	u16 chain;
	u8 way;
};

struct goldelox_plan {
	struct goldelox_op op[GOLDELOX_PLAN_OPS];
	unsigned int count;
	unsigned int sent;

	/* What goldelox_plan() paints; then its working space. */
	struct goldelox_layer need;
	struct goldelox_layers layers;
	struct goldelox_op line[GOLDELOX_PLAN_LINES];
	unsigned int lines;
	struct goldelox_cutter cutter;
	struct goldelox_node node[GOLDELOX_NODES];
	u16 bucket[1 << GOLDELOX_BUCKETS_BITS];
	unsigned int nodes;
};

u32 goldelox_plan(struct goldelox_encoder *encoder, struct goldelox_box window);

/* motion.c */
struct goldelox_motion {
	struct goldelox_box box;
	unsigned int overruns;
	u32 interval;
	u32 age;
};

void goldelox_motion_frames(struct goldelox_motion *motion, u32 frames, struct goldelox_box changed,
			    bool overran);
void goldelox_motion_elapse(struct goldelox_motion *motion, u32 ticks);
bool goldelox_motion_active(const struct goldelox_motion *motion);

/* schedule.c: the rows that are being sent, for frame @number. */
struct goldelox_band {
	unsigned int y1;
	unsigned int y2;
	u64 number;
	u32 spent;
	bool coarse;
};

struct goldelox_encoder {
	struct goldelox_box screen;
	struct goldelox_costs costs;
	struct goldelox_abilities abilities;
	struct goldelox_glass glass;
	struct goldelox_glyphs glyphs;
	struct goldelox_motion motion;
	struct goldelox_plan plan;

	/* The newest frame, and the part of a frame that the plan paints. */
	struct goldelox_frame target;
	struct goldelox_frame goal;
	u64 number;

	/* Rows that may differ from the target, and the last frame that each was right for. */
	bool dirty[GOLDELOX_HEIGHT];
	u64 right_for[GOLDELOX_HEIGHT];

	struct goldelox_band band;
	struct goldelox_mask fresh;
	struct goldelox_box fresh_box;
	bool patching;
	u32 owed_to_band;
	bool checked;
};

#endif

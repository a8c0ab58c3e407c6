/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Interfaces between the encoder's files.
 *
 * schedule.c picks the rows to send next. plan.c searches for the cheapest way to paint them,
 * trying each technique (cut.c, fill.c, glyph.c, palette.c, copy.c, line.c). cost.c gives the
 * cost of every operation, as meter.c has measured it.
 */
#ifndef _GOLDELOX_INTERNAL_H
#define _GOLDELOX_INTERNAL_H

#include <linux/string.h>

#include "encoder.h"
#include "mask.h"

/* cost.c. Costs are times, in ticks. One byte on the wire takes GOLDELOX_BYTE_TICKS. */
#define GOLDELOX_BYTE_TICKS	256
#define GOLDELOX_MAX_TICKS	(U32_MAX / 4)

struct goldelox_costs {
	bool has[GOLDELOX_OP_KINDS];
	u32 fixed[GOLDELOX_OP_KINDS];
	u32 pixel[GOLDELOX_OP_KINDS];
	u32 min_op;	/* roughly the cost of the cheapest drawing command */
	u32 read;
	u32 ms;
	u32 slice;
	u32 long_slice;
	u32 urgent_slice;
};

void goldelox_costs_init(struct goldelox_costs *costs, const struct goldelox_timing *timing,
			 unsigned int baud, const struct goldelox_measured *measured);
unsigned int goldelox_op_pixels(const struct goldelox_op *op);
u32 goldelox_op_cost(const struct goldelox_costs *costs, const struct goldelox_op *op);

static inline u32 goldelox_cost(const struct goldelox_costs *costs, enum goldelox_op_kind kind,
				unsigned int pixels)
{
	return costs->fixed[kind] + costs->pixel[kind] * pixels;
}

/* meter.c */
#define GOLDELOX_SAMPLES	15

struct goldelox_samples {
	u32 value[GOLDELOX_SAMPLES];
	u8 count;
	u8 next;
	u16 age;	/* commands since the last sample */
};

struct goldelox_meter {
	const struct goldelox_timing *timing;
	unsigned int baud;
	bool use_model;
	struct goldelox_costs model;
	struct goldelox_measured measured;
	struct goldelox_samples reply;
	struct goldelox_samples drawing[GOLDELOX_OP_KINDS];
};

void goldelox_meter_init(struct goldelox_encoder *encoder, const struct goldelox_timing *timing,
			 unsigned int baud);

/* The cache, which is called only if goldelox_has_cache() */
struct goldelox_cache;

void goldelox_revisits_change(struct goldelox_cache *cache, const unsigned long *row,
			      unsigned int y);
void goldelox_revisits_charge(struct goldelox_cache *cache, struct goldelox_box box, u32 cost);
void goldelox_revisits_settle(struct goldelox_encoder *encoder);
bool goldelox_find_recall(struct goldelox_encoder *encoder, struct goldelox_op *op);

/* shadow.c: the driver's copy of the screen */
struct goldelox_shadow {
	struct goldelox_frame frame;
	struct goldelox_mask unknown;
	unsigned int sample_pos;
	u8 repeat_x, repeat_y;
};

void goldelox_row_diff(unsigned long *row, const u16 *a, const u16 *b);
void goldelox_shadow_diff(unsigned long *row, const struct goldelox_shadow *shadow,
			  const struct goldelox_frame *frame, unsigned int y);
void goldelox_clear_patch(struct goldelox_encoder *encoder);
void goldelox_shadow_apply(struct goldelox_shadow *shadow, const struct goldelox_op *op,
			   const struct goldelox_frame *staged);

/* The pixels still to paint: all changed pixels, or those left after a fill in @colour. */
struct goldelox_layer {
	struct goldelox_mask mask;
	u8 built[GOLDELOX_HEIGHT];	/* bitmap of each row's valid chunks */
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
	struct goldelox_mask in_box;	/* from the box's first row on */
};

unsigned int goldelox_find_cuts(struct goldelox_cutter *cutter, const struct goldelox_mask *mask,
				struct goldelox_box box, struct goldelox_cut cuts[GOLDELOX_CUTS]);

/* fill.c */
#define GOLDELOX_LAYERS		12

struct goldelox_layers {
	struct goldelox_layer layer[GOLDELOX_LAYERS];
	struct goldelox_mask covered;	/* pixels that lines paint; in no layer */
	unsigned int next;
};

void goldelox_layers_reset(struct goldelox_layers *layers);
int goldelox_fill_colour(const struct goldelox_frame *staged, const struct goldelox_layer *under,
			 struct goldelox_box box);
struct goldelox_layer *goldelox_fill_layer(struct goldelox_layers *layers,
					   const struct goldelox_frame *staged,
					   struct goldelox_box box, u16 colour);

/* glyph.c */
#define GOLDELOX_GLYPH_PASSES	2
#define GOLDELOX_HISTORY_BITS	11

struct goldelox_glyph_cache {
	u64 bits[GOLDELOX_GLYPHS];
	u32 priority[GOLDELOX_GLYPHS];
	u32 base;
};

struct goldelox_glyph_seen {
	u16 tag;
	u16 pos;
};

struct goldelox_glyphs {
	struct goldelox_glyph_cache cache;
	struct goldelox_glyph_cache dry_run;
	struct goldelox_glyph_seen history[1 << GOLDELOX_HISTORY_BITS];
};

unsigned int goldelox_glyph_ops(const struct goldelox_encoder *encoder,
				const struct goldelox_mask *mask, struct goldelox_box box,
				struct goldelox_op *ops);
u32 goldelox_glyph_cost(struct goldelox_glyphs *glyphs, const struct goldelox_costs *costs,
			const struct goldelox_op *op);
bool goldelox_glyph_place(struct goldelox_glyph_cache *cache, struct goldelox_op *op);

/* palette.c */
void goldelox_palette_clear(struct goldelox_abilities *abilities);
u8 goldelox_palette_reduce(u8 colour);
bool goldelox_palette_covers(const struct goldelox_abilities *abilities,
			     const struct goldelox_frame *frame, struct goldelox_box box);
void goldelox_palette_coarsen(const struct goldelox_abilities *abilities,
			      struct goldelox_frame *staged, struct goldelox_box box);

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

struct goldelox_point goldelox_line_point(const struct goldelox_line *line, int step);
struct goldelox_op goldelox_line_op(struct goldelox_line line, u16 colour);
void goldelox_find_lines(struct goldelox_encoder *encoder, struct goldelox_box window);

/* plan.c */
#define GOLDELOX_NODES		8192
#define GOLDELOX_BUCKETS_BITS	12
#define GOLDELOX_PLAN_OPS	2048
#define GOLDELOX_PLAN_LINES	64

/* The cheapest method found for one layer's pixels in one box. Node 0 paints nothing. */
struct goldelox_node {
	struct goldelox_box box;
	u32 cost;
	u32 under;
	u16 colour;
	u16 child[2];
	u16 chain;
	u8 method;
};

struct goldelox_plan {
	struct goldelox_op op[GOLDELOX_PLAN_OPS];
	unsigned int count;
	unsigned int sent;

	/* @need is the input of goldelox_plan(). The rest is its scratch space. */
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
	struct goldelox_meter meter;
	struct goldelox_cache *cache;	/* NULL unless sectors are reserved */
	struct goldelox_abilities abilities;
	struct goldelox_shadow shadow;
	struct goldelox_glyphs glyphs;
	struct goldelox_motion motion;
	struct goldelox_plan plan;

	/* @target is the newest frame. @staged holds the pixels that the current plan paints. */
	struct goldelox_frame target;
	struct goldelox_frame staged;
	u64 number;

	/* For each row: whether it may differ from @target, and the last frame it showed. */
	bool dirty[GOLDELOX_HEIGHT];
	u64 shown_seq[GOLDELOX_HEIGHT];

	struct goldelox_band band;
	struct goldelox_mask patch;
	struct goldelox_box patch_box;
	bool patching;
	bool urgent;		/* there was a patch since the screen was last exact */
	u32 band_credit;
	unsigned int recalls;	/* since the last band began */
	bool checked;
};

static inline bool goldelox_has_cache(const struct goldelox_encoder *encoder)
{
	return IS_ENABLED(CONFIG_DRM_GOLDELOX_CACHE) && encoder->cache;
}

#endif

// SPDX-License-Identifier: GPL-2.0
/*
 * The search for the cheapest way to paint a set of pixels.
 *
 * A box is painted by one command, or filled and then painted over, or cut in two. Results are
 * memoised, because different cuts and fills lead to the same boxes.
 */
#include <linux/hash.h>

#include "internal.h"

/* These bound the recursion, which runs on a kernel stack. */
#define MAX_DEPTH		24
#define MAX_NESTED_FILLS	2

/* An outermost fill may multiply the pixels to paint by this. A nested fill may add none. */
#define MAX_FILL_GROWTH		3
/* Every cut is tried in a box that costs no more than this many commands. */
#define SMALL_BOX_COMMANDS	8

#define UNFILLED		BIT(16)

enum goldelox_method { METHOD_IMAGE16, METHOD_IMAGE8, METHOD_GLYPHS, METHOD_FILL, METHOD_CUT };

struct goldelox_search {
	struct goldelox_encoder *encoder;
	struct goldelox_layer *layer;
	unsigned int depth;
	unsigned int fills;
};

static u16 goldelox_solve(struct goldelox_search *search, struct goldelox_box box);

static bool goldelox_keep_best(struct goldelox_node *node, enum goldelox_method method, u32 cost)
{
	if (cost >= node->cost)
		return false;
	node->method = method;
	node->cost = cost;
	return true;
}

static void goldelox_try_images(struct goldelox_encoder *encoder, struct goldelox_node *node)
{
	unsigned int area = goldelox_area(node->box);

	node->method = METHOD_IMAGE16;
	node->cost = goldelox_cost(&encoder->costs, GOLDELOX_OP_IMAGE16, area);
	if (goldelox_palette_covers(&encoder->abilities, &encoder->staged, node->box))
		goldelox_keep_best(node, METHOD_IMAGE8,
				   goldelox_cost(&encoder->costs, GOLDELOX_OP_IMAGE8, area));
}

static noinline void goldelox_try_glyphs(struct goldelox_search *search, struct goldelox_node *node)
{
	struct goldelox_encoder *encoder = search->encoder;
	struct goldelox_op ops[GOLDELOX_GLYPH_PASSES];
	unsigned int count;
	u32 cost = 0;

	count = goldelox_glyph_ops(encoder, &search->layer->mask, node->box, ops);
	for (unsigned int i = 0; i < count; i++)
		cost += goldelox_glyph_cost(&encoder->glyphs, &encoder->costs, &ops[i]);
	if (count)
		goldelox_keep_best(node, METHOD_GLYPHS, cost);
}

static void goldelox_try_fill(struct goldelox_search *search, struct goldelox_node *node)
{
	struct goldelox_encoder *encoder = search->encoder;
	struct goldelox_layer *under = search->layer, *layer;
	u32 cost = goldelox_cost(&encoder->costs, GOLDELOX_OP_FILL, goldelox_area(node->box));
	struct goldelox_box rest;
	bool was_in_use;
	u16 child = 0;
	int colour;

	if (cost >= node->cost)
		return;
	colour = goldelox_fill_colour(&encoder->staged, under, node->box);
	if (colour < 0)
		return;

	layer = goldelox_fill_layer(&encoder->plan.layers, &encoder->staged, node->box, colour);
	rest = goldelox_mask_box(&layer->mask, node->box);
	if (!goldelox_box_empty(rest)) {
		if (search->fills == MAX_NESTED_FILLS ||
		    cost + encoder->costs.min_op >= node->cost)
			return;
		if (goldelox_mask_count(&layer->mask, rest) >
		    goldelox_mask_count(&under->mask, node->box) *
		    (under->filled ? 1 : MAX_FILL_GROWTH))
			return;

		was_in_use = layer->in_use;
		layer->in_use = true;
		search->layer = layer;
		search->fills++;
		child = goldelox_solve(search, rest);
		search->fills--;
		search->layer = under;
		layer->in_use = was_in_use;
	}

	if (goldelox_keep_best(node, METHOD_FILL, cost + encoder->plan.node[child].cost)) {
		node->colour = colour;
		node->child[0] = child;
	}
}

static void goldelox_try_cuts(struct goldelox_search *search, struct goldelox_node *node)
{
	struct goldelox_plan *plan = &search->encoder->plan;
	u32 min_op = search->encoder->costs.min_op;
	struct goldelox_cut cuts[GOLDELOX_CUTS];
	unsigned int count;

	if (node->cost <= 2 * min_op)
		return;

	count = goldelox_find_cuts(&plan->cutter, &search->layer->mask, node->box, cuts);
	for (unsigned int i = 0; i < count; i++) {
		u16 first, second;

		if (i && (node->cost > SMALL_BOX_COMMANDS * min_op ||
			  plan->nodes > GOLDELOX_NODES / 4))
			break;

		first = goldelox_solve(search, cuts[i].part[0]);
		if (plan->node[first].cost + min_op >= node->cost)
			continue;
		second = goldelox_solve(search, cuts[i].part[1]);
		if (goldelox_keep_best(node, METHOD_CUT,
				       plan->node[first].cost + plan->node[second].cost)) {
			node->child[0] = first;
			node->child[1] = second;
		}
	}
}

/* Returns the node for the current layer's pixels in @box, which is their bounding box. */
static u16 goldelox_solve(struct goldelox_search *search, struct goldelox_box box)
{
	const struct goldelox_abilities *abilities = &search->encoder->abilities;
	struct goldelox_plan *plan = &search->encoder->plan;
	u32 under = search->layer->filled ? search->layer->colour : UNFILLED;
	u32 key = box.x1 | box.y1 << 8 | box.x2 << 16 | (u32)box.y2 << 24;
	u16 *bucket = &plan->bucket[hash_32(key + under * 31, GOLDELOX_BUCKETS_BITS)];
	struct goldelox_node *node;
	u16 index;

	for (index = *bucket; index; index = node->chain) {
		node = &plan->node[index];
		if (node->under == under && !memcmp(&node->box, &box, sizeof(box)))
			return index;
	}

	index = plan->nodes++;
	node = &plan->node[index];
	*node = (struct goldelox_node){ .box = box, .under = under };

	goldelox_try_images(search->encoder, node);
	if (abilities->glyph)
		goldelox_try_glyphs(search, node);

	/* Reserve nodes for the parts that each outer level of the recursion may still try. */
	if (search->depth < MAX_DEPTH &&
	    plan->nodes < GOLDELOX_NODES - MAX_DEPTH * (2 * GOLDELOX_CUTS + 1)) {
		search->depth++;
		if (abilities->fill)
			goldelox_try_fill(search, node);
		goldelox_try_cuts(search, node);
		search->depth--;
	}

	node->chain = *bucket;
	*bucket = index;
	return index;
}

static u32 goldelox_search(struct goldelox_encoder *encoder, struct goldelox_box window, u16 *root)
{
	struct goldelox_search search = { .encoder = encoder, .layer = &encoder->plan.need };
	struct goldelox_plan *plan = &encoder->plan;
	struct goldelox_box box = goldelox_mask_box(&plan->need.mask, window);

	memset(plan->bucket, 0, sizeof(plan->bucket));
	plan->nodes = 1;
	*root = goldelox_box_empty(box) ? 0 : goldelox_solve(&search, box);
	return plan->node[*root].cost;
}

/* Turns a tree into operations. Returns false if there are too many. */
static bool goldelox_flatten(struct goldelox_encoder *encoder, u16 root)
{
	struct goldelox_plan *plan = &encoder->plan;
	u16 stack[2 * MAX_DEPTH] = { root };
	unsigned int top = 1;

	while (top) {
		const struct goldelox_node *node = &plan->node[stack[--top]];
		struct goldelox_op *op = &plan->op[plan->count];
		const struct goldelox_layer *layer = &plan->need;

		if (node == plan->node)
			continue;
		if (plan->count + GOLDELOX_GLYPH_PASSES + plan->lines > GOLDELOX_PLAN_OPS ||
		    top + 2 > ARRAY_SIZE(stack))
			return false;

		*op = (struct goldelox_op){ .box = node->box, .colour = node->colour };
		switch (node->method) {
		case METHOD_CUT:
			stack[top++] = node->child[1];
			stack[top++] = node->child[0];
			break;
		case METHOD_GLYPHS:
			if (node->under != UNFILLED)
				layer = goldelox_fill_layer(&plan->layers, &encoder->staged,
							    node->box, node->under);
			plan->count += goldelox_glyph_ops(encoder, &layer->mask, node->box, op);
			break;
		case METHOD_FILL:
			op->kind = GOLDELOX_OP_FILL;
			plan->count++;
			stack[top++] = node->child[0];
			break;
		default:
			op->kind = node->method == METHOD_IMAGE8 ? GOLDELOX_OP_IMAGE8 :
							     GOLDELOX_OP_IMAGE16;
			plan->count++;
		}
	}
	return true;
}

/* Returns the plan's exact cost. The search only estimates the cost of defining glyphs. */
static u32 goldelox_dry_run(struct goldelox_encoder *encoder)
{
	struct goldelox_plan *plan = &encoder->plan;
	u32 cost = 0;

	encoder->glyphs.dry_run = encoder->glyphs.cache;
	for (struct goldelox_op *op = plan->op; op < plan->op + plan->count; op++) {
		cost += goldelox_op_cost(&encoder->costs, op);
		if (op->kind == GOLDELOX_OP_GLYPH &&
		    !goldelox_glyph_place(&encoder->glyphs.dry_run, op))
			cost += encoder->costs.fixed[GOLDELOX_OP_DEFINE];
	}
	return cost;
}

/* Replaces the plan by a copy and what remains after it, if that is cheaper than @cost. */
static bool goldelox_try_copy(struct goldelox_encoder *encoder, struct goldelox_box box, u32 cost)
{
	struct goldelox_plan *plan = &encoder->plan;
	struct goldelox_op copy;
	u16 root;

	if (!goldelox_find_copy(encoder, box, &copy) ||
	    goldelox_op_cost(&encoder->costs, &copy) >= cost)
		return true;

	for (unsigned int y = copy.box.y1; y < copy.box.y2; y++)
		bitmap_clear(plan->need.mask.row[y], copy.box.x1, goldelox_width(copy.box));
	if (goldelox_op_cost(&encoder->costs, &copy) + goldelox_search(encoder, box, &root) >= cost)
		return true;

	plan->op[0] = copy;
	plan->count = 1;
	return goldelox_flatten(encoder, root);
}

/*
 * Plans how to paint the pixels of plan.need within @window in their staged colours. Returns
 * the cost, which never exceeds that of one image of their bounding box.
 */
u32 goldelox_plan(struct goldelox_encoder *encoder, struct goldelox_box window)
{
	struct goldelox_plan *plan = &encoder->plan;
	struct goldelox_box box = goldelox_mask_box(&plan->need.mask, window);
	struct goldelox_op image = { .kind = GOLDELOX_OP_IMAGE16, .box = box };
	u32 cost;
	u16 root;

	plan->count = 0;
	plan->sent = 0;
	if (goldelox_box_empty(box))
		return 0;

	goldelox_layers_reset(&plan->layers);
	plan->lines = 0;
	goldelox_find_lines(encoder, window);

	cost = goldelox_search(encoder, box, &root);
	if (goldelox_flatten(encoder, root) && goldelox_try_copy(encoder, box, cost)) {
		memcpy(plan->op + plan->count, plan->line, plan->lines * sizeof(*plan->line));
		plan->count += plan->lines;
		cost = goldelox_dry_run(encoder);
		if (cost <= goldelox_op_cost(&encoder->costs, &image))
			return cost;
	}

	plan->op[0] = image;
	plan->count = 1;
	return goldelox_op_cost(&encoder->costs, &image);
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Sloping lines, such as a dial's needle. They are drawn last, so the rest of
 * the plan may paint anything under them.
 */
#include "internal.h"

/* A line that paints fewer needed pixels is no cheaper than a glyph or two. */
#define MIN_PX		12

/* Panels may break ties differently in each eighth of the circle. */
static unsigned int goldelox_line_octant(const struct goldelox_line *line)
{
	int dx = line->x2 - line->x1, dy = line->y2 - line->y1;

	return (dx < 0) | (dy < 0) << 1 | (abs(dy) > abs(dx)) << 2;
}

/* The pixel nearest to the true line, @step pixels along it. */
struct goldelox_point goldelox_line_point(const struct goldelox_line *line, int step)
{
	int steps = goldelox_line_steps(line);
	int half = line->ties_back ? (steps - 1) / 2 : steps / 2;
	int dx = (abs(line->x2 - line->x1) * step + half) / steps;
	int dy = (abs(line->y2 - line->y1) * step + half) / steps;

	return (struct goldelox_point){ line->x2 < line->x1 ? line->x1 - dx : line->x1 + dx,
					line->y2 < line->y1 ? line->y1 - dy : line->y1 + dy };
}

struct goldelox_op goldelox_line_op(struct goldelox_line line, u16 colour)
{
	return (struct goldelox_op) {
		.kind = GOLDELOX_OP_LINE,
		.colour = colour,
		.box = { min(line.x1, line.x2), min(line.y1, line.y2), max(line.x1, line.x2) + 1,
			 max(line.y1, line.y2) + 1 },
		.line = line,
	};
}

struct goldelox_tracer {
	struct goldelox_encoder *encoder;
	struct goldelox_box window;
	u16 colour;
};

static bool goldelox_in_stroke(const struct goldelox_tracer *tracer, int x, int y)
{
	struct goldelox_box window = tracer->window;

	return x >= window.x1 && x < window.x2 && y >= window.y1 && y < window.y2 &&
	       tracer->encoder->staged.px[y][x] == tracer->colour;
}

/* Counts a pixel's neighbours of the same colour, up to two. @next gets the last one found. */
static int goldelox_neighbours(const struct goldelox_tracer *tracer, struct goldelox_point at,
			       struct goldelox_point except, struct goldelox_point *next)
{
	int count = 0;

	for (int y = at.y - 1; y <= at.y + 1; y++) {
		for (int x = at.x - 1; x <= at.x + 1 && count < 2; x++) {
			if (!goldelox_in_stroke(tracer, x, y) || (x == at.x && y == at.y) ||
			    (x == except.x && y == except.y))
				continue;
			*next = (struct goldelox_point){ x, y };
			count++;
		}
	}
	return count;
}

/* Follows a thin stroke from its tip, and returns how many points of @path it filled. */
static int goldelox_trace(const struct goldelox_tracer *tracer, struct goldelox_point *path)
{
	int count = 1;

	while (count < GOLDELOX_WIDTH &&
	       goldelox_neighbours(tracer, path[count - 1], path[max(count - 2, 0)],
				   &path[count]) == 1)
		count++;
	return count;
}

/* Whether @line covers only pixels of the stroke's colour, and at least MIN_PX needed ones. */
static bool goldelox_line_fits(const struct goldelox_tracer *tracer, struct goldelox_line *line)
{
	const struct goldelox_encoder *encoder = tracer->encoder;
	enum goldelox_ties ties = encoder->abilities.line[goldelox_line_octant(line)];
	int needed = 0;

	if (ties == GOLDELOX_TIES_UNKNOWN || line->x1 == line->x2 || line->y1 == line->y2)
		return false;
	line->ties_back = ties == GOLDELOX_TIES_BACK;

	for (int step = 0; step <= goldelox_line_steps(line); step++) {
		struct goldelox_point at = goldelox_line_point(line, step);

		if (encoder->staged.px[at.y][at.x] != tracer->colour)
			return false;
		needed += test_bit(at.x, encoder->plan.need.mask.row[at.y]);
	}
	return needed >= MIN_PX;
}

/* Finds the longest line along a path from its start. Returns where it ends, or 0. */
static int goldelox_fit_line(const struct goldelox_tracer *tracer,
			     const struct goldelox_point *path, int count,
			     struct goldelox_line *line)
{
	for (int end = count - 1; end >= MIN_PX - 1; end--) {
		*line = (struct goldelox_line){ path[0].x, path[0].y, path[end].x, path[end].y };
		if (goldelox_line_steps(line) != end)
			continue;
		if (goldelox_line_fits(tracer, line))
			return end;
		*line = (struct goldelox_line){ path[end].x, path[end].y, path[0].x, path[0].y };
		if (goldelox_line_fits(tracer, line))
			return end;
	}
	return 0;
}

static void goldelox_take_line(struct goldelox_plan *plan, struct goldelox_line line, u16 colour)
{
	plan->line[plan->lines++] = goldelox_line_op(line, colour);
	for (int step = 0; step <= goldelox_line_steps(&line); step++) {
		struct goldelox_point at = goldelox_line_point(&line, step);

		__clear_bit(at.x, plan->need.mask.row[at.y]);
		__set_bit(at.x, plan->layers.covered.row[at.y]);
	}
}

static void goldelox_follow_stroke(struct goldelox_tracer *tracer, struct goldelox_point tip)
{
	struct goldelox_plan *plan = &tracer->encoder->plan;
	struct goldelox_point path[GOLDELOX_WIDTH];
	struct goldelox_line line;
	int count, at = 0, end;

	path[0] = tip;
	tracer->colour = tracer->encoder->staged.px[tip.y][tip.x];
	count = goldelox_trace(tracer, path);

	while (plan->lines < GOLDELOX_PLAN_LINES &&
	       (end = goldelox_fit_line(tracer, path + at, count - at, &line))) {
		goldelox_take_line(plan, line, tracer->colour);
		at += end + 1;
	}
}

/* Moves pixels that lines can paint from plan.need to plan.line. @window must be staged. */
void goldelox_find_lines(struct goldelox_encoder *encoder, struct goldelox_box window)
{
	struct goldelox_tracer tracer = { encoder, window };

	for (unsigned int y = window.y1; y < window.y2; y++) {
		DECLARE_BITMAP(row, GOLDELOX_WIDTH);
		unsigned int x;

		bitmap_copy(row, encoder->plan.need.mask.row[y], GOLDELOX_WIDTH);
		for_each_set_bit(x, row, GOLDELOX_WIDTH)
			goldelox_follow_stroke(&tracer, (struct goldelox_point){ x, y });
	}
}

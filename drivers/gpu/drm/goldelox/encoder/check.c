// SPDX-License-Identifier: GPL-2.0
/*
 * The self-check. The manual leaves open how several commands draw, so each is
 * tried and read back, and the encoder uses only those that pass.
 */
#include <linux/errno.h>

#include "internal.h"

/* Tests that do not fit in this much modelled time are skipped. */
#define BUDGET_MS	950

#define CORNER_PX	32
#define CORNER		((struct goldelox_box){ 0, 0, CORNER_PX, CORNER_PX })
#define PALETTE_ROW_PX	32
/* Drawings that are only there to be timed, so that one late reply does not set a cost. */
#define TIMED_DRAWS	2
/* An odd step makes all the pixels of a read-back differ, and uses every bit. */
#define READ_BACK_STEP	0x9e37

/* A test line's extent, and the two steps that come closest to a tie, one on either side. */
struct goldelox_test_line {
	u8 long_px;
	u8 short_px;
	u8 near_ties[2];
};

static const struct goldelox_test_line goldelox_large_line = { 126, 47, { 4, 122 } };
static const struct goldelox_test_line goldelox_small_line = { 62, 23, { 4, 58 } };

#define BG		0x1234	/* background colour */
#define FG		0xedcb	/* foreground colour */
/* Asymmetric, so that a rotated or mirrored glyph fails the test. */
#define TEST_GLYPH	0x81c3168d2b4e9753ULL

struct goldelox_check {
	struct goldelox_encoder *encoder;
	const struct goldelox_panel_io *io;
	u32 left;
	int error;
};

static bool goldelox_check_spend(struct goldelox_check *check, u32 cost)
{
	if (check->error || cost > check->left)
		return false;
	check->left -= cost;
	return true;
}

/* A refusal fails one test. Any other error ends them all. */
static bool goldelox_check_passed(struct goldelox_check *check, int ret)
{
	if (ret < 0 && ret != -EREMOTEIO)
		check->error = ret;
	return ret >= 0;
}

static bool goldelox_check_draw(struct goldelox_check *check, const struct goldelox_op *op)
{
	struct goldelox_encoder *encoder = check->encoder;
	const struct goldelox_panel_io *io = check->io;

	return encoder->costs.has[op->kind] &&
	       goldelox_check_spend(check, goldelox_op_cost(&encoder->meter.model, op)) &&
	       goldelox_check_passed(check, io->draw(io->context, op, &encoder->staged));
}

static int goldelox_check_read(struct goldelox_check *check, unsigned int x, unsigned int y)
{
	int ret;

	if (!goldelox_check_spend(check, check->encoder->meter.model.read))
		return -1;
	ret = check->io->read(check->io->context, x, y);
	return goldelox_check_passed(check, ret) ? ret : -1;
}

/* Paints a box at the top left. Pixel i gets the colour BG + i * @step. */
static bool goldelox_check_paint(struct goldelox_check *check, u8 width, u8 height, u16 step)
{
	struct goldelox_op op = { .kind = GOLDELOX_OP_IMAGE16, .box = { 0, 0, width, height } };

	for (int i = 0; i < width * height; i++)
		check->encoder->staged.px[i / width][i % width] = BG + i * step;
	return goldelox_check_draw(check, &op);
}

static bool goldelox_check_reading(struct goldelox_check *check)
{
	return goldelox_check_paint(check, 2, 2, 1) &&
	       goldelox_check_read(check, 1, 0) == BG + 1 &&
	       goldelox_check_read(check, 0, 1) == BG + 2;
}

/* A rectangle must be solid, include both corners and paint nothing beyond them. */
static bool goldelox_check_fill(struct goldelox_check *check)
{
	struct goldelox_op op = { .kind = GOLDELOX_OP_FILL, .colour = FG, .box = { 1, 1, 4, 4 } };

	if (!goldelox_check_paint(check, 5, 5, 0) || !goldelox_check_draw(check, &op))
		return false;
	for (int i = 0; i < 5; i++)
		if (goldelox_check_read(check, i, i) != (i % 4 ? FG : BG))
			return false;

	op.box = CORNER;
	for (int i = 0; i < TIMED_DRAWS; i++)
		goldelox_check_draw(check, &op);
	return true;
}

static bool goldelox_check_glyph(struct goldelox_check *check)
{
	struct goldelox_op op = {
		.kind = GOLDELOX_OP_DEFINE,
		.slot = GOLDELOX_GLYPHS - 1,
		.colour = FG,
		.box = { 0, 0, GOLDELOX_GLYPH_PX, GOLDELOX_GLYPH_PX },
		.bits = TEST_GLYPH,
	};

	if (!goldelox_check_paint(check, GOLDELOX_GLYPH_PX, GOLDELOX_GLYPH_PX, 0) ||
	    !goldelox_check_draw(check, &op))
		return false;
	op.kind = GOLDELOX_OP_GLYPH;
	if (!goldelox_check_draw(check, &op))
		return false;

	/* Reading every third pixel samples each row, each column and both corners. */
	for (int i = 0; i < GOLDELOX_GLYPH_PX * GOLDELOX_GLYPH_PX; i += 3)
		if (goldelox_check_read(check, i % GOLDELOX_GLYPH_PX, i / GOLDELOX_GLYPH_PX) !=
		    (TEST_GLYPH >> i & 1 ? FG : BG))
			return false;

	for (int i = 0; i < TIMED_DRAWS; i++)
		goldelox_check_draw(check, &op);
	return true;
}

/* Moves a strip of different colours along itself by one pixel. */
static bool goldelox_check_copy(struct goldelox_check *check, enum goldelox_direction direction)
{
	static const u8 samples[] = { 0, 1, CORNER_PX / 2, CORNER_PX - 2, CORNER_PX - 1 };
	bool along_x = direction == GOLDELOX_LEFT || direction == GOLDELOX_RIGHT;
	int from = direction == GOLDELOX_LEFT || direction == GOLDELOX_UP ? 1 : -1;
	u8 first = from < 0, past = CORNER_PX - (from > 0);
	struct goldelox_op op = { .kind = GOLDELOX_OP_COPY };

	if (along_x) {
		op.box = (struct goldelox_box){ first, 0, past, 1 };
		op.dx = from;
	} else {
		op.box = (struct goldelox_box){ 0, first, 1, past };
		op.dy = from;
	}
	if (!goldelox_check_paint(check, along_x ? CORNER_PX : 1, along_x ? 1 : CORNER_PX, 1) ||
	    !goldelox_check_draw(check, &op))
		return false;

	for (unsigned int i = 0; i < ARRAY_SIZE(samples); i++) {
		int at = samples[i], moved = at >= first && at < past ? from : 0;
		int seen = goldelox_check_read(check, along_x ? at : 0, along_x ? 0 : at);

		if (seen != BG + at + moved)
			return false;
	}
	return true;
}

/*
 * Draws a long line, and reads the pixels where another line algorithm would differ first: the
 * ends, the tie in the middle, and the near ties.
 */
static enum goldelox_ties goldelox_check_line(struct goldelox_check *check, unsigned int octant)
{
	struct goldelox_box screen = check->encoder->screen;
	struct goldelox_test_line test = min(screen.x2, screen.y2) > goldelox_large_line.long_px ?
					   goldelox_large_line : goldelox_small_line;
	const u8 samples[] = { 0, test.near_ties[0], test.near_ties[1], test.long_px };
	u8 dx = octant & 4 ? test.short_px : test.long_px;
	u8 dy = test.long_px + test.short_px - dx;
	struct goldelox_line line = { octant & 1 ? dx : 0, octant & 2 ? dy : 0,
				      octant & 1 ? 0 : dx, octant & 2 ? 0 : dy };
	struct goldelox_op op = goldelox_line_op(line, FG + 1 + octant);
	struct goldelox_point at;
	bool painted[2];

	if (!goldelox_check_draw(check, &op))
		return GOLDELOX_TIES_UNKNOWN;
	for (unsigned int i = 0; i < ARRAY_SIZE(samples); i++) {
		at = goldelox_line_point(&line, samples[i]);
		if (goldelox_check_read(check, at.x, at.y) != op.colour)
			return GOLDELOX_TIES_UNKNOWN;
	}
	for (int back = 0; back < 2; back++) {
		int seen;

		line.ties_back = back;
		at = goldelox_line_point(&line, test.long_px / 2);
		seen = goldelox_check_read(check, at.x, at.y);
		if (seen < 0)
			return GOLDELOX_TIES_UNKNOWN;
		painted[back] = seen == op.colour;
	}
	if (painted[0] == painted[1])
		return GOLDELOX_TIES_UNKNOWN;
	return painted[1] ? GOLDELOX_TIES_BACK : GOLDELOX_TIES_ONWARD;
}

/* Draws the first @count staged pixels as an 8-bit image, and reads them into the palette. */
static void goldelox_check_colours(struct goldelox_check *check, u8 count)
{
	struct goldelox_op op = { .kind = GOLDELOX_OP_IMAGE8, .box = { 0, 0, count, 1 } };
	struct goldelox_abilities *abilities = &check->encoder->abilities;

	if (!goldelox_check_draw(check, &op))
		return;
	for (int x = 0; x < count; x++) {
		u8 sent = goldelox_narrow(check->encoder->staged.px[0][x]);
		int seen = goldelox_check_read(check, x, 0);

		if (seen >= 0 && goldelox_narrow(seen) == sent) {
			abilities->palette[sent] = seen;
			abilities->colours++;
		}
	}
}

static void goldelox_check_palette(struct goldelox_check *check, bool reduced)
{
	int count = 0;

	for (int colour = 0; colour <= U8_MAX; colour++) {
		if ((goldelox_palette_reduce(colour) == colour) != reduced)
			continue;
		check->encoder->staged.px[0][count++] =
			(colour & 0xe0) << 8 | (colour & 0x1c) << 6 | (colour & 0x03) << 3;
		if (count == PALETTE_ROW_PX) {
			goldelox_check_colours(check, count);
			count = 0;
		}
	}
}

/* From now on uses only 16-bit images, and invalidates the shadow. */
void goldelox_encoder_distrust(struct goldelox_encoder *encoder)
{
	memset(&encoder->abilities, 0, sizeof(encoder->abilities));
	goldelox_palette_clear(&encoder->abilities);
	goldelox_encoder_forget(encoder);
}

/**
 * goldelox_encoder_check - test the panel's drawing commands
 * @encoder: the encoder; its shadow is invalidated
 * @io: access to the panel, whose display must be off and whose pen must be solid
 *
 * Return: 0, or an error of @io, after which only 16-bit images are used.
 */
int goldelox_encoder_check(struct goldelox_encoder *encoder, const struct goldelox_panel_io *io)
{
	const struct goldelox_costs *costs = &encoder->meter.model;
	struct goldelox_abilities *can = &encoder->abilities;
	struct goldelox_check check = { encoder, io, BUDGET_MS * costs->ms };
	bool copy_helps = costs->has[GOLDELOX_OP_COPY] &&
			 costs->pixel[GOLDELOX_OP_COPY] < costs->pixel[GOLDELOX_OP_IMAGE16];
	const struct goldelox_op wipe = { .kind = GOLDELOX_OP_FILL, .box = encoder->screen };
	u32 wipe_cost = goldelox_op_cost(costs, &wipe);
	bool wipe_reserved = false;

	goldelox_encoder_distrust(encoder);
	encoder->checked = true;

	can->read = goldelox_check_reading(&check);
	if (can->read) {
		can->fill = goldelox_check_fill(&check);
		wipe_reserved = can->fill && goldelox_check_spend(&check, wipe_cost);
		can->glyph = costs->has[GOLDELOX_OP_GLYPH] && goldelox_check_glyph(&check);
		for (int direction = 0; copy_helps && direction < GOLDELOX_DIRECTIONS; direction++)
			can->copy[direction] = goldelox_check_copy(&check, direction);
		goldelox_check_palette(&check, true);
		/* Lines draw outside CORNER, so test them only if the screen can be wiped. */
		for (int octant = 0; wipe_reserved && octant < GOLDELOX_OCTANTS; octant++)
			can->line[octant] = goldelox_check_line(&check, octant);
		goldelox_check_palette(&check, false);
	}

	if (wipe_reserved) {
		check.left += wipe_cost;
		if (goldelox_check_draw(&check, &wipe))
			goldelox_shadow_apply(&encoder->shadow, &wipe, NULL);
	}

	if (check.error)
		goldelox_encoder_distrust(encoder);
	can->check_ms = BUDGET_MS - check.left / costs->ms;
	return check.error;
}

/**
 * goldelox_encoder_reads_back - find out whether the line carries every byte at its rate
 * @encoder: the encoder; its shadow is invalidated
 * @io: access to the panel, whose display must be off
 *
 * Return: whether every pixel came back unchanged.
 */
bool goldelox_encoder_reads_back(struct goldelox_encoder *encoder,
				 const struct goldelox_panel_io *io)
{
	struct goldelox_check check = { encoder, io, U32_MAX };
	bool right;

	goldelox_encoder_forget(encoder);
	encoder->checked = true;

	right = goldelox_check_paint(&check, CORNER_PX, 2, READ_BACK_STEP);
	for (int i = 0; right && i < 2 * CORNER_PX; i++)
		right = goldelox_check_read(&check, i % CORNER_PX, i / CORNER_PX) ==
			(u16)(BG + i * READ_BACK_STEP);
	return right;
}

/* True until the self-check's marks are painted over. The display must stay off until then. */
bool goldelox_encoder_check_shows(const struct goldelox_encoder *encoder)
{
	return encoder->checked && goldelox_mask_count(&encoder->shadow.unknown, CORNER);
}

const struct goldelox_abilities *goldelox_encoder_abilities(const struct goldelox_encoder *encoder)
{
	return &encoder->abilities;
}

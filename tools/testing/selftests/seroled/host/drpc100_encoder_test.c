// SPDX-License-Identifier: GPL-2.0
/* The DRPC100's encoder and budget, and the strictness of the panel that judges them. */
#include <linux/kernel.h>
#include <string.h>

#include "bench/drpc100/rig.h"
#include "harness.h"

#define FIRST_PAGE	250
#define PAGES		12
#define HOUR_MS		3600000ULL

FIXTURE(encoder) {
	struct rig rig;
	struct drpc100_frame frame;
};

FIXTURE_SETUP(encoder)
{
	rig_open(&self->rig, FIRST_PAGE, PAGES);
	rig_show(&self->rig, &self->frame);
}

FIXTURE_TEARDOWN(encoder)
{
	rig_close(&self->rig);
}

static void print_at(struct drpc100_frame *frame, int row, int column, const char *text)
{
	while (*text)
		frame->cell[row][column++] = drpc100_font[(u8)*text++];
}

/* Returns the bytes on the line, both ways. */
static long cost_of(struct rig *rig, const struct drpc100_frame *frame)
{
	long before = rig->emu->bytes_in + rig->emu->bytes_out;

	rig_show(rig, frame);
	return rig->emu->bytes_in + rig->emu->bytes_out - before;
}

static u64 random_glyph(void)
{
	return drpc100_font[rand() % DRPC100_CODES];
}

TEST(every_character_has_a_glyph_of_its_own)
{
	for (int code = 0; code < DRPC100_CODES; code++)
		if (code >= ' ' || code <= DRPC100_DOT)
			EXPECT_EQ(code, drpc100_font_match(drpc100_font[code]));
}

TEST_F(encoder, random_frames_reach_the_screen)
{
	for (int i = 0; i < 1500; i++) {
		if (rand() % 8 == 0)
			rig_noise(&self->frame, rand() % (2 * PAGES));
		else if (rand() % 16 == 0)
			memset(&self->frame, 0, sizeof(self->frame));
		for (int cells = rand() % 30; cells && rand() % 20; cells--)
			self->frame.cell[rand() % DRPC100_ROWS][rand() % DRPC100_COLUMNS] =
				random_glyph();

		rig_show(&self->rig, &self->frame);
		ASSERT_TRUE(rig_shows(&self->rig, &self->frame));
		ASSERT_EQ(0, cost_of(&self->rig, &self->frame));
	}
}

/* No repeat may hold the start of an erase or a burn, which a lost byte would lay bare. */
TEST_F(encoder, repeats_change_nothing_and_could_not_become_a_write)
{
	u8 bytes[DRPC100_COMMAND_BYTES];
	struct rig *rig = &self->rig;
	struct drpc100_op op;
	unsigned int cell = 0;

	for (int i = 0; i < 2000; i++) {
		self->frame.cell[rand() % DRPC100_ROWS][rand() % DRPC100_COLUMNS] =
			rand() % 4 ? random_glyph() : drpc100_font[DRPC100_DOT];
		rig_show(rig, &self->frame);
		ASSERT_TRUE(drpc100_plan_repeat(&rig->shadow, &rig->cache, &cell, &op));
		for (size_t at = drpc100_op_pack(&op, bytes) - 1; at; at--)
			ASSERT_FALSE(bytes[at] < 2 && memchr("\x05\x08", bytes[at - 1], 2));
		rig_send(rig, &op);
		ASSERT_TRUE(rig_shows(rig, &self->frame));
	}
}

TEST_F(encoder, a_picture_is_repeated_by_its_page_unless_it_has_text_on_it)
{
	struct rig *rig = &self->rig;
	struct drpc100_op op;
	unsigned int cell = 0;

	rig_noise(&self->frame, 1);
	rig_show(rig, &self->frame);
	rig_send(rig, &(struct drpc100_op){ DRPC100_OP_CLEAR });
	ASSERT_TRUE(drpc100_plan_repeat(&rig->shadow, &rig->cache, &cell, &op));
	rig_send(rig, &op);
	EXPECT_TRUE(rig_shows(rig, &self->frame));

	print_at(&self->frame, 1, 1, "text");
	rig_show(rig, &self->frame);
	EXPECT_FALSE(drpc100_plan_repeat(&rig->shadow, &rig->cache, &cell, &op));
	EXPECT_EQ(1, rig->front->erases);
}

/* Tries every way to cut a row's changes into strings. */
static int cheapest_strings(u32 changed, int from)
{
	int best = INT_MAX;

	if (!(changed >> from))
		return 0;
	from += __builtin_ctz(changed >> from);
	for (int last = from; last < DRPC100_COLUMNS; last++) {
		if (changed >> last & 1) {
			int cost = 4 + last - from + 1 + 1 + cheapest_strings(changed, last + 1);

			best = cost < best ? cost : best;
		}
	}
	return best;
}

TEST_F(encoder, strings_are_joined_just_where_that_is_shorter)
{
	long excess = 0;

	print_at(&self->frame, 0, 0, "keeps a clear dear...");
	for (int i = 0; i < 300; i++) {
		u32 changed = rand() & rand() & ((1 << DRPC100_COLUMNS) - 1);
		long strings, cost;

		print_at(&self->frame, 3, 0, "aaaaaaaaaaaaaaaaaaaaa");
		rig_show(&self->rig, &self->frame);
		for (int column = 0; column < DRPC100_COLUMNS; column++)
			if (changed >> column & 1)
				print_at(&self->frame, 3, column, "b");
		strings = self->rig.front->strings;
		cost = cost_of(&self->rig, &self->frame);
		strings = self->rig.front->strings - strings;
		/* A string may take in two more cells, to be safer on a bad cable. */
		ASSERT_LE(cost, cheapest_strings(changed, 0) + 2 * strings);
		ASSERT_GE(cost, cheapest_strings(changed, 0));
		excess += cost - cheapest_strings(changed, 0);
	}
	EXPECT_LT(excess, 300);
}

TEST_F(encoder, a_screen_that_empties_is_cleared)
{
	print_at(&self->frame, 2, 0, "a line of some length");
	rig_show(&self->rig, &self->frame);
	print_at(&self->frame, 2, 0, "x                    ");
	EXPECT_EQ(2 + 6, cost_of(&self->rig, &self->frame));
}

TEST_F(encoder, a_moving_cursor_burns_nothing)
{
	print_at(&self->frame, 0, 0, "login: root");
	for (int column = 0; column < DRPC100_COLUMNS; column++) {
		self->frame.cell[0][column] ^= DRPC100_CURSOR;
		rig_show(&self->rig, &self->frame);
		EXPECT_EQ("login:_root__________"[column], self->rig.front->text[0][column]);
		self->frame.cell[0][column] ^= DRPC100_CURSOR;
	}
	EXPECT_EQ(0, self->rig.front->erases);
}

TEST_F(encoder, a_drawn_line_is_not_taken_for_cursors)
{
	self->frame.cell[7][3] = DRPC100_CURSOR;
	self->frame.cell[7][4] = DRPC100_CURSOR;
	rig_show(&self->rig, &self->frame);
	EXPECT_TRUE(rig_shows(&self->rig, &self->frame));
}

TEST_F(encoder, text_goes_on_while_a_picture_waits)
{
	struct drpc100_target target;

	rig_noise(&self->frame, 1);
	print_at(&self->frame, 0, 0, "12:59 pm");
	rig_show(&self->rig, &self->frame);

	rig_noise(&target.frame, 2);
	print_at(&target.frame, 0, 0, "13:00   ");
	drpc100_target_read(&target);
	drpc100_target_drop_pictures(&target, &self->rig.shadow);
	rig_show_target(&self->rig, &target);

	print_at(&self->frame, 0, 0, "13:00   ");
	EXPECT_TRUE(rig_shows(&self->rig, &self->frame));
	EXPECT_EQ(1, self->rig.front->erases);
}

TEST_F(encoder, text_goes_over_a_stored_page_and_comes_off_it)
{
	const struct front *front = self->rig.front;

	drpc100_frame_from_page(&self->frame, FIRST_PAGE);
	print_at(&self->frame, 7, 1, "12:59");
	rig_show(&self->rig, &self->frame);
	EXPECT_EQ(FIRST_PAGE, front->page);
	print_at(&self->frame, 7, 1, "12:5 ");
	EXPECT_EQ(4 + 2 + 1, cost_of(&self->rig, &self->frame));

	drpc100_frame_from_page(&self->frame, FIRST_PAGE);
	print_at(&self->frame, 0, 0, "x");
	rig_show(&self->rig, &self->frame);
	EXPECT_EQ('x', front->text[0][0]);
	EXPECT_EQ(0, memcmp(front->screen + 6, front->flash[FIRST_PAGE] + 6, FRONT_PAGE_BYTES - 6));
	EXPECT_EQ(0, front->erases);
}

static void paint_cell(struct drpc100_grey *grey, int column, u64 cell, u8 ink, u8 paper)
{
	for (int y = 0; y < DRPC100_CELL_HEIGHT; y++)
		for (int x = 0; x < DRPC100_CELL_WIDTH; x++)
			grey->level[y][column * 6 + x] = cell >> (y * 8 + 5 - x) & 1 ? ink : paper;
}

TEST(text_is_lit_whatever_its_colour_but_a_dark_area_is_not)
{
	const u8 blue = 19, red = 51, grey_ink = 85;
	const u64 other_font = 0x0c0c3f3f0c0c, edge = 0x3030303030303030;
	struct drpc100_grey grey = { };
	struct drpc100_frame frame;

	paint_cell(&grey, 0, drpc100_font['r'], red, 0);
	paint_cell(&grey, 1, drpc100_font['g'], grey_ink, 0);
	paint_cell(&grey, 2, drpc100_font['b'], red, blue);
	paint_cell(&grey, 3, other_font, red, 0);
	paint_cell(&grey, 4, 0, 0, blue);
	paint_cell(&grey, 5, edge, blue, 0);
	paint_cell(&grey, 6, other_font, 40, 0);
	drpc100_frame_from_grey(&frame, &grey, false);
	for (int column = 0; column < 3; column++)
		EXPECT_EQ("rgb"[column], drpc100_font_match(frame.cell[0][column]));
	EXPECT_EQ(other_font, frame.cell[0][3]);
	EXPECT_EQ(0, frame.cell[0][4] | frame.cell[0][5] | frame.cell[0][6]);
}

TEST_F(encoder, wear_is_even_though_some_pictures_are_favourites)
{
	for (int round = 0; round < 20; round++) {
		for (int picture = 0; picture < PAGES; picture++) {
			rig_noise(&self->frame, picture ?: PAGES + round);
			rig_show(&self->rig, &self->frame);
		}
	}
	for (int page = 0; page < FRONT_PAGES; page++) {
		long erases = self->rig.front->erased[page];
		bool cached = page >= FIRST_PAGE && page < FIRST_PAGE + PAGES;

		EXPECT_LE(labs(erases - cached * self->rig.front->erases / PAGES), cached);
	}
}

TEST_F(encoder, the_panel_objects_to_what_its_manual_forbids)
{
	static const struct {
		size_t len;
		u8 bytes[DRPC100_COMMAND_BYTES];
	} wrong[] = {
		{ 1, { 0x41 } },
		{ 5, { 0x04, 8, 0, 1, 'a' } },
		{ 6, { 0x04, 0, 20, 2, 'a', 'b' } },
		{ 4, { 0x04, 0, 0, 0 } },
		{ 5, { 0x04, 0, 0, 1, 0x80 } },
		{ 4, { 0x07, 0, 0, 3 } },
		{ 3, { 0x06, 2, 0 } },
		{ 4, { 0x08, 1, 0, 0x05 } },
		{ DRPC100_COMMAND_BYTES, { 0x05, 0, 7 } },
	};
	struct emu *emu = self->rig.emu;
	u8 reply[EMU_OUTPUT_BYTES];

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		emu_feed(emu, wrong[i].bytes, wrong[i].len);
		emu_advance(emu, emu->now_ns + EMU_S);
		emu_take_output(emu, reply);
		EXPECT_EQ(i + 1, emu->violations);
	}
}

static struct seroled_budget budget;
static struct seroled_limit limit;

/* Burns as soon as the budget allows, and returns how often that was. */
static long burn_for(u64 *now_ms, u64 duration_ms)
{
	u64 end_ms = *now_ms + duration_ms;
	long burns = 0;

	while (*now_ms <= end_ms) {
		u32 wait_ms = seroled_budget_wait_ms(&budget, &limit, *now_ms);

		if (!wait_ms)
			seroled_budget_spend(&budget, &limit, *now_ms);
		burns += !wait_ms;
		*now_ms += wait_ms;
	}
	return burns;
}

TEST(the_default_budget_keeps_256_pages_alive_for_four_years)
{
	u64 now_ms = 0, hours = 4 * 8766;
	long burns;

	limit = drpc100_burn_limit(DRPC100_DEFAULT_BURNS_PER_HOUR);
	burns = burn_for(&now_ms, hours * HOUR_MS);
	EXPECT_LE(burns, 256 * 10000);
	EXPECT_GE(burns, hours * DRPC100_DEFAULT_BURNS_PER_HOUR);
}

TEST(a_long_rest_buys_only_one_burst)
{
	u64 now_ms = 0;

	limit = drpc100_burn_limit(DRPC100_DEFAULT_BURNS_PER_HOUR);
	EXPECT_EQ(32, burn_for(&now_ms, 0));
	now_ms += 10000 * HOUR_MS;
	EXPECT_EQ(32, burn_for(&now_ms, 0));
}

TEST(the_budget_tells_what_is_left_and_the_wait)
{
	u64 now_ms = 0;

	limit = drpc100_burn_limit(8);
	EXPECT_EQ(4, seroled_budget_left(&budget, &limit, 0));
	EXPECT_EQ(4, burn_for(&now_ms, 0));
	EXPECT_EQ(0, seroled_budget_left(&budget, &limit, 1000));
	EXPECT_EQ(449000, seroled_budget_wait_ms(&budget, &limit, 1000));
	EXPECT_EQ(1, seroled_budget_left(&budget, &limit, 450000));
}

TEST(the_budget_holds_at_its_extremes)
{
	u64 now_ms = 0;

	limit = drpc100_burn_limit(UINT32_MAX);
	EXPECT_EQ(3 * 32, burn_for(&now_ms, 2));
	seroled_budget_set_limit(&budget, &limit, drpc100_burn_limit(1), now_ms);
	EXPECT_EQ(1 + 5, burn_for(&now_ms, 5 * HOUR_MS));
}

TEST_HARNESS_MAIN

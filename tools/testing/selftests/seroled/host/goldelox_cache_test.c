// SPDX-License-Identifier: GPL-2.0
/* The cache on the card: what it stores and where, and that the screen is exact regardless. */
#include "harness.h"
#include "bench/goldelox/measure.h"

#define FIRST		1000
#define PAGE_SECTORS	80
#define PAGES		4
#define DAY_S		(24 * 3600)

static struct goldelox_frame frame;
static struct scene noise;
static struct panel *panel;
static struct rig rig;

/* Returns the milliseconds until the frame was exact, or 0 if it never was. */
static int show(const struct goldelox_frame *wanted)
{
	double start_ms = rig_ms(&rig), took_ms;

	rig_show(&rig, wanted);
	took_ms = rig_ms(&rig) - start_ms;
	if (!rig_shows(&rig, wanted))
		return 0;
	rig_rest(&rig);
	rig.now_s++;
	return rig_shows(&rig, wanted) ? 1 + took_ms : 0;
}

/* Returns the slowest page of the last round, or 0 if any was wrong. */
static int loop(int pages, int rounds)
{
	int slowest_ms = 0;

	for (int i = 0; i < pages * rounds; i++) {
		int took_ms = show(&noise.frames[i % pages]);

		if (!took_ms)
			return 0;
		slowest_ms = i % pages ? max(slowest_ms, took_ms) : took_ms;
	}
	return slowest_ms;
}

static bool from_card(int ms)
{
	return ms > 0 && ms < 150;
}

static bool from_wire(int ms)
{
	return ms > 1700;
}

static void start(const char *switches, int sectors)
{
	rig_open(&rig, 230400, switches);
	rig_check(&rig);
	rig_reserve(&rig, FIRST, sectors);
	panel = rig.emu->state;
	rig.longest_ms = 0;
}

FIXTURE(cache) {
};

FIXTURE_SETUP(cache)
{
	scene_noise(&noise, 12, 1);
}

FIXTURE_TEARDOWN(cache)
{
	rig_close(&rig);
	free(noise.frames);
}

TEST_F(cache, pages_are_stored_when_they_come_back_in_short_pieces_and_in_range)
{
	start("", PAGES * PAGE_SECTORS);
	EXPECT_TRUE(from_wire(loop(PAGES, 1)));
	EXPECT_EQ(0, panel->card.writes);
	EXPECT_TRUE(from_card(loop(PAGES, 2)));
	EXPECT_EQ(PAGES * PAGE_SECTORS, panel->card.writes);
	EXPECT_EQ(FIRST, panel->card.lowest);
	EXPECT_EQ(FIRST + PAGES * PAGE_SECTORS - 1, panel->card.highest);
	EXPECT_TRUE(rig.longest_ms < 165);
}

TEST_F(cache, a_slow_panel_gets_smaller_pieces)
{
	start("draw_percent=500", 1000);
	EXPECT_LT(loop(2, 4) - 1U, 700);
	EXPECT_TRUE(rig.longest_ms < 165);
}

TEST_F(cache, nothing_is_written_without_a_range)
{
	start("", 0);
	EXPECT_TRUE(from_wire(loop(2, 3)));
	EXPECT_EQ(0, panel->count['@']);
}

TEST_F(cache, a_page_with_another_value_is_the_page_and_that_value)
{
	start("", 1000);
	ASSERT_TRUE(from_card(loop(2, 3)));
	frame = noise.frames[0];
	for (int y = 50; y < 58; y++)
		memcpy(&frame.px[y][70], noise.frames[5].px[y], 20 * sizeof(u16));
	EXPECT_TRUE(from_card(show(&frame)));
}

TEST_F(cache, content_is_found_along_its_row)
{
	start("", 1000);
	for (int i = 0; i < 5; i++) {
		int x = i < 4 ? 100 : 21;

		for (int y = 30; y < 70; y++)
			memcpy(&frame.px[y][x], noise.frames[i % 2].px[y], 30 * sizeof(u16));
		EXPECT_EQ(i == 4, show(&frame) < 20);
	}
}

TEST_F(cache, a_full_range_keeps_what_it_has)
{
	start("", 2 * PAGE_SECTORS + 7);
	EXPECT_TRUE(from_wire(loop(PAGES, 5)));
	EXPECT_EQ(2 * PAGE_SECTORS, panel->card.writes);
	EXPECT_TRUE(from_card(show(&noise.frames[0])));
}

TEST_F(cache, a_range_past_the_end_is_used_as_far_as_it_goes)
{
	start("card_sectors=1100", 1000);
	EXPECT_TRUE(from_wire(loop(2, 3)));
	EXPECT_TRUE(from_card(show(&noise.frames[0])));
}

TEST_F(cache, a_card_that_is_missing_pulled_swapped_or_failing_spoils_no_frame)
{
	start("card=0", 1000);
	EXPECT_TRUE(from_wire(loop(2, 3)));

	for (int trouble = 0; trouble < 4; trouble++) {
		emu_set(rig.emu, "card", "1");
		panel->card.fails = false;
		panel->refuse = 0;
		rig.now_s += DAY_S;
		ASSERT_TRUE(from_card(loop(2, 2)));

		if (trouble == 0)
			emu_set(rig.emu, "card", "0");
		if (trouble == 1 || trouble == 2)
			card_forget(&panel->card);
		panel->card.noise = trouble == 1;
		panel->card.fails = trouble == 2;
		panel->refuse = trouble == 3 ? '@' << 8 | 'I' : 0;
		EXPECT_TRUE(from_wire(loop(2, 1)))
			TH_LOG("trouble %d", trouble);
		EXPECT_NE(0, loop(2, 1));
	}
}

/* Half of such a page's pixels are right even if the card is blank. */
TEST_F(cache, a_blank_card_spoils_no_black_and_white_page)
{
	for (struct goldelox_frame *page = noise.frames; page < noise.frames + 2; page++)
		for (int y = 0; y < GOLDELOX_HEIGHT; y++)
			for (int x = 0; x < GOLDELOX_WIDTH; x++)
				page->px[y][x] = page->px[y][x] & 8 ? 0xffff : 0;

	start("", 1000);
	for (int swaps = 0; swaps < 8; swaps++) {
		rig.now_s += DAY_S;
		ASSERT_TRUE(from_card(loop(2, 4)));
		card_forget(&panel->card);
		ASSERT_NE(0, loop(2, 1));
	}
}

TEST_F(cache, a_screen_that_was_wrong_is_repainted_and_not_kept)
{
	start("", 1000);
	ASSERT_NE(0, loop(2, 1));
	rig_show(&rig, &noise.frames[0]);
	panel->screen[77][33] ^= 1;
	rig_rest(&rig);
	EXPECT_TRUE(rig_shows(&rig, &noise.frames[0]));
	EXPECT_EQ(0, goldelox_cache_stats(rig.encoder).entries);
}

/* Emptying the cache after each round is the worst that faults or new content can do. */
TEST_F(cache, a_sector_is_written_8_times_and_then_once_in_6_hours)
{
	struct goldelox_frame *frames = calloc(2, sizeof(*frames));

	start("", 1);
	for (int y = 0; y < 16; y++)
		memcpy(frames[1].px[y], noise.frames[0].px[y], 16 * sizeof(u16));
	for (int days = 0; days < 2; days++) {
		for (int hour = 0; hour < 24; hour++) {
			ASSERT_NE(0, show(&frames[0]) && show(&frames[1]));
			goldelox_cache_drop(rig.encoder);
			rig.now_s += days * 3600;
		}
		EXPECT_EQ(8 + 3 * days, panel->card.writes);
	}
	free(frames);
}

/* Boxes from a few pictures, at a few places, with frames that overtake each other and storing. */
TEST_F(cache, random_returns_come_out_exact)
{
	unsigned int seed = 1;

	start("", 150);
	rig.fast_motion = true;
	for (int round = 0; round < 400; round++) {
		int kind = rand_r(&seed) % 12, x = rand_r(&seed) % 4 * 22 + 1, top = kind % 3 * 25;

		for (int y = top; y < top + 20 + kind * 5; y++)
			memcpy(&frame.px[y][x], noise.frames[kind].px[y],
			       (9 + kind * 7) * sizeof(u16));
		rig_submit(&rig, &frame);
		if (rand_r(&seed) % 4 == 0 && rig_step(&rig))
			continue;
		rig_show(&rig, &frame);
		for (int steps = rand_r(&seed) % 40;
		     steps && goldelox_cache_has_to_store(rig.encoder, rig.now_s); steps--)
			goldelox_cache_store(rig.encoder, &rig.io, rig.now_s);
		ASSERT_TRUE(rig_shows(&rig, &frame))
			TH_LOG("round %d", round);
		rig.now_s += 3600;
	}
	EXPECT_GT(rig.ops[GOLDELOX_OP_RECALL], 20);
	EXPECT_EQ(0, goldelox_cache_stats(rig.encoder).failures);
	EXPECT_LT(panel->card.highest, FIRST + 150);
}

TEST_HARNESS_MAIN

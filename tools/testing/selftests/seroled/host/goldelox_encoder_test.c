// SPDX-License-Identifier: GPL-2.0
/* Whatever the frames, and however a panel reads the manual, the screen ends up exact. */
#include "harness.h"
#include "bench/goldelox/rig.h"

#define ROUNDS 15

static struct goldelox_frame frame;
static unsigned int seed;
static struct rig rig;

static int below(int limit)
{
	return (rand_r(&seed) >> 4) % limit;
}

/* Few colours, so that they recur; some that 8-bit images may hold; and any at all. */
static u16 some_colour(void)
{
	static const u16 usual[] = { 0x0000, 0xffff, 0xf800, 0x07e0, 0x001f, 0xe718, 0x1234 };

	return below(4) ? usual[below(ARRAY_SIZE(usual))] : below(0x10000);
}

static void put(int x, int y, u16 colour)
{
	if (x >= 0 && y >= 0 && x < rig.screen.x2 && y < rig.screen.y2)
		frame.px[y][x] = colour;
}

static void add_line(int x, int y, int dx, int dy, u16 colour)
{
	int steps = max(abs(dx), abs(dy)), bias = below(2);

	for (int i = 0; steps && i <= steps; i++)
		put(x + (dx < 0 ? -1 : 1) * ((2 * abs(dx) * i + steps - bias) / (2 * steps)),
		    y + (dy < 0 ? -1 : 1) * ((2 * abs(dy) * i + steps - bias) / (2 * steps)),
		    colour);
}

/* From an alphabet that is larger than the panel's store of user characters. */
static void add_text(int x, int y, int count, u16 colour)
{
	for (; count--; x += 7) {
		u64 bits = (below(48) + 1) * 0x9e3779b97f4a7c15;

		for (int i = 0; i < 48; i++)
			if (bits >> i & 1)
				put(x + i % 6, y + i / 6, colour);
	}
}

static void shift(int dx, int dy)
{
	static struct goldelox_frame before;

	before = frame;
	for (int y = 0; y < rig.screen.y2; y++)
		for (int x = 0; x < rig.screen.x2; x++)
			put(x + dx, y + dy, before.px[y][x]);
}

static void change_frame(void)
{
	for (int changes = 1 + below(5); changes; changes--) {
		int x = below(rig.screen.x2 + 20) - 20, y = below(rig.screen.y2 + 20) - 20;
		int width = 1 + below(below(3) ? 40 : 180), height = 1 + below(below(3) ? 40 : 150);
		int kind = below(7);
		u16 colour = some_colour();

		for (int i = 0; kind < 3 && i < width * height; i++)
			put(x + i % width, y + i / width,
			    kind == 0 ? colour : kind == 1 ? below(0x10000) : below(2) * 0xf800);
		if (kind == 3)
			add_line(x, y, below(160) - 80, below(160) - 80, colour);
		for (int row = 0; kind == 4 && row <= height / 16; row++)
			add_text(x, y + 9 * row, width / 5, colour);
		if (kind == 5)
			shift(below(2) * (below(21) - 10), below(2) * (below(21) - 10));
		if (kind == 6)
			put(x, y, colour);
	}
}

static void open_checked(unsigned int baud, const char *switches)
{
	memset(&frame, 0, sizeof(frame));
	rig_open(&rig, baud, switches);
	rig_check(&rig);
}

FIXTURE(panel) {
};

FIXTURE_VARIANT(panel) {
	unsigned int baud;
	const char *switches;
};

FIXTURE_VARIANT_ADD(panel, usual) { 115200, "" };
FIXTURE_VARIANT_ADD(panel, fast) { 230400, "widen=zeros line=ties-back" };
FIXTURE_VARIANT_ADD(panel, slow) { 9600, "widen=ones line=from-left" };
FIXTURE_VARIANT_ADD(panel, safe_copies) { 57600, "overlap=safe line=from-left" };
FIXTURE_VARIANT_ADD(panel, awkward) { 57600, "clear_bits=background line=truncated widen=ones" };
FIXTURE_VARIANT_ADD(panel, no_rectangles) { 115200, "refuse=0x72" };
FIXTURE_VARIANT_ADD(panel, no_reading) { 115200, "refuse=0x52" };
FIXTURE_VARIANT_ADD(panel, square) { 115200, "size=128x128 overlap=safe" };
FIXTURE_VARIANT_ADD(panel, small) { 57600, "size=96x64 line=ties-back" };
FIXTURE_VARIANT_ADD(panel, spe) { 600000, "protocol=spe" };
FIXTURE_VARIANT_ADD(panel, small_spe) { 115200, "protocol=spe size=96x64 line=truncated" };

FIXTURE_SETUP(panel)
{
	seed = variant->baud + strlen(variant->switches);
	open_checked(variant->baud, variant->switches);
}

FIXTURE_TEARDOWN(panel)
{
	rig_close(&rig);
}

TEST_F(panel, each_frame_of_a_random_run_comes_out_exact)
{
	for (int round = 0; round < 4 * ROUNDS; round++) {
		change_frame();
		rig_show(&rig, &frame);
		ASSERT_TRUE(rig_shows(&rig, &frame))
			TH_LOG("round %d", round);
	}
}

TEST_F(panel, frames_that_overtake_each_other_end_exact)
{
	rig.fast_motion = true;
	for (int round = 0; round < ROUNDS; round++) {
		for (int frames = 1 + below(8); frames; frames--) {
			change_frame();
			rig_submit(&rig, &frame);
			for (int steps = below(below(2) ? 5 : 60); steps && rig_step(&rig); steps--)
				;
		}
		/* This is what sync goes by. */
		while (goldelox_encoder_shown(rig.encoder) < rig.number)
			rig_step(&rig);
		ASSERT_TRUE(rig_shows(&rig, &frame))
			TH_LOG("round %d", round);
	}
}

TEST_F(panel, forgetting_mends_a_spoilt_screen)
{
	struct panel *panel = rig.emu->state;

	for (int round = 0; round < ROUNDS / 5; round++) {
		change_frame();
		rig_submit(&rig, &frame);
		for (int steps = below(40); steps && rig_step(&rig); steps--)
			;
		memset(panel->screen, 0x5a, sizeof(panel->screen));
		memset(panel->characters, 0x5a, sizeof(panel->characters));
		goldelox_encoder_forget(rig.encoder);
		rig_show(&rig, &frame);
		ASSERT_TRUE(rig_shows(&rig, &frame));
	}
}

TEST(the_random_frames_reach_every_technique)
{
	open_checked(57600, "");
	for (int round = 0; round < 4 * ROUNDS; round++) {
		change_frame();
		rig_show(&rig, &frame);
	}
	for (int kind = 0; kind < GOLDELOX_OP_RECALL; kind++) {
		EXPECT_GT(rig.ops[kind], 0)
			TH_LOG("kind %d", kind);
	}
	rig_close(&rig);
}

TEST(self_check_takes_under_a_second_at_any_rate)
{
	static const unsigned int rates[] = { 300, 2400, 9600, 38400, 115200, 256000 };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(rates); i++) {
		double start_ms;

		rig_open(&rig, rates[i / 2], i % 2 ? "protocol=spe" : "");
		start_ms = rig_ms(&rig);
		rig_check(&rig);
		EXPECT_TRUE(rig_ms(&rig) - start_ms <= 1000)
			TH_LOG("%.0f ms at %u baud", rig_ms(&rig) - start_ms, rates[i / 2]);
		rig_close(&rig);
	}
}

TEST(without_a_self_check_there_are_only_plain_images)
{
	rig_open(&rig, 115200, "");
	rig.fast_motion = true;
	for (int round = 0; round < ROUNDS; round++) {
		change_frame();
		rig_show(&rig, &frame);
	}
	EXPECT_TRUE(rig_shows(&rig, &frame));
	for (int kind = 0; kind < GOLDELOX_OP_KINDS; kind++) {
		bool used = rig.ops[kind];

		EXPECT_EQ(kind == GOLDELOX_OP_IMAGE16, used);
	}
	rig_close(&rig);
}

static void add_noise(struct goldelox_box box)
{
	for (int y = box.y1; y < box.y2; y++)
		for (int x = box.x1; x < box.x2; x++)
			put(x, y, below(0x10000));
}

TEST(no_part_starves_while_another_keeps_changing)
{
	static const struct goldelox_box busy[] = {
		{ 0, 0, 160, 60 }, { 0, 70, 160, 128 }, { 0, 0, 70, 128 }, { 3, 3, 11, 19 },
	};
	static const struct goldelox_box still[] = {
		{ 0, 64, 160, 128 }, { 0, 0, 160, 64 }, { 80, 0, 160, 128 }, { 20, 0, 160, 128 },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(busy); i++) {
		double start_ms;

		open_checked(230400, "");
		rig.fast_motion = i % 2;
		rig_show(&rig, &frame);
		add_noise(still[i / 2]);
		start_ms = rig_ms(&rig);
		/* Four whole pictures take this long. */
		while (!rig_shows_box(&rig, &frame, still[i / 2]) &&
		       rig_ms(&rig) - start_ms < 7200) {
			add_noise(busy[i / 2]);
			rig_submit(&rig, &frame);
			rig_step(&rig);
		}
		EXPECT_TRUE(rig_shows_box(&rig, &frame, still[i / 2]))
			TH_LOG("case %zu", i);
		rig_close(&rig);
	}
}

TEST(repeats_restore_a_spoilt_screen_in_short_slices)
{
	static const unsigned int rates[] = { 1200, 9600, 115200 };

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		struct goldelox_op op = { .kind = GOLDELOX_OP_FILL, .colour = 0x1357 };
		double begun_ms;
		int slices = 0;

		rig_open(&rig, rates[i], "");
		change_frame();
		rig_show(&rig, &frame);
		op.box = rig.screen;
		rig_draw(&rig, &op, &frame);

		begun_ms = rig_ms(&rig);
		do {
			rig_draw(&rig, &op, goldelox_encoder_repeat(rig.encoder, 0, &op));
			goldelox_encoder_repeated(rig.encoder, &op);
			slices++;
		} while (op.box.x2 < rig.screen.x2 || op.box.y2 < rig.screen.y2);
		EXPECT_TRUE(rig_shows(&rig, &frame));
		EXPECT_LT((rig_ms(&rig) - begun_ms) / slices, 200);
		rig_close(&rig);
	}
}

TEST(prices_follow_the_panel_and_ignore_late_replies)
{
	const struct goldelox_measured *measured;

	open_checked(230400, "latency_ms=4 draw_percent=500");
	measured = goldelox_encoder_measured(rig.encoder);
	for (int round = 0; round < 3; round++) {
		EXPECT_LT(abs((int)measured->reply_us - 5000), 100);
		EXPECT_LT(abs(measured->percent[GOLDELOX_OP_FILL] - 500), 25);
		EXPECT_LT(abs(measured->percent[GOLDELOX_OP_GLYPH] - 500), 25);
		EXPECT_LT(abs(measured->percent[GOLDELOX_OP_LINE] - 500), 25);
		EXPECT_EQ(100, measured->percent[GOLDELOX_OP_IMAGE16]);

		/* Every fourth reply is 50 ms late. */
		change_frame();
		rig_submit(&rig, &frame);
		for (int step = 0; rig_step(&rig); step++)
			rig.emu->latency_ms = step % 4 == 3 ? 54 : 4;
	}

	rig.emu->latency_ms = 16;
	for (int i = 0; i < 10; i++)
		rig.io.panel.read(&rig, 0, 0);
	EXPECT_LT(abs((int)measured->reply_us - 17000), 100);
	rig_close(&rig);
}

TEST_HARNESS_MAIN

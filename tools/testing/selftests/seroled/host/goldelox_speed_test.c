// SPDX-License-Identifier: GPL-2.0
/* What the manual promises of the encoder, in modelled time. */
#include "harness.h"
#include "bench/goldelox/faults.h"

#define SCENES		10
#define REVISITS	4
#define FPS		25

static struct scene_times times[SCENES];
static struct scene *scenes;

static int load(const char *directory)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/tools/bench/goldelox/scenes/%s", getenv("SEROLED_TOP"),
		 directory);
	return scenes_load(path, &scenes);
}

FIXTURE(link) {
};

FIXTURE_VARIANT(link) {
	struct setup setup;
	double score;
	double worst;
};

FIXTURE_VARIANT_ADD(link, at_230400) { { 230400, "" }, 2.1, 1.05 };
FIXTURE_VARIANT_ADD(link, at_115200) { { 115200, "" }, 2.5, 1.02 };
FIXTURE_VARIANT_ADD(link, latency_4) { { 230400, "latency_ms=4" }, 2.1, 1.05 };
FIXTURE_VARIANT_ADD(link, latency_16) { { 230400, "latency_ms=16" }, 2.1, 1.05 };
FIXTURE_VARIANT_ADD(link, slow_panel) { { 230400, "draw_percent=500" }, 1.5, 1.05 };
FIXTURE_VARIANT_ADD(link, spe_at_115200) { { 115200, "protocol=spe" }, 3, 1.02 };
FIXTURE_VARIANT_ADD(link, spe_at_600000) { { 600000, "protocol=spe" }, 6, 1.02 };

FIXTURE_SETUP(link)
{
	ASSERT_EQ(SCENES, load(""));
}

FIXTURE_TEARDOWN(link)
{
}

TEST_F(link, scenes_reach_the_score_and_none_is_much_slower_than_blit)
{
	for (int i = 0; i < SCENES; i++)
		times[i] = measure_scene(&scenes[i], variant->setup);
	EXPECT_TRUE(measure_score(times, SCENES) >= variant->score);
	EXPECT_TRUE(measure_worst(times, SCENES) <= variant->worst);
}

TEST(the_cache_slows_no_scene_and_stores_no_photograph_that_is_new)
{
	ASSERT_EQ(SCENES, load(""));
	for (int i = 0; i < SCENES; i++) {
		const struct setup off = { 230400, "" }, on = { 230400, "", true };
		struct scene_times with = measure_scene(&scenes[i], on);

		EXPECT_TRUE(with.ours <= measure_scene(&scenes[i], off).ours);
		if (!strncmp(scenes[i].name, "photo", 5))
			EXPECT_EQ(0, with.card_writes);
	}
}

/* Other scenes of the same kinds: turned over, moved off the tiles' grid, and in other colours. */
static void disguise(struct scene *scene)
{
	static struct goldelox_frame old;

	for (struct goldelox_frame *frame = scene->frames; frame < scene->frames + scene->count;
	     frame++) {
		old = *frame;
		for (int y = 0; y < GOLDELOX_HEIGHT; y++)
			for (int x = 0; x < GOLDELOX_WIDTH; x++)
				frame->px[y][x] = old.px[min(130 - y, 127)][max(154 - x, 0)] ^
						  0x39c7;
	}
}

TEST(content_that_comes_back_scores_12_and_in_disguise_7)
{
	ASSERT_EQ(REVISITS, load("revisits"));
	for (int disguised = 0; disguised < 2; disguised++) {
		for (int i = 0; i < REVISITS; i++) {
			times[i] = measure_scene(&scenes[i],
						 (struct setup){ 230400, "", true, true });
			EXPECT_TRUE(times[i].longest < 165);
			disguise(&scenes[i]);
		}
		TH_LOG("%.2f", measure_score(times, REVISITS));
		EXPECT_TRUE(measure_score(times, REVISITS) >= (disguised ? 7 : 12));
	}
}

/* The manual's figures are for every frame. Here noise joins in, which is full of harmful bytes. */
TEST(no_single_fault_in_a_header_writes_the_card_or_sticks_where_that_can_be_avoided)
{
	struct fault_counts sgc = { }, spe = { }, old = { }, cache = { };
	struct scene noise;

	ASSERT_EQ(SCENES, load(""));
	scene_noise(&noise, 2, 1);
	for (int i = 0; i <= SCENES; i++) {
		const struct scene *scene = i < SCENES ? &scenes[i] : &noise;

		faults_count(scene, 2, (struct setup){ 230400, "" }, &sgc);
		faults_count(scene, 1, (struct setup){ 115200, "protocol=spe zero_hangs=0" }, &spe);
		faults_count(scene, 1, (struct setup){ 115200, "protocol=spe" }, &old);
	}
	ASSERT_EQ(REVISITS, load("revisits"));
	faults_count(&scenes[0], 25, (struct setup){ 230400, "", true }, &cache);

	EXPECT_EQ(0, sgc.writes + sgc.sticks + cache.sticks + spe.writes + old.writes);
	EXPECT_EQ(cache.store_writes, cache.writes);
	EXPECT_EQ(spe.image_sticks, spe.sticks);
	EXPECT_EQ(old.image_sticks, old.sticks);
	/* The count can see what it looks for. */
	EXPECT_GT(cache.store_writes, 0);
	EXPECT_GT(spe.image_sticks, 0);
}

FIXTURE(speed) {
	struct scene noise;
	struct scene_times full;
};

FIXTURE_VARIANT(speed) {
	unsigned int baud;
	int typing_ms;
	double worst;
};

/* The noise has a guard early in one slice, which waits for most of 20 ms. */
FIXTURE_VARIANT_ADD(speed, at_230400) { 230400, 70, 1.05 };
FIXTURE_VARIANT_ADD(speed, at_115200) { 115200, 200, 1.02 };

FIXTURE_SETUP(speed)
{
	scene_noise(&self->noise, 13, 1);
	self->full = measure_scene(&self->noise, (struct setup){ variant->baud, "" });
}

FIXTURE_TEARDOWN(speed)
{
	free(self->noise.frames);
}

TEST_F(speed, typed_character_overtakes_a_picture_that_is_hardly_slower_for_it)
{
	double waited_ms = measure_typing(self->noise.frames, variant->baud);

	EXPECT_TRUE(waited_ms > 0 && waited_ms <= variant->typing_ms);
	EXPECT_TRUE(self->full.ours <= variant->worst * self->full.blit);
}

TEST_F(speed, fast_motion_nearly_doubles_video_and_then_refines_it)
{
	struct video_times video = measure_video(&self->noise, variant->baud, FPS, true);

	EXPECT_TRUE(1.9 * video.frame_ms <= self->full.blit);
	EXPECT_TRUE(video.settle_ms <= 1.2 * self->full.blit);
}

TEST_HARNESS_MAIN

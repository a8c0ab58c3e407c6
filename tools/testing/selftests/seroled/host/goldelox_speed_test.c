// SPDX-License-Identifier: GPL-2.0
/* What the manual promises of the encoder, in modelled time. */
#include "harness.h"
#include "bench/goldelox/measure.h"

#define SCENES	10
#define FPS	25

FIXTURE(speed) {
	struct scene noise;
	struct scene_times full;
};

FIXTURE_VARIANT(speed) {
	unsigned int baud;
	double score;
};

FIXTURE_VARIANT_ADD(speed, at_230400) { 230400, 2.0 };
FIXTURE_VARIANT_ADD(speed, at_115200) { 115200, 2.3 };

FIXTURE_SETUP(speed)
{
	scene_noise(&self->noise, 13, 1);
	self->full = measure_scene(&self->noise, variant->baud, "");
}

FIXTURE_TEARDOWN(speed)
{
	free(self->noise.frames);
}

TEST_F(speed, scenes_reach_the_score_and_none_is_much_slower_than_blit)
{
	struct scene_times times[SCENES];
	struct scene *scenes;

	ASSERT_EQ(0, chdir(getenv("SEROLED_TOP")));
	ASSERT_EQ(SCENES, scenes_load("tools/bench/goldelox/scenes", &scenes));
	for (int i = 0; i < SCENES; i++) {
		times[i] = measure_scene(&scenes[i], variant->baud, "");
		EXPECT_TRUE(times[i].ours <= 1.02 * times[i].blit)
			TH_LOG("%s", scenes[i].name);
	}
	EXPECT_TRUE(measure_score(times, SCENES) >= variant->score);
	EXPECT_TRUE(self->full.ours <= 1.02 * self->full.blit);
	scenes_free(scenes, SCENES);
}

TEST_F(speed, typed_character_overtakes_a_picture_within_200_ms)
{
	double waited_ms = measure_typing(self->noise.frames, variant->baud);

	EXPECT_TRUE(waited_ms > 0 && waited_ms <= 200);
}

TEST_F(speed, fast_motion_nearly_doubles_video_and_then_refines_it)
{
	struct video_times video = measure_video(&self->noise, variant->baud, FPS, true);

	EXPECT_TRUE(1.9 * video.frame_ms <= self->full.blit);
	EXPECT_TRUE(video.settle_ms <= 1.2 * self->full.blit);
}

TEST_HARNESS_MAIN

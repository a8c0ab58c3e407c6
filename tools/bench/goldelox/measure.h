/* SPDX-License-Identifier: GPL-2.0 */
/* Measurements in the emulator's modelled time. A wrong picture ends the program. */
#ifndef MEASURE_H
#define MEASURE_H

#include "rig.h"
#include "scene.h"

/* How a scene is played. */
struct setup {
	unsigned int baud;
	const char *switches;	/* the emulator's */
	bool cache;		/* give the encoder the card */
	bool warm;		/* count only the second half of the frames */
};

/* Milliseconds for each frame that counts. */
struct scene_times {
	double ours;
	double blit;
	double spans;
	double planning;	/* CPU time in the encoder */
	double resting;		/* filling the cache, which is not part of @ours; over all frames */
	double longest;		/* the longest command of the cache's filling */
	long card_writes;
};

struct video_times {
	double frame_ms;	/* for every row to be renewed once */
	double settle_ms;	/* from the last frame until the screen is exact */
};

struct scene_times measure_scene(const struct scene *scene, struct setup setup);
/* The largest of our times over blit's. */
double measure_worst(const struct scene_times *times, int count);
/* The geometric mean of spans' time over ours. */
double measure_score(const struct scene_times *times, int count);
/* The longest wait for a character that is typed while a picture is being sent. */
double measure_typing(const struct goldelox_frame *picture, unsigned int baud);
struct video_times measure_video(const struct scene *scene, unsigned int baud, int fps,
				 bool fast_motion);

#endif

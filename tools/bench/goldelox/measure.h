/* SPDX-License-Identifier: GPL-2.0 */
/* Measurements in the emulator's modelled time. A wrong picture ends the program. */
#ifndef MEASURE_H
#define MEASURE_H

#include "rig.h"
#include "scene.h"

/* Milliseconds for each frame after the first. */
struct scene_times {
	double ours;
	double blit;
	double spans;
	double spe;		/* ours, in the other protocol */
	double planning;	/* on this CPU */
};

struct video_times {
	double frame_ms;	/* for every row to be renewed once */
	double settle_ms;	/* from the last frame until the glass is exact */
};

struct scene_times measure_scene(const struct scene *scene, unsigned int baud,
				 const char *switches);
/* The geometric mean of spans' time over ours. */
double measure_score(const struct scene_times *times, int count);
/* The longest wait for a character that is typed while a picture is being sent. */
double measure_typing(const struct goldelox_frame *picture, unsigned int baud);
struct video_times measure_video(const struct scene *scene, unsigned int baud, int fps,
				 bool fast_motion);

#endif

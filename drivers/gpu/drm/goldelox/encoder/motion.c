// SPDX-License-Identifier: GPL-2.0
/* Detects frames that come faster than they can be sent. Time is the modelled time on the wire. */
#include "internal.h"

/* A single overrun is only a change of picture, not motion. */
#define MIN_OVERRUNS	2

/* Records a large change over @frames frames. @overran: it replaced many unsent pixels. */
void goldelox_motion_frames(struct goldelox_motion *motion, u32 frames, struct goldelox_box changed,
			    bool overran)
{
	/* Changes to different rows are one picture written in strips, not motion. */
	if (!overran || changed.y1 + 1 >= motion->box.y2 || motion->box.y1 + 1 >= changed.y2) {
		*motion = (struct goldelox_motion){ .box = changed };
		return;
	}

	if (motion->overruns < MIN_OVERRUNS)
		motion->overruns++;
	motion->box = changed;
	/* Let the interval decay slowly: frames are seen only between slices, so it jitters. */
	motion->interval = max(motion->age / max(frames, 1U),
			       motion->interval - motion->interval / 4);
	motion->age = 0;
}

void goldelox_motion_elapse(struct goldelox_motion *motion, u32 ticks)
{
	motion->age = min(motion->age + ticks, (u32)GOLDELOX_MAX_TICKS);
}

/* Motion has stopped once the next frame is overdue. */
bool goldelox_motion_active(const struct goldelox_motion *motion)
{
	return motion->overruns == MIN_OVERRUNS &&
	       motion->age <= motion->interval + motion->interval / 4;
}

// SPDX-License-Identifier: GPL-2.0
/* Tells when frames are outrunning the wire. Its clock is the modelled time of what was sent. */
#include "internal.h"

/* One picture replacing another that is still on its way is not yet motion. */
#define LEAST_OVERRUNS	2

/* Some frames brought a large change. It @overran if much of what it replaced was unsent. */
void goldelox_motion_frames(struct goldelox_motion *motion, u32 frames, struct goldelox_box changed,
			    bool overran)
{
	/* A picture that is written in strips is not moving. */
	if (!overran || changed.y1 + 1 >= motion->box.y2 || motion->box.y1 + 1 >= changed.y2) {
		*motion = (struct goldelox_motion){ .box = changed };
		return;
	}

	if (motion->overruns < LEAST_OVERRUNS)
		motion->overruns++;
	motion->box = changed;
	/* Frames are noticed only between slices, so their spacing seems to vary. */
	motion->interval = max(motion->age / (frames ?: 1),
			       motion->interval - motion->interval / 4);
	motion->age = 0;
}

void goldelox_motion_elapse(struct goldelox_motion *motion, u32 ticks)
{
	motion->age = min(motion->age + ticks, (u32)GOLDELOX_NO_OFFER);
}

/* Motion has stopped once the next frame is overdue. */
bool goldelox_motion_active(const struct goldelox_motion *motion)
{
	return motion->overruns == LEAST_OVERRUNS &&
	       motion->age <= motion->interval + motion->interval / 4;
}

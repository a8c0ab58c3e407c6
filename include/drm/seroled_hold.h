/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Who has a panel's screen: the framebuffer, or the writers of a character node.
 *
 * While the node has writers, new frames are held back. The hold starts once all that was drawn
 * before the node was opened has reached the driver.
 */
#ifndef _DRM_SEROLED_HOLD_H
#define _DRM_SEROLED_HOLD_H

#include <linux/mutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

struct device;
struct seroled_kms;
struct seroled_link;

struct seroled_hold {
	struct work_struct flush;
	wait_queue_head_t flushed;

	struct mutex *lock;		/* the driver's; guards the rest */
	struct seroled_kms *kms;	/* NULL until that is registered */
	unsigned long flushes_asked;
	unsigned long flushes_done;
	unsigned int writers;
	bool holding;
	bool held_back;			/* a frame waits. The driver may drop it. */
};

int devm_seroled_hold_init(struct device *dev, struct seroled_hold *hold, struct mutex *lock);
int seroled_kms_flush(struct seroled_hold *hold);
int seroled_hold_sync(struct seroled_hold *hold, struct seroled_link *link,
		      int (*sync)(struct seroled_link *link));
void seroled_hold_open(struct seroled_hold *hold);

/* For a writer that leaves. Returns whether a frame waits. Needs the lock. */
static inline bool seroled_hold_close(struct seroled_hold *hold)
{
	if (!--hold->writers)
		hold->holding = false;
	return hold->held_back;
}

/* For a new frame, or the one that waits. Returns whether to show it now. Needs the lock. */
static inline bool seroled_hold_admit(struct seroled_hold *hold)
{
	hold->held_back = hold->holding;
	return !hold->holding;
}

#endif

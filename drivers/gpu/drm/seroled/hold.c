// SPDX-License-Identifier: GPL-2.0
/* Waiting for earlier drawing, which also starts a hold; see <drm/seroled_hold.h>. */
#include "internal.h"

/* A flip can wait long for a GPU, and open() runs under a mutex that all misc devices share. */
#define SEROLED_OPEN_WAIT_MS	2000

static void seroled_kms_wait_for_commit(struct drm_crtc *crtc)
{
	struct drm_crtc_commit *commit;

	drm_modeset_lock(&crtc->mutex, NULL);
	commit = crtc->state->commit;
	if (commit)
		drm_crtc_commit_get(commit);
	drm_modeset_unlock(&crtc->mutex);

	if (commit) {
		wait_for_completion(&commit->hw_done);
		drm_crtc_commit_put(commit);
	}
}

/* These waits cannot be interrupted, so a worker makes them for the callers. */
static void seroled_hold_flush(struct work_struct *work)
{
	struct seroled_hold *hold = container_of(work, struct seroled_hold, flush);
	struct seroled_kms *kms;
	unsigned long asked;
	bool had_writers;

	scoped_guard(mutex, hold->lock) {
		kms = hold->kms;
		asked = hold->flushes_asked;
		had_writers = hold->writers;
	}
	if (kms) {
		seroled_kms_fbdev_flush(kms);
		seroled_kms_wait_for_commit(&kms->crtc);
	}

	guard(mutex)(hold->lock);
	hold->holding |= had_writers && hold->writers;
	WRITE_ONCE(hold->flushes_done, asked);
	wake_up_all(&hold->flushed);
}

/* Returns the number to pass to seroled_hold_flushed(). */
static unsigned long seroled_hold_start_flush(struct seroled_hold *hold)
{
	guard(mutex)(hold->lock);
	queue_work(system_long_wq, &hold->flush);
	return ++hold->flushes_asked;
}

static bool seroled_hold_flushed(struct seroled_hold *hold, unsigned long asked)
{
	return (long)(READ_ONCE(hold->flushes_done) - asked) >= 0;
}

/* Waits until all that was drawn so far has reached the driver. Returns 0 or -ERESTARTSYS. */
int seroled_kms_flush(struct seroled_hold *hold)
{
	unsigned long asked = seroled_hold_start_flush(hold);

	return wait_event_interruptible(hold->flushed, seroled_hold_flushed(hold, asked));
}
EXPORT_SYMBOL_GPL(seroled_kms_flush);

/* Flushes and syncs. It cannot wait for a held frame: its caller may be one of the writers. */
int seroled_hold_sync(struct seroled_hold *hold, struct seroled_link *link,
		      int (*sync)(struct seroled_link *link))
{
	int ret = seroled_kms_flush(hold);

	if (!ret)
		ret = sync(link);
	if (ret)
		return ret;

	guard(mutex)(hold->lock);
	return hold->held_back ? -EBUSY : 0;
}
EXPORT_SYMBOL_GPL(seroled_hold_sync);

/* For a new writer. Only a fatal signal or the time-out lets it return before the hold starts. */
void seroled_hold_open(struct seroled_hold *hold)
{
	unsigned long asked;

	scoped_guard(mutex, hold->lock)
		hold->writers++;
	asked = seroled_hold_start_flush(hold);
	wait_event_killable_timeout(hold->flushed, seroled_hold_flushed(hold, asked),
				    msecs_to_jiffies(SEROLED_OPEN_WAIT_MS));
}
EXPORT_SYMBOL_GPL(seroled_hold_open);

static void seroled_hold_release(void *flush)
{
	flush_work(flush);
}

int devm_seroled_hold_init(struct device *dev, struct seroled_hold *hold, struct mutex *lock)
{
	hold->lock = lock;
	INIT_WORK(&hold->flush, seroled_hold_flush);
	init_waitqueue_head(&hold->flushed);
	return devm_add_action(dev, seroled_hold_release, &hold->flush);
}
EXPORT_SYMBOL_GPL(devm_seroled_hold_init);

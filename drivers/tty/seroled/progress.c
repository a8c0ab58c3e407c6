// SPDX-License-Identifier: GPL-2.0
/* Sequence numbers: how far the device has followed the changes of its target state. */
#include <linux/export.h>

#include "internal.h"

/**
 * seroled_changed - number a change of the target state, and wake the worker
 * @link: the link
 *
 * Hold the lock of the driver's target state, here and around seroled_target_seq().
 *
 * Return: the change's sequence number, which is at least 2.
 */
u64 seroled_changed(struct seroled_link *link)
{
	u64 seq;

	scoped_guard(spinlock_irqsave, &link->lock)
		seq = ++link->target_seq;
	seroled_schedule(link);
	return seq;
}
EXPORT_SYMBOL_GPL(seroled_changed);

u64 seroled_target_seq(struct seroled_link *link)
{
	u64 seq;

	scoped_guard(spinlock_irqsave, &link->lock)
		seq = link->target_seq;
	return seq;
}
EXPORT_SYMBOL_GPL(seroled_target_seq);

/* The worker will not apply the changes up to @seq, and a sync for them fails with @error. */
void seroled_refused(struct seroled_link *link, u64 seq, int error)
{
	scoped_guard(spinlock_irqsave, &link->lock) {
		link->applied_seq = seq;
		link->applied_error = error;
	}
}
EXPORT_SYMBOL_GPL(seroled_refused);

/* A command has failed, so the device's state is unknown and the worker starts again. */
void seroled_failed(struct seroled_link *link)
{
	seroled_invalidate(link);
	WRITE_ONCE(link->failures, link->failures + 1);
}
EXPORT_SYMBOL_GPL(seroled_failed);

/* Returns 0 if the changes up to @seq are applied, -EINPROGRESS, or why they were refused. */
int seroled_result(struct seroled_link *link, u64 seq)
{
	int result;

	scoped_guard(spinlock_irqsave, &link->lock)
		result = link->applied_seq < seq ? -EINPROGRESS : link->applied_error;
	return result;
}
EXPORT_SYMBOL_GPL(seroled_result);

bool seroled_should_give_up(struct seroled_link *link, unsigned int failures_before)
{
	unsigned int limit = link->driver->max_failures;

	return seroled_unreachable(link) ||
	       (limit && READ_ONCE(link->failures) - failures_before >= limit);
}

/**
 * seroled_sync - wait until the device holds every change made so far
 * @link: the link
 *
 * Return: 0; -EIO if the device is unreachable or keeps failing; the error of
 * seroled_refused(); or that of seroled_wait().
 */
int seroled_sync(struct seroled_link *link)
{
	unsigned int failures = READ_ONCE(link->failures);
	u64 seq = seroled_target_seq(link);
	int result = -EINPROGRESS, ret;

	scoped_guard(spinlock_irq, &link->lock)
		WRITE_ONCE(link->syncing, link->syncing + 1);
	ret = seroled_wait(link, (result = seroled_result(link, seq)) != -EINPROGRESS ||
			   seroled_should_give_up(link, failures));
	scoped_guard(spinlock_irq, &link->lock)
		WRITE_ONCE(link->syncing, link->syncing - 1);

	if (ret)
		return ret;
	return result == -EINPROGRESS ? -EIO : result;
}
EXPORT_SYMBOL_GPL(seroled_sync);

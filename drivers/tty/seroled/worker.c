// SPDX-License-Identifier: GPL-2.0
/* The worker that runs a driver's steps. */
#include <linux/export.h>

#include "internal.h"

struct workqueue_struct *seroled_wq;

/* Runs the driver's work as soon as possible. A stopped link runs it after the next start. */
void seroled_schedule(struct seroled_link *link)
{
	scoped_guard(spinlock_irqsave, &link->lock)
		if (link->running)
			mod_delayed_work(seroled_wq, &link->work, 0);
}
EXPORT_SYMBOL_GPL(seroled_schedule);

void seroled_work(struct work_struct *work)
{
	struct seroled_link *link = container_of(work, struct seroled_link, work.work);
	unsigned int delay_ms = link->driver->work(link);

	wake_up_all(&link->progress);

	scoped_guard(spinlock_irq, &link->lock)
		if (link->running && delay_ms != SEROLED_IDLE)
			queue_delayed_work(seroled_wq, &link->work, msecs_to_jiffies(delay_ms));
}

// SPDX-License-Identifier: GPL-2.0
/*
 * When to heal. These protocols cannot detect every damaged byte, so a device can
 * be wrong unnoticed. A driver sends its state again, piece by piece.
 */
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/moduleparam.h>

#include "internal.h"

/* A repeat waits until the line has been idle for a quarter period, but for half at most. */
#define SEROLED_HEAL_PAUSE_DIV	4
#define SEROLED_HEAL_LATE_DIV	2

/* An O5 that loses power has 3 s in which a packet keeps it out of manual mode. */
static unsigned short seroled_heal_ms = 2000;

static LIST_HEAD(seroled_links);
static DEFINE_MUTEX(seroled_links_lock);

/* An idle worker sleeps for the old period, or without limit if that was 0. */
static int seroled_heal_ms_set(const char *text, const struct kernel_param *param)
{
	struct seroled_link *link;
	int ret = param_set_ushort(text, param);

	guard(mutex)(&seroled_links_lock);
	list_for_each_entry(link, &seroled_links, heal_node)
		seroled_schedule(link);
	return ret;
}
module_param_call(heal_ms, seroled_heal_ms_set, param_get_ushort, &seroled_heal_ms, 0644);
MODULE_PARM_DESC(heal_ms, "Time between repeats to a device; 0 is never (default: 2000)");

static void seroled_heal_unregister(void *node)
{
	guard(mutex)(&seroled_links_lock);
	list_del(node);
}

int devm_seroled_heal_register(struct seroled_link *link)
{
	link->last_heal = ktime_get();
	scoped_guard(mutex, &seroled_links_lock)
		list_add(&link->heal_node, &seroled_links);
	return devm_add_action_or_reset(link->dev, seroled_heal_unregister, &link->heal_node);
}

/**
 * seroled_heal_wait - ask whether it is time to repeat the next piece
 * @link: the link, whose driver is idle or between two commands
 *
 * Return: 0 once in each period; otherwise what the driver's work should return.
 */
unsigned int seroled_heal_wait(struct seroled_link *link)
{
	unsigned int period_ms = READ_ONCE(seroled_heal_ms);
	ktime_t now = ktime_get(), earliest = ktime_add_ms(link->last_heal, period_ms);
	ktime_t due = clamp(ktime_add_ms(link->last_transfer, period_ms / SEROLED_HEAL_PAUSE_DIV),
			    earliest, ktime_add_ms(earliest, period_ms / SEROLED_HEAL_LATE_DIV));

	if (!period_ms)
		return SEROLED_IDLE;
	if (ktime_before(now, due))
		return ktime_ms_delta(due, now) + 1;

	link->last_heal = now;
	return 0;
}
EXPORT_SYMBOL_GPL(seroled_heal_wait);

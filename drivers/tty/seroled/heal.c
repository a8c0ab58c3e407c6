// SPDX-License-Identifier: GPL-2.0
/*
 * The pace of healing. These lines have no checksum worth the name, so a device
 * can be wrong unnoticed. An idle driver repeats what it should hold, piece by piece.
 */
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/moduleparam.h>

#include "internal.h"

/* The line must have rested for this share of the period, so that an animation is left alone. */
#define SEROLED_HEAL_REST	4

/* An O5 that loses power has 3 s in which a packet keeps it out of manual mode. */
static unsigned short seroled_heal_ms = 2000;
module_param_named(heal_ms, seroled_heal_ms, ushort, 0644);
MODULE_PARM_DESC(heal_ms, "Time between repeats to an idle device; 0 is never (default: 2000)");

/**
 * seroled_heal_wait - ask whether it is time to repeat the next piece
 * @link: the link, whose driver has nothing else to send
 *
 * Return: 0 once in each period; otherwise what the driver's work should return.
 */
unsigned int seroled_heal_wait(struct seroled_link *link)
{
	unsigned int period_ms = READ_ONCE(seroled_heal_ms);
	ktime_t now = ktime_get();
	ktime_t due = max(ktime_add_ms(link->last_heal, period_ms),
			  ktime_add_ms(link->last_transfer, period_ms / SEROLED_HEAL_REST));

	if (!period_ms)
		return SEROLED_IDLE;
	if (ktime_before(now, due))
		return ktime_ms_delta(due, now) + 1;

	link->last_heal = now;
	return 0;
}
EXPORT_SYMBOL_GPL(seroled_heal_wait);

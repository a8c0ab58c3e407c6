/* SPDX-License-Identifier: GPL-2.0 */
/* How often the flash may be burnt for pictures. */
#ifndef _DRPC100_BUDGET_H
#define _DRPC100_BUDGET_H

#include <linux/types.h>

/* At 10,000 erases a page, 256 pages last 4.5 years of this. */
#define DRPC100_DEFAULT_BURNS_PER_HOUR	64

/**
 * struct drpc100_budget - a leaky bucket
 * @per_hour: burns that leak out in an hour
 * @debt: its level. A burn adds an hour's milliseconds, and each millisecond
 *	takes @per_hour away.
 * @at_ms: when @debt was right
 */
struct drpc100_budget {
	u32 per_hour;
	u32 debt;
	u64 at_ms;
};

void drpc100_budget_set(struct drpc100_budget *budget, u32 per_hour, u64 now_ms);
bool drpc100_budget_spend(struct drpc100_budget *budget, u64 now_ms, u32 *wait_ms);

#endif

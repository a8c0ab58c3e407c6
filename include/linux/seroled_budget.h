/* SPDX-License-Identifier: GPL-2.0 */
/* A budget of writes to flash memory, as a leaky bucket. It does no I/O and takes no lock. */
#ifndef _LINUX_SEROLED_BUDGET_H
#define _LINUX_SEROLED_BUDGET_H

#include <linux/kernel.h>

/* On average @writes in each @period_ms, and up to @burst at once. */
struct seroled_limit {
	u32 writes;
	u32 period_ms;
	u32 burst;	/* times @period_ms, this must fit in a u32 */
};

/* Zeroed at first. A write adds the period to @debt, and each millisecond takes @writes off. */
struct seroled_budget {
	u64 at_ms;	/* when @debt was right */
	u32 debt;
};

static inline u32 seroled_budget_debt(const struct seroled_budget *budget,
				      const struct seroled_limit *limit, u64 now_ms)
{
	u64 repaid = min_t(u64, now_ms - budget->at_ms, budget->debt) * limit->writes;

	return budget->debt - min_t(u64, repaid, budget->debt);
}

/* How many writes are allowed now. */
static inline u32 seroled_budget_left(const struct seroled_budget *budget,
				      const struct seroled_limit *limit, u64 now_ms)
{
	u32 used = DIV_ROUND_UP(seroled_budget_debt(budget, limit, now_ms), limit->period_ms);

	return limit->burst - min(used, limit->burst);
}

/* How long it is until a write is allowed. The limit must allow some. */
static inline u32 seroled_budget_wait_ms(const struct seroled_budget *budget,
					 const struct seroled_limit *limit, u64 now_ms)
{
	u32 debt = seroled_budget_debt(budget, limit, now_ms);
	u32 allowed = (limit->burst - 1) * limit->period_ms;

	return debt > allowed ? (debt - allowed - 1) / limit->writes + 1 : 0;
}

static inline void seroled_budget_spend(struct seroled_budget *budget,
					const struct seroled_limit *limit, u64 now_ms)
{
	budget->debt = seroled_budget_debt(budget, limit, now_ms) + limit->period_ms;
	budget->at_ms = now_ms;
}

/* The debt is cut to the new burst: at a lower rate, an old burst could take days to repay. */
static inline void seroled_budget_set_limit(struct seroled_budget *budget,
					    struct seroled_limit *limit,
					    struct seroled_limit new, u64 now_ms)
{
	budget->debt = seroled_budget_debt(budget, limit, now_ms);
	budget->at_ms = now_ms;
	if (new.writes)
		budget->debt = min(budget->debt, new.burst * new.period_ms);
	*limit = new;
}

#endif

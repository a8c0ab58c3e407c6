// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>

#include "budget.h"

#define DRPC100_HOUR_MS		3600000U
#define DRPC100_MAX_BURST	32U

/* A burst is half an hour's burns at most. */
static u32 drpc100_debt_limit(const struct drpc100_budget *budget)
{
	return min(budget->per_hour - budget->per_hour / 2, DRPC100_MAX_BURST) * DRPC100_HOUR_MS;
}

static void drpc100_budget_advance(struct drpc100_budget *budget, u64 now_ms)
{
	u64 repaid = min(now_ms - budget->at_ms, (u64)DRPC100_HOUR_MS) * budget->per_hour;

	budget->debt = repaid < budget->debt ? budget->debt - repaid : 0;
	budget->at_ms = now_ms;
}

void drpc100_budget_set(struct drpc100_budget *budget, u32 per_hour, u64 now_ms)
{
	drpc100_budget_advance(budget, now_ms);
	budget->per_hour = per_hour;
	/* At a lower rate, an earlier burst would take days to repay. */
	if (per_hour)
		budget->debt = min(budget->debt, drpc100_debt_limit(budget));
}

/* Pays for one burn, or says how long it is until it can. The rate must not be 0. */
bool drpc100_budget_spend(struct drpc100_budget *budget, u64 now_ms, u32 *wait_ms)
{
	u32 affordable = drpc100_debt_limit(budget) - DRPC100_HOUR_MS;

	drpc100_budget_advance(budget, now_ms);
	if (budget->debt > affordable) {
		*wait_ms = (budget->debt - affordable - 1) / budget->per_hour + 1;
		return false;
	}
	budget->debt += DRPC100_HOUR_MS;
	return true;
}

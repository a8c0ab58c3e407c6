// SPDX-License-Identifier: GPL-2.0
/* Burning pictures into the reserved pages, within the budget. */
#include <linux/random.h>

#include "drpc100.h"

/* With %DRPC100_MAY_BURN, the budget has been charged. With %DRPC100_MUST_WAIT, @wait_ms is set. */
enum drpc100_permit drpc100_cache_permit(struct drpc100 *panel, u32 *wait_ms)
{
	u64 now_ms;

	guard(mutex)(&panel->lock);

	if (!panel->cache.count)
		return DRPC100_NO_PAGES;
	if (!panel->burn_limit.writes)
		return DRPC100_NO_BUDGET;

	now_ms = drpc100_now_ms();
	*wait_ms = seroled_budget_wait_ms(&panel->budget, &panel->burn_limit, now_ms);
	if (*wait_ms)
		return DRPC100_MUST_WAIT;
	seroled_budget_spend(&panel->budget, &panel->burn_limit, now_ms);
	panel->burns_used++;
	return DRPC100_MAY_BURN;
}

/* Burns @frame into the next page. */
int drpc100_cache_burn(struct drpc100 *panel, const struct drpc100_frame *frame)
{
	struct drpc100_cache *cache = &panel->cache;
	bool evicts;
	u32 page;
	int ret;

	scoped_guard(mutex, &panel->lock) {
		/*
		 * Without an index, start at a random page to even the wear. Do it here,
		 * as there may be no entropy yet at probe.
		 */
		if (!panel->cache_placed)
			cache->next = get_random_u32_below(cache->count);
		panel->cache_placed = true;
		evicts = cache->slots[cache->next].valid;
		page = drpc100_cache_take(cache);
		__set_bit(page, panel->written);
	}
	/* The saved index must not name the old picture if the machine crashes during the burn. */
	if (evicts)
		drpc100_cache_announce(panel);

	drpc100_image_pack(frame, panel->painter.image);
	ret = drpc100_burn(panel, page, panel->painter.image);
	if (ret)
		return ret;

	scoped_guard(mutex, &panel->lock)
		drpc100_cache_store(cache, page, frame);
	drpc100_cache_announce(panel);
	return 0;
}

/*
 * Returns how long it is until an unverified page on the screen is burnt again, or %SEROLED_IDLE.
 * With 0, the budget has been charged for drpc100_cache_renew().
 */
unsigned int drpc100_cache_renew_wait(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	u32 wait_ms = SEROLED_IDLE;
	s64 left_ms;

	scoped_guard(mutex, &panel->lock) {
		if (!painter->base_page ||
		    !panel->cache.slots[painter->base_page - panel->cache.first].unverified)
			return SEROLED_IDLE;
		if (!painter->unverified_since)
			painter->unverified_since = ktime_get();
		left_ms = (s64)panel->cache_trust_s * MSEC_PER_SEC -
			  ktime_ms_delta(ktime_get(), painter->unverified_since);
	}
	if (left_ms > 0)
		return left_ms;

	/* Without a burn to replace it, a page that is probably right is better than none. */
	return drpc100_cache_permit(panel, &wait_ms) == DRPC100_MAY_BURN ? 0 : wait_ms;
}

int drpc100_cache_renew(struct drpc100 *panel)
{
	u16 page = panel->painter.base_page;

	panel->painter.base_page = 0;
	drpc100_cache_drop(panel, page);
	return drpc100_cache_burn(panel, &panel->cache.slots[page - panel->cache.first].frame);
}

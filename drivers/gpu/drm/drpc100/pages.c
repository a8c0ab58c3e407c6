// SPDX-License-Identifier: GPL-2.0
/*
 * The pages that are reserved for pictures, and what the driver knows of them.
 *
 * A page cannot be read back, and a panel has no serial number. So a page that was burnt before
 * a reboot, or before the panel was absent, is unverified: this may be another panel. It is
 * shown at once, and replaced by a fresh burn if it is on the screen a while later.
 */
#include <linux/kobject.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "drpc100.h"

#define DRPC100_CACHE_PROPERTY	"iei,cache-pages"
#define DRPC100_DEFAULT_TRUST_S	600

/* Lets pictures overwrite these pages, or none. Needs the lock. */
int drpc100_cache_reserve(struct drpc100 *panel, u32 first, u32 count)
{
	struct drpc100_slot *slots;

	if (first == panel->reserved.first && count == panel->reserved.count)
		return 0;

	slots = kvcalloc(max(count, 1U), sizeof(*slots), GFP_KERNEL);
	if (!slots)
		return -ENOMEM;
	kvfree(panel->reserved.slots);
	panel->reserved = (struct drpc100_cache){ .first = first, .count = count, .slots = slots };
	return 0;
}

/* Changes to the reserved range, and keeps the pictures in pages that stay. Needs the lock. */
static bool drpc100_cache_take_range(struct drpc100 *panel)
{
	struct drpc100_cache *cache = &panel->cache, *reserved = &panel->reserved;

	if (!reserved->slots)
		return false;

	for (u32 i = 0; i < reserved->count; i++)
		if (drpc100_cache_owns(cache, reserved->first + i))
			reserved->slots[i] = cache->slots[reserved->first + i - cache->first];
	kvfree(cache->slots);
	*cache = *reserved;
	reserved->slots = NULL;

	panel->cache_placed = false;
	if (!drpc100_cache_owns(cache, panel->painter.base_page))
		panel->painter.base_page = 0;
	return true;
}

static void drpc100_cache_free(void *data)
{
	struct drpc100 *panel = data;

	kvfree(panel->cache.slots);
	kvfree(panel->reserved.slots);
}

int drpc100_cache_init(struct drpc100 *panel)
{
	struct device *dev = panel->link->dev;
	u32 range[2];
	int ret;

	panel->burn_limit = drpc100_burn_limit(DRPC100_DEFAULT_BURNS_PER_HOUR);
	panel->cache_trust_s = DRPC100_DEFAULT_TRUST_S;
	ret = devm_add_action(dev, drpc100_cache_free, panel);
	if (ret || !device_property_present(dev, DRPC100_CACHE_PROPERTY))
		return ret;

	if (device_property_count_u32(dev, DRPC100_CACHE_PROPERTY) != ARRAY_SIZE(range) ||
	    device_property_read_u32_array(dev, DRPC100_CACHE_PROPERTY, range, ARRAY_SIZE(range)) ||
	    !range[0] || !range[1] || (u64)range[0] + range[1] > DRPC100_PAGES)
		return dev_err_probe(dev, -EINVAL,
				     "%s must be <first count> within pages 1 to %d; page 0 is the boot logo\n",
				     DRPC100_CACHE_PROPERTY, DRPC100_PAGES - 1);

	guard(mutex)(&panel->lock);
	ret = drpc100_cache_reserve(panel, range[0], range[1]);
	drpc100_cache_take_range(panel);
	return ret;
}

/* Has udev restore the index, and save it. */
void drpc100_cache_announce(struct drpc100 *panel)
{
	kobject_uevent_env(&panel->link->dev->kobj, KOBJ_CHANGE,
			   (char *[]){ "DRPC100_CACHE=changed", NULL });
}

/* Call between two commands. */
void drpc100_cache_update(struct drpc100 *panel)
{
	bool changed;

	scoped_guard(mutex, &panel->lock)
		changed = drpc100_cache_take_range(panel);
	if (changed)
		drpc100_cache_announce(panel);
}

/* For any page that is about to be written, or may have been. */
void drpc100_cache_drop(struct drpc100 *panel, u16 page)
{
	bool changed;

	/* The saved index may name a page that is not reserved now, and will be again. */
	scoped_guard(mutex, &panel->lock) {
		changed = !__test_and_set_bit(page, panel->written);
		changed |= drpc100_cache_forget(&panel->cache, page);
	}
	if (changed)
		drpc100_cache_announce(panel);
}

void drpc100_cache_mark_unverified(struct drpc100 *panel)
{
	guard(mutex)(&panel->lock);
	for (u32 i = 0; i < panel->cache.count; i++)
		panel->cache.slots[i].unverified = true;
	panel->painter.unverified_since = 0;
}

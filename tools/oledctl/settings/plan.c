// SPDX-License-Identifier: GPL-2.0
/*
 * Settings go in the order of the driver's table. Of two lines for one setting,
 * the line for both eyes goes first, so that the line for one eye wins.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "settings/changes.h"
#include "settings/wuxga.h"

#define FIRST_RANK	(-1)

static struct change *change_at(GArray *changes, size_t index)
{
	return &g_array_index(changes, struct change, index);
}

char *plan_add(struct device *device, const struct profile_entry *entry, GArray *changes)
{
	const struct setting *setting = setting_find(device->driver, entry->name);
	bool one_eye = strchr(entry->name, '/') && !g_str_has_prefix(entry->name, "both/");
	size_t first = changes->len;
	char *problem = changes_add(changes, device, entry->name, entry->value);

	for (size_t i = first; i < changes->len; i++) {
		change_at(changes, i)->rank = 2 * (setting - device->driver->settings) + one_eye;
		change_at(changes, i)->unless_held = setting->flags & SETTING_REGISTER;
	}
	return problem;
}

static int compare(const void *a, const void *b)
{
	const struct change *first = a, *second = b;

	return first->rank - second->rank ?:
	       strcmp(first->attribute->name, second->attribute->name);
}

static void sort_and_drop_overridden(GArray *changes)
{
	g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
	size_t first_kept = changes->len;

	g_array_sort(changes, compare);
	for (size_t i = changes->len; i--;)
		if (g_hash_table_add(seen, (void *)change_at(changes, i)->attribute))
			*change_at(changes, --first_kept) = *change_at(changes, i);
	g_array_remove_range(changes, 0, first_kept);
}

/*
 * A brightness scales the eyes' luminances, once they are set. If the profile gives
 * only one of them, the brightness is the other eye's luminance.
 */
static void place_brightness(GArray *changes, struct device *device)
{
	g_autoptr(GHashTable) directories = g_hash_table_new(g_str_hash, g_str_equal);
	struct change brightness = { };
	size_t place = 0, first;

	for (size_t i = 0; i < changes->len; i++) {
		const struct attribute *attribute = change_at(changes, i)->attribute;

		if (g_strv_contains(WORDS("brightness", "matched_luminance"), attribute->name)) {
			brightness = *change_at(changes, i);
			place = i;
		} else if (wuxga_as_luminance(attribute) ||
			   g_strv_contains(WORDS("brightness", "luminance"),
					   basename(attribute->name))) {
			g_hash_table_add(directories, g_path_get_dirname(attribute->name));
		}
	}
	if (!brightness.attribute || g_hash_table_size(directories) != 1 ||
	    g_hash_table_contains(directories, "both") ||
	    attributes_of_each_eye(device, "luminance")->len != 2)
		return;

	g_array_remove_index(changes, place);
	first = changes->len;
	changes_add(changes, device, "luminance", brightness.value);
	for (size_t i = first; i < changes->len; i++)
		change_at(changes, i)->rank = FIRST_RANK;
	sort_and_drop_overridden(changes);
}

/* A raw register has no limit, but a profile may come from a board with a higher one. */
static void limit_luminance(struct change *change)
{
	const struct attribute *luminance = wuxga_as_luminance(change->attribute);
	struct setting setting;

	if (!luminance || !attribute_setting(luminance, &setting) ||
	    atol(change->value) <= setting.most)
		return;
	notice("%s: %s is the luminance, so it gets the limit of %ld, not %s",
	       luminance->device->label, change->attribute->name, setting.most, change->value);
	change->value = g_strdup_printf("%ld", setting.most);
}

/* A profile meets any card. It may use sectors that were reserved, but reserves none. */
static void reserve_nothing(struct change *change)
{
	long first, count;

	if (!strcmp(change->attribute->name, "card_cache") &&
	    sscanf(change->value, "%ld %ld", &first, &count) == 2)
		change->value = g_strdup_printf("%ld %ld if-marked", first, count);
}

/* A saved profile also has root's settings. Others may restore it while those are unchanged. */
static bool is_roots_and_unchanged(const struct change *change)
{
	const char *path = change->attribute->path;

	return access(path, W_OK) && !g_strcmp0(sysfs_read(path), change->value);
}

void plan_order(struct device *device, GArray *changes)
{
	sort_and_drop_overridden(changes);
	place_brightness(changes, device);
	for (size_t i = changes->len; i--;)
		if (is_roots_and_unchanged(change_at(changes, i)))
			g_array_remove_index(changes, i);
	for (size_t i = 0; i < changes->len; i++) {
		limit_luminance(change_at(changes, i));
		reserve_nothing(change_at(changes, i));
	}
}

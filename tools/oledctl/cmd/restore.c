// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "changes.h"
#include "setting.h"

static const char *check_only, *automatic;

static struct profile_entry *entry_at(const struct profile *profile, size_t index)
{
	return &g_array_index(profile->entries, struct profile_entry, index);
}

/* Without a device, values are checked against the widest range that the driver has. */
static char *check_entry(const struct profile *profile, size_t index, struct device *device,
			 GArray *changes)
{
	struct profile_entry *entry = entry_at(profile, index);
	const struct setting *setting = setting_find(profile->driver, entry->name);
	char *problem;

	if (!setting)
		return g_strdup_printf("%s is not a setting of %s", entry->name,
				       profile->driver->name);
	if (setting->flags & SETTING_ACTION)
		return g_strdup_printf("%s is an action, not a setting; use 'oledctl set'",
				       entry->name);

	problem = device ? changes_add(changes, device, entry->name, entry->value) : NULL;
	if (problem)
		return problem;
	problem = setting_parse(setting, entry->value, &entry->value);
	if (problem)
		return g_strdup_printf("%s %s", entry->name, problem);

	/* The earlier lines of this name agree with each other, so the nearest stands for all. */
	while (index--) {
		const struct profile_entry *other = entry_at(profile, index);

		if (strcmp(other->name, entry->name))
			continue;
		if (!strcmp(other->value, entry->value))
			break;
		return g_strdup_printf("%s has another value on line %d; keep one", entry->name,
				       other->line);
	}
	return NULL;
}

/* A profile that names no driver suits whichever device has its first setting. */
static bool suits(struct device *device, const void *data)
{
	const struct profile *profile = data;

	if (profile->driver)
		return device->driver == profile->driver;
	return wanted_device || device_all()->len == 1 ||
	       setting_find(device->driver, entry_at(profile, 0)->name);
}

static struct device *choose_device(struct profile *profile, const char *title)
{
	struct device *device;

	if (check_only && !wanted_device && profile->driver)
		return NULL;
	device = device_choose(g_strdup_printf("%s for %s",
					       profile->driver ? profile->driver->name : "device",
					       title), suits, profile);
	profile->driver = device->driver;
	return device;
}

static bool is_redundant(const GArray *changes, size_t index)
{
	const struct change *change = &g_array_index(changes, struct change, index);
	const struct attribute *attribute = change->attribute;
	const struct setting *setting = setting_find(attribute->device->driver, attribute->name);

	if (!(setting->flags & SETTING_REGISTER))
		return false;
	/* An earlier line may change it: by its own name, or as the luminance. */
	for (size_t i = 0; i < index; i++) {
		const struct attribute *other = g_array_index(changes, struct change, i).attribute;

		if (other == attribute ||
		    setting_find(other->device->driver, other->name)->flags & SETTING_LIGHT)
			return false;
	}
	return !g_strcmp0(sysfs_read(attribute->path), change->value);
}

static void drop_redundant(GArray *changes, const char *title)
{
	size_t total = changes->len;

	progress_start(title, 0);
	for (size_t i = total; i--; progress_update(total - i, total))
		if (is_redundant(changes, i))
			g_array_remove_index(changes, i);
	progress_end();
}

static void restore(const char *path)
{
	const char *title = file_title(path);
	GArray *changes = changes_new();
	struct profile profile;
	struct device *device;
	char *problem;

	problem = profile_parse(textfile_read(path), &profile);
	if (problem)
		fail("%s: %s", title, problem);
	if (!profile.entries->len)
		fail("%s: it holds no settings", title);

	device = choose_device(&profile, title);
	for (size_t i = 0; i < profile.entries->len; i++) {
		problem = check_entry(&profile, i, device, changes);
		if (problem)
			fail("%s: line %d: %s", title, entry_at(&profile, i)->line, problem);
	}

	if (check_only) {
		for (size_t i = 0; i < profile.entries->len; i++)
			printf("%s = %s\n", entry_at(&profile, i)->name,
			       entry_at(&profile, i)->value);
		return;
	}
	drop_redundant(changes, device->label);
	changes_send(changes);
}

static void restore_own(struct device *device)
{
	const char *const *names = WORDS(device->label, device->name, device->driver->name);

	wanted_device = device->path;
	for (; *names; names++) {
		g_autofree char *path = g_strdup_printf(CONFIG_DIR "/%s.profile", *names);

		if (!access(path, F_OK)) {
			restore(path);
			return;
		}
	}
}

static int run(char **args)
{
	if (!automatic == !*args)
		fail_usage("give either a profile or --auto");
	if (automatic) {
		/* udev shows no program's messages. */
		report_to_syslog();
		restore_own(device_choose("device", NULL, NULL));
	} else {
		restore(*args);
	}
	return EXIT_SUCCESS;
}

const struct command restore_command = {
	.name = "restore",
	.usage = "FILE",
	.summary = "apply a profile to a device",
	.help = "A profile has a line 'NAME = VALUE' for each setting, and comments after #.\n"
		"The whole file is checked before anything is sent.\n\n"
		"Examples:\n"
		"  oledctl restore night.profile\n"
		"  oledctl restore --check " CONFIG_DIR "/headset.profile\n",
	.most = 1,
	.flags = { (const struct flag []){
		{ "check", NULL, &check_only, "send nothing, and print what was read" },
		{ "auto", NULL, &automatic, "apply the device's profile in " CONFIG_DIR },
		{ }
	} },
	.run = run,
};

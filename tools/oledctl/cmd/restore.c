// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "settings/changes.h"

static const char *check_only, *automatic;

static struct profile_entry *entry_at(const struct profile *profile, size_t index)
{
	return &g_array_index(profile->entries, struct profile_entry, index);
}

static const char *without_both(const char *name)
{
	return g_str_has_prefix(name, "both/") ? basename(name) : name;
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

	problem = device ? plan_add(device, entry, changes) : NULL;
	if (problem)
		return problem;
	problem = setting_parse(setting, entry->value, &entry->value);
	if (problem)
		return g_strdup_printf("%s %s", entry->name, problem);

	/* Compare only with the nearest earlier line of this name: the others equal it. */
	while (index--) {
		const struct profile_entry *other = entry_at(profile, index);

		if (strcmp(without_both(other->name), without_both(entry->name)))
			continue;
		if (!strcmp(other->value, entry->value))
			break;
		return g_strdup_printf("%s has another value on line %d; keep one", entry->name,
				       other->line);
	}
	return NULL;
}

static void check_auto_gamma(const struct profile *profile, const char *title)
{
	int automatic_line = 0, table_line = 0;

	for (size_t i = 0; i < profile->entries->len; i++) {
		const struct profile_entry *entry = entry_at(profile, i);

		if (!strcmp(entry->name, "auto_gamma") && !strcmp(entry->value, "1"))
			automatic_line = entry->line;
		if (!strcmp(basename(entry->name), "gamma_table"))
			table_line = entry->line;
	}
	if (automatic_line && table_line)
		fail("%s: line %d: auto_gamma = 1 would replace the table on line %d; keep one",
		     title, automatic_line, table_line);
}

static size_t count_known(const struct profile *profile, const struct device *device)
{
	size_t count = 0;

	for (size_t i = 0; i < profile->entries->len; i++)
		count += !!setting_find(device->driver, entry_at(profile, i)->name);
	return count;
}

/* A profile that names no driver suits the devices that have most of its settings. */
static bool suits(struct device *device, const void *data)
{
	const struct profile *profile = data;
	GPtrArray *devices;
	size_t count;

	if (profile->driver)
		return device->driver == profile->driver;

	devices = device_all();
	count = count_known(profile, device);
	for (size_t i = 0; i < devices->len; i++)
		if (count_known(profile, devices->pdata[i]) > count)
			return false;
	return count || wanted_device || devices->len == 1;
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
	check_auto_gamma(&profile, title);

	if (check_only) {
		for (size_t i = 0; i < profile.entries->len; i++)
			printf("%s = %s\n", entry_at(&profile, i)->name,
			       entry_at(&profile, i)->value);
		return;
	}
	plan_order(device, changes);
	/* udev must not wait for a panel that is starting. Its driver applies them when it can. */
	if (automatic)
		changes_write(changes);
	else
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
		/* udev discards the messages of the programs that it runs. */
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
		"The whole file is checked before anything is sent. The order of its lines does\n"
		"not matter: a line for one eye wins over a line for both.\n\n"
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

// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "device.h"
#include "setting.h"

static GPtrArray *attributes_to_save(struct device *device)
{
	GPtrArray *all = device_attributes(device), *saved = g_ptr_array_new();
	const struct setting *setting = device->driver->settings;
	/* While the board computes its tables, they are no setting. */
	bool computed = !g_strcmp0(device_read(device, "auto_gamma"), "1");

	for (; setting->pattern; setting++) {
		if (!(setting->flags & SETTING_SAVED) ||
		    (computed && setting->kind == SETTING_TABLE))
			continue;
		for (size_t i = 0; i < all->len; i++) {
			struct attribute *attribute = all->pdata[i];

			if (setting_find(device->driver, attribute->name) == setting &&
			    !g_str_has_prefix(attribute->name, "both/"))
				g_ptr_array_add(saved, attribute);
		}
	}
	return saved;
}

static GString *describe(struct device *device)
{
	GPtrArray *attributes = attributes_to_save(device);
	GString *text = g_string_new(NULL);
	unsigned int unknown = 0;

	g_string_printf(text, "# Settings of %s, a %s, for oledctl restore\ndriver = %s\n\n",
			device->label, device->driver->title, device->driver->name);
	progress_start(device->label, 0);
	for (size_t i = 0; i < attributes->len; i++) {
		const struct attribute *attribute = attributes->pdata[i];
		const char *value = sysfs_read(attribute->path);

		if (!value && errno != ENODATA)
			fail("%s: nothing was saved: %s: %s", device->label, attribute->name,
			     device_explain(device, errno));
		if (value)
			g_string_append_printf(text, "%s = %s\n", attribute->name, value);
		else
			g_string_append_printf(text, "# %s is unknown\n", attribute->name);
		unknown += !value;
		progress_update(i + 1, attributes->len);
	}
	progress_end();

	if (unknown == attributes->len)
		fail("%s: nothing was saved: it cannot report its settings, and none was set",
		     device->label);
	if (unknown)
		notice("%s: left out %u of %u settings, which it cannot report and nobody has set",
		       device->label, unknown, attributes->len);
	return text;
}

/* A file is replaced whole or not at all. A link to it stays a link. */
static void write_profile(const char *path, const GString *text)
{
	g_autofree char *real = realpath(path, NULL);
	struct stat status = { .st_mode = S_IFREG | 0666 };
	GError *error = NULL;
	FILE *stream;

	stat(path, &status);
	if (S_ISREG(status.st_mode)) {
		if (!g_file_set_contents_full(real ?: path, text->str, text->len,
					      G_FILE_SET_CONTENTS_CONSISTENT, status.st_mode & 0777,
					      &error))
			fail("%s: %s", path, error->message);
		return;
	}

	stream = fopen(path, "w");
	if (!stream || fputs(text->str, stream) < 0 || fclose(stream))
		fail_errno("%s", path);
}

static int run(char **args)
{
	GString *text = describe(device_choose("device", NULL, NULL));

	if (*args && strcmp(*args, "-"))
		write_profile(*args, text);
	else
		fputs(text->str, stdout);
	return EXIT_SUCCESS;
}

const struct command save_command = {
	.name = "save",
	.usage = "[FILE]",
	.summary = "write a device's settings to a profile",
	.help = "Without FILE it prints them. " CONFIG_DIR "/LABEL.profile is applied\n"
		"whenever the device with that label appears.\n\n"
		"Examples:\n"
		"  oledctl save night.profile\n"
		"  oledctl -d headset save " CONFIG_DIR "/headset.profile\n",
	.most = 1,
	.run = run,
};

// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>

#include "device.h"
#include "setting.h"

static const char *names;

static void print_all(struct device *device)
{
	GPtrArray *attributes = device_attributes(device);
	GString *text = g_string_new(NULL);

	progress_start(device->label, 0);
	for (size_t i = 0; i < attributes->len; i++) {
		const struct attribute *attribute = attributes->pdata[i];
		const char *value;

		if (names) {
			g_string_append_printf(text, "%s\n", attribute->name);
		} else if (attribute_readable(attribute)) {
			value = sysfs_read(attribute->path) ?:
				errno == ENODATA ? "(unknown)" :
				errno == EACCES ? "(no permission)" : "(no answer)";
			g_string_append_printf(text, "%s = %s\n", attribute->name, value);
		}
		progress_update(i + 1, attributes->len);
	}
	progress_end();
	fputs(text->str, stdout);
}

static void print_named(const char *name)
{
	struct device *device = device_choose_attribute(name);
	GPtrArray *attributes = attributes_named(device, name);

	for (size_t i = 0; i < attributes->len; i++) {
		const struct attribute *attribute = attributes->pdata[i];
		const char *value;

		progress_start(device->label, 0);
		value = attribute_get(attribute);
		progress_end();
		if (attributes->len > 1)
			printf("%s = ", attribute->name);
		puts(value);
	}
}

static int run(char **args)
{
	if (!*args)
		print_all(device_choose("device", NULL, NULL));
	for (; *args; args++)
		print_named(setting_tidy_name(*args));
	return EXIT_SUCCESS;
}

const struct command get_command = {
	.name = "get",
	.usage = "[ATTRIBUTE]...",
	.summary = "print some attributes of a device, or all",
	.help = "Examples:\n"
		"  oledctl get\n"
		"  oledctl get brightness\n"
		"  oledctl -d o5 get left/gain_red\n",
	.most = ANY_NUMBER,
	.flags = { (const struct flag []){
		{ "names", NULL, &names, "list only the names, and ask the device nothing" },
		{ }
	} },
	.run = run,
};

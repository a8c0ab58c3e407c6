// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "settings/wuxga.h"

static const char *everything;

static GPtrArray *attributes_to_save(struct device *device)
{
	GPtrArray *all = device_attributes(device), *saved = g_ptr_array_new();
	const struct setting *setting = device->driver->settings;
	/* With auto_gamma on, the board computes the gamma tables, so they are not saved. */
	bool computed = !g_strcmp0(device_read(device, "auto_gamma"), "1");

	for (; setting->pattern; setting++) {
		if (!(setting->flags & SETTING_SAVED) ||
		    (computed && setting->kind == SETTING_TABLE))
			continue;
		for (size_t i = 0; i < all->len; i++) {
			struct attribute *attribute = all->pdata[i];

			if (setting_find(device->driver, attribute->name) == setting &&
			    !g_str_has_prefix(attribute->name, "both/") &&
			    (everything || wuxga_was_set(attribute)))
				g_ptr_array_add(saved, attribute);
		}
	}
	return saved;
}

/* As luminance, the value means the same on a board with another register or limit. */
static const char *name_to_save(const struct attribute *attribute, const char *value)
{
	const struct attribute *luminance = everything ? NULL : wuxga_as_luminance(attribute);
	char *parsed;

	return luminance && !attribute_parse(luminance, value, &parsed) ? luminance->name :
									  attribute->name;
}

[[noreturn]] static void fail_unreadable(const struct device *device, const char *name)
{
	fail("%s: nothing was saved: %s: %s", device->label, name, device_explain(device, errno));
}

[[noreturn]] static void fail_nothing_set(const struct device *device)
{
	/* Advise --all only if it can work. */
	if (!device_read(device, "oled0/reg_00"))
		fail_unreadable(device, "oled0/reg_00");
	fail("%s: nothing was saved: nothing has been set; --all saves what the board holds",
	     device->label);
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

		/* A profile has a cache only if that is in use, and so never turns one off. */
		if (setting_find(device->driver, attribute->name)->kind == SETTING_RANGE && value &&
		    g_strv_contains(WORDS("off", "0 0"), value))
			continue;
		if (!value && errno != ENODATA)
			fail_unreadable(device, attribute->name);
		if (value)
			g_string_append_printf(text, "%s = %s\n", name_to_save(attribute, value),
					       value);
		else
			g_string_append_printf(text, "# %s is unknown\n", attribute->name);
		unknown += !value;
		progress_update(i + 1, attributes->len);
	}
	progress_end();

	if (unknown == attributes->len && device->driver == &mra_wuxga)
		fail_nothing_set(device);
	if (unknown == attributes->len)
		fail("%s: nothing was saved: it cannot report its settings, and none was set",
		     device->label);
	if (unknown && (everything || device->driver != &mra_wuxga))
		notice("%s: left out %u of %u settings, which it cannot report and nobody has set",
		       device->label, unknown, attributes->len);
	return text;
}

static int run(char **args)
{
	GString *text = describe(device_choose("device", NULL, NULL));

	file_save(*args ? *args : "-", text->str, text->len);
	return EXIT_SUCCESS;
}

const struct command save_command = {
	.name = "save",
	.usage = "[FILE]",
	.summary = "write a device's settings to a profile",
	.help = "Without FILE it prints them. " CONFIG_DIR "/LABEL.profile is applied\n"
		"whenever the device with that label appears. Of a WUXGA's registers and tables,\n"
		"only those that have been set are saved: the others may be its factory's trim.\n\n"
		"Examples:\n"
		"  oledctl save night.profile\n"
		"  oledctl -d headset save " CONFIG_DIR "/headset.profile\n",
	.most = 1,
	.flags = { (const struct flag []){
		{ "all", NULL, &everything, "save every register and table of a WUXGA" },
		{ }
	} },
	.run = run,
};

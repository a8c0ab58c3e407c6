// SPDX-License-Identifier: GPL-2.0
/* A device's attributes. They are read directly, since libudev caches values and hides errors. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "device/attribute.h"
#include "settings/setting.h"

#define SYSFS_BYTES	4096

char *sysfs_read(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC), error;
	char text[SYSFS_BYTES];
	ssize_t len;

	if (fd < 0)
		return NULL;
	len = read(fd, text, sizeof(text));
	error = errno;
	close(fd);
	errno = error;
	return len < 0 ? NULL : g_strchomp(g_strndup(text, len));
}

int sysfs_write(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC), error;

	if (fd < 0)
		return errno;
	error = write(fd, text, strlen(text)) < 0 ? errno : 0;
	close(fd);
	return error;
}

/* A backlight's files get short names: those of tekgear_o5-0-left are in left/. */
static char *attribute_name(const struct device *device, const char *file)
{
	g_autofree char *light = g_strconcat("backlight/", device->name, NULL);

	if (g_str_has_prefix(file, light))
		return g_strdup(file + strlen(light) + 1);
	if (g_str_has_prefix(file, "power/") || g_strv_contains(WORDS("uevent", "modalias"), file))
		return NULL;
	return g_strdup(file);
}

static void add_attributes(struct device *device, const char *pattern)
{
	g_autofree char *whole = g_build_filename(device->path, pattern, NULL);
	g_autofree char *directory = NULL;
	bool linked = false;
	glob_t found;

	glob(whole, GLOB_BRACE, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *path = found.gl_pathv[i];
		struct attribute attribute = { device };
		struct stat status;

		/* Skip symbolic links: they lead to the driver, the bus and the firmware node. */
		if (!directory || !g_str_has_prefix(path, directory) ||
		    path[strlen(directory)] != '/') {
			g_free(directory);
			directory = g_path_get_dirname(path);
			linked = g_file_test(directory, G_FILE_TEST_IS_SYMLINK);
		}
		if (linked || lstat(path, &status) || !S_ISREG(status.st_mode))
			continue;

		attribute.name = attribute_name(device, path + strlen(device->path) + 1);
		attribute.path = g_strdup(path);
		attribute.mode = status.st_mode;
		if (attribute.name)
			g_ptr_array_add(device->attributes,
					g_memdup2(&attribute, sizeof(attribute)));
	}
	globfree(&found);
}

GPtrArray *device_attributes(struct device *device)
{
	if (!device->attributes) {
		device->attributes = g_ptr_array_new();
		add_attributes(device, "*");
		add_attributes(device, "backlight/*/{brightness,max_brightness,bl_power}");
		add_attributes(device, "*/*");
	}
	return device->attributes;
}

GPtrArray *attributes_named(struct device *device, const char *name)
{
	g_autofree char *both = g_strconcat("both/", name, NULL);
	GPtrArray *all = device_attributes(device), *found = g_ptr_array_new();

	for (size_t i = 0; i < all->len; i++) {
		struct attribute *attribute = all->pdata[i];
		bool exact = !strcmp(attribute->name, name) || !strcmp(attribute->name, both);

		if (exact)
			g_ptr_array_set_size(found, 0);
		if (exact || !strcmp(basename(attribute->name), name))
			g_ptr_array_add(found, attribute);
		if (exact)
			break;
	}
	return found;
}

const struct attribute *attribute_find(struct device *device, const char *name)
{
	GPtrArray *all = device_attributes(device);

	for (size_t i = 0; i < all->len; i++)
		if (!strcmp(((struct attribute *)all->pdata[i])->name, name))
			return all->pdata[i];
	return NULL;
}

const struct attribute *attribute_beside(const struct attribute *attribute, const char *name)
{
	int len = basename(attribute->name) - attribute->name;
	g_autofree char *whole = g_strdup_printf("%.*s%s", len, attribute->name, name);

	return attribute_find(attribute->device, whole);
}

GPtrArray *attributes_of_each_eye(struct device *device, const char *name)
{
	GPtrArray *all = device_attributes(device), *found = attributes_named(device, name);
	const struct attribute *both = found->len ? found->pdata[0] : NULL;

	if (!both || !g_str_has_prefix(both->name, "both/"))
		return found;

	g_ptr_array_set_size(found, 0);
	for (size_t i = 0; i < all->len; i++) {
		struct attribute *attribute = all->pdata[i];

		if (attribute != both && !strcmp(basename(attribute->name), basename(both->name)))
			g_ptr_array_add(found, attribute);
	}
	return found;
}

static bool has_attribute(struct device *device, const void *name)
{
	return attributes_named(device, name)->len;
}

struct device *device_choose_attribute(const char *name)
{
	return device_choose(g_strdup_printf("attribute '%s' (try 'oledctl get')", name),
			     has_attribute, name);
}

bool attribute_readable(const struct attribute *attribute)
{
	return attribute->mode & 0400;
}

bool attribute_setting(const struct attribute *attribute, struct setting *setting)
{
	const struct setting *known = setting_find(attribute->device->driver, attribute->name);
	GPtrArray *limits;

	if (!known)
		return false;
	*setting = *known;
	if (setting->flags & SETTING_LIGHT) {
		limits = attributes_named(attribute->device, "max_brightness");
		if (limits->len)
			setting->most = atol(attribute_get(limits->pdata[0]));
		g_ptr_array_unref(limits);
	}
	return true;
}

char *attribute_parse(const struct attribute *attribute, const char *text, char **value)
{
	struct setting setting;

	if (!(attribute->mode & 0200))
		return g_strdup("can only be read");
	/* The driver is newer than this program, so let the driver check the value. */
	if (!attribute_setting(attribute, &setting)) {
		*value = g_strdup(text);
		return *text ? NULL : g_strdup("needs a value");
	}
	return setting_parse(&setting, text, value);
}

char *attribute_get(const struct attribute *attribute)
{
	const struct device *device = attribute->device;
	char *value;

	if (!attribute_readable(attribute))
		fail("%s: %s can only be written", device->label, attribute->name);
	value = sysfs_read(attribute->path);
	if (!value)
		fail("%s: %s: %s", device->label, attribute->name, device_explain(device, errno));
	return value;
}

void attribute_set(const struct attribute *attribute, const char *value)
{
	const struct device *device = attribute->device;
	int error = sysfs_write(attribute->path, value);

	if (error == EIO && g_str_has_suffix(attribute->name, "gamma_table") &&
	    strcmp(device_state(device), "absent"))
		fail("%s: %s reads back differently; set auto_gamma to 0, or try smaller numbers",
		     device->label, attribute->name);
	if (error)
		fail("%s: cannot set %s to %s: %s", device->label, attribute->name, value,
		     device_explain(device, error));
}

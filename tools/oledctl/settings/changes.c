// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/native.h"
#include "settings/changes.h"
#include "settings/wuxga.h"

GArray *changes_new(void)
{
	return g_array_new(false, false, sizeof(struct change));
}

/* An O5 has a backlight for each eye. Its one brightness, which keeps their ratio, is this. */
static const char *resolve(struct device *device, const char *name)
{
	return !strcmp(name, "brightness") && attribute_find(device, "matched_luminance") ?
	       "matched_luminance" : name;
}

char *changes_add(GArray *changes, struct device *device, const char *name, const char *text)
{
	g_autoptr(GPtrArray) attributes = attributes_named(device, resolve(device, name));

	if (!attributes->len)
		return g_strdup_printf("%s is not an attribute of %s; 'oledctl get' lists them",
				       name, device->label);

	for (size_t i = 0; i < attributes->len; i++) {
		struct change change = { attributes->pdata[i] };
		char *problem = attribute_parse(change.attribute, text, &change.value);

		if (problem)
			return g_strdup_printf("%s %s", name, problem);
		g_array_append_val(changes, change);
	}
	return NULL;
}

/* NULL, with errno set, if it is not known. */
static const char *present_value(const struct attribute *attribute)
{
	g_autofree char *directory = g_path_get_dirname(attribute->path);
	g_autofree char *actual = g_build_filename(directory, "actual_brightness", NULL);

	/* A backlight shows a brightness even while it has none. Only this file admits that. */
	if (!strcmp(basename(attribute->name), "brightness") && !sysfs_read(actual))
		return NULL;
	return sysfs_read(attribute->path);
}

static char *explain_no_step(const struct device *device, const char *name, int error)
{
	if (error == ENODATA)
		return g_strdup_printf("%s is not known, so it cannot be stepped; %s", name,
				       "set it to a number first");
	return g_strdup_printf("%s: %s", name, device_explain(device, error));
}

char *changes_add_or_step(GArray *changes, struct device *device, const char *name,
			  const char *text)
{
	g_autoptr(GPtrArray) attributes = attributes_of_each_eye(device, resolve(device, name));
	struct change change = { };
	struct setting setting;

	if (!attributes->len || !attribute_setting(attributes->pdata[0], &setting) ||
	    !attribute_readable(attributes->pdata[0]) ||
	    !setting_parse_step(&setting, text, &change.step))
		return changes_add(changes, device, name, text);

	for (size_t i = 0; i < attributes->len; i++) {
		change.attribute = attributes->pdata[i];
		if (!present_value(change.attribute))
			return explain_no_step(device, name, errno);
		g_array_append_val(changes, change);
	}
	return NULL;
}

static const char *take_step(const struct change *change)
{
	const struct attribute *attribute = change->attribute;
	const char *from = present_value(attribute);
	struct setting setting;

	if (!from)
		fail("%s: %s", attribute->device->label,
		     explain_no_step(attribute->device, attribute->name, errno));
	attribute_setting(attribute, &setting);
	return g_strdup_printf("%ld", setting_step(&setting, atol(from), change->step));
}

static const struct attribute *attribute_at(GArray *changes, size_t index)
{
	return g_array_index(changes, struct change, index).attribute;
}

static bool is_card_cache(const struct change *change, const char *pattern)
{
	return !strcmp(change->attribute->name, "card_cache") &&
	       text_matches(pattern, change->value);
}

/* Fails for what would stop the writes halfway. */
static void check_change(const struct change *change)
{
	const struct attribute *attribute = change->attribute;
	struct device *device = attribute->device;
	int fd;

	if (access(attribute->path, W_OK))
		fail("%s: cannot set %s: %s", device->label, attribute->name,
		     device_explain(device, errno));

	if (is_card_cache(change, "^\\d+ \\d+$") &&
	    g_strcmp0(device_read(device, "protocol"), "spe")) {
		fd = device_open(device, "*-card", O_RDONLY);
		card_refuse_formatted(device, fd, "put overwrite-filesystem after the count");
		close(fd);
	}
}

static void note_half_done(GArray *changes, size_t done)
{
	const struct attribute *next = attribute_at(changes, done);
	g_autofree char *text = NULL;

	text = g_strdup_printf("%s: %zu of %u settings were written; it stopped at %s",
			       next->device->label, done, changes->len, next->name);
	report_half_done(text);
}

void changes_write(GArray *changes)
{
	const struct change *change = (const struct change *)changes->data;

	if (!changes->len)
		return;

	progress_start(change->attribute->device->label, 0);
	for (size_t i = 0; i < changes->len; i++)
		check_change(change + i);
	for (size_t i = 0; i < changes->len; i++, change++) {
		if (changes->len > 1)
			note_half_done(changes, i);
		if (!change->unless_held || !wuxga_keep_if_held(change->attribute, change->value))
			attribute_set(change->attribute, change->value ?: take_step(change));
		progress_update(i + 1, changes->len);
	}
	report_half_done(NULL);
	progress_end();
}

static bool needs_ping(GArray *changes)
{
	for (size_t i = 0; i < changes->len; i++) {
		const struct attribute *attribute = attribute_at(changes, i);
		const struct setting *setting = setting_find(attribute->device->driver,
							     attribute->name);

		if (!setting || !(setting->flags & SETTING_NO_PING))
			return true;
	}
	return false;
}

/* A WUXGA without a luminance register sleeps at a brightness of 0. */
static bool is_sleep_switch(const struct attribute *attribute)
{
	return !strcmp(attribute->name, "bl_power") ||
	       (!strcmp(attribute->name, "brightness") &&
		!attribute_find(attribute->device, "oled0/luminance"));
}

/* @slept_before: the device was asleep before the changes. */
static void confirm(GArray *changes, bool slept_before)
{
	const struct attribute *last = attribute_at(changes, changes->len - 1);
	const struct device *device = last->device;
	const char *state;
	int error;

	progress_start(device->label, 0);
	error = device_ping(device);
	progress_end();
	state = device_state(device);

	if (error == ENODATA)
		notice("%s: sent, not confirmed: no board has answered", device->label);
	else if (error && error != EAGAIN)
		fail("%s: %s", device->label, device_explain(device, error));
	if (error != EAGAIN)
		return;

	if (!strcmp(state, "no-video"))
		notice("%s: kept, not applied: the board has no video", device->label);
	else if (strcmp(state, "asleep"))
		notice("%s: kept, not applied: a program runs from the card", device->label);
	else if (!is_sleep_switch(last) || (slept_before && changes->len > 1))
		notice("%s: kept, not applied: the board is asleep", device->label);
}

void changes_send(GArray *changes)
{
	const struct change *change = (const struct change *)changes->data;
	const struct device *device;
	bool slept_before;

	if (!changes->len)
		return;

	device = change->attribute->device;
	slept_before = !strcmp(device_state(device), "asleep");
	changes_write(changes);
	if (needs_ping(changes))
		confirm(changes, slept_before);

	for (size_t i = 0; i < changes->len; i++, change++)
		if (is_card_cache(change, "if-marked$") &&
		    g_strcmp0(device_read(device, "card_marked"), "1"))
			notice("%s: kept, not applied: %s; 'oledctl set card_cache %.*s' does that",
			       device->label, "the sectors are not reserved on this card",
			       (int)(strrchr(change->value, ' ') - change->value), change->value);
}

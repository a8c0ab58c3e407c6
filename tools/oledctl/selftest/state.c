// SPDX-License-Identifier: GPL-2.0
/* What a self-test changes, and putting it back. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "selftest/selftest.h"

static const char *path_of(struct selftest *test, const char *name)
{
	GPtrArray *found = attributes_named(test->device, name);

	return found->len == 1 ? ((struct attribute *)found->pdata[0])->path : "";
}

char *test_get(struct selftest *test, const char *name)
{
	return sysfs_read(path_of(test, name));
}

int test_try(struct selftest *test, const char *name, const char *value)
{
	return sysfs_write(path_of(test, name), value);
}

bool test_set(struct selftest *test, const char *name, const char *value)
{
	int error = test_goes_on(test) ? test_try(test, name, value) : 0;

	if (error)
		test_fail(test, "cannot set %s to %s: %s", name, value,
			  device_explain(test->device, error));
	return test_goes_on(test);
}

void test_keep_value(struct selftest *test, const char *name, const char *value)
{
	g_ptr_array_add(test->kept, g_strdup(name));
	g_ptr_array_add(test->kept, g_strdup(value));
}

const char *test_keep(struct selftest *test, const char *name)
{
	const char *value = test_get(test, name);

	if (value)
		test_keep_value(test, name, value);
	return value;
}

long test_count(struct selftest *test, const char *counter)
{
	g_autofree char *name = g_strconcat("link/", counter, NULL);
	g_autofree char *text = device_read(test->device, name);

	return atol(text ?: "0");
}

static void open_panel(struct selftest *test)
{
	wanted_device = test->device->path;
	panel_open(&test->panel);
}

void test_keep_picture(struct selftest *test)
{
	struct panel *panel = &test->panel;
	void *picture;

	open_panel(test);
	picture = g_malloc(frame_bytes(panel));
	if (pread(panel->fd, picture, frame_bytes(panel), frame_start(panel)) < 0)
		test_fail(test, "cannot read the framebuffer: %s", g_strerror(errno));
	else
		test->picture = picture;
}

static int write_screen(struct panel *panel, const void *memory)
{
	return pwrite(panel->fd, memory, frame_bytes(panel), frame_start(panel)) < 0 ? errno : 0;
}

bool test_show(struct selftest *test, const struct picture *picture)
{
	struct panel *panel = &test->panel;
	g_autofree void *memory = g_malloc0(frame_bytes(panel));
	int error;

	if (!test_goes_on(test))
		return false;
	picture_store(picture, memory, panel->pitch, panel->mode.bits_per_pixel);
	error = write_screen(panel, memory) ?: test_try(test, "sync", "1");
	if (error == EBUSY)
		test_fail(test, "another program has the text or cmd node open");
	else if (error && error != EDQUOT && error != ENOSPC)
		test_fail(test, "cannot show a picture: %s", device_explain(test->device, error));
	return !error;
}

static void restore_picture(struct selftest *test)
{
	int error = write_screen(&test->panel, test->picture);

	/* A driver that was bound again has a new framebuffer. */
	if (error && test->restart && !strcmp(device_state(test->device), "ready")) {
		open_panel(test);
		error = write_screen(&test->panel, test->picture);
	}
	if (error)
		test_fail(test, "the picture was not put back: %s",
			  device_explain(test->device, error));
}

void test_restore(struct selftest *test)
{
	if (test->picture)
		restore_picture(test);
	if (test->kind->restore)
		test->kind->restore(test);

	for (size_t i = 0; i < test->kept->len; i += 2) {
		const char *name = test->kept->pdata[i], *value = test->kept->pdata[i + 1];
		bool changed = g_strcmp0(test_get(test, name), value);
		int error = changed ? test_try(test, name, value) : 0;

		if (error)
			test_fail(test, "%s was not put back to %s: %s", name, value,
				  device_explain(test->device, error));
	}
	/* If this wait ends early, the driver still finishes by itself. */
	if (test->picture)
		test_try(test, "sync", "1");
}

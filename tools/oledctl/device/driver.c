// SPDX-License-Identifier: GPL-2.0
/* The list of drivers. Each driver's tables are in drivers/. */
#include "device/driver.h"

#define DRIVER(name)	(&(name))
const struct driver *const drivers[] = {
#include "device/drivers/list.h"
	NULL
};

const struct driver *driver_find(const char *name)
{
	g_autofree char *lower = g_ascii_strdown(name ?: "", -1);
	g_autofree char *module = g_strdelimit(g_strdup(lower), "- ", '_');

	for (const struct driver *const *driver = drivers; *driver; driver++)
		if (!g_strcmp0(module, (*driver)->name) || !g_strcmp0(lower, (*driver)->nickname) ||
		    g_strv_contains((*driver)->compatibles, lower))
			return *driver;
	return NULL;
}

static char *list_names(bool only_panels)
{
	const char *names[G_N_ELEMENTS(drivers)] = { };
	int count = 0;

	for (const struct driver *const *driver = drivers; *driver; driver++)
		if (!only_panels || (*driver)->width_px)
			names[count++] = (*driver)->name;
	return list_choices(names);
}

char *driver_choices(void)
{
	return list_names(false);
}

char *driver_panel_choices(void)
{
	return list_names(true);
}

bool driver_loaded(const struct driver *driver)
{
	g_autofree char *path = g_strconcat("/sys/bus/serial/drivers/", driver->name, NULL);

	return g_file_test(path, G_FILE_TEST_EXISTS);
}

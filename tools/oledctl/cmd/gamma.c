// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "changes.h"
#include "setting.h"

#define PLOT_ROWS	8
#define PLOT_PITCH	6

static const char *only, *check_only;

static void plot(const char *title, const long *points)
{
	long top = 1;

	for (int i = 0; i < GAMMA_POINTS; i++)
		top = MAX(top, points[i]);

	printf("%s\n", title);
	for (int row = PLOT_ROWS; row >= 0; row--) {
		g_autoptr(GString) line = g_string_new(NULL);

		for (int i = 0; i < GAMMA_POINTS; i++) {
			long height = (points[i] * PLOT_ROWS + top / 2) / top;

			g_string_append_printf(line, "%*s", PLOT_PITCH, height == row ? "*" : "");
		}
		if (row % PLOT_ROWS)
			printf("%5s |%s\n", "", g_strchomp(line->str));
		else
			printf("%5ld |%s\n", row ? top : 0, g_strchomp(line->str));
	}
	printf("%7s", "");
	for (int i = 0; i < GAMMA_POINTS; i++)
		printf("%*ld", PLOT_PITCH, points[i]);
	putchar('\n');
}

static char *name_of(int oled, const char *attribute)
{
	return g_strdup_printf("oled%d%s", oled, attribute);
}

static const struct attribute *table_of(struct device *device, int oled)
{
	GPtrArray *found = attributes_named(device, name_of(oled, "/gamma_table"));

	return found->len ? found->pdata[0] : NULL;
}

static bool is_wanted(int oled)
{
	return !only || argument_number("--oled", only, 0, WUXGA_OLEDS - 1) == oled;
}

static void show(struct device *device)
{
	for (int oled = 0; oled < WUXGA_OLEDS; oled++) {
		const char *gamma = device_read(device, name_of(oled, "/gamma"));
		struct gamma_tables tables;
		char *problem;

		if (!is_wanted(oled) || (!only && !table_of(device, oled)))
			continue;
		if (!table_of(device, oled))
			fail("%s: it has no oled%d", device->label, oled);

		progress_start(device->label, 0);
		problem = gamma_tables_parse(attribute_get(table_of(device, oled)), &tables);
		progress_end();
		if (problem)
			fail("%s: %s", device->label, problem);
		plot(g_strdup_printf("%soled%d, system gamma %s", oled && !only ? "\n" : "", oled,
				     gamma ?: "unknown"), tables.points[0]);
	}
}

static void load(struct device *device, const struct gamma_tables *tables, const char *title)
{
	GArray *changes = changes_new();

	if (!g_strcmp0(device_read(device, "auto_gamma"), "1"))
		fail("%s: automatic gamma would replace the table; first set auto_gamma 0",
		     device->label);

	for (int oled = 0; oled < WUXGA_OLEDS; oled++) {
		int source = tables->named ? oled : 0;
		char *problem;

		if (!is_wanted(oled) || !tables->present[source] ||
		    (!only && !tables->named && !table_of(device, oled)))
			continue;
		problem = changes_add(changes, device, name_of(oled, "/gamma_table"),
				      gamma_table_format(tables->points[source]));
		if (problem)
			fail("%s: %s", title, problem);
	}
	if (!changes->len)
		fail("%s: it has no table for oled%s", title, only);
	changes_send(changes);
}

static int run(char **args)
{
	struct gamma_tables tables;
	char *problem;

	if (!*args && check_only)
		fail_usage("--check needs a file");
	if (!*args) {
		show(device_choose_driver(&mra_wuxga));
		return EXIT_SUCCESS;
	}

	problem = gamma_tables_parse(textfile_read(*args), &tables);
	if (problem)
		fail("%s: %s", file_title(*args), problem);
	if (!check_only)
		load(device_choose_driver(&mra_wuxga), &tables, file_title(*args));

	for (int oled = 0; check_only && oled < WUXGA_OLEDS; oled++)
		if (tables.present[oled])
			plot(tables.named ? name_of(oled, "") : "any OLED", tables.points[oled]);
	return EXIT_SUCCESS;
}

const struct command gamma_command = {
	.name = "gamma",
	.usage = "[FILE]",
	.summary = "plot a WUXGA's gamma tables, or load them from a file",
	.help = "A table is nine numbers from 0 to 65535, in a row or a column, under any\n"
		"heading. It goes to both OLEDs, unless the file calls it oled0 or oled1.\n\n"
		"Examples:\n"
		"  oledctl gamma\n"
		"  oledctl gamma --oled 1 measured.csv\n",
	.most = 1,
	.flags = { (const struct flag []){
		{ "oled", "N", &only, "only OLED 0 or 1" },
		{ "check", NULL, &check_only, "send nothing, and plot what the file holds" },
		{ }
	} },
	.run = run,
};

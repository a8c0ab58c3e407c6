// SPDX-License-Identifier: GPL-2.0
/* The input is a file of gamma tables. */
#include "oledctl/setting.h"
#include "text.h"

static void require_same_tables(const char *text, const struct gamma_tables *tables)
{
	struct gamma_tables again;

	REQUIRE(!gamma_tables_parse(text, &again) && again.named == tables->named);
	REQUIRE(!memcmp(again.present, tables->present, sizeof(again.present)));
	REQUIRE(!memcmp(again.points, tables->points, sizeof(again.points)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	g_autoptr(GString) other = g_string_new(NULL);
	g_autofree char *text = text_from(data, size);
	g_autofree char *problem = NULL;
	struct gamma_tables tables;

	if (!text)
		return 0;
	problem = gamma_tables_parse(text, &tables);
	if (problem) {
		require_fair_problem(problem, text);
		return 0;
	}

	REQUIRE(tables.present[0] || tables.present[1]);
	REQUIRE(tables.named || !tables.present[1]);
	for (int oled = 0; oled < WUXGA_OLEDS; oled++) {
		g_autofree char *row = gamma_table_format(tables.points[oled]);

		if (!tables.present[oled])
			continue;
		for (int i = 0; i < GAMMA_POINTS; i++)
			REQUIRE(tables.points[oled][i] >= 0 &&
				tables.points[oled][i] <= GAMMA_MOST);
		if (tables.named)
			g_string_append_printf(other, "oled%d/gamma_table = ", oled);
		g_string_append_printf(other, "%s\n", row);
	}
	require_same_tables(other->str, &tables);

	g_string_printf(other, "# oled1: 1 2 3\n\n%s\n\n# 4\n", text);
	require_same_tables(other->str, &tables);
	return 0;
}

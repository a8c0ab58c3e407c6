// SPDX-License-Identifier: GPL-2.0
/*
 * Gamma tables in a file: nine numbers in rows or a column, under any heading.
 * There may be an index beside them, and a second table if both are named.
 */
#include <string.h>

#include "setting.h"

#define SEPARATORS	";\t,"
#define LABEL		"^([^;\t,:=a-z]*+[a-z][^;\t,:=]*+)[:=]"
#define NO_OLED		(-1)

struct row {
	int line;
	/* The OLED that its label names, or else the last heading that names any. */
	int oled;
	int width;
	char **cells;
};

struct sheet {
	/* Holds the cells of every row and heading. */
	GPtrArray *cells;
	GArray *rows;
	/* The last heading that names an OLED, or else the last of all. */
	struct row heading;
};

struct series {
	int oled;
	long points[GAMMA_POINTS];
};

char *gamma_table_format(const long *points)
{
	GString *text = g_string_new(NULL);

	for (int i = 0; i < GAMMA_POINTS; i++)
		g_string_append_printf(text, "%s%ld", i ? " " : "", points[i]);
	return g_string_free(text, false);
}

static int oled_named(const char *text)
{
	bool first = strstr(text, "oled0"), second = strstr(text, "oled1");

	return first == second ? NO_OLED : second;
}

static char *replace(const char *text, const char *pattern, const char *replacement)
{
	/* As UTF-8, the rest of the text would be validated again after each match. */
	g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);

	return g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
}

static bool looks_numeric(const char *cell)
{
	return g_regex_match_simple("^(0x\\S*|[-+.,' ]*+[0-9][-+.,'e 0-9]*+)$", cell, 0, 0);
}

/* A label before : or = is the first cell. Empty cells at the end are dropped. */
static struct row split_row(struct sheet *sheet, const char *line, int number)
{
	g_auto(GStrv) parts = g_regex_split_simple(LABEL, line, 0, 0);
	bool labelled = g_strv_length(parts) == 3;
	char **cells = textfile_split(g_strstrip(parts[labelled ? 2 : 0]), SEPARATORS);
	GPtrArray *kept = g_ptr_array_new_with_free_func(g_free);
	int width = labelled;

	if (labelled)
		g_ptr_array_add(kept, g_strdup(parts[1]));
	for (char **cell = cells; *cell; cell++) {
		g_ptr_array_add(kept, *cell);
		if (**cell)
			width = kept->len;
	}
	g_free(cells);
	g_ptr_array_add(sheet->cells, kept);
	return (struct row){ number, oled_named(line), width, (char **)kept->pdata };
}

/* Above the numbers, a line with no number, or that is mostly words, is a heading. */
static bool is_heading(const struct sheet *sheet, const struct row *row)
{
	int numbers = 0, words = 0;
	long number;

	for (int i = 0; i < row->width; i++) {
		numbers += looks_numeric(row->cells[i]);
		words += *row->cells[i] && !looks_numeric(row->cells[i]);
	}
	if (sheet->rows->len)
		return !numbers && row->oled != NO_OLED;
	if (!numbers || words > 1)
		return words >= numbers;
	/* Such as "Gamma 2.2". */
	return row->width == 2 && strstr(row->cells[0], "gamma") &&
	       !parse_whole(row->cells[1], &number);
}

static int count_oleds(const struct row *row)
{
	int count = 0;

	for (int i = 0; i < row->width; i++)
		count += oled_named(row->cells[i]) != NO_OLED;
	return count;
}

static void read_sheet(const char *text, struct sheet *sheet)
{
	g_autofree char *lower = g_ascii_strdown(text, -1);
	g_autofree char *tidied = replace(lower, "oled[ _-]([01])\\b", "oled\\1");
	char **lines = g_strsplit(g_strdelimit(tidied, "[]{}`", ' '), "\n", -1);

	for (int i = 0; lines[i]; i++) {
		char *line = textfile_strip(lines[i]);
		struct row row = *line ? split_row(sheet, line, i + 1) : (struct row){ };

		if (!row.width)
			continue;
		if (!is_heading(sheet, &row)) {
			row.oled = row.oled == NO_OLED ? sheet->heading.oled : row.oled;
			g_array_append_val(sheet->rows, row);
		} else if (count_oleds(&row) || !count_oleds(&sheet->heading)) {
			sheet->heading = row;
		}
	}
	g_strfreev(lines);
}

static const char *cell_at(const struct row *row, int column)
{
	return column >= 0 && column < row->width ? row->cells[column] : "";
}

static char *read_number(const struct row *row, int column, long *number)
{
	const char *cell = cell_at(row, column);

	if (!*cell)
		return g_strdup_printf("line %d: column %d is empty", row->line, column + 1);
	if (g_regex_match_simple("^\\d{1,2}[.,' ]\\d{3}$", cell, 0, 0))
		return g_strdup_printf("line %d: '%s' is ambiguous; use no separator for thousands",
				       row->line, cell);
	if (!parse_whole(cell, number) || *number < 0 || *number > GAMMA_MOST)
		return g_strdup_printf("line %d: '%.80s' is not a whole number from 0 to %d",
				       row->line, cell, GAMMA_MOST);
	return NULL;
}

static const struct row *row_at(const struct sheet *sheet, size_t index)
{
	return &g_array_index(sheet->rows, struct row, index);
}

static bool in_columns(const struct sheet *sheet)
{
	return sheet->rows->len == GAMMA_POINTS && sheet->heading.line < row_at(sheet, 0)->line;
}

static bool has_numbers(const struct sheet *sheet, int column)
{
	for (int i = 0; i < GAMMA_POINTS; i++)
		if (looks_numeric(cell_at(row_at(sheet, i), column)))
			return true;
	return false;
}

/* Columns of labels and notes are passed over. */
static char *take_columns(const struct sheet *sheet, GArray *found)
{
	int width = 0, shift;
	char *problem;

	for (int i = 0; i < GAMMA_POINTS; i++) {
		const struct row *row = row_at(sheet, i);

		if (i && width == 1 && row->width == 2 && strlen(row->cells[1]) == 3)
			return g_strdup_printf("line %d: '%s,%s' is ambiguous; %s", row->line,
					       row->cells[0], row->cells[1],
					       "use no separator for thousands");
		width = MAX(width, row->width);
	}
	/* A short heading has no cell above the index. */
	shift = MIN(sheet->heading.width - width, 0);

	for (int column = 0; column < width; column++) {
		struct series series = { oled_named(cell_at(&sheet->heading, column + shift)) };

		if (!has_numbers(sheet, column))
			continue;
		for (int i = 0; i < GAMMA_POINTS; i++) {
			problem = read_number(row_at(sheet, i), column, &series.points[i]);
			if (problem)
				return problem;
		}
		g_array_append_val(found, series);
	}
	return NULL;
}

static char *read_row(const struct row *row, GArray *numbers)
{
	bool labelled = row->width > 1 && g_ascii_isalpha(*row->cells[0]);
	char *problem = NULL;
	long number;

	for (int column = labelled; column < row->width && !problem; column++) {
		if (!*row->cells[column])
			continue;
		problem = read_number(row, column, &number);
		g_array_append_val(numbers, number);
	}
	return problem;
}

/* A table may run over several rows, but it ends with one, and no row outgrows its first. */
static char *join_rows(const struct sheet *sheet, GArray *numbers, GArray *found)
{
	const struct row *first = row_at(sheet, 0), *row = first;
	size_t first_len = 0;
	struct series series;

	for (size_t i = 0; i < sheet->rows->len; i++) {
		size_t before = numbers->len;
		char *problem;

		row = row_at(sheet, i);
		problem = read_row(row, numbers);
		if (problem)
			return problem;
		if (!before) {
			first = row;
			first_len = numbers->len;
		}
		if (numbers->len - before > first_len)
			return g_strdup_printf("line %d: it is unclear which nine are a table; %s",
					       row->line, "give each table one row or column");
		if (numbers->len > GAMMA_POINTS)
			break;
		if (numbers->len == GAMMA_POINTS) {
			series.oled = first->oled;
			memcpy(series.points, numbers->data, sizeof(series.points));
			g_array_append_val(found, series);
			g_array_set_size(numbers, 0);
		}
	}

	if (!numbers->len)
		return NULL;
	return g_strdup_printf("a table has nine numbers, but lines %d to %d have %u", first->line,
			       row->line, numbers->len);
}

static char *take_rows(const struct sheet *sheet, GArray *found)
{
	GArray *numbers = g_array_new(false, false, sizeof(long));
	char *problem = join_rows(sheet, numbers, found);

	g_array_unref(numbers);
	return problem;
}

static bool is_index(const struct series *series)
{
	for (int i = 0; i < GAMMA_POINTS; i++)
		if (series->points[i] != series->points[0] + i)
			return false;
	return series->points[0] <= 1;
}

static struct series *series_at(GArray *found, size_t index)
{
	return &g_array_index(found, struct series, index);
}

/* Drops an index, and beside named columns, whatever else was measured. */
static void drop_others(GArray *found, bool columns)
{
	bool any_named = false;

	for (size_t i = 0; i < found->len; i++)
		any_named |= series_at(found, i)->oled != NO_OLED;

	for (size_t i = 0; i < found->len && found->len > 1;) {
		const struct series *series = series_at(found, i);
		bool unnamed = series->oled == NO_OLED;

		if (unnamed ? is_index(series) || (columns && any_named) :
		    !i && is_index(series) && series->oled == series[1].oled)
			g_array_remove_index(found, i);
		else
			i++;
	}
}

static char *assign(GArray *found, struct gamma_tables *tables)
{
	*tables = (struct gamma_tables){ .named = series_at(found, 0)->oled != NO_OLED };
	for (size_t i = 0; i < found->len; i++) {
		const struct series *series = series_at(found, i);
		int oled = MAX(series->oled, 0);

		if (tables->present[oled] || (found->len > 1 && series->oled == NO_OLED))
			return g_strdup_printf("it is ambiguous which of %u tables is meant; %s",
					       found->len,
					       "keep one, or name them oled0 and oled1");
		tables->present[oled] = true;
		memcpy(tables->points[oled], series->points, sizeof(series->points));
	}
	return NULL;
}

static char *take_tables(const struct sheet *sheet, GArray *found, struct gamma_tables *tables)
{
	bool columns = in_columns(sheet);
	char *problem = NULL;

	if (sheet->rows->len)
		problem = columns ? take_columns(sheet, found) : take_rows(sheet, found);
	if (problem || !found->len)
		return problem ?: g_strdup("a table has nine numbers, but there is none");

	drop_others(found, columns);
	if (!columns)
		return assign(found, tables);

	if ((int)found->len < count_oleds(&sheet->heading) ||
	    (sheet->heading.width > 1 && found->len == 1 && is_index(series_at(found, 0))))
		return g_strdup_printf("line %d: a column under this heading has no numbers",
				       sheet->heading.line);
	if (found->len == 1 && series_at(found, 0)->oled == NO_OLED)
		series_at(found, 0)->oled = row_at(sheet, 0)->oled;
	return assign(found, tables);
}

char *gamma_tables_parse(const char *text, struct gamma_tables *tables)
{
	GArray *found = g_array_new(false, false, sizeof(struct series));
	struct sheet sheet = {
		.cells = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
		.rows = g_array_new(false, false, sizeof(struct row)),
		.heading.oled = NO_OLED,
	};
	char *problem;

	read_sheet(text, &sheet);
	problem = take_tables(&sheet, found, tables);
	g_ptr_array_unref(sheet.cells);
	g_array_unref(sheet.rows);
	g_array_unref(found);
	return problem;
}

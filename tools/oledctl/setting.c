// SPDX-License-Identifier: GPL-2.0
/* One setting's name and value, from what a user wrote. */
#include <fnmatch.h>
#include <string.h>

#include "setting.h"

bool parse_integer(const char *text, long *number)
{
	bool hex = !g_ascii_strncasecmp(text, "0x", 2) && g_ascii_isxdigit(text[2]);
	gint64 wide;

	if (!g_ascii_string_to_signed(text + 2 * hex, hex ? 16 : 10, G_MINLONG, G_MAXLONG, &wide,
				      NULL))
		return false;
	*number = wide;
	return true;
}

bool parse_whole(const char *text, long *number)
{
	g_autofree char *whole = g_strndup(text, strcspn(text, ".,"));
	const char *fraction = text + strlen(whole);

	if (g_regex_match_simple("^\\d(\\.\\d+)?[eE]\\+?0*\\d$", text, 0, 0)) {
		double real = g_ascii_strtod(text, NULL);

		*number = MIN(real, G_MAXINT);
		return *number == real;
	}

	/* Three zeroes could be thousands. */
	if (*fraction && (fraction[1 + strspn(fraction + 1, "0")] || strlen(fraction + 1) == 3))
		return false;
	return parse_integer(whole, number);
}

bool parse_switch(const char *text, long *number)
{
	g_autofree char *word = g_ascii_strdown(text, -1);

	*number = g_strv_contains(WORDS("1", "on", "yes", "true"), word);
	return *number || g_strv_contains(WORDS("0", "off", "no", "false"), word);
}

char *setting_tidy_name(const char *name)
{
	g_auto(GStrv) parts = g_strsplit_set(name, "/\\.", -1);
	g_autofree char *joined = NULL;

	for (char **part = parts; *part; part++)
		g_strdelimit(g_strstrip(*part), "- ", '_');
	joined = g_strjoinv("/", parts);
	return g_ascii_strdown(joined, -1);
}

const struct setting *setting_find(const struct driver *driver, const char *name)
{
	const char *slash = strchr(name, '/');
	g_autofree char *directory = slash ? g_strndup(name, slash - name) : NULL;

	if (slash && (!driver->directories || !g_strv_contains(driver->directories, directory)))
		return NULL;

	for (const struct setting *setting = driver->settings; setting->pattern; setting++)
		if (!fnmatch(setting->pattern, slash ? slash + 1 : name, 0))
			return !slash || setting->flags & SETTING_NESTED ? setting : NULL;
	return NULL;
}

static char *format_hundredths(long number)
{
	return g_strdup_printf("%ld.%02ld", number / 100, number % 100);
}

char *setting_range(const struct setting *setting)
{
	switch (setting->kind) {
	case SETTING_WORD:
		return list_choices(setting->words);
	case SETTING_HUNDREDTHS:
		return g_strdup_printf("%ld.%02ld to %ld.%02ld in steps of 0.01",
				       setting->least / 100, setting->least % 100,
				       setting->most / 100, setting->most % 100);
	case SETTING_TABLE:
		return g_strdup_printf("nine numbers, each 0 to %ld", setting->most);
	default:
		if (setting->least == setting->most)
			return g_strdup_printf("%ld", setting->most);
		return g_strdup_printf("%ld %s %ld", setting->least,
				       setting->most == setting->least + 1 ? "or" : "to",
				       setting->most);
	}
}

static bool in_range(const struct setting *setting, long number)
{
	return number >= setting->least && number <= setting->most;
}

static char *parse_number(const struct setting *setting, const char *text)
{
	g_autofree char *percent = g_strchomp(g_strndup(text, strcspn(text, "%")));
	long number;

	if (setting->flags & SETTING_LIGHT && !g_strcmp0(strchr(text, '%'), "%")) {
		if (!parse_whole(percent, &number) || number < 0 || number > 100)
			return NULL;
		number = (number * setting->most + 50) / 100;
	} else if (!parse_whole(text, &number) &&
		   !(setting->most == 1 && parse_switch(text, &number))) {
		return NULL;
	}
	return in_range(setting, number) ? g_strdup_printf("%ld", number) : NULL;
}

static char *parse_hundredths(const struct setting *setting, const char *text)
{
	g_autofree char *pointed = g_strdelimit(g_strdup(text), ",", '.');
	long number;

	if (!g_regex_match_simple("^\\+?(\\d{1,3}|\\d{0,3}\\.\\d{1,2}0*)$", pointed, 0, 0))
		return NULL;
	number = g_ascii_strtod(pointed, NULL) * 100 + 0.5;
	return in_range(setting, number) ? format_hundredths(number) : NULL;
}

static char *parse_table(const struct setting *setting, const char *text)
{
	g_auto(GStrv) cells = textfile_split(text, ";\t,");
	long points[GAMMA_POINTS];

	if (g_strv_length(cells) != GAMMA_POINTS)
		return NULL;
	for (int i = 0; i < GAMMA_POINTS; i++)
		if (!parse_whole(cells[i], &points[i]) || !in_range(setting, points[i]))
			return NULL;
	return gamma_table_format(points);
}

static char *parse_word(const struct setting *setting, const char *text)
{
	g_autofree char *word = g_strdelimit(g_ascii_strdown(text, -1), "_", '-');

	return g_strv_contains(setting->words, word) ? g_steal_pointer(&word) : NULL;
}

char *setting_parse(const struct setting *setting, const char *text, char **value)
{
	static char *(*const parsers[])(const struct setting *, const char *) = {
		[SETTING_NUMBER] = parse_number,
		[SETTING_WORD] = parse_word,
		[SETTING_HUNDREDTHS] = parse_hundredths,
		[SETTING_TABLE] = parse_table,
	};
	g_autofree char *range = NULL;

	*value = parsers[setting->kind](setting, text);
	if (*value)
		return NULL;
	range = setting_range(setting);
	return g_strdup_printf("must be %s, not '%.80s'", range, text);
}

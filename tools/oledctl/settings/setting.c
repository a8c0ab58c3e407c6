// SPDX-License-Identifier: GPL-2.0
/* One setting's name and value, from what a user wrote. */
#include <fnmatch.h>
#include <string.h>

#include "settings/setting.h"

GRegex *text_pattern(const char *pattern)
{
	static GHashTable *compiled;
	GRegex *regex;

	compiled = compiled ?: g_hash_table_new(NULL, NULL);
	regex = g_hash_table_lookup(compiled, pattern);
	if (!regex) {
		/* As UTF-8, the rest of a text would be validated again after each match. */
		regex = g_regex_new(pattern, G_REGEX_RAW, G_REGEX_MATCH_NEWLINE_LF, NULL);
		g_hash_table_insert(compiled, (void *)pattern, regex);
	}
	return regex;
}

bool text_matches(const char *pattern, const char *text)
{
	return g_regex_match(text_pattern(pattern), text, 0, NULL);
}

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

	if (strpbrk(text, "eE") && text_matches("^\\d([.,]\\d+)?[eE]\\+?0*\\d$", text)) {
		g_autofree char *pointed = g_strdelimit(g_strdup(text), ",", '.');
		double real = g_ascii_strtod(pointed, NULL);

		*number = MIN(real, G_MAXINT);
		return *number == real;
	}

	/* Refuse "1.000": the point could be a thousands separator. */
	if (*fraction && (fraction[1 + strspn(fraction + 1, "0")] ||
			  (strlen(fraction + 1) == 3 && strcmp(whole, "0"))))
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
	case SETTING_RANGE:
		return g_strdup_printf("off, or FIRST COUNT within %ld to %ld", setting->least,
				       setting->most - 1);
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

	if (!text_matches("^\\+?(\\d{1,3}|\\d{0,3}\\.\\d{1,2}0*)$", pointed))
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

static char *parse_range(const struct setting *setting, const char *text)
{
	g_auto(GStrv) cells = textfile_split(text, ";\t,");
	unsigned int len = g_strv_length(cells);
	bool has_word = len == 3 && setting->words && g_strv_contains(setting->words, cells[2]);
	long first, count;

	if (!g_ascii_strcasecmp(text, "off") || !strcmp(text, "0 0"))
		return g_strdup("off");
	/* 4,096 could be one number, and a wrong guess would overwrite the card. */
	if (setting->most > 1000 && text_matches("^\\d{1,3},\\d{3}$", text))
		return NULL;
	if (len != 2U + has_word || !parse_whole(cells[0], &first) ||
	    !parse_whole(cells[1], &count) || !in_range(setting, first) || count < 1 ||
	    count > setting->most - first)
		return NULL;
	return g_strdup_printf("%ld %ld%s%s", first, count, has_word ? " " : "",
			       has_word ? cells[2] : "");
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
		[SETTING_RANGE] = parse_range,
	};
	g_autofree char *range = NULL;

	*value = parsers[setting->kind](setting, text);
	if (*value)
		return NULL;
	range = setting_range(setting);
	return g_strdup_printf("must be %s, not '%.80s'", range, text);
}

bool setting_parse_step(const struct setting *setting, const char *text, double *step)
{
	if (setting->kind != SETTING_NUMBER || setting->flags & SETTING_ACTION ||
	    !text_matches("^(\\+\\d{1,9}%?|\\d{1,9}%?[-+])$", text))
		return false;

	*step = g_ascii_strtod(text, NULL);
	/* A percentage moves by at least 1, however short the range is. */
	if (strchr(text, '%') && *step)
		*step = MAX(*step * setting->most / 100, 1);
	if (strchr(text, '-'))
		*step = -*step;
	return true;
}

long setting_step(const struct setting *setting, long from, double step)
{
	return CLAMP(from + step, setting->least, setting->most) + 0.5;
}

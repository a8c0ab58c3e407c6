// SPDX-License-Identifier: GPL-2.0
/* A profile's lines: "name = value", under an optional "[directory]". */
#include <string.h>

#include "setting.h"

/* A name may hold spaces only if a sign ends it. */
#define NAME_AND_SIGN	"^[\"']?([a-z][a-z0-9_/\\\\. -]*?)[\"']?\\s*[=:]\\s*(.*)$"
#define NAME_AND_GAP	"^[\"']?([a-z][a-z0-9_/\\\\.-]*)[\"']?(?:\\s*[;,]|\\s|$)\\s*(.*)$"

/* Takes off the quotes, and the empty cells that a spreadsheet puts after a short row. */
static char *tidy_value(char *value)
{
	size_t len;

	/* A semicolon with a space before it and a word after it starts a comment. */
	for (char *at = strstr(value, " ;"); at; at = strstr(at + 1, " ;"))
		if (g_ascii_isalpha(at[1 + strspn(at + 1, "; ")]))
			*at = '\0';

	for (len = strlen(value); len && strchr(",; \t", value[len - 1]); len--)
		value[len - 1] = '\0';
	if (len >= 2 && strchr("\"'", *value) && strchr(value + 1, *value) == value + len - 1) {
		value[len - 1] = '\0';
		value++;
	}
	return g_strstrip(value);
}

static bool split_entry(const char *line, const char *pattern, struct profile_entry *entry)
{
	g_auto(GStrv) parts = g_regex_split_simple(pattern, line, G_REGEX_CASELESS, 0);

	if (g_strv_length(parts) < 3)
		return false;
	entry->name = setting_tidy_name(parts[1]);
	entry->value = g_strdup(tidy_value(parts[2]));
	return true;
}

static char *name_driver(struct profile *profile, const char *name)
{
	const struct driver *driver = driver_find(name);

	if (!driver)
		return g_strdup_printf("driver must be %s, not '%.80s'", driver_choices(), name);
	if (profile->driver && profile->driver != driver)
		return g_strdup_printf("the driver is already %s", profile->driver->name);
	profile->driver = driver;
	return NULL;
}

static char *parse_line(struct profile *profile, char *line, int number, char **section)
{
	struct profile_entry entry = { number };

	if (*line == '[' && g_str_has_suffix(line, "]")) {
		*section = setting_tidy_name(g_strndup(line + 1, strlen(line) - 2));
		return NULL;
	}
	if (!split_entry(line, NAME_AND_SIGN, &entry) && !split_entry(line, NAME_AND_GAP, &entry))
		return g_strdup_printf("'%.80s' is not NAME = VALUE", line);
	if (!*entry.value)
		return g_strdup_printf("%s has no value; write NAME = VALUE", entry.name);

	if (!strcmp(entry.name, "driver"))
		return name_driver(profile, entry.value);
	/* A spreadsheet's heading. */
	if (!profile->entries->len && !g_ascii_strcasecmp(entry.value, "value"))
		return NULL;

	if (**section && !strchr(entry.name, '/'))
		entry.name = g_strjoin("/", *section, entry.name, NULL);
	g_array_append_val(profile->entries, entry);
	return NULL;
}

char *profile_parse(const char *text, struct profile *profile)
{
	g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
	char *section = "";

	*profile = (struct profile){
		.entries = g_array_new(false, false, sizeof(struct profile_entry)),
	};
	for (int i = 0; lines[i]; i++) {
		char *line = textfile_strip(lines[i]), *problem;

		if (*line == ';' || !line[strspn(line, ",\t\" ")])
			continue;
		problem = parse_line(profile, tidy_value(line), i + 1, &section);
		if (problem)
			return g_strdup_printf("line %d: %s", i + 1, problem);
	}
	return NULL;
}

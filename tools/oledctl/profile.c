// SPDX-License-Identifier: GPL-2.0
/* A profile's lines: "name = value", under an optional "[directory]". */
#include <limits.h>
#include <string.h>

#include "setting.h"

/* A name may hold spaces only if a sign ends it. */
#define NAME_AND_SIGN	"^[\"']?([a-z][a-z0-9_/\\\\. -]*+)[\"']?\\s*[=:]\\s*(.*)$"
#define NAME_AND_GAP	"^[\"']?([a-z][a-z0-9_/\\\\.-]*)[\"']?(?:\\s*[;,]|\\s|$)\\s*(.*)$"

/* Takes off the quotes, and the empty cells that a spreadsheet puts after a short row. */
static char *tidy_value(char *value)
{
	size_t len;

	/* A semicolon with a space before it and a word after it starts a comment. */
	for (char *at = strstr(value, " ;"); at; at = strstr(at + len, " ;")) {
		len = strspn(at, "; ");
		if (g_ascii_isalpha(at[len]))
			*at = '\0';
	}

	for (len = strlen(value); len && strchr(",; \t", value[len - 1]); len--)
		value[len - 1] = '\0';
	if (len >= 2 && strchr("\"'", *value) && strchr(value + 1, *value) == value + len - 1) {
		value[len - 1] = '\0';
		value++;
	}
	return g_strstrip(value);
}

static bool split_entry(const char *line, const char *pattern, char **name, char **value)
{
	g_auto(GStrv) parts = g_regex_split_simple(pattern, line,
						   G_REGEX_CASELESS | G_REGEX_DOTALL, 0);

	if (!parts || g_strv_length(parts) < 3)
		return false;
	*name = setting_tidy_name(parts[1]);
	*value = g_strdup(tidy_value(parts[2]));
	return true;
}

static char *name_driver(struct profile *profile, const char *name)
{
	g_autofree char *choices = driver_choices();
	const struct driver *driver = driver_find(name);

	if (!driver)
		return g_strdup_printf("driver must be %s, not '%.80s'", choices, name);
	if (profile->driver && profile->driver != driver)
		return g_strdup_printf("the driver is already %s", profile->driver->name);
	profile->driver = driver;
	return NULL;
}

static char *parse_line(struct profile *profile, char *line, int number, char **section)
{
	struct profile_entry entry = { number };
	g_autofree char *value = NULL;
	g_autofree char *name = NULL;

	if (*line == '[' && g_str_has_suffix(line, "]")) {
		line[strlen(line) - 1] = '\0';
		/* Each entry below gets a copy. */
		if (strlen(line + 1) > NAME_MAX)
			return g_strdup_printf("'%.80s' is too long for a directory", line + 1);
		g_free(*section);
		*section = setting_tidy_name(line + 1);
		return NULL;
	}
	if (!split_entry(line, NAME_AND_SIGN, &name, &value) &&
	    !split_entry(line, NAME_AND_GAP, &name, &value))
		return g_strdup_printf("'%.80s' is not NAME = VALUE", line);
	if (!*value)
		return g_strdup_printf("%s has no value; write NAME = VALUE", name);

	if (!strcmp(name, "driver"))
		return name_driver(profile, value);
	/* A spreadsheet's heading. */
	if (!profile->entries->len && !g_ascii_strcasecmp(value, "value"))
		return NULL;

	entry.name = **section && !strchr(name, '/') ? g_strjoin("/", *section, name, NULL) :
						       g_steal_pointer(&name);
	entry.value = g_steal_pointer(&value);
	g_array_append_val(profile->entries, entry);
	return NULL;
}

static void clear_entry(void *data)
{
	struct profile_entry *entry = data;

	g_free(entry->name);
	g_free(entry->value);
}

char *profile_parse(const char *text, struct profile *profile)
{
	g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
	g_autofree char *section = g_strdup("");
	g_autofree char *problem = NULL;

	*profile = (struct profile){
		.entries = g_array_new(false, false, sizeof(struct profile_entry)),
	};
	g_array_set_clear_func(profile->entries, clear_entry);
	for (int i = 0; lines[i]; i++) {
		char *line = textfile_strip(lines[i]);

		if (*line == ';' || !line[strspn(line, ",\t\" ")])
			continue;
		problem = parse_line(profile, tidy_value(line), i + 1, &section);
		if (problem)
			return g_strdup_printf("line %d: %s", i + 1, problem);
	}
	return NULL;
}

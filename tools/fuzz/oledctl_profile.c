// SPDX-License-Identifier: GPL-2.0
/* The input is a profile. Each value that passes must be one that its attribute takes. */
#include "oledctl/settings/setting.h"
#include "text.h"

static void require_in_range(const struct setting *setting, const char *value)
{
	g_auto(GStrv) numbers = g_strsplit(value, " ", -1);

	if (setting->kind == SETTING_WORD) {
		REQUIRE(g_strv_contains(setting->words, value));
		return;
	}

	if (setting->kind == SETTING_RANGE && !strcmp(value, "off"))
		return;
	if (setting->kind == SETTING_RANGE && g_strv_length(numbers) == 3) {
		REQUIRE(g_strv_contains(setting->words, numbers[2]));
		g_clear_pointer(&numbers[2], g_free);
	}

	REQUIRE(g_strv_length(numbers) == (setting->kind == SETTING_TABLE ? GAMMA_POINTS :
					   setting->kind == SETTING_RANGE ? 2 : 1));
	for (char **text = numbers; *text; text++) {
		char *end;
		long number = strtol(*text, &end, 10);

		/* The kernel would take a leading zero for octal. */
		REQUIRE(g_ascii_isdigit(**text) && (**text != '0' || end == *text + 1));
		if (setting->kind == SETTING_HUNDREDTHS) {
			REQUIRE(*end == '.' && strlen(end) == 3);
			number = number * 100 + strtol(end + 1, &end, 10);
		}
		REQUIRE(!*end && number >= setting->least && number <= setting->most);
	}
}

/* What 'restore --check' prints is itself a profile, with the same meaning. */
static void require_round_trip(const struct setting *setting, const char *name, const char *value)
{
	g_autofree char *line = g_strdup_printf("%s = %s\n", name, value);
	g_autofree char *again = NULL;
	struct profile_entry *entry;
	struct profile profile;

	REQUIRE(!profile_parse(line, &profile) && profile.entries->len == 1);
	entry = &g_array_index(profile.entries, struct profile_entry, 0);
	REQUIRE(!strcmp(entry->name, name));
	REQUIRE(!setting_parse(setting, entry->value, &again) && !strcmp(again, value));
	g_array_unref(profile.entries);
}

static void check_entry(const struct driver *driver, const struct profile_entry *entry,
			const char *text)
{
	const struct setting *setting = setting_find(driver, entry->name);
	g_autofree char *problem = NULL;
	g_autofree char *value = NULL;

	if (!setting)
		return;
	/* It becomes part of a path. */
	REQUIRE(!entry->name[strspn(entry->name, "abcdefghijklmnopqrstuvwxyz0123456789_/")]);
	REQUIRE(*entry->name != '/' && strchr(entry->name, '/') == strrchr(entry->name, '/'));

	problem = setting_parse(setting, entry->value, &value);
	if (problem) {
		require_fair_problem(problem, text);
		return;
	}
	require_in_range(setting, value);
	require_round_trip(setting, entry->name, value);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	g_autofree char *text = text_from(data, size);
	g_autofree char *problem = NULL;
	struct profile profile;
	int line = 1;

	if (!text)
		return 0;
	problem = profile_parse(text, &profile);
	if (problem) {
		REQUIRE(g_str_has_prefix(problem, "line "));
		require_fair_problem(problem, text);
	}

	for (size_t i = 0; i < profile.entries->len; i++) {
		const struct profile_entry *entry = &g_array_index(profile.entries,
								   struct profile_entry, i);

		REQUIRE(entry->line >= line && *entry->name && *entry->value);
		line = entry->line;
		for (const struct driver *const *driver = drivers; *driver; driver++)
			check_entry(*driver, entry, text);
	}
	REQUIRE(line <= text_lines(text));
	g_array_unref(profile.entries);
	return 0;
}

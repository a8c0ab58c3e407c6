// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "selftest/selftest.h"

/* A program's address has 32 bits, and the next sector is read too. */
#define LAST_CARD_SECTOR	((1 << 23) - 2)

static const struct selftest_kind *const kinds[] = {
	&drpc100_selftest, &goldelox_selftest, &o5_selftest, &wuxga_selftest,
};

static const char *json_option, *record_option, *from_option, *restart_option, *sector_option;
static const char *destructive_option;

static void analyse(const char *title, const char *text, struct recording *recording,
		    struct findings *findings)
{
	const char *problem = recording_parse(text, recording);

	if (problem)
		fail("%s: %s", title, problem);
	findings_init(findings, recording);
	for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
		if (!strcmp(kinds[i]->model, recording->model)) {
			kinds[i]->analyse(findings);
			return;
		}
	}
	fail("%s: there is no self-test for a %s", title, recording->model);
}

/* Returns @rest, which follows @start in a recording, without the user's own data. */
static char *redact(const struct selftest_kind *kind, const char *start, char *rest)
{
	char *whole = g_strconcat(start, rest, NULL), *problem;
	struct recording recording;
	GString *kept;

	if (!kind->privacy)
		return rest;
	problem = recording_parse(whole, &recording);
	if (problem)
		fail("the trace: %s", problem);
	kept = g_string_new(recording_redact(whole, &recording, kind->privacy) + strlen(start));
	if (kind->conclude)
		kind->conclude(&recording, kept);
	return g_string_free(kept, false);
}

static void save(const char *start, const struct findings *findings, const char *rest)
{
	GString *text = g_string_new(start);
	json_object_iter item;

	json_object_object_foreachC(findings->switches, item)
		g_string_append_printf(text, "set %s=%s\n", item.key,
				       json_object_get_string(item.val));
	g_string_append(text, findings->state->str);
	g_string_append(text, rest);
	file_save(record_option, text->str, text->len);
}

static int report(const struct findings *findings)
{
	(json_option ? findings_print_json : findings_print)(findings);
	return findings_work(findings) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int run(char **args)
{
	static struct selftest test = { .card_sector = -1 };
	struct recording recording;
	struct findings findings;
	char *start, *rest;
	int status;

	if (from_option && (record_option || restart_option || sector_option || destructive_option))
		fail_usage("--from uses no device, so it goes only with --json");
	if (from_option) {
		analyse(file_title(from_option), textfile_read(from_option), &recording, &findings);
		return report(&findings);
	}
	if (!g_strcmp0(record_option, "-"))
		fail_usage("--record needs a file; the report goes to standard output");
	if (sector_option)
		test.card_sector = argument_number("--card-sector", sector_option, 0,
						   LAST_CARD_SECTOR);

	test.restart = restart_option;
	test.destructive = destructive_option;
	test.device = device_choose("device", NULL, NULL);
	for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
		if (kinds[i]->driver == test.device->driver)
			test.kind = kinds[i];
	if (!test.kind)
		fail("%s: there is no self-test for it", test.device->label);
	if (sector_option && test.device->driver != &goldelox)
		fail_usage("%s: it has no card", test.device->label);
	if (record_option)
		file_check_output(record_option);

	start = g_strdup_printf(RECORDING_MAGIC " " RECORDING_VERSION "\ndevice %s\n",
				test.kind->model);
	rest = redact(test.kind, start, selftest_run(&test));
	analyse("the trace", g_strconcat(start, rest, NULL), &recording, &findings);
	status = report(&findings);
	fflush(stdout);
	if (record_option)
		save(start, &findings, rest);
	return status;
}

const struct command selftest_command = {
	.name = "selftest",
	.usage = "",
	.summary = "try a device, and print a report to send in",
	.help = "It needs root, and takes under two minutes. It finds out what the vendor's\n"
		"documents leave open, measures times, and on a terminal asks what you see.\n"
		"It puts the picture and the settings back, and writes no card, flash or saved\n"
		"setting unless told to. A recording holds nothing of your screen or card.\n"
		"The exit status is 0 only if the device works.\n\n"
		"Examples:\n"
		"  oledctl selftest --record panel.rec\n"
		"  oledctl selftest --from panel.rec --json\n",
	.flags = { (const struct flag []){
		{ "json", NULL, &json_option, "print the report as JSON" },
		{ "record", "FILE", &record_option, "keep the line's bytes, for seroled-emu" },
		{ "from", "FILE", &from_option, "report on a recording, without a device" },
		{ "restart", NULL, &restart_option, "bind a panel again, to see it start" },
		{ "destructive", NULL, &destructive_option, "also try what cannot be put back" },
		{ "card-sector", "N", &sector_option, "write, then restore, that card sector" },
		{ }
	} },
	.run = run,
};

// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "calibration/calibration.h"
#include "settings/wuxga.h"

#define LEAST_FOR_RAMP	3

static const char *target_name, *table_path, *ramp_path, *only;
static const char *const oled_names[] = { "oled0", "oled1" };
static const char *const side_names[] = { "left", "right" };
static const char *const no_names[] = { "the OLED" };

/**
 * struct job - one run of the command
 * @title: the name of the readings' file
 * @readings: what that holds
 * @target: the curve that is wanted
 * @driver: the kind of board
 * @device: the board, or %NULL with --table
 * @text: what the file of --table holds
 * @profile: the same, if it is a profile
 * @outcome: the result, for the summary
 */
struct job {
	const char *title;
	struct readings readings;
	struct target target;
	const struct driver *driver;
	struct device *device;
	const char *text;
	struct profile profile;
	struct outcome outcome;
};

static bool is_headset(struct device *device, const void *unused)
{
	return device->driver == &mra_wuxga || device->driver == &tekgear_o5;
}

static bool any_device(device_test *test, const void *data)
{
	GPtrArray *devices = device_all();

	for (size_t i = 0; i < devices->len; i++)
		if (test(devices->pdata[i], data))
			return true;
	return false;
}

/* The value that the profile of --table gives one eye's setting, or NULL. */
static const char *profile_value(const struct job *job, const char *eye, const char *name)
{
	g_autofree char *own = g_strjoin("/", eye, name, NULL);
	g_autofree char *both = g_strjoin("/", "both", name, NULL);
	const struct profile_entry *found = NULL;
	char *problem, *value;

	for (size_t i = 0; i < job->profile.entries->len; i++) {
		const struct profile_entry *entry = &g_array_index(job->profile.entries,
								   struct profile_entry, i);

		if (!strcmp(entry->name, own) ||
		    (!found && (!strcmp(entry->name, name) || !strcmp(entry->name, both))))
			found = entry;
	}
	if (!found)
		fail("%s: it has no %s", file_title(table_path), own);

	problem = setting_parse(setting_find(job->driver, own), found->value, &value);
	if (problem)
		fail("%s: line %d: %s %s", file_title(table_path), found->line, found->name,
		     problem);
	return value;
}

/* The file is a profile if it names its driver, or sets a luminance. Otherwise it is tables. */
static void read_table_file(struct job *job)
{
	char *problem;

	job->text = textfile_read(table_path);
	problem = profile_parse(job->text, &job->profile);
	if (problem && job->profile.driver)
		fail("%s: %s", file_title(table_path), problem);

	for (size_t i = 0; !problem && !job->profile.driver && i < job->profile.entries->len; i++)
		if (g_str_has_suffix(g_array_index(job->profile.entries, struct profile_entry,
						   i).name, "luminance"))
			job->profile.driver = &tekgear_o5;
	job->driver = job->profile.driver ?: &mra_wuxga;
}

static void choose_board(struct job *job)
{
	enum eye_names names = job->readings.names;
	const struct driver *named = names == EYES_AS_OLEDS ? &mra_wuxga :
				     names == EYES_AS_SIDES ? &tekgear_o5 : NULL;

	job->driver = named;
	if (table_path)
		read_table_file(job);
	else if (named && any_device(device_has_driver, named))
		job->device = device_choose_driver(named);
	else if (any_device(is_headset, NULL) && !(ramp_path && named))
		job->device = device_choose("headset", is_headset, NULL);
	if (job->device)
		job->driver = job->device->driver;

	if (named && named != job->driver)
		fail("%s: these readings are for the eyes of a %s; call them %s", job->title,
		     named->title, named == &mra_wuxga ? "left and right for an O5" :
							 "oled0 and oled1 for a WUXGA");
	if (job->driver && job->driver != &mra_wuxga && job->driver != &tekgear_o5)
		fail("%s: a %s cannot be calibrated", file_title(table_path), job->driver->title);
}

static void require_settings(const struct job *job)
{
	if (!job->device && !table_path)
		fail("found no headset; give the %s during the readings with --table",
		     job->driver == &tekgear_o5 ? "profile that was in use" :
						  "tables that were loaded");
}

static void read_tables(const struct job *job, struct gamma_tables *tables)
{
	const struct readings *readings = &job->readings;
	char *problem = NULL;

	if (job->device) {
		wuxga_read_tables(job->device, WUXGA_ALL, tables);
	} else if (job->profile.driver) {
		g_autoptr(GString) text = g_string_new(NULL);

		for (int oled = 0; oled < WUXGA_OLEDS; oled++)
			if (readings->present[oled] || readings->names == EYES_UNNAMED)
				g_string_append_printf(text, "oled%d: %s\n", oled,
						       profile_value(job, oled_names[oled],
								     "gamma_table"));
		problem = gamma_tables_parse(text->str, false, tables);
	} else {
		problem = gamma_tables_parse(job->text, only, tables);
	}
	if (problem)
		fail("%s: %s", file_title(table_path), problem);
}

static void name_single_eye(struct readings *readings, int oled)
{
	memmove(readings->luminance[oled], readings->luminance[0], sizeof(readings->luminance[0]));
	readings->names = EYES_AS_OLEDS;
	readings->present[oled] = true;
	readings->present[!oled] = false;
}

/* Leaves a table for each eye that was measured. */
static void pair_up(struct job *job, struct gamma_tables *tables)
{
	struct readings *readings = &job->readings;

	if (readings->names == EYES_UNNAMED && !readings->present[1]) {
		if (!tables->named)
			return;
		if (tables->present[0] && tables->present[1])
			fail("%s: it does not say which OLED was measured; %s", job->title,
			     "call the column oled0 or oled1, or give --oled");
		name_single_eye(readings, tables->present[1]);
	}

	if (!tables->named) {
		memcpy(tables->points[1], tables->points[0], sizeof(tables->points[0]));
		tables->present[1] = true;
		tables->named = true;
	}
	for (int oled = 0; oled < WUXGA_OLEDS; oled++)
		if (readings->present[oled] && !tables->present[oled])
			fail("%s: it has no table for oled%d, which was measured",
			     job->device ? job->device->label : file_title(table_path), oled);
}

static void warn_of_auto_gamma(const struct job *job)
{
	GPtrArray *devices = device_all();

	for (size_t i = 0; i < devices->len; i++) {
		const struct device *device = devices->pdata[i];
		const char *automatic = device_read(device, "auto_gamma");

		if (device->driver != &mra_wuxga || (job->device &&
						     strcmp(device->path, job->device->path)))
			continue;
		if (!g_strcmp0(automatic, "1"))
			notice("%s: warning: auto_gamma is on, and would overwrite the result; %s",
			       device->label, "run 'oledctl set auto_gamma 0'");
		else if (!automatic && job->device)
			notice("%s: the board may have started with automatic gamma on; %s",
			       device->label, "run 'oledctl set auto_gamma 0' to be sure");
	}
}

static char *calibrate_wuxga(struct job *job)
{
	const struct readings *readings = &job->readings;
	struct gamma_tables tables;
	char *problem;

	if (readings->count != GAMMA_POINTS)
		fail("%s: line %d: %d readings are too %s; %s",
		     job->title, readings->last_line, readings->count,
		     readings->count < GAMMA_POINTS ? "few" : "many",
		     "a WUXGA needs nine, one for each coefficient");
	require_settings(job);
	read_tables(job, &tables);
	pair_up(job, &tables);

	problem = match_tables(readings, &job->target, &tables, &job->outcome);
	if (problem)
		fail("%s: %s", job->device ? job->device->label : file_title(table_path), problem);
	return gamma_tables_format(&tables);
}

static long read_luminance(const struct job *job, const char *eye)
{
	g_autofree char *name = g_strjoin("/", eye, "luminance", NULL);
	const char *value = job->device ? device_read(job->device, name) :
					  profile_value(job, eye, "luminance");

	if (!value && errno != ENODATA)
		fail("%s: %s: %s", job->device->label, name,
		     errno == ENOENT ? "it has no such eye" : device_explain(job->device, errno));
	if (!value || !atol(value))
		fail("%s: %s is %s; set it, and measure again",
		     job->device ? job->device->label : file_title(table_path), name,
		     value ?: "not known");
	return atol(value);
}

static char *calibrate_o5(struct job *job)
{
	long settings[EYES];

	if (!job->readings.present[0] || !job->readings.present[1])
		fail("%s: it has only one eye; matching needs the columns left and right",
		     job->title);
	require_settings(job);
	for (int eye = 0; eye < EYES; eye++)
		settings[eye] = read_luminance(job, side_names[eye]);

	match_luminances(&job->readings, &job->target, settings, &job->outcome);
	return g_strdup_printf("# Matched eyes, for oledctl restore\ndriver = %s\n\n"
			       "left/luminance = %ld\nright/luminance = %ld\n",
			       tekgear_o5.name, settings[0], settings[1]);
}

/* A ramp corrects the curve as it was measured, so it goes with a profile, but not with tables. */
static char *calibrate_with_ramp(struct job *job)
{
	const struct readings *readings = &job->readings;
	double ramp[WHITE_LEVEL + 1];
	char *profile = NULL, *text;

	if (readings->count < LEAST_FOR_RAMP)
		fail("%s: line %d: %d readings are too few for a ramp; measure more levels",
		     job->title, readings->last_line, readings->count);
	if (readings->levels[readings->count - 1] != WHITE_LEVEL)
		fail("%s: line %d: a ramp needs a reading at level %d", job->title,
		     readings->last_line, WHITE_LEVEL);

	if (job->driver == &tekgear_o5 && readings->present[0] && readings->present[1] &&
	    (job->device ? device_read(job->device, "matched_luminance") : table_path))
		profile = calibrate_o5(job);
	else
		match_luminances(readings, &job->target, NULL, &job->outcome);
	ramp_compute(readings, &job->target, ramp);
	ramp_predict(readings, ramp, &job->outcome);
	text = ramp_format(ramp, target_name);
	if (!strcmp(ramp_path, "-"))
		return text;

	file_save(ramp_path, text, strlen(text));
	if (!profile)
		notice("%s is for the settings that were measured, so no new ones are printed",
		       ramp_path);
	return profile ?: "";
}

static void read_readings(struct job *job, const char *path)
{
	int oled = only ? argument_number("--oled", only, 0, WUXGA_OLEDS - 1) : 0;
	struct readings *readings = &job->readings;
	GString *unused = g_string_new(NULL);
	char *problem = readings_parse(textfile_read(path), readings, unused);

	if (problem)
		fail("%s: %s", job->title, problem);
	if (unused->len)
		notice("%s: not luminance, so not used: %s", job->title, unused->str);
	if (!only)
		return;

	if (readings->names != EYES_AS_OLEDS && readings->present[0] != readings->present[1]) {
		memmove(readings->luminance[0], readings->luminance[readings->present[1]],
			sizeof(readings->luminance[0]));
		name_single_eye(readings, oled);
	}
	if (readings->names == EYES_AS_SIDES || !readings->present[oled])
		fail("%s: it has no column oled%d", job->title, oled);
	readings->names = EYES_AS_OLEDS;
	readings->present[!oled] = false;
}

static int run(char **args)
{
	struct job job = { file_title(*args) };
	const char *const *names;
	const char *result;

	if (!target_name)
		fail_usage("give --target: a gamma such as 2.2, srgb or linear");
	if (!target_parse(target_name, &job.target))
		fail_usage("--target must be a gamma from 0.1 to 10, srgb or linear, not '%s'",
			   target_name);
	if (!strcmp(*args, "-") && !g_strcmp0(table_path, "-"))
		fail_usage("only one file can be standard input");

	read_readings(&job, *args);
	choose_board(&job);
	result = ramp_path ? calibrate_with_ramp(&job) :
		 job.driver == &tekgear_o5 ? calibrate_o5(&job) : calibrate_wuxga(&job);

	names = job.driver == &tekgear_o5 ? side_names : oled_names;
	if (job.readings.names == EYES_UNNAMED && !job.readings.present[1])
		names = no_names;
	fputs(summary_format(&job.readings, &job.outcome, names), stderr);
	if (job.driver == &mra_wuxga)
		warn_of_auto_gamma(&job);
	else if (!ramp_path)
		notice("an O5 has no gamma, so only the peaks are matched; see --cal");
	fputs(result, stdout);
	return EXIT_SUCCESS;
}

const struct command calibrate_command = {
	.name = "calibrate",
	.usage = "--target T READINGS",
	.summary = "match a headset's eyes from a photometer's readings",
	.help = "READINGS is a table with a grey level, 0 to 255, and each eye's luminance on\n"
		"every line. Nothing is sent to the device; the errors go to standard error.\n\n"
		"For a WUXGA the headings are level,oled0,oled1, and there are nine lines, one for\n"
		"each coefficient. It prints tables for 'oledctl gamma'. For an O5 they are\n"
		"level,left,right, and it prints a profile for 'oledctl restore'. Load the\n"
		"result, measure again, and repeat until the errors are small.\n\n"
		"Examples:\n"
		"  oledctl calibrate --target 2.2 readings.csv >new.csv && oledctl gamma new.csv\n"
		"  oledctl calibrate --target srgb --table old.csv readings.csv\n"
		"  oledctl calibrate --target 2.2 --cal ramp.cal o5.csv | oledctl restore -\n",
	.least = 1,
	.most = 1,
	.flags = { (const struct flag []){
		{ "target", "T", &target_name, "a gamma such as 2.2, srgb or linear" },
		{ "table", "FILE", &table_path, "the tables, or O5 profile, that were measured" },
		{ "cal", "FILE", &ramp_path, "write an ArgyllCMS video ramp, in place of tables" },
		{ "oled", "N", &only, "only OLED 0 or 1 of a WUXGA" },
		{ }
	} },
	.run = run,
};

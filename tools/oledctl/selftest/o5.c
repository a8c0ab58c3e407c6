// SPDX-License-Identifier: GPL-2.0
/*
 * Works one eye of an O5.
 *
 * The driver knows only the settings that were written. So each setting's old value is found
 * from how the readback follows two others, and confirmed by the readback being as before. If the
 * readback is too short to hold every setting, an unknown one is changed only with --destructive.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "selftest/o5.h"

#define READS	3

enum { LUMINANCE, RED, GREEN, BLUE, MONO, ENABLE = 9, VBLACK = 12, SETTINGS };

static const char *const names[SETTINGS] = {
	"luminance", "gain_red", "gain_green", "gain_blue", "gain_mono", "offset_red",
	"offset_green", "offset_blue", "offset_mono", "enable", "grayscale", "zoom", "vblack",
};

static const char *eye;
static int old[SETTINGS];	/* -1 if not known */
static bool moving[O5_READBACK_BYTES];
static bool touched;
static bool searched;	/* which leaves no time for other settings */
static bool lost;

static char *in_eye(const char *name)
{
	return g_build_filename(eye, name, NULL);
}

/* This ignores a stop signal, so that a setting is never left at a value under test. */
static void put(struct selftest *test, const char *name, int value)
{
	int error = test_try(test, in_eye(name), g_strdup_printf("%d", value));

	touched = true;
	if (error)
		test_fail(test, "cannot set %s to %d: %s", in_eye(name), value,
			  device_explain(test->device, error));
}

/* Empty if there is no reply. A reply in hexadecimal text is turned into its numbers. */
static GByteArray *read_back(struct selftest *test)
{
	GByteArray *bytes = g_byte_array_new(), *numbers = g_byte_array_new();

	recording_parse_bytes(test_get(test, in_eye("readback")) ?: "", bytes);
	if (o5_is_text(bytes) &&
	    recording_parse_bytes(g_strstrip(g_strndup((char *)bytes->data, bytes->len)), numbers))
		return numbers;
	return bytes;
}

static GByteArray *try_value(struct selftest *test, int setting, int value)
{
	put(test, names[setting], value);
	return read_back(test);
}

/* Returns the setting's old value and leaves it set, or returns -1. */
static int find_value(struct selftest *test, int setting, const GByteArray *before)
{
	bool is_switch = setting >= ENABLE && setting < VBLACK;
	int high = is_switch ? 1 : O5_HIGH, low = is_switch ? 0 : O5_LOW;
	const GByteArray *at_high = try_value(test, setting, high);
	const GByteArray *at_low = try_value(test, setting, low);
	int most = g_str_has_prefix(names[setting], "offset") ? 127 : 255;

	if (setting == LUMINANCE)
		test_ask(test, "dimmer", g_strdup_printf("Has the %s eye's picture dimmed?", eye));
	if (o5_same(at_high, at_low, moving))
		return -1;
	if (o5_same(at_low, before, moving))
		return low;
	if (o5_same(at_high, before, moving)) {
		put(test, names[setting], high);
		return high;
	}

	for (size_t i = 0; i < MIN(before->len, MIN(at_high->len, at_low->len)); i++) {
		int value = low ^ at_low->data[i] ^ before->data[i];

		if (!is_switch && value <= most &&
		    (at_high->data[i] ^ at_low->data[i]) == (high ^ low) &&
		    o5_same(try_value(test, setting, value), before, moving))
			return value;
	}

	/* The readback follows the setting in some other way, so try every value. */
	for (int value = most; !is_switch && old[setting] < 0 && value >= 0; value--) {
		const GByteArray *now;

		alarm(0);
		searched = true;
		now = try_value(test, setting, value);
		if (!now->len || o5_same(now, before, moving))
			return now->len ? value : -1;
	}
	return -1;
}

/* Returns how many settings, from the first, the readback follows. */
static int find_values(struct selftest *test, const GByteArray *before)
{
	/* Loading the saved settings may not bring Vblack back, so it must be sure to show. */
	bool is_short = before->len < O5_SETTING_BYTES;
	int count = is_short ? VBLACK : SETTINGS, setting;

	for (setting = 0; setting < SETTINGS; setting++)
		old[setting] = atoi(test_get(test, in_eye(names[setting])) ?: "-1");
	for (setting = 0; setting < count && !searched && test_goes_on(test); setting++) {
		int value;

		if (is_short && old[setting] < 0 && !test->destructive) {
			tracer_mark("note skipped %s", names[setting]);
			break;
		}
		value = find_value(test, setting, before);
		if (value < 0) {
			lost = old[setting] < 0;
			if (lost && !test->destructive)
				test_fail(test, "the old %s was not found, so %s", names[setting],
					  "the saved settings were loaded");
			tracer_mark("note unseen %s", names[setting]);
			if (!lost)
				put(test, names[setting], old[setting]);
			break;
		}
		old[setting] = value;
	}
	return setting;
}

static void put_old(struct selftest *test, int except)
{
	for (int setting = 0; setting < SETTINGS; setting++)
		if (setting != except && old[setting] >= 0)
			put(test, names[setting], old[setting]);
}

/* Each step holds the readbacks before and after one change. A counter cannot be replayed. */
static bool begin(struct selftest *test, const char *step)
{
	bool any_moving = memchr(moving, true, sizeof(moving));

	return (any_moving ? test_step_lengths : test_step)(test, step) && read_back(test);
}

static void end(struct selftest *test)
{
	read_back(test);
	test_step_lengths(test, "settings");
}

static void probe_mono(struct selftest *test)
{
	put(test, "gain_mono", O5_LOW);
	put(test, "gain", O5_HIGH);
	if (begin(test, "mono")) {
		put(test, "gain_mono", O5_LOW);
		end(test);
	}
}

/* Loading writes nothing. If the saved settings include enable, one of its values is undone. */
static void probe_saved(struct selftest *test)
{
	put_old(test, ENABLE);
	for (int value = 0; value <= 1; value++) {
		put(test, "enable", value);
		if (!begin(test, value ? "saved-on" : "saved-off"))
			return;
		test_set(test, in_eye("load"), "saved");
		put_old(test, ENABLE);
		end(test);
	}
}

/*
 * Sum and XOR are equal for the right eye's readback request, so with that eye alone the driver
 * sends both. This has it send a luminance with each, and leaves it with the one that is taken.
 */
static void probe_checksum(struct selftest *test)
{
	const char *taken = "auto";

	test_step_lengths(test, "checksum");
	for (const char *const *name = WORDS("sum", "xor"); *name; name++) {
		const GByteArray *before;

		if (!test_set(test, "checksum", *name))
			break;
		/* With the right eye's command, sum and XOR differ for odd values. */
		before = try_value(test, LUMINANCE, O5_HIGH);
		if (!o5_same(before, try_value(test, LUMINANCE, O5_HIGH ^ 2), moving)) {
			taken = *name;
			tracer_mark("note checksum %s", taken);
			break;
		}
	}
	test_try(test, "checksum", taken);
	put(test, names[LUMINANCE], old[LUMINANCE]);
	test_step_lengths(test, "settings");
}

static GByteArray *probe_eyes(struct selftest *test)
{
	GByteArray *before = NULL;
	const char *answering = NULL;

	test_step_lengths(test, "readback");
	for (const char *const *side = WORDS("right", "left"); *side; side++) {
		GByteArray *first;

		eye = *side;
		first = read_back(test);
		if (!first->len)
			continue;
		answering = eye;
		before = first;
		for (int i = 1; i < READS; i++)
			o5_mark_moving(first, read_back(test), moving);
	}
	eye = answering;
	return before;
}

static void probe(struct selftest *test)
{
	const GByteArray *before = probe_eyes(test);
	int followed;

	if (!test_await(test, "ready") || !before || !test_step_lengths(test, "settings"))
		return;

	tracer_mark("note eye %s", eye);
	followed = find_values(test, before);
	if (followed > LUMINANCE && !test_get(test, "checksum") && test_goes_on(test))
		probe_checksum(test);
	if (followed > MONO && test_goes_on(test))
		probe_mono(test);
	if (followed >= VBLACK && old[VBLACK] >= 0 && test_goes_on(test))
		probe_saved(test);
}

static void restore(struct selftest *test)
{
	if (!touched)
		return;
	/* A value that was never written through the driver is most likely the saved one. */
	if (lost)
		test_set(test, in_eye("load"), "saved");
	put_old(test, SETTINGS);
}

const struct selftest_kind o5_selftest = {
	.driver = &tekgear_o5,
	.model = "o5",
	.probe = probe,
	.restore = restore,
	.analyse = o5_analyse,
};

// SPDX-License-Identifier: GPL-2.0
/*
 * The WUXGA's self-test.
 *
 * The board cannot report its gamma, and a reset or sleep may lose that. So by default, the test
 * only reads. With --destructive it also binds the driver again, since the driver resends all that
 * was written. That would hide what the board forgets, and would outlast the test.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "selftest/selftest.h"

#define OLEDS		2
#define REGISTERS	32
#define COEFFICIENTS	9
#define TABLE		"oled0/gamma_table"
#define ENTRY_BYTES	5
/* From the reset command to the start of the model's start-up */
#define RESET_MS	60

static bool changed_gamma;
static bool driver_holds_tests;

static bool has_luminance(struct selftest *test)
{
	return attributes_named(test->device, "oled0/luminance")->len;
}

static void keep_register(struct selftest *test, const char *name)
{
	const char *first = test_get(test, name);

	if (!first && errno != ENOENT)
		test_fail(test, "cannot read %s: %s", name, device_explain(test->device, errno));
	/* A register that changes by itself is no setting. */
	else if (first && !g_strcmp0(first, test_get(test, name)))
		test_keep_value(test, name, first);
	else if (first)
		tracer_mark("note unsteady %s", name);
}

/* In the order in which they must be put back. */
static void keep_settings(struct selftest *test)
{
	bool automatic;

	test_keep(test, "auto_gamma_threshold");
	automatic = !g_strcmp0(test_keep(test, "auto_gamma"), "1");
	for (int oled = 0; oled < OLEDS; oled++) {
		for (int reg = 0; reg < REGISTERS && test_goes_on(test); reg++)
			keep_register(test, g_strdup_printf("oled%d/reg_%02x", oled, reg));
		test_keep(test, g_strdup_printf("oled%d/gamma", oled));
		if (!automatic && test_goes_on(test))
			test_keep(test, g_strdup_printf("oled%d/gamma_table", oled));
	}
}

/* Writes the present table with another last coefficient. -1 changes its lowest bit. */
static void change_table(struct selftest *test, long last)
{
	char *table = test_goes_on(test) ? test_get(test, TABLE) : NULL;
	char *space = table ? strrchr(table, ' ') : NULL;
	int error = errno;

	if (space) {
		*space = '\0';
		driver_holds_tests = true;
		last = last < 0 ? atol(space + 1) ^ 1 : last;
		error = test_try(test, TABLE, g_strdup_printf("%s %ld", table, last));
	}
	/* EIO is a table that reads back differently. */
	if (!space || (error && error != EIO))
		test_fail(test, TABLE ": %s", device_explain(test->device, error));
}

/* Returns whether the board announced a restart. */
static bool reset(struct selftest *test)
{
	bool announced = test_goes_on(test) && !test_try(test, "reset", "1");

	test_await(test, "ready");
	return announced;
}

static bool rebind(struct selftest *test)
{
	driver_holds_tests &= !test_goes_on(test);
	return test_rebind(test);
}

static void probe_gamma(struct selftest *test)
{
	changed_gamma = true;
	driver_holds_tests = true;
	test_set(test, "auto_gamma", "0");
	test_step(test, "mask");
	change_table(test, UINT16_MAX);
	test_step(test, "manual");
	change_table(test, -1);
	test_step(test, "gamma");
	if (test_set(test, "oled0/gamma", "2.2"))
		test_get(test, TABLE);
	test_step(test, "table");
	change_table(test, -1);
}

static void probe_sleep(struct selftest *test)
{
	int64_t limit_us = g_get_monotonic_time() + 10 * G_USEC_PER_SEC;

	if (!test_step(test, "awake") || !rebind(test))
		return;
	test_get(test, TABLE);

	/* Firmware may lack the command, and then the state does not change. */
	test_step(test, "sleep");
	test_set(test, "bl_power", G_STRINGIFY(BL_POWER_OFF));
	while (strcmp(device_state(test->device), "asleep") && test_goes_on(test) &&
	       g_get_monotonic_time() < limit_us)
		test_sleep(test, 100);
	if (!strcmp(device_state(test->device), "asleep"))
		test_ask(test, "dark", "Are the OLEDs dark now?");
	test_try(test, "bl_power", "0");
	if (test_await(test, "ready"))
		test_get(test, TABLE);
}

static void probe(struct selftest *test)
{
	const char *power = test_get(test, "bl_power") ?: "0";
	const char *level = has_luminance(test) ? NULL : test_get(test, "brightness");
	bool announced;

	if (strcmp(power, "0"))
		test_set(test, "bl_power", "0");
	if (!g_strcmp0(level, "0"))
		test_set(test, "brightness", "1");
	/* The driver pings a board that it has never heard only when asked something. */
	test_get(test, "oled0/reg_00");
	if (test_await(test, "ready") && test_step_lengths(test, "read"))
		keep_settings(test);
	if (level)
		test_keep_value(test, "brightness", level);
	test_keep_value(test, "bl_power", power);

	if (!test->destructive) {
		test_get(test, TABLE);
		tracer_mark("note read-only yes");
		return;
	}
	if (!test_step_lengths(test, "forget") || !rebind(test) || !test_step(test, "reset"))
		return;
	announced = reset(test);
	test_step(test, "automatic");
	change_table(test, -1);
	/* Without a reset that is known to work, a system gamma could not be undone. */
	if (announced && test_goes_on(test))
		probe_gamma(test);
	probe_sleep(test);
}

static void restore(struct selftest *test)
{
	if (driver_holds_tests)
		rebind(test);
	if (changed_gamma && !reset(test))
		test_fail(test, "the test's gamma stays until the board restarts");
}

static bool holds(const GByteArray *bytes, const char *text)
{
	return bytes->len && memmem(bytes->data, bytes->len, text, strlen(text));
}

/* The first OLED's last coefficient as last read in a step, or -1. */
static int last_read(const struct findings *findings, const char *step)
{
	const struct exchange *read = recording_last(findings->recording, step,
						     FIELDS('H', COEFFICIENTS - 1, 'N'));

	return read && read->rx->len >= 2 ? read->rx->data[0] << 8 | read->rx->data[1] : -1;
}

/* The last coefficient of a step's first table, and in @kept how it read back; or -1. */
static int first_written(const struct findings *findings, const char *step, int *kept)
{
	GPtrArray *all = recording_find(findings->recording, step, ANY_COMMAND);
	size_t end = strlen("FM") + COEFFICIENTS * ENTRY_BYTES;
	int written = -1;

	for (size_t i = 0; i < all->len; i++) {
		const struct exchange *one = all->pdata[i];
		const uint8_t *tx = one->tx->data;

		if (written < 0 && one->tx->len > end && *tx == 'F')
			written = tx[end - 2] << 8 | tx[end - 1];
		if (written >= 0 && one->tx->len == 3 && !memcmp(tx, "H\x08N", 3) &&
		    one->rx->len >= 2) {
			*kept = one->rx->data[0] << 8 | one->rx->data[1];
			return written;
		}
	}
	return -1;
}

static void analyse_reset(struct findings *findings)
{
	const struct exchange *reset = recording_last(findings->recording, "reset",
						      FIELDS('!', 'R'));
	bool announces = reset && holds(reset->rx, "OLEDDONE");

	if (!reset)
		return;
	found_either(findings, "reset_echo", holds(reset->rx, "i*"), "a reset is answered with i*",
		     "a reset is not answered");
	found_either(findings, "announces", announces, "it announces itself after a reset",
		     "no announcement follows a reset, or it has no reset");
	if (announces)
		found_number(findings, "startup_ms",
			     MAX((reset->replied_us - reset->sent_us) / 1000 - RESET_MS, 0),
			     "roughly how long it takes to start");
}

static void analyse_gamma(struct findings *findings)
{
	int first_kept = 0, kept = 0, first = first_written(findings, "automatic", &first_kept);
	int manual = first_written(findings, "manual", &kept), mask;
	bool manual_kept = manual >= 0 && manual == kept;

	if (first < 0)
		return;
	if (first == first_kept || manual_kept)
		found_either(findings, "starts_automatic", first != first_kept,
			     "automatic gamma is on at first", "a table is kept from the start");
	else
		found_open(findings, "starts_automatic", "the table read back differently");
	if (manual >= 0 && !manual_kept)
		found_problem(findings, "a table reads back wrong; check mradigital,trailing-m");

	if (!manual_kept || first_written(findings, "mask", &mask) < 0 ||
	    last_read(findings, "gamma") < 0) {
		found_open(findings, "table_mask, gamma_recomputes", "need an announced reset");
		return;
	}
	found_number(findings, "table_mask", mask, "the bits that a coefficient keeps");
	found_either(findings, "gamma_recomputes", last_read(findings, "gamma") != kept,
		     "a system gamma replaces the table", "a system gamma leaves the table alone");
}

static void analyse_sleep(struct findings *findings)
{
	const struct recording *recording = findings->recording;
	const struct exchange *wake = recording_last(recording, "awake", FIELDS('!', 'W'));
	const struct exchange *sleep = recording_last(recording, "sleep", FIELDS('!', 'S'));
	int kept = -1, written = first_written(findings, "table", &kept);

	if (wake)
		found_either(findings, "wake_echo", holds(wake->rx, "!WAKE"),
			     "it answers a wake command while awake",
			     "it ignores a wake command while awake");
	if (!sleep)
		return;
	if (!wake)
		found_open(findings, "wake_echo", "power-supply restarted the board");
	if (!holds(sleep->rx, "!SLEEP")) {
		found(findings, "it does not answer the sleep command");
		return;
	}

	if (written < 0)
		written = first_written(findings, "automatic", &kept);
	if (written >= 0 && written == last_read(findings, "awake") &&
	    last_read(findings, "sleep") >= 0)
		found_either(findings, "sleep_forgets", last_read(findings, "sleep") != written,
			     "it loses its table in sleep", "it keeps its table in sleep");
	else
		found_open(findings, "sleep_forgets", "the test's table was gone before the sleep");
	found_by_eye(findings, "dark", "sleep darkens the OLEDs");
	found_open(findings, "asleep_answers", "the driver sends a sleeping board nothing");
}

static void analyse(struct findings *findings)
{
	const struct recording *recording = findings->recording;
	GPtrArray *reads = recording_find(recording, "read", FIELDS('D', 'M', 'D', 'H'));
	const char *unsteady = recording_note(recording, "unsteady");

	if (*recording_note(recording, "read-only"))
		found_open(findings, "writes, reset, gamma, sleep",
			   "need --destructive, which loses a gamma that the driver did not set");
	if (last_read(findings, "automatic") >= 0 || last_read(findings, "read") >= 0) {
		found_switch(findings, "revision", recording_last(recording, NULL, FIELDS('M')) ?
			     "b" : "a", "it answers in this framing, which the properties chose");
		found_either(findings, "single_oled",
			     !recording_last(recording, NULL, FIELDS('D', 'M', 'O', 'H')),
			     "one OLED, by the properties", "both OLEDs answer");
		if (*unsteady)
			found(findings, "%s changes between two reads", report_printable(unsteady));
		else
			found(findings, "reading a register leaves it unchanged");
	}
	analyse_reset(findings);
	analyse_gamma(findings);
	analyse_sleep(findings);
	found_reply_time(findings, reads, 0);
	found_timeouts(findings, "read");
}

const struct selftest_kind wuxga_selftest = {
	.driver = &mra_wuxga,
	.model = "wuxga",
	.probe = probe,
	.restore = restore,
	.analyse = analyse,
};

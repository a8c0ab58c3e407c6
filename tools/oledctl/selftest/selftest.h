/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The self-test has two halves. A device's probe works it through its driver, while the line is
 * recorded. Its analysis then reads only the recording, so it also runs on another owner's file.
 *
 * Stop signals stay blocked, and are looked for between operations. So no change is cut short
 * before it is known how to undo it.
 */
#ifndef SELFTEST_H
#define SELFTEST_H

#include "device/panel.h"
#include "selftest/findings.h"

struct selftest {
	struct device *device;
	const struct selftest_kind *kind;
	bool restart;		/* --restart */
	bool destructive;	/* --destructive */
	long card_sector;	/* --card-sector, or -1 */

	GString *header;	/* the recording's "info" and "problem" lines */
	bool failed;
	bool restoring;
	int signals;		/* a signalfd */
	GPtrArray *kept;	/* an attribute's name, its old value, the next name, ... */
	struct panel panel;
	void *picture;		/* the framebuffer's old content, or NULL */
};

/**
 * struct selftest_kind - the test of one kind of device
 * @driver: its driver
 * @model: the emulator's name for it
 * @prepare: optional; runs before the recording starts, and may refuse the test
 * @probe: works the device
 * @restore: optional; runs after the picture and before the kept attributes are put back
 * @analyse: reads the recording, which may end at any point
 * @privacy: optional; says what a recording may keep of an exchange
 * @conclude: optional; gives notes for what @analyse would learn from the rest
 */
struct selftest_kind {
	const struct driver *driver;
	const char *model;
	void (*prepare)(struct selftest *test);
	void (*probe)(struct selftest *test);
	void (*restore)(struct selftest *test);
	void (*analyse)(struct findings *findings);
	exchange_privacy *privacy;
	void (*conclude)(const struct recording *recording, GString *notes);
};

extern const struct selftest_kind drpc100_selftest, goldelox_selftest, o5_selftest, wuxga_selftest;

/* run.c */
/* Runs the test, puts everything back, and returns the recording without its first lines. */
char *selftest_run(struct selftest *test);
/* Only the first problem of the test itself is kept, as later ones follow from it. */
void test_fail(struct selftest *test, const char *format, ...) G_GNUC_PRINTF(2, 3);
void test_info(struct selftest *test, const char *name, const char *value);
/* False after a problem, a stop signal or the time limit. */
bool test_goes_on(struct selftest *test);
/* Begin a step, and return test_goes_on(). A replay compares its replies, or their lengths. */
bool test_step(struct selftest *test, const char *name);
bool test_step_lengths(struct selftest *test, const char *name);
void test_sleep(struct selftest *test, int ms);
/* Asks on a terminal, and notes "yes" or "no" under @name if the user answers. */
void test_ask(struct selftest *test, const char *name, const char *question);
/* Waits for a state, and fails the test if it does not come. */
bool test_await(struct selftest *test, const char *state);
bool test_rebind(struct selftest *test);

/* state.c: attributes and the framebuffer, and their old values */
/* NULL, with errno set, if it cannot be read. */
char *test_get(struct selftest *test, const char *name);
/* Returns 0 or an errno. */
int test_try(struct selftest *test, const char *name, const char *value);
/* Does nothing unless the test goes on. An error fails the test. */
bool test_set(struct selftest *test, const char *name, const char *value);
void test_keep_value(struct selftest *test, const char *name, const char *value);
/* Returns the value that will be put back, or NULL if it cannot be read. */
const char *test_keep(struct selftest *test, const char *name);
long test_count(struct selftest *test, const char *counter);
void test_keep_picture(struct selftest *test);
/* Shows it, unless that takes a burn. Returns whether it is on the screen. */
bool test_show(struct selftest *test, const struct picture *picture);
void test_restore(struct selftest *test);

#endif

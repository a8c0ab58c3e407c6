/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A guest's view of one device: its driver through sysfs, and its emulator
 * through a control port. Both are found by the device's name in boards.toml.
 *
 * What no test expects to fail ends the test with a message. A returned string
 * lasts until the same function has been called a few more times.
 */
#ifndef DEVICE_H
#define DEVICE_H

#include <limits.h>
#include <stdint.h>

/* Spelt as the test harness spells it, so that both can be included. */
#define __printf(a, b)		__attribute__((format(printf, a, b)))

/* The slowest recovery, of a DRPC100 from a half-sent burn, takes 2 minutes on a slow host. */
#define WAIT_LIMIT_MS	240000

/* Polls until the condition holds, and says whether it did. A long wait polls less often. */
#define WAIT_FOR(condition)							\
({										\
	int64_t deadline_ms = clock_ms() + WAIT_LIMIT_MS;			\
	int pause_ms = 20;							\
	bool held;								\
										\
	while (!(held = (condition)) && clock_ms() < deadline_ms)		\
		sleep_ms(pause_ms < 200 ? pause_ms += 5 : pause_ms);		\
	held;									\
})

struct device {
	char label[32];
	char path[128];		/* such as /sys/bus/serial/devices/serial0-0 */
	char driver[128];	/* such as /sys/bus/serial/drivers/goldelox */
};

int64_t clock_ms(void);
void sleep_ms(int ms);
const char *format(const char *fmt, ...) __printf(1, 2);

/* Without the last newline; NULL with errno set if the read fails. */
const char *read_file(const char *path);
/* One write(). Returns 0 or a negative errno. */
int write_file(const char *path, const char *text);
/* The first match of a shell pattern, or NULL. */
const char *find_path(const char *pattern);

void device_find(struct device *device, const char *label);
/* An attribute's name is relative to the device, and may be a shell pattern. */
const char *device_path(const struct device *device, const char *attribute);
const char *device_read(const struct device *device, const char *attribute);
int device_write(const struct device *device, const char *attribute, const char *text);
bool device_reads(const struct device *device, const char *attribute, const char *text);
/* The node in /dev of the class device that matches, such as "graphics/fb*". */
const char *device_node(const struct device *device, const char *pattern);
int device_unbind(const struct device *device);
int device_bind(const struct device *device);

/* Suspends every device and resumes it a second later. */
int suspend_and_resume(void);

/* Returns a descriptor from which kernel_log_count() sees only later messages. */
int kernel_log_open(void);
/* Counts, among the messages since the last call, those that hold both texts. */
int kernel_log_count(int log, const char *text, const char *other_text);

/* Sends a request to the emulator, and returns what follows "ok". */
const char *emu_ask(const struct device *device, const char *fmt, ...) __printf(2, 3);
long emu_get(const struct device *device, const char *field);
void emu_set(const struct device *device, const char *field, long value);

#endif

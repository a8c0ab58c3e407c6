/* SPDX-License-Identifier: GPL-2.0 */
/* A driver's worker and the link's transfers, on a modelled line to an emulated device. */
#ifndef RECOVERY_LINE_H
#define RECOVERY_LINE_H

#include <emulator/emu.h>

struct seroled_driver;
struct seroled_link;

/**
 * struct user - how to use one kind of device
 * @model: its name in the emulator
 * @driver: its driver
 * @set: asks for the picture or settings that follow from a seed
 * @holds: whether the emulated device has what was last asked for
 * @writes: optional; counts the writes to lasting storage that the manual rules out
 */
struct user {
	const char *model;
	struct seroled_driver *const *driver;
	void (*set)(struct seroled_link *link, unsigned int seed);
	bool (*holds)(struct seroled_link *link, struct emu *emu);
	long (*writes)(const struct emu *emu);
};

extern const struct user goldelox_user, goldelox_cache_user, o5_user, wuxga_user;
extern const struct user drpc100_user, drpc100_all_rows_user;

/* These show what is most likely to turn into a write. The seed picks one of a few screens. */
extern const struct user goldelox_unlucky_user, drpc100_unlucky_user, wuxga_unlucky_user;

/* Sends a native command from the worker's side, and recovers from a failure as the node does. */
void goldelox_send_native(struct seroled_link *link, const void *bytes, size_t len);

/**
 * struct wiring - a device and its port
 * @user: the kind of device
 * @switches: the emulator's, as "name=value name=value"
 * @reset: the driver has a reset line
 * @as_in_qemu: the port stalls now and then, and sends all at once, so it can discard nothing
 */
struct wiring {
	const struct user *user;
	const char *switches;
	bool reset;
	bool as_in_qemu;
};

/* Powers the device and probes its driver. There is one line, and it is never closed. */
struct emu *line_open(const struct wiring *wiring);
struct seroled_link *line_link(void);
void line_run(long ms);
long line_ms(void);
void line_set(unsigned int seed);
/* The port refuses the next write. */
void line_break_port(void);
/* Runs until the worker calls every change applied, which lets a waiting request go. */
int line_sync(void);
bool line_is_ready(void);
bool line_is_absent(void);
bool line_holds(void);

/* A fault is one of these, or else the bit to flip. */
enum { LINE_LOSE = 8, LINE_DOUBLE, LINE_FAULTS };

/* Calls @watcher with each run of bytes that the driver is about to write. */
void line_watch(void (*watcher)(const uint8_t *bytes, size_t len));
/* From the watcher: damages one of those bytes. */
void line_damage(size_t offset, int fault);

/* The emulator's answer to a request such as "table 1", or a field. Valid until the next. */
const char *line_ask(const char *request);
long line_get(const char *field);

#endif

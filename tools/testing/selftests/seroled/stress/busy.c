// SPDX-License-Identifier: GPL-2.0
#include <linux/input.h>

#include "busy.h"

/* One call with this much takes minutes, so only a signal or the device's end makes it return. */
#define CARD_BYTES	(1 << 20)
#define PAGES_BYTES	(255 * 1024)
/* A burn takes a second. */
#define DRPC100_BAUD	9600

static const char *const names[ACTIVITIES] = {
	"frame", "flip", "card copy", "burn", "keys", "sync", "O5 write", "WUXGA write",
};

static char data[CARD_BYTES];

static int must_open(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(EXIT_FAILURE, "%s", path);
	return fd;
}

/* Other errors may come first, as for the command that was under way. */
static void repeat_write(int fd, const void *bytes, size_t len, off_t offset)
{
	while (pwrite(fd, bytes, len, offset) >= 0 || errno != ENODEV)
		sleep_ms(1);
}

static void draw_frames(const struct device *panel, int ready)
{
	unsigned int seed = 1;
	struct fbdev fb;
	uint16_t *pixels;

	fbdev_open(&fb, panel);
	pixels = fbdev_map(&fb);
	close(ready);
	do {
		for (int i = 0; i < fb.pitch * fb.height / 2; i += 3)
			pixels[i] = rand_r(&seed);
		sleep_ms(300);
	} while (pwrite(fb.fd, data, 2, 0) >= 0 || errno != ENODEV);
	memset(pixels, 0, fb.pitch * fb.height);
}

/* On the DRPC100, where a black screen costs no flash. */
static void flip_pages(const struct device *panel, int ready)
{
	struct kms_buffer buffer;
	struct kms kms;

	kms_open(&kms, panel);
	kms_create_blank(&kms, &buffer, 128, 64, 32);
	if (kms_set_mode(&kms, &buffer, 0, 0))
		err(EXIT_FAILURE, "setting the mode");
	close(ready);
	while (kms_flip(&kms, &buffer, NULL) != -ENODEV)
		sleep_ms(300);
	memset(buffer.memory, 0, buffer.pitch * 64);
}

/* Closes @ready once its files are open, and returns when they give ENODEV. */
static void act(const struct rig *rigs, enum activity activity, int ready)
{
	const struct device *panel = &rigs[GOLDELOX].device, *front = &rigs[DRPC100].device;
	const char *table = "0 1 2 3 4 5 6 7 8";
	const struct {
		const char *path;
		const void *bytes;
		size_t len;
		off_t offset;
	} writes[ACTIVITIES] = {
		[SYNC] = { device_path(panel, "sync"), "1", 1 },
		[CARD_COPY] = { device_node(panel, "misc/*-card"), data, CARD_BYTES },
		[BURN] = { device_node(front, "misc/*-pages"), data, PAGES_BYTES, 1024 },
		[KEYS] = { device_node(front, "input/input*/event*") },
		[O5_WRITE] = { device_path(&rigs[O5].device, "both/load"), "saved", 5 },
		[WUXGA_WRITE] = { device_path(&rigs[WUXGA].device, "oled0/gamma_table"), table,
				  strlen(table) },
	};
	int fd;

	if (activity == FRAME)
		return draw_frames(panel, ready);
	if (activity == FLIP)
		return flip_pages(front, ready);

	fd = must_open(writes[activity].path, activity == KEYS ? O_RDONLY : O_WRONLY);
	close(ready);
	if (activity != KEYS)
		return repeat_write(fd, writes[activity].bytes, writes[activity].len,
				    writes[activity].offset);
	while (read(fd, data, sizeof(struct input_event)) >= 0 || errno != ENODEV)
		;
}

bool busy_goes_on(const struct busy *busy)
{
	static const char *const counters[KINDS] = { "card_writes", "burns", "writes", "writes" };

	for (const struct rig *rig = busy->rigs; rig < busy->rigs + KINDS; rig++) {
		const char *counter = counters[rig->kind];
		long before = emu_get(&rig->device, counter);

		if (!WAIT_FOR((sleep_ms(200), emu_get(&rig->device, counter) > before))) {
			warnx("%s is not at work", rig->device.label);
			return false;
		}
	}
	return true;
}

void busy_start(struct busy *busy)
{
	int ready[2];
	char none;

	emu_set(&busy->rigs[DRPC100].device, "baud", DRPC100_BAUD);
	for (enum kind kind = 0; kind < KINDS; kind++)
		emu_set(&busy->rigs[kind].device, "realtime", 1);

	if (pipe(ready))
		err(EXIT_FAILURE, "pipe");
	fflush(NULL);
	for (enum activity activity = 0; activity < ACTIVITIES; activity++) {
		busy->programs[activity] = fork();
		if (busy->programs[activity] < 0)
			err(EXIT_FAILURE, "fork");
		if (!busy->programs[activity]) {
			/* The harness kills a case's process group, and these may have to stay. */
			setsid();
			act(busy->rigs, activity, ready[1]);
			_exit(EXIT_SUCCESS);
		}
	}
	close(ready[1]);
	if (read(ready[0], &none, 1) || !busy_goes_on(busy))
		errx(EXIT_FAILURE, "the programs did not start");
	close(ready[0]);
}

static int reap(struct busy *busy, enum activity end, int wanted_status)
{
	int failed = 0, status = -1;

	for (enum activity activity = 0; activity < end; activity++) {
		pid_t *program = &busy->programs[activity];

		if (!*program)
			continue;
		if (WAIT_FOR(waitpid(*program, &status, WNOHANG)))
			*program = 0;
		if (*program || status != wanted_status) {
			warnx("%s: %s, status %#x", names[activity], *program ? "hangs" : "ended",
			      status);
			failed++;
		}
	}
	return failed;
}

int busy_await_enodev(struct busy *busy)
{
	return reap(busy, ACTIVITIES, EXIT_SUCCESS);
}

int busy_kill(struct busy *busy, enum activity end)
{
	for (enum activity activity = 0; activity < end; activity++)
		if (busy->programs[activity])
			kill(busy->programs[activity], SIGKILL);
	return reap(busy, end, SIGKILL);
}

void busy_relax(const struct busy *busy)
{
	for (enum kind kind = 0; kind < KINDS; kind++)
		emu_set(&busy->rigs[kind].device, "realtime", 0);
}

// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "device.h"

#define KEPT_STRINGS 32

int64_t clock_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

void sleep_ms(int ms)
{
	usleep(ms * 1000);
}

const char *format(const char *fmt, ...)
{
	static char *kept[KEPT_STRINGS];
	static unsigned int next;
	va_list args;
	char *text;

	va_start(args, fmt);
	if (vasprintf(&text, fmt, args) < 0)
		err(EXIT_FAILURE, "format");
	va_end(args);

	free(kept[next]);
	kept[next] = text;
	next = (next + 1) % KEPT_STRINGS;
	return text;
}

const char *read_file(const char *path)
{
	int fd = open(path, O_RDONLY), error;
	char text[4096];
	ssize_t len;

	if (fd < 0)
		return NULL;
	len = read(fd, text, sizeof(text));
	error = errno;
	close(fd);
	errno = error;
	if (len < 0)
		return NULL;
	return format("%.*s", (int)len - (len && text[len - 1] == '\n'), text);
}

int write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY), ret;

	if (fd < 0)
		return -errno;
	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

const char *find_path(const char *pattern)
{
	const char *path = NULL;
	glob_t found;

	if (!glob(pattern, 0, NULL, &found))
		path = format("%s", found.gl_pathv[0]);
	globfree(&found);
	return path;
}

static bool find_bound(struct device *device)
{
	bool matched = false;
	glob_t found;

	glob("/sys/bus/{serial,seroled}/devices/*", GLOB_BRACE, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc && !matched; i++) {
		snprintf(device->path, sizeof(device->path), "%s", found.gl_pathv[i]);
		matched = device_reads(device, "label", device->label);
	}
	globfree(&found);
	return matched;
}

void device_find(struct device *device, const char *label)
{
	char driver[PATH_MAX];

	snprintf(device->label, sizeof(device->label), "%s", label);
	if (!WAIT_FOR(find_bound(device)) || !realpath(device_path(device, "driver"), driver))
		errx(EXIT_FAILURE, "no bound device has the label %s", label);
	snprintf(device->driver, sizeof(device->driver), "%.127s", driver);
}

const char *device_path(const struct device *device, const char *attribute)
{
	const char *pattern = format("%s/%s", device->path, attribute);

	return find_path(pattern) ?: pattern;
}

const char *device_read(const struct device *device, const char *attribute)
{
	return read_file(device_path(device, attribute));
}

int device_write(const struct device *device, const char *attribute, const char *text)
{
	return write_file(device_path(device, attribute), text);
}

bool device_reads(const struct device *device, const char *attribute, const char *text)
{
	const char *found = device_read(device, attribute);

	return found && !strcmp(found, text);
}

const char *device_node(const struct device *device, const char *pattern)
{
	const char *uevent = device_read(device, format("%s/uevent", pattern));
	const char *name = uevent ? strstr(uevent, "DEVNAME=") : NULL;

	if (!name)
		errx(EXIT_FAILURE, "%s has no node for %s", device->label, pattern);
	name += strlen("DEVNAME=");
	return format("/dev/%.*s", (int)strcspn(name, "\n"), name);
}

int device_unbind(const struct device *device)
{
	return write_file(format("%s/unbind", device->driver), basename(device->path));
}

int device_bind(const struct device *device)
{
	return write_file(format("%s/bind", device->driver), basename(device->path));
}

int suspend_and_resume(void)
{
	return write_file("/sys/module/suspend/parameters/pm_test_delay", "1") ?:
	       write_file("/sys/power/pm_test", "devices") ?:
	       write_file("/sys/power/state", "freeze");
}

int kernel_log_open(void)
{
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);

	if (log < 0 || lseek(log, 0, SEEK_END) < 0)
		err(EXIT_FAILURE, "/dev/kmsg");
	return log;
}

int kernel_log_count(int log, const char *text, const char *other_text)
{
	char record[8192];
	int count = 0;
	ssize_t len;

	while ((len = read(log, record, sizeof(record) - 1)) > 0) {
		record[len] = '\0';
		count += strstr(record, text) && strstr(record, other_text);
	}
	return count;
}

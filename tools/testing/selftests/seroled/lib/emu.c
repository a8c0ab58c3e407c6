// SPDX-License-Identifier: GPL-2.0
/* Requests to an emulator on the host, through a virtio port. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device.h"

/* A port takes one user at a time, which also keeps requests apart. */
static FILE *open_port(const char *label)
{
	char path[PATH_MAX];
	FILE *port;

	snprintf(path, sizeof(path), "/dev/virtio-ports/%s", label);
	WAIT_FOR((port = fopen(path, "r+")) || errno != EBUSY);
	if (!port)
		err(EXIT_FAILURE, "%s", path);
	return port;
}

const char *emu_ask(const struct device *device, const char *fmt, ...)
{
	FILE *port = open_port(device->label);
	char *request, *reply = NULL;
	const char *result;
	size_t size = 0;
	va_list args;

	va_start(args, fmt);
	if (vasprintf(&request, fmt, args) < 0)
		err(EXIT_FAILURE, "emulator");
	va_end(args);

	if (dprintf(fileno(port), "%s\n", request) < 0 || getline(&reply, &size, port) < 0)
		err(EXIT_FAILURE, "%s: %s", device->label, request);
	fclose(port);

	reply[strcspn(reply, "\n")] = '\0';
	if (strncmp(reply, "ok", 2))
		errx(EXIT_FAILURE, "%s: %s: %s", device->label, request, reply);
	result = format("%s", reply + (reply[2] ? 3 : 2));
	free(request);
	free(reply);
	return result;
}

long emu_get(const struct device *device, const char *field)
{
	const char *text = emu_ask(device, "get %s", field);
	char *end;
	long value = strtol(text, &end, 10);

	if (end == text || *end)
		errx(EXIT_FAILURE, "%s: %s is %s, not a number", device->label, field, text);
	return value;
}

void emu_set(const struct device *device, const char *field, long value)
{
	emu_ask(device, "set %s %ld", field, value);
}

// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <stdlib.h>

#include "o5.h"

const char *o5_settled(const struct device *device)
{
	WAIT_FOR(!device_reads(device, "state", "starting"));
	return device_read(device, "state") ?: "unbound";
}

void o5_unbind(const struct device *device)
{
	if (device_unbind(device))
		errx(EXIT_FAILURE, "%s: cannot unbind", device->label);
	emu_ask(device, "set checksum sum");
	emu_ask(device, "set layout plain");
	emu_set(device, "replies", 1);
}

const char *o5_bind(const struct device *device)
{
	if (device_bind(device))
		errx(EXIT_FAILURE, "%s: cannot bind", device->label);
	return o5_settled(device);
}

const char *o5_held(const struct device *device)
{
	return format("%s; %s", emu_ask(device, "settings left now"),
		      emu_ask(device, "settings right now"));
}

int o5_read_error(const struct device *device, const char *attribute)
{
	return device_read(device, attribute) ? 0 : errno;
}

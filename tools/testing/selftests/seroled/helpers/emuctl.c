// SPDX-License-Identifier: GPL-2.0
/* emuctl LABEL REQUEST...: ask a device's emulator, from inside a guest. */
#include <err.h>
#include <stdio.h>

#include "device.h"

int main(int argc, char **argv)
{
	const char *request, *result;
	struct device device;

	if (argc < 3)
		errx(2, "usage: emuctl LABEL REQUEST...; for example: emuctl panel state");
	snprintf(device.label, sizeof(device.label), "%s", argv[1]);

	request = argv[2];
	for (int i = 3; i < argc; i++)
		request = format("%s %s", request, argv[i]);
	result = emu_ask(&device, "%s", request);
	if (*result)
		puts(result);
	return 0;
}

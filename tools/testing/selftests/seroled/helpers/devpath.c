// SPDX-License-Identifier: GPL-2.0
/* devpath LABEL [CLASS/PATTERN]: print a device's sysfs directory, or one of its nodes. */
#include <err.h>
#include <stdio.h>

#include "device.h"

int main(int argc, char **argv)
{
	struct device device;

	if (argc != 2 && argc != 3)
		errx(2, "usage: devpath LABEL [CLASS/PATTERN], such as 'drm/card*'");
	device_find(&device, argv[1]);
	puts(argc == 3 ? device_node(&device, argv[2]) : device.path);
	return 0;
}

// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "panel.h"

static int run(char **args)
{
	struct panel panel;

	panel_open(&panel);
	panel_show(&panel, image_load(args[0] ?: "-", &panel.canvas));
	return EXIT_SUCCESS;
}

const struct command show_command = {
	.name = "show",
	.usage = "[FILE]",
	.summary = "show an image on a panel",
	.help = "FILE, or standard input, is a PNG, JPEG, GIF, BMP or PNM image of up to\n"
		"70 megapixels and 128 MiB. This returns when the picture is on the glass,\n"
		"and the picture stays.\n\n"
		"Examples:\n"
		"  oledctl show --fill photo.jpg\n"
		"  qrencode -o - hello | oledctl show --no-dither\n",
	.most = 1,
	.flags = { picture_flags },
	.run = run,
};

// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "panel.h"

static int run(char **args)
{
	struct panel panel;

	panel_open(&panel);
	panel_show(&panel, picture_new(&panel.canvas));
	return EXIT_SUCCESS;
}

const struct command clear_command = {
	.name = "clear",
	.usage = "",
	.summary = "make a panel black",
	.help = "Example:\n"
		"  oledctl -d front clear\n",
	.run = run,
};

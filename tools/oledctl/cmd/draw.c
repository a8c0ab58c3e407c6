// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "native.h"

static const char *list_commands;

static void print_colour(const struct native *native)
{
	int red, green, blue;
	uint8_t reply[2];

	if (read(native->fd, reply, sizeof(reply)) != sizeof(reply))
		fail("%s: %s", native->device->label, device_explain(native->device, EIO));
	red = reply[0] >> 3;
	green = (reply[0] << 3 | reply[1] >> 5) & 0x3f;
	blue = reply[1] & 0x1f;
	progress_erase();
	printf("#%02x%02x%02x\n", red << 3 | red >> 2, green << 2 | green >> 4,
	       blue << 3 | blue >> 2);
}

static int run(char **args)
{
	const char *path = args[0] ?: "-";
	struct script_target target = { };
	struct native native;
	struct script script;

	if (list_commands) {
		fputs(script_summary(), stdout);
		return EXIT_SUCCESS;
	}
	native_open(&native);
	target.width = native.canvas.width;
	target.height = native.canvas.height;
	native_compile(path, &target, &script);

	/* A write for each line, so that a refusal can name it. */
	progress_start(native.device->label, device_wire_ms(native.device, script.bytes->len));
	for (size_t i = 0; i < script.steps->len; i++) {
		struct script_step *step = &g_array_index(script.steps, struct script_step, i);
		char *what = g_strdup_printf("%s: line %d", file_title(path), step->line);

		native_send(&native, what, script.bytes->data + step->offset, step->len);
		g_free(what);
		if (step->reads)
			print_colour(&native);
	}
	progress_end();
	return EXIT_SUCCESS;
}

const struct command draw_command = {
	.name = "draw",
	.usage = "[SCRIPT]",
	.summary = "draw with a Goldelox's own shapes and fonts",
	.help = "SCRIPT, or standard input, has one command a line. If any line is wrong,\n"
		"nothing is drawn. The drawing stays until the framebuffer next changes.\n"
		"It needs the SGC firmware.\n\n"
		"Example:\n"
		"  oledctl draw <<'END'\n"
		"  clear black\n"
		"  circle 48 24 20 #ff8000\n"
		"  text 12 50 white \"Hello, world\"\n"
		"  END\n",
	.most = 1,
	.flags = { (const struct flag []){
		{ "commands", NULL, &list_commands, "list the commands of the language" },
		{ }
	}, picture_flags },
	.run = run,
};

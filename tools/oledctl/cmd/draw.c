// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "device/native.h"
#include "script/spe.h"

static const char *list_commands;

static void print_colour(const struct native *native)
{
	uint8_t replies[SPE_RESULT_BYTES], *reply = replies + native->target.spe;
	int red, green, blue;

	native_replies(native, replies, reply + sizeof(uint16_t) - replies);
	red = reply[0] >> 3;
	green = (reply[0] << 3 | reply[1] >> 5) & 0x3f;
	blue = reply[1] & 0x1f;
	progress_erase();
	printf("#%02x%02x%02x\n", red << 3 | red >> 2, green << 2 | green >> 4,
	       blue << 3 | blue >> 2);
}

static int read_setting(struct device *device, const char *name)
{
	GPtrArray *found = attributes_named(device, name);

	if (!found->len)
		fail("%s: it has no attribute '%s'", device->label, name);
	return atoi(attribute_get(found->pdata[0]));
}

static char *name_step(const char *path, const struct script_step *step)
{
	return g_strdup_printf("%s: line %d", file_title(path), step->line);
}

static void check_stored(struct native *native, const char *path, struct script_step *step)
{
	g_autofree char *what = name_step(path, step);

	native_find_stored(native, what, &step->stored);
	if (step->stored.delays_ms)
		fail("%s: %s: sector %ld has an animation; play it with 'oledctl card show'",
		     native->device->label, what, step->stored.sector);
}

static int run(char **args)
{
	const char *path = args[0] ?: "-";
	struct script_step *steps;
	struct native native;
	struct script script;

	if (list_commands) {
		fputs(script_summary(), stdout);
		return EXIT_SUCCESS;
	}
	native_open(&native);
	if (native.target.spe) {
		native.target.contrast = read_setting(native.device, "brightness");
		native.target.dark = read_setting(native.device, "bl_power");
	}
	native_compile(path, &native.target, &script);
	steps = (struct script_step *)script.steps->data;
	for (size_t i = 0; i < script.steps->len; i++)
		if (steps[i].shows_stored)
			check_stored(&native, path, &steps[i]);

	native_take_turn(&native);
	/* One write for each line of the script, so that an error can give the line number. */
	progress_start(native.device->label, device_wire_ms(native.device, script.bytes->len));
	for (size_t i = 0; i < script.steps->len; i++) {
		g_autofree char *what = name_step(path, &steps[i]);

		native_send(&native, what, script.bytes->data + steps[i].offset, steps[i].len);
		if (steps[i].reads)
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
		"A few commands are SGC only; --commands lists them.\n\n"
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

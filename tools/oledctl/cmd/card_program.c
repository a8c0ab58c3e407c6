// SPDX-License-Identifier: GPL-2.0
/* card build, card run and card stop */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/native.h"

static const char *output, *size;

static void build_file(const char *path, struct script_target *target)
{
	const char *screen = size ?: "160x128";
	struct script script;

	if (!g_regex_match_simple("^[1-9][0-9]{0,2}x[1-9][0-9]{0,2}$", screen, 0, 0) ||
	    sscanf(screen, "%dx%d", &target->width, &target->height) != 2 ||
	    MAX(target->width, target->height) > UINT8_MAX)
		fail_usage("--size looks like 128x128, not '%s'", screen);
	native_compile(path, target, &script);
	file_save(output, script.bytes->data, script.bytes->len);
}

static int run_build(char **args)
{
	struct script_target target = { .program = true };
	struct native native;
	struct script script;

	target.sector = card_sector(LAST_PROGRAM_SECTOR);
	if (output) {
		build_file(args[0], &target);
		return EXIT_SUCCESS;
	}
	if (size)
		fail_usage("--size goes with --output; a panel reports its own size");

	native_open_sgc(&native, "card build");
	target.width = native.target.width;
	target.height = native.target.height;
	native_compile(args[0], &target, &script);
	card_require_force(native.device, target.sector, script.bytes->len);

	/* Close the command node: framebuffer updates wait while it is open. */
	native_stop_program(&native);
	close(native.fd);
	card_store(native.device, target.sector, script.bytes->data, script.bytes->len);
	return EXIT_SUCCESS;
}

/* The panel would run any data as commands. Skipped if the user may not read the card. */
static void check_program(struct device *device, long sector)
{
	int fd = open(device_node(device, "*-card") ?: "", O_RDONLY);
	uint8_t start[SECTOR_BYTES];

	if (fd < 0)
		return;
	card_fetch(device, fd, (int64_t)sector * SECTOR_BYTES, start, sizeof(start));
	if (stored_is_unfinished(start))
		fail("%s: " STORED_UNFINISHED, device->label, sector);
	if (!script_starts_program(*start))
		fail("%s: no program starts at sector %ld; see 'oledctl card build'", device->label,
		     sector);
	close(fd);
}

static int run_run(char **args)
{
	long sector = card_sector(LAST_PROGRAM_SECTOR);
	struct native native;

	native_open_sgc(&native, "card run");
	native_stop_program(&native);
	check_program(native.device, sector);
	native_command(&native, "starting the program",
		       FIELDS('@', 'P', BYTES_32((int64_t)sector * SECTOR_BYTES)));
	return EXIT_SUCCESS;
}

static int run_stop(char **args)
{
	struct native native;

	native_open_sgc(&native, "card stop");
	native_stop_program(&native);
	return EXIT_SUCCESS;
}

const struct command card_build_command = {
	.name = "card build",
	.usage = "SCRIPT",
	.summary = "compile a script into a program on the card",
	.help = "SCRIPT is as for 'draw', with delays, loops and labels; 'oledctl draw\n"
		"--commands' lists them. Its images are stored behind it. Without --force,\n"
		"this only says which sectors it would overwrite. SGC only.\n\n"
		"Example:\n"
		"  oledctl card build --force - <<'END'\n"
		"  repeat\n"
		"      image first.jpg\n"
		"      delay 5s\n"
		"      image second.jpg\n"
		"      delay 5s\n"
		"  end\n"
		"  END\n"
		"  oledctl card run\n",
	.least = 1,
	.most = 1,
	.flags = { (const struct flag []){
		SECTOR_FLAG,
		{ "output", "FILE", &output, "write the sectors to FILE, with no panel" },
		{ "size", "WxH", &size, "with --output, the screen size (default: 160x128)" },
		{ }
	}, card_write_flags, picture_flags },
	.run = run_build,
};

const struct command card_run_command = {
	.name = "card run",
	.usage = "",
	.summary = "start a program on the card",
	.help = "This returns at once. The panel plays by itself until the program ends, or\n"
		"until 'card stop', another drawing or a change to the framebuffer.\n"
		"An animation from 'card put' runs in a loop. SGC only.\n\n"
		"Example:\n"
		"  oledctl card run --sector 4096\n",
	.flags = { (const struct flag []){ SECTOR_FLAG, { } } },
	.run = run_run,
};

const struct command card_stop_command = {
	.name = "card stop",
	.usage = "",
	.summary = "end the program that runs from the card",
	.help = "Its last picture stays. It is no error if none runs. SGC only.\n\n"
		"Example:\n"
		"  oledctl card stop\n",
	.run = run_stop,
};

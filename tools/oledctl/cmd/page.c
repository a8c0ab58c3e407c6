// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "image/picture.h"
#include "settings/changes.h"

#define PAGES		512
#define PAGE_BYTES	1024
#define BOOT_LOGO	0

static const char *force;
static sig_atomic_t interrupted;

/* Eight bands of columns, with a column's top pixel in bit 0. */
static void pack(const struct picture *picture, uint8_t *bytes)
{
	int width = picture->canvas.width;

	for (int y = 0; y < picture->canvas.height; y++)
		for (int x = 0; x < width; x++)
			bytes[y / 8 * width + x] |= !!picture->rgb[y * width + x] << y % 8;
}

static void refuse_cache(const struct device *device, long page)
{
	struct burns burns;

	if (burns_read(device, &burns) && page >= burns.cache_first &&
	    page < burns.cache_first + burns.cache_count)
		fail("%s: page %ld is in cache_pages, %ld to %ld, so %s", device->label, page,
		     burns.cache_first, burns.cache_first + burns.cache_count - 1,
		     "a picture would overwrite it; choose another");
}

static void note_signal(int signal)
{
	interrupted = true;
}

/* The driver finishes a burn that it has begun, and a signal withdraws any other. */
static void burn(struct device *device, int fd, long page, const uint8_t *bytes)
{
	int error = 0;

	on_stop_signal(note_signal);
	if (pwrite(fd, bytes, PAGE_BYTES, page * PAGE_BYTES) != PAGE_BYTES)
		error = errno;

	if (error == EINTR)
		fail("%s: interrupted; page %ld is unchanged", device->label, page);
	if (error)
		fail("%s: page %ld may be erased or half burnt: %s", device->label, page,
		     device_explain(device, error));
	if (interrupted)
		fail("%s: interrupted, but page %ld was burnt whole", device->label, page);
}

static int run_burn(char **args)
{
	const struct canvas canvas = { drpc100.width_px, drpc100.height_px, true };
	long page = argument_number("the page", args[0], 0, PAGES - 1);
	uint8_t bytes[PAGE_BYTES] = { };
	struct device *device;
	int fd;

	if (page == BOOT_LOGO && !force)
		fail_usage("page 0 is the boot logo, and would be lost for good; add --force");

	device = device_choose_driver(&drpc100);
	pack(image_load(args[1] ?: "-", &canvas), bytes);
	fd = device_open(device, "*-pages", O_WRONLY);
	refuse_cache(device, page);
	if (!strcmp(device_state(device), "absent"))
		fail("%s: page %ld is unchanged: %s", device->label, page,
		     device_explain(device, EIO));

	progress_start(device->label, device_wire_ms(device, drpc100.frame_bytes));
	burn(device, fd, page, bytes);
	progress_end();
	close(fd);
	return EXIT_SUCCESS;
}

static int run_show(char **args)
{
	GArray *changes = changes_new();
	char *problem;

	argument_number("the page", args[0], 0, PAGES - 1);
	problem = changes_add(changes, device_choose_driver(&drpc100), "show_page", args[0]);
	if (problem)
		fail("%s", problem);
	changes_send(changes);
	return EXIT_SUCCESS;
}

const struct command page_burn_command = {
	.name = "page burn",
	.usage = "PAGE [FILE]",
	.summary = "store an image in a page of a DRPC100's flash",
	.help = "PAGE is 0 to 511, outside cache_pages, and what it held is lost. Choose one from\n"
		"22 to 237: a bad cable can turn text into a write to the others. FILE is as for\n"
		"'show', and 'preview' gives the same pixels.\n\n"
		"Examples:\n"
		"  oledctl page burn 100 warning.png && oledctl page show 100\n"
		"  oledctl page burn --force 0 logo.png\n",
	.least = 1,
	.most = 2,
	.flags = { (const struct flag []){
		{ "force", NULL, &force, "allow page 0, the boot logo" },
		{ }
	}, picture_flags },
	.run = run_burn,
};

const struct command page_show_command = {
	.name = "page show",
	.usage = "PAGE",
	.summary = "show a page of a DRPC100's flash",
	.help = "Example:\n"
		"  oledctl page show 0\n",
	.least = 1,
	.most = 1,
	.run = run_show,
};

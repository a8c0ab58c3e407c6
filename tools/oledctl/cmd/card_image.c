// SPDX-License-Identifier: GPL-2.0
/* card put, card show and card snapshot */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "native.h"

#define AREA_FLAG	{ "area", "WxH[+X+Y]", &area_option, "only this part of the glass" }
#define PIXEL_BITS	16

/* The card holds only an image's pixels, so its size is given each time. */
struct stored {
	struct native native;
	long sector;
	struct canvas size;
	int x;
	int y;
	size_t len;
};

static const char *area_option;

static void stored_open(struct stored *image)
{
	const struct canvas *glass = &image->native.canvas;

	*image = (struct stored){ .sector = card_sector(LAST_SECTOR) };
	if (area_option &&
	    !g_regex_match_simple("^[1-9][0-9]{0,3}x[1-9][0-9]{0,3}((\\+[0-9]{1,4}){2})?$",
				  area_option, 0, 0))
		fail_usage("--area looks like 32x24 or 32x24+10+20, not '%s'", area_option);

	native_open(&image->native);
	image->size = *glass;
	if (area_option &&
	    (!sscanf(area_option, "%dx%d+%d+%d", &image->size.width, &image->size.height, &image->x,
		     &image->y) || image->x + image->size.width > glass->width ||
	     image->y + image->size.height > glass->height))
		fail_usage("--area %s does not fit on the glass, which is %dx%d", area_option,
			   glass->width, glass->height);
	image->len = image->size.width * image->size.height * PIXEL_BITS / 8;
}

static int run_put(char **args)
{
	struct stored image;
	GBytes *pixels;

	stored_open(&image);
	pixels = native_load_image(args[0], &image.size);
	card_announce(image.native.device, image.sector, image.len);
	card_store(image.native.device, image.sector, g_bytes_get_data(pixels, NULL), image.len);
	return EXIT_SUCCESS;
}

static int run_show(char **args)
{
	struct stored image;

	stored_open(&image);
	native_command(&image.native, "showing the image",
		       FIELDS('@', 'I', image.x, image.y, image.size.width, image.size.height,
			      PIXEL_BITS, BYTES_24(image.sector)));
	return EXIT_SUCCESS;
}

static int run_snapshot(char **args)
{
	struct stored image;
	struct device *device;

	stored_open(&image);
	device = image.native.device;
	card_announce(device, image.sector, image.len);
	native_stop_program(&image.native);
	card_check_room(device, device_open(device, "*-card", O_RDONLY), image.sector, image.len);
	native_command(&image.native, "storing the picture",
		       FIELDS('@', 'C', image.x, image.y, image.size.width, image.size.height,
			      BYTES_24(image.sector)));
	return EXIT_SUCCESS;
}

const struct command card_put_command = {
	.name = "card put",
	.usage = "IMAGE",
	.summary = "store an image on the card",
	.help = "IMAGE is as for 'show'. It takes 80 sectors at 160x128. Without --force,\n"
		"this only says which sectors it would overwrite.\n\n"
		"Examples:\n"
		"  oledctl card put --sector 1000 --force --fill photo.jpg\n"
		"  oledctl card put --sector 1080 --force --area 32x32 icon.png\n",
	.least = 1,
	.most = 1,
	.flags = { (const struct flag []){ SECTOR_FLAG, AREA_FLAG, FORCE_FLAG, { } },
		   picture_flags },
	.run = run_put,
};

const struct command card_show_command = {
	.name = "card show",
	.usage = "",
	.summary = "show an image from the card",
	.help = "Give the sector and the size that it was stored with. It stays until the\n"
		"framebuffer next changes.\n\n"
		"Examples:\n"
		"  oledctl card show --sector 1000\n"
		"  oledctl card show --sector 1080 --area 32x32+64+48\n",
	.flags = { (const struct flag []){ SECTOR_FLAG, AREA_FLAG, { } } },
	.run = run_show,
};

const struct command card_snapshot_command = {
	.name = "card snapshot",
	.usage = "",
	.summary = "store what the panel shows on the card",
	.help = "The panel copies it by itself, and 'card show' brings it back. Without\n"
		"--force, this only says which sectors it would overwrite.\n\n"
		"Example:\n"
		"  oledctl card snapshot --sector 2000 --force\n",
	.flags = { (const struct flag []){ SECTOR_FLAG, AREA_FLAG, FORCE_FLAG, { } } },
	.run = run_snapshot,
};

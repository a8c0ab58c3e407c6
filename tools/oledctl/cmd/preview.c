// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "driver.h"
#include "picture.h"

static void save_png(const struct picture *picture, const char *path)
{
	const struct canvas *canvas = &picture->canvas;
	GdkPixbuf *image = gdk_pixbuf_new(GDK_COLORSPACE_RGB, false, 8, canvas->width,
					  canvas->height);
	const uint32_t *rgb = picture->rgb;
	GError *error = NULL;

	for (int y = 0; y < canvas->height; y++) {
		uint8_t *byte = gdk_pixbuf_get_pixels(image) + y * gdk_pixbuf_get_rowstride(image);

		for (int x = 0; x < canvas->width; x++, rgb++)
			for (int shift = 16; shift >= 0; shift -= 8)
				*byte++ = *rgb >> shift;
	}
	if (!gdk_pixbuf_save(image, path, "png", &error, NULL))
		fail("%s: %s", path, error->message);
}

static int run(char **args)
{
	const struct driver *driver = driver_find(args[0]);
	struct canvas canvas;

	if (!driver || !driver->width_px)
		fail_usage("the panel must be goldelox or drpc100, not '%s'", args[0]);
	canvas = (struct canvas){ driver->width_px, driver->height_px, driver->mono };
	save_png(image_load(args[1], &canvas), args[2]);
	return EXIT_SUCCESS;
}

const struct command preview_command = {
	.name = "preview",
	.usage = "DRIVER FILE OUTPUT",
	.summary = "save as a PNG what 'show' would make of an image",
	.help = "It needs no device, and costs a DRPC100 no burn.\n\n"
		"Example:\n"
		"  oledctl preview drpc100 --fill logo.jpg trial.png\n",
	.least = 3,
	.most = 3,
	.flags = { picture_flags },
	.run = run,
};

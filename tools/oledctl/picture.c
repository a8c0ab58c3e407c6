// SPDX-License-Identifier: GPL-2.0
/* Placing an image on a panel. */
#include <endian.h>
#include <math.h>
#include <string.h>

#include "picture.h"

#define OPAQUE	255

static const char *placing = "fit", *dithering, *rotation = "0";

const struct flag picture_flags[] = {
	{ "fit", NULL, &placing, "scale it so that all of it shows (the default)" },
	{ "fill", NULL, &placing, "scale it to cover the panel, and crop the rest" },
	{ "centre", NULL, &placing, "do not scale it" },
	{ "center", NULL, &placing },
	{ "rotate", "DEGREES", &rotation, "turn it clockwise by 90, 180 or 270" },
	{ "dither", NULL, &dithering, "dither by error diffusion (the default for stills)" },
	{ "ordered", NULL, &dithering, "dither in a fixed pattern (the default for animations)" },
	{ "no-dither", NULL, &dithering, "take the nearest colour; best for logos and charts" },
	{ }
};

struct picture *picture_new(const struct canvas *canvas)
{
	struct picture *picture;

	picture = g_malloc0(sizeof(*picture) + sizeof(uint32_t) * canvas->width * canvas->height);
	picture->canvas = *canvas;
	return picture;
}

bool picture_scales(void)
{
	return !strcmp(placing, "fit") || !strcmp(placing, "fill");
}

static GdkPixbuf *turn(GdkPixbuf *image)
{
	static const GdkPixbufRotation turns[] = {
		GDK_PIXBUF_ROTATE_NONE, GDK_PIXBUF_ROTATE_CLOCKWISE, GDK_PIXBUF_ROTATE_UPSIDEDOWN,
		GDK_PIXBUF_ROTATE_COUNTERCLOCKWISE,
	};
	long degrees = argument_number("--rotate", rotation, 0, 270);

	if (degrees % 90)
		fail_usage("--rotate must be 0, 90, 180 or 270, not '%s'", rotation);
	return degrees ? gdk_pixbuf_rotate_simple(image, turns[degrees / 90]) : g_object_ref(image);
}

static void place(GdkPixbuf *image, GdkPixbuf *glass)
{
	int width = gdk_pixbuf_get_width(image), height = gdk_pixbuf_get_height(image);
	int room_x = gdk_pixbuf_get_width(glass), room_y = gdk_pixbuf_get_height(glass);
	double scale_x = (double)room_x / width, scale_y = (double)room_y / height;
	double scale = !strcmp(placing, "fit") ? MIN(scale_x, scale_y) :
		       !strcmp(placing, "fill") ? MAX(scale_x, scale_y) : 1;
	int new_width = MAX(lround(width * scale), 1), new_height = MAX(lround(height * scale), 1);
	int x = (room_x - new_width) / 2, y = (room_y - new_height) / 2;

	/* Tiles average when shrinking, and keep small pixel art sharp when enlarging. */
	gdk_pixbuf_composite(image, glass, MAX(x, 0), MAX(y, 0), MIN(new_width, room_x),
			     MIN(new_height, room_y), x, y, (double)new_width / width,
			     (double)new_height / height,
			     scale == floor(scale) ? GDK_INTERP_NEAREST : GDK_INTERP_TILES, OPAQUE);
}

struct picture *picture_from_image(GdkPixbuf *image, const struct canvas *canvas, bool moving)
{
	struct picture *picture = picture_new(canvas);
	GdkPixbuf *turned = turn(image), *glass;
	/* Diffusion would carry each change all over the frame, and so over the line. */
	const char *method = dithering ?: moving ? "ordered" : "dither";
	uint32_t *rgb = picture->rgb;

	if (!turned)
		fail("there is not enough memory to turn the image");
	glass = gdk_pixbuf_new(GDK_COLORSPACE_RGB, false, 8, canvas->width, canvas->height);
	gdk_pixbuf_fill(glass, 0);
	place(turned, glass);
	g_object_unref(turned);

	for (int y = 0; y < canvas->height; y++) {
		const uint8_t *pixel = gdk_pixbuf_read_pixels(glass) +
				       y * gdk_pixbuf_get_rowstride(glass);

		for (int x = 0; x < canvas->width; x++, pixel += 3)
			*rgb++ = pixel[0] << 16 | pixel[1] << 8 | pixel[2];
	}
	g_object_unref(glass);

	if (!strcmp(method, "dither"))
		dither_diffusion(picture);
	else if (!strcmp(method, "ordered"))
		dither_ordered(picture);
	else
		dither_none(picture);
	return picture;
}

void picture_store(const struct picture *picture, void *memory, size_t pitch, int bits)
{
	const uint32_t *rgb = picture->rgb;

	for (int y = 0; y < picture->canvas.height; y++, memory += pitch) {
		for (int x = 0; x < picture->canvas.width; x++, rgb++) {
			if (bits == 32)
				((uint32_t *)memory)[x] = htole32(*rgb);
			else
				((uint16_t *)memory)[x] = htole16((*rgb >> 8 & 0xf800) |
								  (*rgb >> 5 & 0x07e0) |
								  (*rgb >> 3 & 0x001f));
		}
	}
}

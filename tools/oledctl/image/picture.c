// SPDX-License-Identifier: GPL-2.0
/* Pictures, and their pixels in the forms of gdk-pixbuf and of a framebuffer. */
#include <endian.h>

#include "image/picture.h"

static size_t picture_bytes(const struct canvas *canvas)
{
	return sizeof(struct picture) + sizeof(uint32_t) * canvas->width * canvas->height;
}

struct picture *picture_new(const struct canvas *canvas)
{
	struct picture *picture = g_malloc0(picture_bytes(canvas));

	picture->canvas = *canvas;
	return picture;
}

struct picture *picture_copy(const struct picture *picture)
{
	return g_memdup2(picture, picture_bytes(&picture->canvas));
}

struct area area_clip(const struct area *area, const struct canvas *canvas)
{
	int x = MAX(area->x, 0), y = MAX(area->y, 0);

	return (struct area){ x, y, MAX(MIN(area->x + area->width, canvas->width) - x, 0),
			      MAX(MIN(area->y + area->height, canvas->height) - y, 0) };
}

void picture_fill(struct picture *picture, const struct area *area, uint32_t rgb)
{
	struct area seen = area_clip(area, &picture->canvas);

	for (int y = seen.y; rgb != TRANSPARENT && y < seen.y + seen.height; y++)
		for (int x = seen.x; x < seen.x + seen.width; x++)
			picture->rgb[y * picture->canvas.width + x] = rgb;
}

/* @area must be within the picture. */
GdkPixbuf *picture_to_image(const struct picture *picture, const struct area *area)
{
	GdkPixbuf *image = gdk_pixbuf_new(GDK_COLORSPACE_RGB, false, 8, area->width, area->height);

	for (int y = 0; y < area->height; y++) {
		const uint32_t *rgb = picture->rgb + (area->y + y) * picture->canvas.width;
		uint8_t *byte = gdk_pixbuf_get_pixels(image) + y * gdk_pixbuf_get_rowstride(image);

		for (int x = 0; x < area->width; x++)
			for (int shift = 16; shift >= 0; shift -= 8)
				*byte++ = rgb[area->x + x] >> shift;
	}
	return image;
}

struct picture *picture_of_image(GdkPixbuf *image, bool mono)
{
	struct canvas canvas = { gdk_pixbuf_get_width(image), gdk_pixbuf_get_height(image), mono };
	struct picture *picture = picture_new(&canvas);
	uint32_t *rgb = picture->rgb;

	for (int y = 0; y < canvas.height; y++) {
		const uint8_t *pixel = gdk_pixbuf_read_pixels(image) +
				       y * gdk_pixbuf_get_rowstride(image);

		for (int x = 0; x < canvas.width; x++, pixel += gdk_pixbuf_get_n_channels(image))
			*rgb++ = pixel[0] << 16 | pixel[1] << 8 | pixel[2];
	}
	return picture;
}

void picture_save(const struct picture *picture, const char *path)
{
	struct area all = { 0, 0, picture->canvas.width, picture->canvas.height };
	GdkPixbuf *image = picture_to_image(picture, &all);
	GError *error = NULL;
	char *bytes;
	size_t len;

	if (!gdk_pixbuf_save_to_buffer(image, &bytes, &len, "png", &error, NULL))
		fail("%s: %s", path, error->message);
	file_save(path, bytes, len);
	g_free(bytes);
	g_object_unref(image);
}

static uint32_t from_rgb565(uint32_t pixel)
{
	uint32_t red = pixel >> 11, green = pixel >> 5 & 0x3f, blue = pixel & 0x1f;

	return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

struct picture *picture_fetch(const struct canvas *canvas, const void *memory, size_t pitch,
			      int bits)
{
	struct picture *picture = picture_new(canvas);
	uint32_t *rgb = picture->rgb;

	for (int y = 0; y < canvas->height; y++, memory += pitch)
		for (int x = 0; x < canvas->width; x++)
			*rgb++ = bits == 32 ? le32toh(((const uint32_t *)memory)[x]) & WHITE :
					      from_rgb565(le16toh(((const uint16_t *)memory)[x]));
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

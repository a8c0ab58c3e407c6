// SPDX-License-Identifier: GPL-2.0
/* What a viewer would see, as a PNG or as text. */
#include <err.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"

#define NO_PICTURE	"this device shows no picture"

static void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		err(EXIT_FAILURE, "picture");
	return memory;
}

/* A device without power is dark. */
static uint32_t *render(struct emu *emu, int *width, int *height)
{
	uint32_t *rgb;

	emu->model->picture(emu, width, height, NULL);
	rgb = allocate(*width * *height, sizeof(*rgb));
	if (emu->supply && !emu->reset)
		emu->model->picture(emu, width, height, rgb);
	return rgb;
}

const char *picture_save(struct emu *emu, const char *path, int scale)
{
	png_image png = { .version = PNG_IMAGE_VERSION, .format = PNG_FORMAT_RGB };
	const char *error;
	uint8_t *bytes, *next;
	int width, height;
	png_alloc_size_t len;
	uint32_t *rgb;
	void *file;

	if (!emu->model->picture)
		return NO_PICTURE;

	rgb = render(emu, &width, &height);
	png.width = width * scale;
	png.height = height * scale;
	bytes = allocate(1, PNG_IMAGE_SIZE(png));
	next = bytes;
	for (unsigned int y = 0; y < png.height; y++)
		for (unsigned int x = 0; x < png.width; x++)
			for (int shift = 16; shift >= 0; shift -= 8)
				*next++ = rgb[y / scale * width + x / scale] >> shift;

	len = PNG_IMAGE_PNG_SIZE_MAX(png);
	file = allocate(1, len);
	if (png_image_write_to_memory(&png, file, &len, 0, bytes, 0, NULL))
		error = output_save(path, file, len);
	else
		error = "the PNG could not be written";
	free(file);
	free(bytes);
	free(rgb);
	return error;
}

const char *picture_print(struct emu *emu, FILE *out)
{
	int width, height;
	uint32_t *rgb;

	if (!emu->model->picture)
		return NO_PICTURE;
	rgb = render(emu, &width, &height);
	fprintf(out, "%d %d ", width, height);
	for (int i = 0; i < width * height; i++)
		fprintf(out, "%06x", rgb[i]);
	free(rgb);
	return NULL;
}

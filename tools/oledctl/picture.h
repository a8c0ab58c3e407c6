/* SPDX-License-Identifier: GPL-2.0 */
/* From an image file or a text to a panel's pixels. Nothing here needs a device. */
#ifndef PICTURE_H
#define PICTURE_H

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "oledctl.h"

#define GLYPH_WIDTH	6
#define GLYPH_HEIGHT	8
#define WHITE		0xffffff

/* What a panel can show: RGB565, or if @mono, black and white. */
struct canvas {
	int width;
	int height;
	bool mono;
};

struct picture {
	struct canvas canvas;
	/* How long a frame of an animation stays; 0 for a still. */
	int delay_ms;
	uint32_t rgb[];		/* 0xRRGGBB */
};

/* picture.c */
/* Options for every command that takes an image. */
extern const struct flag picture_flags[];

/* It starts black. */
struct picture *picture_new(const struct canvas *canvas);
/* Whether picture_from_image() is going to scale. */
bool picture_scales(void);
struct picture *picture_from_image(GdkPixbuf *image, const struct canvas *canvas, bool moving);
/* Stores it as RGB565 (16 bits) or XRGB8888 (32). */
void picture_store(const struct picture *picture, void *memory, size_t pitch, int bits);

/* dither.c: these leave a colour alone if the canvas has it */
void dither_none(struct picture *picture);
void dither_ordered(struct picture *picture);
void dither_diffusion(struct picture *picture);

/* image.c: "-" is standard input. A file that is not a whole image ends the program. */
struct picture *image_load(const char *path, const struct canvas *canvas);
/* Adds every frame to @pictures. */
void image_load_frames(const char *path, const struct canvas *canvas, GPtrArray *pictures);

/* image_format.c */
#define IMAGE_MAGIC_BYTES 12

struct image_format {
	const char *title;
	const char *loader;	/* its name in gdk-pixbuf */
	/* Returns how many frames the file has, or 0 if it ends too soon. */
	int (*count_frames)(const uint8_t *bytes, size_t len);
};

const struct image_format *image_format_find(const uint8_t *bytes, size_t len);

/* lettering.c */
/* Breaks text into rows of printable characters. The panel's own typeface lacks a few. */
char **lettering_wrap(const char *text, int columns, bool panel_typeface);
void lettering_draw(struct picture *picture, int x, int y, const char *row, int scale,
		    uint32_t rgb);

/* colour.c: a name, #rrggbb or #rgb */
bool colour_parse(const char *text, uint32_t *rgb);
char *colour_choices(void);

#endif

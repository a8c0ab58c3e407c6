// SPDX-License-Identifier: GPL-2.0
/* Reading an image with gdk-pixbuf, a piece at a time so that a huge one is refused early. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "picture.h"

#define MAX_FILE_MIB	128
#define MAX_MEGAPIXELS	70
#define MAX_SIDE_PX	32000
#define MAX_FRAMES	2000
#define PIECE_BYTES	(64 * 1024)
#define JPEG_MAX_SHRINK	8

struct source {
	const char *title;
	const struct canvas *canvas;
	const struct image_format *format;
	GdkPixbufLoader *loader;
	int height;
	int rows_done;
	int frames;
};

static void on_size(GdkPixbufLoader *loader, int width, int height, struct source *source)
{
	int enough_px = 2 * MAX(source->canvas->width, source->canvas->height), shrink = 1;

	if ((int64_t)width * height > MAX_MEGAPIXELS * 1000000 || MAX(width, height) > MAX_SIDE_PX)
		fail("%s: %dx%d pixels is past the limit of %d megapixels, and %d pixels a side",
		     source->title, width, height, MAX_MEGAPIXELS, MAX_SIDE_PX);
	source->height = height;

	/* A JPEG can be decoded at a fraction of its size, for that fraction of the work. */
	if (strcmp(source->format->loader, "jpeg") || !picture_scales())
		return;
	while (shrink < JPEG_MAX_SHRINK && MIN(width, height) / (2 * shrink) >= enough_px)
		shrink *= 2;
	gdk_pixbuf_loader_set_size(loader, (width + shrink - 1) / shrink,
				   (height + shrink - 1) / shrink);
}

static void on_rows(GdkPixbufLoader *loader, int x, int y, int width, int height,
		    struct source *source)
{
	source->rows_done = MAX(source->rows_done, y + height);
}

static void begin(struct source *source, const GByteArray *file)
{
	GError *error = NULL;

	source->format = image_format_find(file->data, file->len);
	if (!source->format)
		fail("%s: %s", source->title,
		     file->len ? "not a PNG, JPEG, GIF, BMP or PNM image" : "it is empty");

	source->loader = gdk_pixbuf_loader_new_with_type(source->format->loader, &error);
	if (!source->loader)
		fail("%s: gdk-pixbuf's %s loader is not installed: %s", source->title,
		     source->format->title, error->message);
	g_signal_connect(source->loader, "size-prepared", G_CALLBACK(on_size), source);
	g_signal_connect(source->loader, "area-updated", G_CALLBACK(on_rows), source);
}

static G_GNUC_NORETURN void fail_damaged(const struct source *source, const GError *error)
{
	fail("%s: cannot read this %s image: %s", source->title, source->format->title,
	     error ? error->message : "it is damaged");
}

static void feed(struct source *source, const void *bytes, size_t len)
{
	GError *error = NULL;

	if (!gdk_pixbuf_loader_write(source->loader, bytes, len, &error))
		fail_damaged(source, error);
}

static void check_size(const struct source *source, int64_t bytes)
{
	if (bytes > MAX_FILE_MIB << 20)
		fail("%s: larger than the limit of %d MiB", source->title, MAX_FILE_MIB);
}

static void read_file(struct source *source, int fd, GByteArray *file)
{
	struct stat status = { };
	uint8_t piece[PIECE_BYTES];
	size_t fed = 0;
	ssize_t len;

	fstat(fd, &status);
	check_size(source, status.st_size);
	if (status.st_size)
		progress_start(basename(source->title), 0);

	do {
		len = read(fd, piece, sizeof(piece));
		if (len < 0)
			fail_errno("%s", source->title);
		g_byte_array_append(file, piece, len);
		check_size(source, file->len);

		if (!source->loader && len && file->len < IMAGE_MAGIC_BYTES)
			continue;
		if (!source->loader)
			begin(source, file);
		feed(source, file->data + fed, file->len - fed);
		fed = file->len;
		progress_update(fed, status.st_size);
	} while (len);
}

static void load(struct source *source, const char *path, const struct canvas *canvas)
{
	GByteArray *file = g_byte_array_new();
	int fd = file_open(path);
	GError *error = NULL;

	*source = (struct source){ file_title(path), canvas };
	if (isatty(fd))
		fail_usage("name an image file, or pipe one in");
	read_file(source, fd, file);
	close(fd);

	if (source->format->count_frames) {
		source->frames = source->format->count_frames(file->data, file->len);
	} else {
		/* In a plain PNM, only a space ends the last number. */
		if (file->data[1] <= '3')
			feed(source, "\n", 1);
		source->frames = source->height && source->rows_done == source->height;
	}
	g_byte_array_unref(file);
	if (!source->frames)
		fail("%s: this %s image is truncated", source->title, source->format->title);

	if (!gdk_pixbuf_loader_close(source->loader, &error) ||
	    !gdk_pixbuf_loader_get_pixbuf(source->loader))
		fail_damaged(source, error);
}

static struct picture *take_still(struct source *source)
{
	g_autoptr(GdkPixbuf) upright = gdk_pixbuf_loader_get_pixbuf(source->loader);

	/* This makes a copy even if there is nothing to turn. */
	if (gdk_pixbuf_get_option(upright, "orientation"))
		upright = gdk_pixbuf_apply_embedded_orientation(upright);
	else
		g_object_ref(upright);
	if (!upright)
		fail("%s: there is not enough memory to turn it upright", source->title);
	return picture_from_image(upright, source->canvas, false);
}

struct picture *image_load(const char *path, const struct canvas *canvas)
{
	struct picture *picture;
	struct source source;

	load(&source, path, canvas);
	picture = take_still(&source);
	g_object_unref(source.loader);
	progress_end();
	return picture;
}

/* The library has no other way to reach the frames than by a clock of an old type. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static GPtrArray *take_frames(struct source *source)
{
	GPtrArray *pictures = g_ptr_array_new();
	GdkPixbufAnimationIter *iter;
	GTimeVal clock = { };
	int delay_ms = 100;

	iter = gdk_pixbuf_animation_get_iter(gdk_pixbuf_loader_get_animation(source->loader),
					     &clock);
	progress_start(basename(source->title), 0);
	for (int i = 0; i < source->frames; i++) {
		GdkPixbuf *image = gdk_pixbuf_animation_iter_get_pixbuf(iter);
		struct picture *picture;

		if (!image)
			fail_damaged(source, NULL);
		picture = picture_from_image(image, source->canvas, true);
		/* The last frame of a GIF that does not loop has none. */
		if (gdk_pixbuf_animation_iter_get_delay_time(iter) > 0)
			delay_ms = gdk_pixbuf_animation_iter_get_delay_time(iter);
		picture->delay_ms = delay_ms;
		g_ptr_array_add(pictures, picture);

		g_time_val_add(&clock, delay_ms * 1000L);
		gdk_pixbuf_animation_iter_advance(iter, &clock);
		progress_update(i + 1, source->frames);
	}
	g_object_unref(iter);
	return pictures;
}

#pragma GCC diagnostic pop

void image_load_frames(const char *path, const struct canvas *canvas, GPtrArray *pictures)
{
	struct source source;

	load(&source, path, canvas);
	if (pictures->len + source.frames > MAX_FRAMES)
		fail("%s: past the limit of %d frames in all", source.title, MAX_FRAMES);

	if (source.frames > 1)
		g_ptr_array_extend_and_steal(pictures, take_frames(&source));
	else
		g_ptr_array_add(pictures, take_still(&source));
	g_object_unref(source.loader);
	progress_end();
}

// SPDX-License-Identifier: GPL-2.0
/* Reading an image with gdk-pixbuf, a piece at a time so that a huge one is refused early. */
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "image/picture.h"

#define MAX_FILE_MIB	128
#define MAX_MEGAPIXELS	70
/* A JPEG can be decoded at a fraction of its size, for that fraction of the memory. */
#define MAX_JPEG_MEGAPIXELS	250
#define JPEG_END	"\xff\xd9"
#define MAX_SIDE_PX	32000
#define MAX_FRAMES	2000
#define PIECE_BYTES	(64 * 1024)
/* For what no header tells, such as an image within an SVG. A raster loader may keep copies. */
#define MAX_SVG_MIB	300
#define MAX_RASTER_MIB	900
#define MAX_SVG_SIDE_PX	4096

/**
 * struct source - an image that is being read
 * @title: the file's name in messages
 * @canvas: what it is for
 * @area: where on that it goes
 * @format: its kind
 * @loader: its decoder
 * @height: its height
 * @rows_done: how many rows have been decoded
 * @unsized: it is an SVG that gives no size, which its loader would crop in place of scaling
 * @frames: how many frames it has
 * @parts: optional; for each frame, whether it is only a part of the next one's picture
 */
struct source {
	const char *title;
	const struct canvas *canvas;
	struct area area;
	const struct image_format *format;
	GdkPixbufLoader *loader;
	int height;
	int rows_done;
	bool unsized;
	int frames;
	bool *parts;
};

static bool is_format(const struct source *source, const char *loader)
{
	return !strcmp(source->format->loader, loader);
}

static void size_drawing(const struct source *source, int width, int height)
{
	bool scales = picture_scales() && !source->unsized;
	double scale = scales ? picture_scale(width, height, source->canvas, &source->area) : 1;

	if (!scales && MAX(width, height) > MAX_SVG_SIDE_PX)
		fail("%s: %dx%d pixels is past the limit of %d a side for an unscaled SVG",
		     source->title, width, height, MAX_SVG_SIDE_PX);
	scale = MIN(scale, (double)MAX_SVG_SIDE_PX / MAX(width, height));
	gdk_pixbuf_loader_set_size(source->loader, MAX(lround(width * scale), 1),
				   MAX(lround(height * scale), 1));
}

static void on_size(GdkPixbufLoader *loader, int width, int height, struct source *source)
{
	int enough_px = 2 * MAX(source->area.width, source->area.height), shrink = 1, limit;

	if (is_format(source, "svg")) {
		size_drawing(source, MAX(width, 1), MAX(height, 1));
		return;
	}

	/* The result must stay larger than the panel, or it would be taken for an icon. */
	enough_px = MAX(enough_px, 2 * MAX(source->canvas->width, source->canvas->height));
	while (is_format(source, "jpeg") && picture_scales() && shrink < JPEG_MAX_SHRINK &&
	       MIN(width, height) / (2 * shrink) >= enough_px)
		shrink *= 2;

	limit = shrink > 1 ? MAX_JPEG_MEGAPIXELS : MAX_MEGAPIXELS;
	if ((int64_t)width * height > limit * 1000000 || MAX(width, height) > MAX_SIDE_PX)
		fail("%s: %dx%d pixels is past the limit of %d megapixels, and %d pixels a side",
		     source->title, width, height, limit, MAX_SIDE_PX);
	source->height = height;
	if (shrink > 1)
		gdk_pixbuf_loader_set_size(loader, (width + shrink - 1) / shrink,
					   (height + shrink - 1) / shrink);
}

static void on_rows(GdkPixbufLoader *loader, int x, int y, int width, int height,
		    struct source *source)
{
	source->rows_done = MAX(source->rows_done, y + height);
}

static void on_abort(int signal)
{
	static const char message[] =
		"oledctl: the image is damaged, or takes more memory than the limit\n";

	(void)!write(STDERR_FILENO, message, sizeof(message) - 1);
	_exit(EXIT_FAILURE);
}

/* Allows this much more memory, or with 0, as much as before. Some loaders abort at the limit. */
static void limit_memory(unsigned long mib)
{
	g_autofree char *status = NULL;
	static struct rlimit usual;
	unsigned long used_pages = 0;
	struct rlimit limit;

	if (!usual.rlim_max)
		getrlimit(RLIMIT_DATA, &usual);
	limit = usual;
	if (mib && g_file_get_contents("/proc/self/statm", &status, NULL, NULL) &&
	    sscanf(status, "%*u %*u %*u %*u %*u %lu", &used_pages) == 1)
		limit.rlim_cur = MIN(usual.rlim_cur, used_pages * getpagesize() + (mib << 20));
	setrlimit(RLIMIT_DATA, &limit);
	signal(SIGABRT, mib ? on_abort : SIG_DFL);
}

static void find_format(struct source *source, const GByteArray *file)
{
	source->format = image_format_find(file->data, file->len);
	if (!source->format)
		fail("%s: %s", source->title, !file->len ? "it is empty" :
		     "not a PNG, JPEG, GIF, SVG or other image that gdk-pixbuf has a loader for");
}

/* The loader is given no file name, and librsvg then follows no reference to another file. */
static void begin(struct source *source)
{
	const struct image_format *format = source->format;
	GError *error = NULL;

	source->loader = gdk_pixbuf_loader_new_with_type(format->loader, &error);
	if (!source->loader && format->package)
		fail("%s: gdk-pixbuf's %s loader is missing; on Debian, install %s", source->title,
		     format->title, format->package);
	if (!source->loader)
		fail("%s: gdk-pixbuf's %s loader is not installed: %s", source->title,
		     format->title, error->message);
	g_signal_connect(source->loader, "size-prepared", G_CALLBACK(on_size), source);
	g_signal_connect(source->loader, "area-updated", G_CALLBACK(on_rows), source);
	limit_memory(is_format(source, "svg") ? MAX_SVG_MIB : MAX_RASTER_MIB);
}

[[noreturn]] static void fail_damaged(const struct source *source, const GError *error)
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

		if (!source->format && len && file->len < IMAGE_MAGIC_BYTES)
			continue;
		if (!source->format)
			find_format(source, file);
		if (source->format->mend && len)
			continue;
		if (source->format->mend) {
			source->format->mend(file);
			find_format(source, file);
		}
		if (!source->loader)
			begin(source);
		feed(source, file->data + fed, file->len - fed);
		fed = file->len;
		progress_update(fed, status.st_size);
	} while (len);
}

static void count_frames(struct source *source, const GByteArray *file)
{
	if (source->format->count_frames) {
		source->frames = source->format->count_frames(file->data, file->len);
	} else if (is_format(source, "pnm")) {
		/* In a plain PNM, only a space ends the last number. */
		if (file->data[1] <= '3')
			feed(source, "\n", 1);
		/* It has no end mark, but its loader reports each row. */
		source->frames = source->height && source->rows_done == source->height;
	} else {
		source->frames = 1;
	}
	if (!source->frames && is_format(source, "jpeg") &&
	    jpeg_has_all_pixels(file->data, file->len)) {
		feed(source, JPEG_END, strlen(JPEG_END));
		source->frames = 1;
	}
	if (!source->frames)
		fail("%s: this %s image is truncated", source->title, source->format->title);
	if (is_format(source, "gif"))
		source->parts = gif_find_parts(file->data, file->len);
}

static void load(struct source *source, const char *path, const struct canvas *canvas,
		 const struct area *area)
{
	GByteArray *file = g_byte_array_new();
	int fd = file_open(path), orientation;
	GError *error = NULL;

	*source = (struct source){ file_title(path), canvas, *area };
	if (isatty(fd))
		fail_usage("name an image file, or pipe one in");
	read_file(source, fd, file);
	close(fd);

	count_frames(source, file);
	orientation = image_orientation(file->data, file->len);
	source->unsized = is_format(source, "svg") && svg_lacks_size(file->data, file->len);
	g_byte_array_unref(file);

	if (!gdk_pixbuf_loader_close(source->loader, &error) ||
	    !gdk_pixbuf_loader_get_pixbuf(source->loader))
		fail_damaged(source, error);
	limit_memory(0);
	if (orientation)
		gdk_pixbuf_set_option(gdk_pixbuf_loader_get_pixbuf(source->loader), "orientation",
				      g_strdup_printf("%d", orientation));
}

static void unload(struct source *source)
{
	g_object_unref(source->loader);
	g_free(source->parts);
	progress_end();
}

static bool is_part(const struct source *source, int frame)
{
	return source->parts && source->parts[frame];
}

/* gdk-pixbuf can only step through frames with the deprecated GTimeVal. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

struct reel {
	const struct source *source;
	GdkPixbufAnimationIter *iter;
	GTimeVal clock;
	int frame;
	int delay_ms;
};

/* Steps to the next whole picture. The result lasts until the next step. */
static GdkPixbuf *reel_next(struct reel *reel)
{
	GdkPixbufAnimation *animation = gdk_pixbuf_loader_get_animation(reel->source->loader);
	GdkPixbuf *image;

	do {
		if (reel->iter) {
			g_time_val_add(&reel->clock, reel->delay_ms * 1000L);
			gdk_pixbuf_animation_iter_advance(reel->iter, &reel->clock);
		} else {
			reel->iter = gdk_pixbuf_animation_get_iter(animation, &reel->clock);
			reel->delay_ms = 100;
			/* Stay clear of the moment between two frames, on which loaders differ. */
			g_time_val_add(&reel->clock, 1000);
		}
		/* The last frame of a GIF that does not loop has no delay. */
		if (gdk_pixbuf_animation_iter_get_delay_time(reel->iter) > 0)
			reel->delay_ms = gdk_pixbuf_animation_iter_get_delay_time(reel->iter);
	} while (is_part(reel->source, reel->frame++));

	image = gdk_pixbuf_animation_iter_get_pixbuf(reel->iter);
	if (!image)
		fail_damaged(reel->source, NULL);
	return image;
}

#pragma GCC diagnostic pop

static void take_still(const struct source *source, struct picture *picture)
{
	struct reel reel = { source };
	GdkPixbuf *upright = is_part(source, 0) ? reel_next(&reel) :
			     gdk_pixbuf_loader_get_pixbuf(source->loader);

	/* Check first: applying the orientation copies even an image that has none. */
	if (gdk_pixbuf_get_option(upright, "orientation"))
		upright = gdk_pixbuf_apply_embedded_orientation(upright);
	else
		g_object_ref(upright);
	if (!upright)
		fail("%s: there is not enough memory to turn it upright", source->title);
	picture_place(picture, &source->area, upright, false);
	g_object_unref(upright);
	g_clear_object(&reel.iter);
}

void image_load_into(const char *path, struct picture *picture, const struct area *area)
{
	struct source source;

	load(&source, path, &picture->canvas, area);
	take_still(&source, picture);
	unload(&source);
}

struct picture *image_load(const char *path, const struct canvas *canvas)
{
	struct picture *picture = picture_new(canvas);

	image_load_into(path, picture, &(struct area){ 0, 0, canvas->width, canvas->height });
	return picture;
}

static void take_frames(const struct source *source, GPtrArray *pictures)
{
	struct reel reel = { source };

	progress_start(basename(source->title), 0);
	while (reel.frame < source->frames) {
		GdkPixbuf *image = reel_next(&reel);
		struct picture *picture = picture_from_image(image, source->canvas, true);

		picture->delay_ms = reel.delay_ms;
		g_ptr_array_add(pictures, picture);
		progress_update(reel.frame, source->frames);
	}
	g_object_unref(reel.iter);
}

void image_load_frames(const char *path, const struct canvas *canvas, GPtrArray *pictures)
{
	struct source source;
	int count = 0;

	load(&source, path, canvas, &(struct area){ 0, 0, canvas->width, canvas->height });
	for (int frame = 0; frame < source.frames; frame++)
		count += !is_part(&source, frame);
	if (pictures->len + count > MAX_FRAMES)
		fail("%s: past the limit of %d frames in all", source.title, MAX_FRAMES);

	if (count > 1) {
		take_frames(&source, pictures);
	} else {
		g_ptr_array_add(pictures, picture_new(canvas));
		take_still(&source, pictures->pdata[pictures->len - 1]);
	}
	unload(&source);
}

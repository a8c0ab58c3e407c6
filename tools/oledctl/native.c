// SPDX-License-Identifier: GPL-2.0
/* A Goldelox's command node, and the files that a script needs. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "native.h"

#define SGC_ONLY "this needs the SGC firmware, and the panel has SPE; 'oledctl show' works on both"

static const char *script_path;
/* The line whose image is being read, or 0. */
static int image_line;

void native_open(struct native *native)
{
	struct device *device = device_choose_driver(&goldelox);
	const char *protocol = device_read(device, "protocol"), *size = device_read(device, "size");

	*native = (struct native){ device, .fd = -1 };
	if (!protocol || !size ||
	    sscanf(size, "%dx%d", &native->canvas.width, &native->canvas.height) != 2)
		fail("%s: %s", device->label, device_explain(device, EAGAIN));
	if (strcmp(protocol, "sgc"))
		fail("%s: " SGC_ONLY, device->label);
}

static const char *explain(const struct device *device, int error)
{
	switch (error) {
	case EOPNOTSUPP:
		return SGC_ONLY;
	case EREMOTEIO:
		return "the panel refused it; is there a card, and is it large enough?";
	default:
		return device_explain(device, error);
	}
}

void native_send(struct native *native, const char *what, const uint8_t *bytes, size_t len)
{
	if (native->fd < 0)
		native->fd = device_open(native->device, "*-cmd", O_RDWR);
	if (write(native->fd, bytes, len) != (ssize_t)len)
		fail("%s: %s: %s", native->device->label, what, explain(native->device, errno));
}

void native_command(struct native *native, const char *what, const int64_t *fields)
{
	g_autoptr(GByteArray) bytes = g_byte_array_new();

	script_append(bytes, fields);
	native_send(native, what, bytes->data, bytes->len);
}

void native_stop_program(struct native *native)
{
	native_command(native, "stopping the program", FIELDS(SGC_EXIT_PROGRAM));
}

GBytes *native_load_image(const char *path, const struct canvas *canvas)
{
	g_autofree struct picture *picture = image_load(path, canvas);
	int count = canvas->width * canvas->height;
	uint16_t *pixels = g_new(uint16_t, count);

	picture_store(picture, pixels, canvas->width * sizeof(*pixels), 16);
	for (int i = 0; i < count; i++)
		pixels[i] = GUINT16_SWAP_LE_BE(pixels[i]);
	return g_bytes_new_take(pixels, count * sizeof(*pixels));
}

/* A damaged image ends the program from deep inside its loader. */
static void name_image_line(void)
{
	if (image_line)
		notice("%s: line %d names that image", file_title(script_path), image_line);
}

static void on_size(GdkPixbufLoader *loader, int width, int height, struct canvas *size)
{
	*size = (struct canvas){ width, height };
	/* This asks the loader to go no further. */
	gdk_pixbuf_loader_set_size(loader, 0, 0);
}

/*
 * gdk_pixbuf_get_file_info() needs a MIME database, which a small system lacks.
 * A damaged file leaves @size alone, and image_load() says what is wrong with it.
 */
static void measure_image(const char *path, struct canvas *size)
{
	GMappedFile *file = g_mapped_file_new(path, false, NULL);
	const uint8_t *bytes = file ? (uint8_t *)g_mapped_file_get_contents(file) : NULL;
	size_t len = file ? g_mapped_file_get_length(file) : 0;
	const struct image_format *format = len ? image_format_find(bytes, len) : NULL;
	GdkPixbufLoader *loader;

	loader = format ? gdk_pixbuf_loader_new_with_type(format->loader, NULL) : NULL;
	if (loader) {
		g_signal_connect(loader, "size-prepared", G_CALLBACK(on_size), size);
		gdk_pixbuf_loader_write(loader, bytes, len, NULL);
		gdk_pixbuf_loader_close(loader, NULL);
		g_object_unref(loader);
	}
	if (file)
		g_mapped_file_unref(file);
}

static char *load_image(struct script_image *image)
{
	g_autofree char *directory = g_path_get_dirname(script_path);
	g_autofree char *path = g_path_is_absolute(image->name) ? g_strdup(image->name) :
				g_build_filename(directory, image->name, NULL);
	struct canvas canvas = { image->width, image->height };

	if (access(path, R_OK))
		return g_strdup_printf("%s: %s", path, g_strerror(errno));
	if (image->own_size)
		measure_image(path, &canvas);
	if (canvas.width > image->width || canvas.height > image->height)
		return g_strdup_printf("%s is %dx%d, with room for %dx%d; add WIDTH and HEIGHT",
				       path, canvas.width, canvas.height, image->width,
				       image->height);

	image_line = image->line;
	image->pixels = native_load_image(path, &canvas);
	image->width = canvas.width;
	image->height = canvas.height;
	image_line = 0;
	return NULL;
}

void native_compile(const char *path, struct script_target *target, struct script *script)
{
	g_autofree char *text = textfile_read(path);
	char *problem;

	script_path = path;
	atexit(name_image_line);
	target->load_image = load_image;
	problem = script_compile(text, target, script);
	if (problem)
		fail("%s: %s", file_title(path), problem);
}

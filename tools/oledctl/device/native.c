// SPDX-License-Identifier: GPL-2.0
/* A Goldelox's command node, and the files that a script needs. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "device/native.h"
#include "script/spe.h"

static const char *script_path;
/* The line whose image is being read, or 0. */
static int image_line;

void native_open(struct native *native)
{
	struct device *device = device_choose_driver(&goldelox);
	const char *protocol = device_read(device, "protocol"), *size = device_read(device, "size");

	*native = (struct native){ device, .fd = -1 };
	if (!protocol || !size ||
	    sscanf(size, "%dx%d", &native->target.width, &native->target.height) != 2)
		fail("%s: %s", device->label, device_explain(device, EAGAIN));
	native->target.spe = !strcmp(protocol, "spe");
}

void native_open_sgc(struct native *native, const char *command)
{
	native_open(native);
	if (native->target.spe)
		fail("%s: '%s' is SGC only: this needs the SGC firmware, and the panel has SPE",
		     native->device->label, command);
}

static const char *explain(const struct native *native, int error)
{
	switch (error) {
	case EOPNOTSUPP:
		return "this firmware lacks it; 'scroll' and 'register' are early SGC only";
	case EINVAL:
		return "the driver does not know the command; is it older than oledctl?";
	case ENOSPC:
		return "that is past the end of the card";
	case EPERM:
		return "only root may set a register, or read the card or pixels that came from it";
	case EREMOTEIO:
		return "the panel refused it; is there a card, and is it large enough?";
	default:
		return device_explain(native->device, error);
	}
}

static int command_node(struct native *native)
{
	if (native->fd < 0)
		native->fd = device_open(native->device, "*-cmd", O_RDWR);
	return native->fd;
}

void native_take_turn(struct native *native)
{
	if (flock(command_node(native), LOCK_EX))
		fail_errno("%s", native->device->label);
}

void native_send(struct native *native, const char *what, const uint8_t *bytes, size_t len)
{
	if (write(command_node(native), bytes, len) != (ssize_t)len)
		fail("%s: %s: %s", native->device->label, what, explain(native, errno));
}

void native_command(struct native *native, const char *what, const int64_t *fields)
{
	g_autoptr(GByteArray) bytes = g_byte_array_new();

	script_append(bytes, fields);
	native_send(native, what, bytes->data, bytes->len);
}

void native_replies(const struct native *native, uint8_t *bytes, size_t len)
{
	if (read(native->fd, bytes, len) != (ssize_t)len)
		fail("%s: %s", native->device->label, device_explain(native->device, EIO));
}

void native_stop_program(struct native *native)
{
	if (!native->target.spe)
		native_command(native, "stopping the program", FIELDS(SGC_EXIT_PROGRAM));
}

struct card_reading {
	struct native *native;
	const char *what;
};

static void read_sgc_card(void *context, long sector, uint8_t *bytes, size_t len)
{
	const struct card_reading *reading = context;

	for (size_t done = 0; done < len; done += SECTOR_BYTES, sector++) {
		native_command(reading->native, reading->what, FIELDS('@', 'R', BYTES_24(sector)));
		native_replies(reading->native, bytes + done, MIN(len - done, SECTOR_BYTES));
	}
}

/* Reads bytes, as the order within a word is not certain. Each write sets the address anew. */
static void read_spe_card(void *context, long sector, uint8_t *bytes, size_t len)
{
	const struct card_reading *reading = context;
	uint8_t replies[1 + SPE_RESULT_BYTES * SECTOR_BYTES];

	for (size_t done = 0; done < len; done += SECTOR_BYTES, sector++) {
		g_autoptr(GByteArray) commands = g_byte_array_new();
		size_t count = MIN(len - done, SECTOR_BYTES);

		spe_seek(commands, sector);
		for (size_t i = 0; i < count; i++)
			spe_append(commands, FIELDS(SPE_CARD_READ_BYTE));
		native_send(reading->native, reading->what, commands->data, commands->len);
		native_replies(reading->native, replies, 1 + SPE_RESULT_BYTES * count);
		for (size_t i = 0; i < count; i++)
			bytes[done + i] = replies[SPE_RESULT_BYTES * (i + 1)];
	}
}

/* For a user who may not read the card. */
static void read_headers(void *context, long sector, uint8_t *bytes, size_t len)
{
	struct device *device = ((const struct card_reading *)context)->native->device;
	int fd = device_open(device, "*-headers", O_RDONLY);

	card_fetch(device, fd, (int64_t)sector * SECTOR_BYTES, bytes, len);
	close(fd);
}

void native_find_stored(struct native *native, const char *what, struct stored *image)
{
	stored_reader *reader = native->target.spe ? read_spe_card : read_sgc_card;
	char *problem;

	if (geteuid()) {
		reader = read_headers;
		native_stop_program(native);
	}
	/* SGC starts its card by itself. */
	if (reader == read_spe_card && !native->card_started)
		native_command(native, what, FIELDS(BYTES_16(SPE_CARD_START)));
	native->card_started = true;
	problem = stored_find(&native->target, image, reader,
			      &(struct card_reading){ native, what });
	if (problem)
		fail("%s: %s: %s", native->device->label, what, problem);
}

GBytes *native_pixels(const struct picture *picture)
{
	const struct canvas *canvas = &picture->canvas;
	int count = canvas->width * canvas->height;
	uint16_t *pixels = g_new(uint16_t, count);

	picture_store(picture, pixels, canvas->width * sizeof(*pixels), 16);
	for (int i = 0; i < count; i++)
		pixels[i] = GUINT16_SWAP_LE_BE(pixels[i]);
	return g_bytes_new_take(pixels, count * sizeof(*pixels));
}

/* Runs at exit to give the script's line, because image_load() exits on a damaged image. */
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
	g_autofree struct picture *picture = NULL;

	if (access(path, R_OK))
		return g_strdup_printf("%s: %s", path, g_strerror(errno));
	if (image->own_size)
		measure_image(path, &canvas);
	if (canvas.width > image->width || canvas.height > image->height)
		return g_strdup_printf("%s is %dx%d, with room for %dx%d; add WIDTH and HEIGHT",
				       path, canvas.width, canvas.height, image->width,
				       image->height);

	image_line = image->line;
	picture = image_load(path, &canvas);
	image->pixels = native_pixels(picture);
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

// SPDX-License-Identifier: GPL-2.0
/* card put, card show and card snapshot */
#include <stdlib.h>
#include <unistd.h>

#include "device/native.h"

#define AREA_FLAG	{ "area", "WxH[+X+Y]", &area_option, "only this part of the screen" }

static const char *area_option, *loop;

/* Without --area, the size is left as 0. */
static struct stored parse_place(void)
{
	struct stored image = { card_sector(LAST_SECTOR) };

	if (area_option &&
	    (!g_regex_match_simple("^[1-9][0-9]{0,3}x[1-9][0-9]{0,3}((\\+[0-9]{1,4}){2})?$",
				   area_option, 0, 0) ||
	     !sscanf(area_option, "%dx%d+%d+%d", &image.width, &image.height, &image.x, &image.y)))
		fail_usage("--area looks like 32x24 or 32x24+10+20, not '%s'", area_option);
	return image;
}

static void check_area(const struct stored *image, const struct script_target *screen)
{
	if (image->x + image->width > screen->width || image->y + image->height > screen->height)
		fail_usage("--area %s does not fit on the screen, which is %dx%d", area_option,
			   screen->width, screen->height);
}

static void settle_size(struct stored *image, const struct script_target *screen)
{
	check_area(image, screen);
	image->width = image->width ?: screen->width;
	image->height = image->height ?: screen->height;
}

static int run_put(char **args)
{
	GPtrArray *pictures = g_ptr_array_new_with_free_func(g_free), *frames = g_ptr_array_new();
	struct stored image = parse_place();
	struct native native;
	GByteArray *bytes;

	native_open(&native);
	settle_size(&image, &native.target);
	image_load_frames(args[0], &(struct canvas){ image.width, image.height }, pictures);
	if (pictures->len > 1)
		image.delays_ms = g_array_new(false, false, sizeof(int));
	for (size_t i = 0; i < pictures->len; i++) {
		const struct picture *picture = pictures->pdata[i];

		g_ptr_array_add(frames, native_pixels(picture));
		if (image.delays_ms)
			g_array_append_vals(image.delays_ms, &picture->delay_ms, 1);
	}
	g_ptr_array_unref(pictures);

	bytes = stored_pack(&native.target, &image, frames);
	card_require_force(native.device, image.sector, bytes->len);
	card_store(native.device, image.sector, bytes->data, bytes->len);
	return EXIT_SUCCESS;
}

static void show_frame(struct native *native, const struct stored *image, int frame)
{
	GByteArray *bytes = g_byte_array_new();

	stored_show(&native->target, image, frame, bytes);
	native_send(native, "showing the image", bytes->data, bytes->len);
	g_byte_array_unref(bytes);
}

/* A frame's delay includes its drawing. Every frame is shown, so a slow panel plays slowly. */
static void play(struct native *native, const struct stored *image)
{
	int frames = image->delays_ms->len;
	int64_t due_us = 0;

	do {
		for (int frame = 0; frame < frames; frame++) {
			int delay_ms = g_array_index(image->delays_ms, int, frame);
			int64_t now_us = g_get_monotonic_time();

			if (due_us > now_us)
				g_usleep(due_us - now_us);
			due_us = MAX(due_us, now_us) + delay_ms * G_TIME_SPAN_MILLISECOND;
			show_frame(native, image, frame);
		}
	} while (loop);
}

static int run_show(char **args)
{
	struct stored image = parse_place();
	struct native native;

	native_open(&native);
	check_area(&image, &native.target);
	native_find_stored(&native, "showing the image", &image);
	if (image.delays_ms)
		play(&native, &image);
	else
		show_frame(&native, &image, 0);
	return EXIT_SUCCESS;
}

static int run_snapshot(char **args)
{
	struct stored image = parse_place();
	struct native native;
	size_t len;

	native_open_sgc(&native, "card snapshot");
	settle_size(&image, &native.target);
	len = image.width * image.height * sizeof(uint16_t);
	card_require_force(native.device, image.sector, len);
	native_stop_program(&native);
	close(card_open_to_write(native.device, image.sector, len));
	native_command(&native, "storing the picture",
		       FIELDS('@', 'C', image.x, image.y, image.width, image.height,
			      BYTES_24(image.sector)));
	return EXIT_SUCCESS;
}

const struct command card_put_command = {
	.name = "card put",
	.usage = "IMAGE",
	.summary = "store an image or an animation on the card",
	.help = "IMAGE is as for 'show', or an animated GIF. At 160x128 a frame takes 80\n"
		"sectors, and all but a still on SGC takes a few more. Without --force,\n"
		"this only says which sectors it would overwrite.\n\n"
		"Examples:\n"
		"  oledctl card put --sector 1000 --force --fill photo.jpg\n"
		"  oledctl card put --sector 1100 --force --area 32x32 spinner.gif\n",
	.least = 1,
	.most = 1,
	.flags = { (const struct flag []){ SECTOR_FLAG, AREA_FLAG, { } }, card_write_flags,
		   picture_flags },
	.run = run_put,
};

const struct command card_show_command = {
	.name = "card show",
	.usage = "",
	.summary = "show an image or play an animation from the card",
	.help = "Give the sector and the size that it was stored with. An animation plays\n"
		"once. The last picture stays until the framebuffer next changes.\n\n"
		"Examples:\n"
		"  oledctl card show --sector 1000\n"
		"  oledctl card show --sector 1100 --area 32x32+64+48 --loop\n",
	.flags = { (const struct flag []){
		SECTOR_FLAG,
		AREA_FLAG,
		{ "loop", NULL, &loop, "repeat an animation until Ctrl-C" },
		{ }
	} },
	.run = run_show,
};

const struct command card_snapshot_command = {
	.name = "card snapshot",
	.usage = "",
	.summary = "store what the panel shows on the card",
	.help = "The panel copies it by itself, and 'card show' brings it back. Without\n"
		"--force, this only says which sectors it would overwrite. SGC only.\n\n"
		"Example:\n"
		"  oledctl card snapshot --sector 2000 --force\n",
	.flags = { (const struct flag []){ SECTOR_FLAG, AREA_FLAG, { } }, card_write_flags },
	.run = run_snapshot,
};

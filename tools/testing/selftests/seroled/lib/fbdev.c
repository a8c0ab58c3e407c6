// SPDX-License-Identifier: GPL-2.0
/* Drawing as a plain framebuffer program does. */
#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "picture.h"

static uint32_t memory[PICTURE_MAX_PIXELS];

void fbdev_open(struct fbdev *fb, const struct device *device)
{
	const char *node = device_node(device, "graphics/fb*");
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;

	fb->fd = open(node, O_RDWR);
	if (fb->fd < 0 || ioctl(fb->fd, FBIOGET_VSCREENINFO, &var) ||
	    ioctl(fb->fd, FBIOGET_FSCREENINFO, &fix))
		err(EXIT_FAILURE, "%s", node);
	fb->width = var.xres;
	fb->height = var.yres;
	fb->bits = var.bits_per_pixel;
	fb->pitch = fix.line_length;
	if ((size_t)fb->pitch * fb->height > sizeof(memory))
		errx(EXIT_FAILURE, "%s is too large", node);
}

void fbdev_write(const struct fbdev *fb, const struct picture *picture)
{
	if (picture->width != fb->width || picture->height != fb->height)
		errx(EXIT_FAILURE, "the framebuffer is %dx%d, not %dx%d", fb->width, fb->height,
		     picture->width, picture->height);
	picture_store(picture, memory, fb->pitch, fb->bits);
	if (pwrite(fb->fd, memory, fb->pitch * fb->height, 0) != fb->pitch * fb->height)
		err(EXIT_FAILURE, "writing the framebuffer");
}

void fbdev_read(const struct fbdev *fb, struct picture *picture)
{
	uint32_t *rgb = picture->rgb;
	void *row = memory;

	picture_init(picture, fb->width, fb->height, 0);
	if (pread(fb->fd, memory, fb->pitch * fb->height, 0) != fb->pitch * fb->height)
		err(EXIT_FAILURE, "reading the framebuffer");
	for (int y = 0; y < fb->height; y++, row += fb->pitch)
		for (int x = 0; x < fb->width; x++)
			*rgb++ = fb->bits == 32 ? ((uint32_t *)row)[x] & 0xffffff :
						  rgb_from_565(((uint16_t *)row)[x]);
}

void *fbdev_map(const struct fbdev *fb)
{
	void *mapped = mmap(NULL, fb->pitch * fb->height, PROT_READ | PROT_WRITE, MAP_SHARED,
			    fb->fd, 0);

	if (mapped == MAP_FAILED)
		err(EXIT_FAILURE, "mapping the framebuffer");
	return mapped;
}

void fbdev_show(const struct device *device, const struct picture *picture)
{
	struct fbdev fb;

	fbdev_open(&fb, device);
	fbdev_write(&fb, picture);
	close(fb.fd);
}

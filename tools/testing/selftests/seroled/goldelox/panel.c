// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "panel.h"

int panel_width, panel_height;
bool panel_is_spe;

void panel_open(struct device *panel, const char *label)
{
	device_find(panel, label);
	if (!WAIT_FOR(device_reads(panel, "state", "ready")) || panel_sync(panel))
		errx(EXIT_FAILURE, "%s is %s", label, device_read(panel, "state"));
	if (sscanf(emu_ask(panel, "get size"), "%dx%d", &panel_width, &panel_height) != 2)
		errx(EXIT_FAILURE, "%s has no size", label);
	panel_is_spe = !strcmp(emu_ask(panel, "get protocol"), "spe");
}

long panel_contrast(const struct device *panel)
{
	return emu_get(panel, "contrast") - panel_is_spe;
}

int panel_node(const struct device *panel, const char *name, int flags)
{
	return open(device_node(panel, format("misc/*-%s", name)), flags);
}

int panel_sync(const struct device *panel)
{
	return device_write(panel, "sync", "1");
}

int panel_show(const struct device *panel, const struct picture *picture)
{
	fbdev_show(panel, picture);
	return panel_sync(panel) ?: screen_differences(panel, picture);
}

const char *panel_debug(const struct device *panel, const char *file, const char *name)
{
	const char *link = basename(device_path(panel, "backlight/goldelox-*"));
	const char *text = read_file(format("/sys/kernel/debug/seroled/%s/%s", link, file));

	text = text ? strstr(format("\n%s", text), format("\n%s: ", name)) : NULL;
	if (!text)
		errx(EXIT_FAILURE, "debugfs has no %s in %s/%s", name, link, file);
	text += strlen(name) + 3;
	return format("%.*s", (int)strcspn(text, "\n"), text);
}

/*
 * The driver cannot know that the line is slower than its rate. On a busy host, measured costs
 * would make a slice so long that its reply is overdue.
 */
void panel_crawl(const struct device *panel, bool crawl)
{
	if (crawl && device_write(panel, "costs", "model"))
		errx(EXIT_FAILURE, "the costs cannot be fixed");
	emu_set(panel, "baud", !crawl ? 115200 : panel_is_spe ? 38400 : 19200);
	emu_set(panel, "realtime", crawl);
	if (!crawl)
		device_write(panel, "costs", "measured");
}

static uint32_t random_colour(unsigned int *seed)
{
	return rgb_from_565(rand_r(seed) >> 8);
}

void draw_noise(struct picture *picture, int x, int y, int width, int height, unsigned int seed)
{
	for (int i = 0; i < width * height; i++)
		picture_fill(picture, x + i % width, y + i / width, 1, 1, random_colour(&seed));
}

void draw_mixture(struct picture *picture, int width, int height, unsigned int seed)
{
	unsigned int stencil = rand_r(&seed);
	uint32_t ink = random_colour(&seed);

	picture_init(picture, width, height, random_colour(&seed));
	for (int i = 0; i < 6; i++)
		picture_fill(picture, rand_r(&seed) % width, rand_r(&seed) % height, 40, 25,
			     random_colour(&seed));
	draw_noise(picture, rand_r(&seed) % width, rand_r(&seed) % height, 30, 20, seed);
	for (int x = 3; x < width; x += 12)
		for (int bit = 0; bit < 30; bit++)
			if (stencil >> bit & 1)
				picture_fill(picture, x + bit % 5, height / 2 + bit / 5, 1, 1, ink);
	for (int y = 0; y < 41; y++)
		picture_fill(picture, 10 + (y * 14 + 20) / 41, height - 50 + y, 1, 1, ink);
}

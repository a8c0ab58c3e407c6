/* SPDX-License-Identifier: GPL-2.0 */
/* What the Goldelox tests share. */
#ifndef PANEL_H
#define PANEL_H

#include <errno.h>
#include <unistd.h>

#include "picture.h"

#define MOST_WIDTH	160
#define MOST_HEIGHT	128
#define SECTOR		512

/* Of the panel that was opened last */
extern int panel_width, panel_height;
extern bool panel_is_spe;

#define WIDTH	panel_width
#define HEIGHT	panel_height

/* Waits until the panel is ready and has caught up. */
void panel_open(struct device *panel, const char *label);
int panel_sync(const struct device *panel);
/* Writes the framebuffer and syncs. Returns the number of wrong pixels, or an errno. */
int panel_show(const struct device *panel, const struct picture *picture);
/* A value from the driver's file in debugfs. */
const char *panel_debug(const struct device *panel, const char *file, const char *name);

/* From 0 to 15 in both protocols, if the display is on. */
long panel_contrast(const struct device *panel);
/* Opens its node "cmd" or "card". */
int panel_node(const struct device *panel, const char *name, int flags);

/* From now on the emulator takes several seconds for a full picture, or no time. */
void panel_crawl(const struct device *panel, bool crawl);

/* Blocks, a patch of noise and repeated stencils, in colours that RGB565 holds. */
void draw_mixture(struct picture *picture, int width, int height, unsigned int seed);
void draw_noise(struct picture *picture, int x, int y, int width, int height, unsigned int seed);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* A device with a framebuffer, and the console that may be on it. */
#ifndef PANEL_H
#define PANEL_H

#include <linux/fb.h>

#include "device.h"
#include "picture.h"

struct panel {
	struct device *device;
	struct canvas canvas;
	int fd;
	int number;	/* as in /dev/fb1 */
	const char *sync_path;
	size_t pitch;
	struct fb_var_screeninfo mode;
};

/* panel.c */
void panel_open(struct panel *panel);
/* Makes sure that the framebuffer is what the glass shows, and that no cursor will spoil it. */
void panel_claim(struct panel *panel);
void panel_write(struct panel *panel, const struct picture *picture);
/* Waits until the glass has it all. Returns false if a signal came first. */
bool panel_sync(struct panel *panel);
/* All of the above, with a progress bar. */
void panel_show(struct panel *panel, const struct picture *picture);

/* vt.c */
/* The virtual console that is in the foreground, or 0 if the kernel has none. */
int vt_foreground(void);
/* The number of a console's framebuffer, or -1. */
int vt_framebuffer(const struct panel *panel, int vt);
/* These return false with errno set. */
bool vt_map(const struct panel *panel, int vt, int framebuffer);
bool vt_redraw(const struct panel *panel);
bool vt_show_cursor(int vt, bool shown);
/* The font that costs a DRPC100 no burns, or the kernel's own. */
bool vt_set_font(int vt, bool small);

#endif

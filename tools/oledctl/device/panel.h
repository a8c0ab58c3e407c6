/* SPDX-License-Identifier: GPL-2.0 */
/* A device with a framebuffer, and the console that may be on it. */
#ifndef PANEL_H
#define PANEL_H

#include <linux/fb.h>

#include "device/device.h"
#include "image/picture.h"

struct panel {
	struct device *device;
	struct canvas canvas;
	int fd;
	int number;	/* as in /dev/fb1 */
	const char *sync_path;
	size_t pitch;
	struct fb_var_screeninfo mode;
	/* Set by compose.c */
	struct area area;
	struct picture *found;	/* the framebuffer that is being drawn over, or NULL */
	bool in_cells;		/* only a DRPC100's own characters will be drawn */
	bool over_page;		/* a stored page is being drawn over */
	bool wipe_text;		/* and the text on it so far goes */
};

static inline size_t frame_bytes(const struct panel *panel)
{
	return panel->pitch * panel->canvas.height;
}

static inline off_t frame_start(const struct panel *panel)
{
	return panel->mode.yoffset * panel->pitch;
}

/* panel.c */
void panel_open(struct panel *panel);
/* Makes sure that the framebuffer is what the screen shows, and that no cursor will spoil it. */
void panel_claim(struct panel *panel);
void panel_write(struct panel *panel, const struct picture *picture);
struct picture *panel_read(struct panel *panel);
/* Starts the progress bar for this many pictures. */
void panel_progress(const struct panel *panel, int pictures);
/* Waits until the screen shows the whole picture. Returns false if a signal came first. */
bool panel_sync(struct panel *panel);
/* All of the above. If the panel has a @found picture, only what differs from it is written. */
void panel_show(struct panel *panel, const struct picture *picture);

/* withdraw.c: a DRPC100 would burn a picture even after its command has failed */
/* From now on, a stop signal withdraws the change from @before to @after, two whole frames. */
void withdraw_prepare(const struct panel *panel, const void *before, const void *after);
/* Ends that. If @failed, withdraws the change now. */
void withdraw_end(bool failed);

/* compose.c: drawing on all of a screen or on a part, as the options say */
extern const struct flag compose_flags[];

/* Opens the panel, and sets its @area. */
void compose_open(struct panel *panel);
/* Returns the picture to draw on: black, or with @blend or an area, what the screen shows. */
struct picture *compose_begin(struct panel *panel, bool blend);
void compose_finish(struct panel *panel, struct picture *picture);
/* Fills in the colours of @style. On a DRPC100, uses its own characters if @cells allows. */
void compose_style(struct panel *panel, struct style *style, const char *ink, const char *paper,
		   bool cells);

/* characters.c: a DRPC100's text node */
/* Draws the text node's screen on @picture, if that is what the panel shows. */
void characters_recall(const struct panel *panel, struct picture *picture);
/* Whether a stored page is shown that the drawing must leave in place. */
bool characters_over_page(const struct panel *panel);
/* Makes a stored page the one to draw over. With @keep, any text that is on it stays. */
void characters_show_page(struct panel *panel, long page, bool keep);
/* Sends a picture as characters: over the stored page, or else in place of everything. */
void characters_send(struct panel *panel, const struct picture *picture);

/* vt.c */
/* The virtual console that is in the foreground, or 0 if the kernel has none. */
int vt_foreground(void);
/* The number of a console's framebuffer, or -1. */
int vt_framebuffer(const struct panel *panel, int vt);
/* These return false with errno set. */
bool vt_map(const struct panel *panel, int vt, int framebuffer);
bool vt_redraw(const struct panel *panel);
bool vt_show_cursor(int vt, bool shown);
/* Loads the 6x8 font, which costs a DRPC100 no burns, if @small; or else the kernel's font. */
bool vt_set_font(int vt, bool small);

#endif

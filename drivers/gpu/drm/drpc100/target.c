// SPDX-License-Identifier: GPL-2.0
/* The target: which interface drew last, and what it drew. */
#include <linux/string.h>

#include "drpc100.h"

static void drpc100_set_source(struct drpc100 *panel, enum drpc100_source source)
{
	panel->target.source = source;
	panel->target.complete = false;
	panel->target.made = ktime_get();
	seroled_changed(panel->link);
}

static void drpc100_read_framebuffer(struct drpc100 *panel)
{
	/* The panel cannot be switched off, but a dark OLED is as good. */
	if (panel->fb.blanked)
		memset(&panel->frame, 0, sizeof(panel->frame));
	else
		drpc100_frame_from_grey(&panel->frame, &panel->fb.grey, panel->fb.dither);
}

void drpc100_show_framebuffer(struct drpc100 *panel)
{
	if (!seroled_hold_admit(&panel->hold))
		return;

	if (panel->target.source != DRPC100_FROM_FRAMEBUFFER)
		panel->replaced = panel->target;
	panel->target.over_page = false;
	drpc100_read_framebuffer(panel);
	drpc100_set_source(panel, DRPC100_FROM_FRAMEBUFFER);
}

/* For a change, such as blanking, that must not replace text or a page. */
void drpc100_redraw_framebuffer(struct drpc100 *panel)
{
	if (panel->target.source == DRPC100_FROM_FRAMEBUFFER && !panel->hold.holding)
		drpc100_show_framebuffer(panel);
}

void drpc100_show_text(struct drpc100 *panel)
{
	const struct drpc100_text *text = &panel->text;
	struct drpc100_frame *frame = &panel->frame;
	/* The panel cannot turn its characters, so only a picture of them is upright. */
	bool turned = panel->upside_down && panel->reserved.count;

	if (!text->overlay) {
		memset(frame, 0, sizeof(*frame));
	} else if (panel->target.over_page) {
		drpc100_frame_from_page(frame, panel->target.page);
		turned = false;
	} else {
		drpc100_read_framebuffer(panel);
		if (turned)
			drpc100_frame_turn(frame);
	}

	for (int row = 0; row < DRPC100_ROWS; row++) {
		const u8 *code = text->grid.code[row];

		for (int column = 0; column < DRPC100_COLUMNS; column++)
			if (text->printed[row][column])
				frame->cell[row][column] = drpc100_font[code[column]];
	}
	if (turned)
		drpc100_frame_turn(frame);
	drpc100_set_source(panel, DRPC100_FROM_TEXT);
}

/* For a change of what may be burnt. */
void drpc100_show_again(struct drpc100 *panel)
{
	if (panel->target.source == DRPC100_FROM_TEXT)
		drpc100_show_text(panel);
	else if (panel->target.source != DRPC100_FROM_PAGE)
		seroled_changed(panel->link);
	seroled_schedule(panel->link);
}

void drpc100_mark_complete(struct drpc100 *panel)
{
	panel->target.complete = true;
	seroled_schedule(panel->link);
}

void drpc100_show_page(struct drpc100 *panel, u16 page)
{
	panel->target.page = page;
	panel->target.over_page = true;
	panel->hold.held_back = false;
	drpc100_set_source(panel, DRPC100_FROM_PAGE);
}

/* Goes back to what the screen showed before a change of the framebuffer that it lacks. */
void drpc100_cancel(struct drpc100 *panel)
{
	panel->hold.held_back = false;
	if (panel->target.source != DRPC100_FROM_FRAMEBUFFER)
		return;

	panel->target = panel->replaced;
	if (panel->target.source == DRPC100_FROM_TEXT) {
		drpc100_show_text(panel);
		return;
	}
	drpc100_read_framebuffer(panel);
	drpc100_set_source(panel, panel->target.source);
}

/* Like seroled_sync(), but the worker stops waiting for more of the frame. */
int drpc100_sync(struct seroled_link *link)
{
	struct drpc100 *panel = link->priv;

	scoped_guard(mutex, &panel->lock)
		drpc100_mark_complete(panel);
	return seroled_sync(link);
}

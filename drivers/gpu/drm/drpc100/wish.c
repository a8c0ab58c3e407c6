// SPDX-License-Identifier: GPL-2.0
/* Who owns the glass, and what they want on it. */
#include <linux/lockdep.h>
#include <linux/string.h>

#include "drpc100.h"

/* Has the worker look at the wish anew, and makes a sync wait for that. */
void drpc100_wish_again(struct drpc100 *panel)
{
	lockdep_assert_held(&panel->lock);

	panel->wish.serial++;
	seroled_schedule(panel->link);
}

static void drpc100_wish(struct drpc100 *panel, enum drpc100_source source)
{
	panel->wish.source = source;
	panel->wish.complete = false;
	panel->wish.made = ktime_get();
	drpc100_wish_again(panel);
}

void drpc100_wish_framebuffer(struct drpc100 *panel)
{
	panel->held_back = panel->text_writers;
	if (panel->held_back)
		return;

	/* The panel cannot be switched off, but a dark OLED is as good. */
	if (panel->blanked)
		memset(&panel->frame, 0, sizeof(panel->frame));
	else
		drpc100_frame_from_grey(&panel->frame, &panel->grey, panel->dither);
	drpc100_wish(panel, DRPC100_FROM_FRAMEBUFFER);
}

/* The framebuffer is to look different, which does not give it the glass. */
void drpc100_wish_restyle(struct drpc100 *panel)
{
	if (panel->wish.source == DRPC100_FROM_FRAMEBUFFER && !panel->text_writers)
		drpc100_wish_framebuffer(panel);
}

void drpc100_wish_text(struct drpc100 *panel)
{
	drpc100_frame_from_grid(&panel->frame, &panel->text.grid);
	/* The panel cannot turn its characters, so only a picture of them is upright. */
	if (panel->upside_down && panel->painter.cache.count)
		drpc100_frame_turn(&panel->frame);
	drpc100_wish(panel, DRPC100_FROM_TEXT);
}

void drpc100_wish_complete(struct drpc100 *panel)
{
	panel->wish.complete = true;
	seroled_schedule(panel->link);
}

void drpc100_wish_page(struct drpc100 *panel, u16 page)
{
	panel->wish.page = page;
	panel->held_back = false;
	drpc100_wish(panel, DRPC100_FROM_PAGE);
}

void drpc100_wish_answer(struct drpc100 *panel, unsigned int serial, int answer)
{
	guard(mutex)(&panel->lock);
	panel->answer = answer;
	WRITE_ONCE(panel->answered, serial);
}

static bool drpc100_wish_answered(struct drpc100 *panel, unsigned int serial)
{
	return (int)(READ_ONCE(panel->answered) - serial) >= 0;
}

/* Waits until the present wish, or a later one, is on the glass or cannot get there. */
int drpc100_wish_wait(struct drpc100 *panel)
{
	struct seroled_link *link = panel->link;
	unsigned int serial;
	int ret;

	scoped_guard(mutex, &panel->lock) {
		drpc100_wish_complete(panel);
		serial = panel->wish.serial;
	}

	ret = seroled_wait(link, drpc100_wish_answered(panel, serial) ||
			   seroled_state(link) == SEROLED_ABSENT);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);
	return drpc100_wish_answered(panel, serial) ? panel->answer : -EIO;
}

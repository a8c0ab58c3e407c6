// SPDX-License-Identifier: GPL-2.0
/* Keeps the panel's settings as they are wished, and sends only those that may differ. */
#include "goldelox.h"

#define SCROLL_DETAILS	(BIT(GOLDELOX_SCROLL_SPEED) | BIT(GOLDELOX_SCROLL_RIGHT))
#define SCROLL_ALL	(SCROLL_DETAILS | BIT(GOLDELOX_SCROLL))

void goldelox_forget_settings(struct goldelox *panel)
{
	panel->settings_known = 0;
	panel->in_doubt = false;
	goldelox_encoder_forget_glyphs(panel->encoder);
}

/*
 * Has them all sent again, but for a power-up that could light a blanked display.
 * A panel that has restarted is powered up anyway.
 */
void goldelox_doubt_settings(struct goldelox *panel)
{
	bool blanked = panel->setting[GOLDELOX_POWER] && !panel->setting[GOLDELOX_DISPLAY];
	unsigned long kept = blanked ? panel->settings_known & BIT(GOLDELOX_POWER) : 0;

	goldelox_forget_settings(panel);
	panel->settings_known = kept;
}

int goldelox_set(struct goldelox *panel, enum goldelox_setting setting, u8 value)
{
	size_t len;
	int ret;

	panel->setting[setting] = value;
	len = panel->protocol->codec->set(panel->command, setting, panel->setting);
	ret = len ? goldelox_order(panel, len, GOLDELOX_REPLY_MS) : 0;
	__assign_bit(setting, &panel->settings_known, !ret);

	/* Powering up may light the display. */
	if (setting == GOLDELOX_POWER)
		__clear_bit(GOLDELOX_DISPLAY, &panel->settings_known);
	return ret;
}

static unsigned long goldelox_settings_left_alone(const struct goldelox *panel)
{
	unsigned long alone = panel->scrolling ? 0 : SCROLL_DETAILS;

	if (!goldelox_can_scroll(&panel->model))
		alone |= SCROLL_ALL;
	/* The pen is the user's, for as long as the glass is. */
	if (panel->foreign)
		alone |= BIT(GOLDELOX_OUTLINES);
	return alone;
}

/* Sends the first setting that is not as wished. Returns -EALREADY if there is none. */
int goldelox_send_setting(struct goldelox *panel, const struct goldelox_wish *wish)
{
	unsigned long alone = goldelox_settings_left_alone(panel);
	u8 wanted[GOLDELOX_SETTINGS];

	memcpy(wanted, wish->setting, sizeof(wanted));
	wanted[GOLDELOX_SCROLL] = panel->scrolling;
	wanted[GOLDELOX_DISPLAY] &= wish->active && !goldelox_encoder_check_shows(panel->encoder);
	if (panel->dimmed)
		wanted[GOLDELOX_CONTRAST] = goldelox_dim(wanted[GOLDELOX_CONTRAST]);

	for (int setting = 0; setting < GOLDELOX_SETTINGS; setting++)
		if (!(alone & BIT(setting)) && (!(panel->settings_known & BIT(setting)) ||
						panel->setting[setting] != wanted[setting]))
			return goldelox_set(panel, setting, wanted[setting]);
	return -EALREADY;
}

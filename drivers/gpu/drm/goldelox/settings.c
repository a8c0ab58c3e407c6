// SPDX-License-Identifier: GPL-2.0
/* Keeps the panel's settings as they are wanted, and sends only those that may differ. */
#include "goldelox.h"

#define DIM_DIV		4
/* All settings have the same place in the log, so they are sent in the order of their enum. */
#define LOG_SEQ		1
#define SCROLL_DETAILS	(BIT(GOLDELOX_SCROLL_SPEED) | BIT(GOLDELOX_SCROLL_RIGHT))
#define SCROLL_ALL	(SCROLL_DETAILS | BIT(GOLDELOX_SCROLL))

void goldelox_forget_settings(struct goldelox *panel)
{
	for (int setting = 0; setting < GOLDELOX_SETTINGS; setting++)
		seroled_log_write(&panel->settings.log, setting, LOG_SEQ);
	panel->settings.may_have_reset = false;
	goldelox_encoder_forget_glyphs(panel->screen.encoder);
}

/*
 * Has every setting sent again, except a power-up while the display is blanked: that
 * could light the display, and a panel that has restarted is powered up anyway.
 */
void goldelox_resend_settings(struct goldelox *panel)
{
	const u8 *value = panel->settings.value;
	bool blanked = value[GOLDELOX_POWER] && !value[GOLDELOX_DISPLAY];
	bool powered = !test_bit(GOLDELOX_POWER, panel->settings.log.unsent);

	goldelox_forget_settings(panel);
	if (blanked && powered)
		seroled_log_sent(&panel->settings.log, GOLDELOX_POWER, LOG_SEQ);
}

/* A NAK may be the line's fault. A second one, from a panel that is in step, is a refusal. */
static int goldelox_try_setting(struct goldelox *panel, enum goldelox_setting setting)
{
	const struct goldelox_protocol *protocol = panel->conn.protocol;

	for (int tries = 0; tries < 2; tries++) {
		size_t len = protocol->codec->set(panel->command, setting, panel->settings.value);
		int ret = len ? protocol->set(panel, len) : 0;

		if (ret != -EREMOTEIO)
			return ret;
		if (!goldelox_wait_quiet(panel) || protocol->ping(panel))
			return ret;
	}
	return -EOPNOTSUPP;
}

static void goldelox_note_refusal(struct goldelox *panel, enum goldelox_setting setting)
{
	static const char *const names[GOLDELOX_SETTINGS] = {
		[GOLDELOX_POWER] = "power",
		[GOLDELOX_SCREEN_SAVER] = "screen saver",
		[GOLDELOX_ORIENTATION] = "orientation",
		[GOLDELOX_OUTLINES] = "pen",
		[GOLDELOX_SCROLL_SPEED ... GOLDELOX_SCROLL] = "scroll",
		[GOLDELOX_CONTRAST] = "contrast",
		[GOLDELOX_DISPLAY] = "display",
	};

	if (!__test_and_set_bit(setting, &panel->settings.refused))
		dev_warn(panel->link->dev, "the panel refuses the %s command; going on without it\n",
			 names[setting]);
	if (!(BIT(setting) & SCROLL_ALL))
		return;

	panel->settings.scrolling = false;
	guard(mutex)(&panel->lock);
	panel->model.refused_scroll = true;
	panel->target.setting[GOLDELOX_SCROLL] = false;
}

/* A setting that the panel refuses is no error, and is marked in &goldelox_settings.refused. */
int goldelox_set(struct goldelox *panel, enum goldelox_setting setting, u8 value)
{
	int ret;

	panel->settings.value[setting] = value;
	ret = goldelox_try_setting(panel, setting);
	if (!ret)
		__clear_bit(setting, &panel->settings.refused);
	if (ret == -EOPNOTSUPP) {
		goldelox_note_refusal(panel, setting);
		ret = 0;
	}
	if (ret)
		seroled_log_resend(&panel->settings.log, setting);
	else
		seroled_log_sent(&panel->settings.log, setting, LOG_SEQ);

	/* Powering up may light the display. */
	if (setting == GOLDELOX_POWER)
		seroled_log_resend(&panel->settings.log, GOLDELOX_DISPLAY);
	return ret;
}

static unsigned long goldelox_settings_left_alone(const struct goldelox *panel)
{
	unsigned long alone = panel->settings.scrolling ? 0 : SCROLL_DETAILS;

	if (!goldelox_can_scroll(&panel->model) || !panel->settings.scroll_used)
		alone |= SCROLL_ALL;
	/* Leave the pen mode alone while the screen shows native drawing. */
	if (panel->screen.content == GOLDELOX_DRAWN_NATIVELY)
		alone |= BIT(GOLDELOX_OUTLINES);
	return alone;
}

/* Fills @wanted in. Returns the first setting that the panel may not hold, or -ENOENT. */
int goldelox_next_setting(struct goldelox *panel, const struct goldelox_target *target,
			  u8 wanted[GOLDELOX_SETTINGS])
{
	unsigned long alone = goldelox_settings_left_alone(panel);
	struct seroled_log *log = &panel->settings.log;
	int setting;

	memcpy(wanted, target->setting, sizeof(target->setting));
	wanted[GOLDELOX_SCROLL] = panel->settings.scrolling;
	wanted[GOLDELOX_DISPLAY] &= target->active &&
				    !goldelox_encoder_check_shows(panel->screen.encoder);
	if (panel->settings.dimmed)
		wanted[GOLDELOX_CONTRAST] /= DIM_DIV;

	for (setting = 0; setting < GOLDELOX_SETTINGS; setting++)
		if (panel->settings.value[setting] != wanted[setting])
			seroled_log_resend(log, setting);
	seroled_log_start_round(log, panel->link);
	for_each_set_bit(setting, &alone, GOLDELOX_SETTINGS)
		seroled_log_postpone(log, setting);
	return seroled_log_next(log);
}

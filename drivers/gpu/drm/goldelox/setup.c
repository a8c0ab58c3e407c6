// SPDX-License-Identifier: GPL-2.0
/* Sets up a panel that has been found, and powers it down at the end. */
#include "goldelox.h"

/* A self-check that loses the panel this many times is given up. */
#define CHECK_TRIES	3

/* Has the self-check run when the panel is next found. */
void goldelox_check_again(struct goldelox *panel)
{
	panel->screen.checks_left = CHECK_TRIES;
}

void goldelox_start(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;

	goldelox_check_again(panel);
	goldelox_forget(panel);
	/* The vendor's cable resets the panel when its port is opened. */
	goldelox_search_begin(panel, link->supply || seroled_is_attached(link), true);
}

/* Gets the panel ready for test drawings, with its display off. */
static int goldelox_prepare_test(struct goldelox *panel)
{
	static const struct {
		u8 setting;
		u8 value;
	} steps[] = {
		{ GOLDELOX_DISPLAY, false },
		{ GOLDELOX_POWER, true },
		{ GOLDELOX_DISPLAY, false },
		{ GOLDELOX_SCREEN_SAVER, false },
		{ GOLDELOX_ORIENTATION, 0 },
		{ GOLDELOX_OUTLINES, false },
	};
	int ret = 0;

	for (int i = 0; !ret && i < ARRAY_SIZE(steps); i++)
		ret = goldelox_set(panel, steps[i].setting, steps[i].value);
	if (!ret && goldelox_can_scroll(&panel->model) && panel->settings.scroll_used)
		ret = goldelox_set(panel, GOLDELOX_SCROLL, false);
	return ret;
}

/* Returns whether the rate on trial works. If not, searches again at a lower one. */
static bool goldelox_try_rate(struct goldelox *panel)
{
	const struct goldelox_panel_io io = goldelox_io(panel);

	if (!goldelox_prepare_test(panel) &&
	    goldelox_encoder_reads_back(panel->screen.encoder, &io)) {
		panel->conn.rate.on_trial = false;
		return true;
	}
	goldelox_rate_lower(panel, "line", GOLDELOX_DEFAULT_BAUD);
	goldelox_forget(panel);
	goldelox_search_begin(panel, false, true);
	return false;
}

static int goldelox_self_check(struct goldelox *panel)
{
	const struct goldelox_panel_io io = goldelox_io(panel);
	int ret;

	panel->screen.checks_left--;
	ret = goldelox_prepare_test(panel);
	if (!ret)
		ret = goldelox_encoder_check(panel->screen.encoder, &io);
	if (!ret && seroled_stray(panel->link))
		ret = -EBADMSG;
	if (ret)
		goldelox_encoder_distrust(panel->screen.encoder);
	else
		panel->screen.checks_left = 0;

	guard(mutex)(&panel->lock);
	panel->stats.abilities = *goldelox_encoder_abilities(panel->screen.encoder);
	return ret;
}

/* Takes one step of the search, and sets the panel up if that finds it. */
unsigned int goldelox_connect(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;
	bool was_absent = seroled_state(link) == SEROLED_ABSENT;
	unsigned int delay_ms = seroled_search_step(link);
	int ret;

	if (!seroled_connected(link))
		return delay_ms;
	panel->conn.half_sent = false;
	panel->conn.half_written = false;
	goldelox_set_content(panel, GOLDELOX_SHOWS_FRAME);

	/* A panel that was absent may have been replaced. */
	if (was_absent || panel->screen.encoder_baud != link->baud) {
		goldelox_encoder_init(panel->screen.encoder, &panel->conn.protocol->codec->timing,
				      link->baud, panel->model.width_px, panel->model.height_px);
		panel->screen.encoder_baud = link->baud;
		goldelox_check_again(panel);
	}

	if (panel->conn.rate.on_trial && !goldelox_try_rate(panel))
		return 0;

	ret = panel->screen.checks_left && !panel->plain ? goldelox_self_check(panel) : 0;
	if (ret) {
		goldelox_check_result(panel, ret);
		return 0;
	}

	ret = panel->hold.kms ? 0 : goldelox_kms_register(panel, &panel->model);
	if (ret)
		dev_err_ratelimited(link->dev, "cannot register the display: %pe\n", ERR_PTR(ret));
	seroled_set_state(link, SEROLED_READY);
	return 0;
}

static bool goldelox_power_down(struct goldelox *panel)
{
	if ((panel->settings.scrolling && goldelox_set(panel, GOLDELOX_SCROLL, false)) ||
	    goldelox_set(panel, GOLDELOX_POWER, false) ||
	    test_bit(GOLDELOX_POWER, &panel->settings.refused))
		return false;

	/* The port's next user expects the rate of power-up. */
	if (goldelox_speaks_spe(panel) && panel->link->baud != GOLDELOX_SPE_START_BAUD)
		goldelox_spe_send_rate(panel, GOLDELOX_SPE_START_BAUD);
	return true;
}

/* A panel that loses its supply with its voltage boosters running is damaged. */
void goldelox_stop(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;
	bool absent = seroled_state(link) == SEROLED_ABSENT;

	if (seroled_connected(link)) {
		if (!goldelox_program_may_run(panel) && !seroled_stray(link) &&
		    !panel->conn.protocol->ping(panel) && goldelox_power_down(panel))
			return;
		goldelox_search_begin(panel, false, false);
	}

	if (goldelox_search_before_stop(panel) && goldelox_power_down(panel))
		goldelox_set_content(panel, GOLDELOX_SHOWS_FRAME);
	else if (!absent)
		dev_warn(link->dev, "the panel did not confirm its power-down\n");
}

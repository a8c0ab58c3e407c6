// SPDX-License-Identifier: GPL-2.0
/* Brings the panel to what the user wants, one command at a time. */
#include "goldelox.h"

/* An idle panel is looked at this often, to notice that it has gone or restarted. */
#define HEARTBEAT_MS	2000
/* A self-check that loses the panel this many times is given up. */
#define CHECK_TRIES	3

static void goldelox_forget_settings(struct goldelox *panel)
{
	for (int setting = 0; setting < GOLDELOX_SETTINGS; setting++)
		panel->setting[setting] = GOLDELOX_UNKNOWN;
	goldelox_encoder_forget_glyphs(panel->encoder);
	panel->in_doubt = false;
}

static void goldelox_forget(struct goldelox *panel)
{
	goldelox_forget_settings(panel);
	goldelox_encoder_forget(panel->encoder);
	atomic64_set(&panel->granted, 0);
}

void goldelox_start(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;

	panel->checks_left = panel->plain ? 0 : CHECK_TRIES;
	goldelox_forget(panel);
	goldelox_search_begin(panel, !!link->supply, true);
}

static void goldelox_lose(struct goldelox *panel, int error)
{
	/* After these, pixels may have been taken for commands, and only a reset is safe. */
	bool out_of_step = error == -EOPNOTSUPP || error == -EPROTO;

	dev_warn_ratelimited(panel->link->dev, "%s; repainting\n",
			     error == -ETIMEDOUT ? "no reply" :
			     error == -ESTALE ? "the panel has restarted or gone" :
			     "unexpected reply");
	goldelox_forget(panel);
	goldelox_search_begin(panel, false, out_of_step);
	atomic_inc(&panel->retries);
	seroled_set_state(panel->link, SEROLED_STARTING);
}

static int goldelox_self_check(struct goldelox *panel)
{
	const struct goldelox_panel_io io = { goldelox_draw, goldelox_read_pixel, panel };
	int ret;

	panel->checks_left--;
	ret = goldelox_set(panel, GOLDELOX_DISPLAY, false) ?:
	      goldelox_set(panel, GOLDELOX_POWER, true) ?:
	      /* In case the power-up has lit the display again. */
	      goldelox_set(panel, GOLDELOX_DISPLAY, false) ?:
	      goldelox_set(panel, GOLDELOX_OUTLINES, false) ?:
	      goldelox_encoder_check(panel->encoder, &io);
	if (!ret && READ_ONCE(panel->stray))
		ret = -EBADMSG;
	if (ret)
		goldelox_encoder_distrust(panel->encoder);
	else
		panel->checks_left = 0;

	guard(mutex)(&panel->lock);
	panel->stats.abilities = *goldelox_encoder_abilities(panel->encoder);
	return ret;
}

static unsigned int goldelox_connect(struct goldelox *panel)
{
	bool was_absent = seroled_state(panel->link) == SEROLED_ABSENT;
	unsigned int delay_ms = goldelox_search_step(panel);
	int ret;

	if (!panel->connected)
		return delay_ms;

	/* It may be another panel. */
	if (was_absent && !panel->plain)
		panel->checks_left = CHECK_TRIES;
	panel->search.image_cut_short = false;

	ret = panel->checks_left ? goldelox_self_check(panel) : 0;
	if (ret)
		goldelox_lose(panel, ret);
	else
		seroled_set_state(panel->link, SEROLED_READY);
	return 0;
}

/* A restart leaves the glass black, so a pixel that is still lit shows that there was none. */
static int goldelox_look(struct goldelox *panel)
{
	int expected = -ENOENT, seen;
	unsigned int x, y;

	if (!goldelox_still_locked(panel))
		return -ESTALE;
	panel->last_reply = ktime_get();

	if (goldelox_encoder_abilities(panel->encoder)->read)
		expected = goldelox_encoder_landmark(panel->encoder, &x, &y);
	if (expected < 0) {
		struct goldelox_version version;

		panel->in_doubt = true;
		return panel->auto_baud_reply < 0 ? goldelox_read_version(panel, &version) : 0;
	}

	seen = goldelox_read_pixel(panel, x, y);
	return seen < 0 ? seen : seen == expected ? 0 : -ESTALE;
}

static struct goldelox_wish goldelox_take_wish(struct goldelox *panel)
{
	struct goldelox_wish *wish = &panel->wish;

	guard(mutex)(&panel->lock);

	if (wish->frames != panel->frames_taken) {
		panel->stats.frames_skipped += wish->frames - panel->frames_taken - 1 +
					       (atomic64_read(&panel->granted) < panel->last_frame);
		panel->frames_taken = wish->frames;
		panel->last_frame = wish->number;
	}
	if (wish->number != panel->taken) {
		goldelox_encoder_submit(panel->encoder, &panel->frame, wish->damage, wish->number);
		wish->damage = (struct goldelox_box){ };
		panel->taken = wish->number;
	}
	return *wish;
}

/* Sends the first setting that is not as wished. Returns -EALREADY if there is none. */
static int goldelox_send_setting(struct goldelox *panel, const struct goldelox_wish *wish)
{
	const u8 wanted[GOLDELOX_SETTINGS] = {
		[GOLDELOX_POWER] = true,
		[GOLDELOX_OUTLINES] = false,
		[GOLDELOX_CONTRAST] = wish->contrast,
		[GOLDELOX_DISPLAY] = wish->active && wish->backlight_on &&
				     !goldelox_encoder_check_shows(panel->encoder),
	};

	for (int setting = 0; setting < GOLDELOX_SETTINGS; setting++)
		if (panel->setting[setting] != wanted[setting])
			return goldelox_set(panel, setting, wanted[setting]);
	return -EALREADY;
}

static int goldelox_send_drawing(struct goldelox *panel, const struct goldelox_wish *wish)
{
	const struct goldelox_frame *pixels;
	struct goldelox_op op;

	/* Coarse frames are never exact, so a sync would wait for as long as they came. */
	pixels = goldelox_encoder_next(panel->encoder, wish->fast_motion && !wish->syncing, &op);
	atomic64_set(&panel->granted, goldelox_encoder_shown(panel->encoder));
	if (!pixels)
		return 0;

	scoped_guard(mutex, &panel->lock)
		panel->stats.ops[op.kind]++;
	return goldelox_draw(panel, &op, pixels);
}

/* Returns the milliseconds until the next step, or an error. */
static int goldelox_step(struct goldelox *panel)
{
	s64 silence_ms = ktime_ms_delta(ktime_get(), panel->last_reply);
	struct goldelox_wish wish = goldelox_take_wish(panel);
	int ret;

	if (READ_ONCE(panel->stray))
		return -EBADMSG;

	if (atomic64_read(&panel->granted) == wish.number)
		return silence_ms < HEARTBEAT_MS ? HEARTBEAT_MS - silence_ms : goldelox_look(panel);
	if (silence_ms >= GOLDELOX_LEAST_START_MS) {
		ret = goldelox_look(panel);
		if (ret)
			return ret;
	}
	if (panel->in_doubt)
		goldelox_forget_settings(panel);

	ret = goldelox_send_setting(panel, &wish);
	return ret == -EALREADY ? goldelox_send_drawing(panel, &wish) : ret;
}

unsigned int goldelox_work(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;
	int ret;

	if (!panel->connected)
		return goldelox_connect(panel);

	ret = goldelox_step(panel);
	if (ret < 0)
		goldelox_lose(panel, ret);
	return max(ret, 0);
}

/* A panel that loses its supply with its voltage boosters running is damaged. */
void goldelox_stop(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;
	bool absent = seroled_state(link) == SEROLED_ABSENT;

	if (panel->connected) {
		if (!READ_ONCE(panel->stray) && goldelox_still_locked(panel) &&
		    !goldelox_set(panel, GOLDELOX_POWER, false))
			return;
		goldelox_search_begin(panel, false, false);
	}

	if ((!goldelox_search_last_chance(panel) || goldelox_set(panel, GOLDELOX_POWER, false)) &&
	    !absent)
		dev_warn(link->dev, "the panel did not confirm its power-down\n");
}

// SPDX-License-Identifier: GPL-2.0
/* Brings the panel to what the user wants, one command at a time. */
#include "goldelox.h"

/* An idle panel is looked at this often, to notice that it has gone or restarted. */
#define HEARTBEAT_MS	2000
/* No panel starts faster, so one that answered more recently has not restarted. */
#define LEAST_START_MS	500
/* A self-check that loses the panel this many times is given up. */
#define CHECK_TRIES	3

static void goldelox_forget(struct goldelox *panel)
{
	goldelox_forget_settings(panel);
	goldelox_encoder_forget(panel->encoder);
	panel->foreign = false;
	panel->scrolling = false;
	atomic64_set(&panel->granted, 0);
}

void goldelox_start(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;

	panel->checks_left = CHECK_TRIES;
	goldelox_forget(panel);
	goldelox_search_begin(panel, !!link->supply, true);
}

static void goldelox_lose(struct goldelox *panel, int error)
{
	/* After these, pixels may have been taken for commands, and only a reset is safe. */
	bool out_of_step = error == -EREMOTEIO || error == -EPROTO;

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
	bool scrolls = goldelox_can_scroll(&panel->model);
	int ret;

	panel->checks_left--;
	ret = goldelox_set(panel, GOLDELOX_DISPLAY, false) ?:
	      goldelox_set(panel, GOLDELOX_POWER, true) ?:
	      goldelox_set(panel, GOLDELOX_DISPLAY, false) ?:
	      goldelox_set(panel, GOLDELOX_SCREEN_SAVER, false) ?:
	      goldelox_set(panel, GOLDELOX_ORIENTATION, 0) ?:
	      goldelox_set(panel, GOLDELOX_OUTLINES, false) ?:
	      (scrolls ? goldelox_set(panel, GOLDELOX_SCROLL, false) : 0) ?:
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
	struct seroled_link *link = panel->link;
	bool was_absent = seroled_state(link) == SEROLED_ABSENT;
	unsigned int delay_ms = goldelox_search_step(panel);
	int ret;

	if (!panel->connected)
		return delay_ms;
	panel->search.cut_short = false;
	WRITE_ONCE(panel->program, false);

	/* It may be another panel. */
	if (was_absent || panel->encoder_baud != link->baud) {
		goldelox_encoder_init(panel->encoder, &panel->protocol->codec->timing, link->baud,
				      panel->model.width_px, panel->model.height_px);
		panel->encoder_baud = link->baud;
		panel->checks_left = CHECK_TRIES;
	}

	ret = panel->checks_left && !panel->plain ? goldelox_self_check(panel) : 0;
	if (ret) {
		goldelox_lose(panel, ret);
		return 0;
	}

	ret = panel->kms ? 0 : goldelox_kms_register(panel, &panel->model);
	if (ret)
		dev_err_ratelimited(link->dev, "cannot register the display: %pe\n", ERR_PTR(ret));
	seroled_set_state(link, SEROLED_READY);
	return 0;
}

/* A restart leaves the glass black, so a pixel that is still lit shows that there was none. */
static int goldelox_look(struct goldelox *panel)
{
	int expected = -ENOENT, seen;
	unsigned int x, y;

	if (panel->protocol->ping(panel))
		return -ESTALE;

	if (goldelox_encoder_abilities(panel->encoder)->read)
		expected = goldelox_encoder_landmark(panel->encoder, &x, &y);
	if (expected < 0) {
		panel->in_doubt = true;
		return 0;
	}

	seen = goldelox_read_pixel(panel, x, y);
	return seen < 0 ? seen : seen == expected ? 0 : -ESTALE;
}

static struct goldelox_wish goldelox_take_wish(struct goldelox *panel)
{
	struct goldelox_wish *wish = &panel->wish;
	struct goldelox_box damage = { };

	guard(mutex)(&panel->lock);

	if (panel->frames_taken < (wish->writers ? wish->frames_let_through : wish->frames)) {
		panel->stats.frames_skipped += wish->frames - panel->frames_taken - 1 +
					       (atomic64_read(&panel->granted) < panel->last_frame);
		panel->frames_taken = wish->frames;
		panel->last_frame = wish->number;
		swap(damage, wish->damage);
		if (panel->foreign)
			goldelox_forget_settings(panel);
		panel->foreign = false;
	}
	if (wish->number != panel->taken) {
		goldelox_encoder_submit(panel->encoder, &panel->frame, damage, wish->number);
		panel->taken = wish->number;
	}
	panel->scrolling &= wish->setting[GOLDELOX_SCROLL];
	return *wish;
}

/* Returns the milliseconds until it is time to dim, if that is before the next heartbeat. */
static unsigned int goldelox_check_idle(struct goldelox *panel, const struct goldelox_wish *wish)
{
	s64 left_ms = (s64)wish->idle_dim_s * MSEC_PER_SEC -
		      ktime_ms_delta(ktime_get(), wish->last_change);
	bool dimmed = wish->idle_dim_s && left_ms <= 0;

	if (dimmed != panel->dimmed)
		atomic64_set(&panel->granted, 0);
	WRITE_ONCE(panel->dimmed, dimmed);
	return left_ms > 0 ? min_t(s64, left_ms, HEARTBEAT_MS) : HEARTBEAT_MS;
}

static int goldelox_send_drawing(struct goldelox *panel, const struct goldelox_wish *wish)
{
	const struct goldelox_frame *pixels = NULL;
	struct goldelox_op op;

	/* Coarse frames are never exact, so a sync would wait for as long as they came. */
	if (!panel->foreign && !panel->scrolling)
		pixels = goldelox_encoder_next(panel->encoder, wish->fast_motion && !wish->syncing,
					       &op);
	if (pixels) {
		if (!wish->setting[GOLDELOX_SCROLL])
			atomic64_set(&panel->granted, goldelox_encoder_shown(panel->encoder));
		scoped_guard(mutex, &panel->lock)
			panel->stats.ops[op.kind]++;
		return goldelox_draw(panel, &op, pixels);
	}

	/* Scrolling starts from a whole picture, and leaves it who knows where. */
	if (wish->setting[GOLDELOX_SCROLL] && !panel->scrolling) {
		panel->scrolling = true;
		goldelox_encoder_forget(panel->encoder);
	} else {
		atomic64_set(&panel->granted, wish->number);
	}
	return 0;
}

/* A program has the panel to itself, until a frame or a native command wants the glass. */
static int goldelox_step_program(struct goldelox *panel, const struct goldelox_wish *wish)
{
	bool job = goldelox_job_waiting(panel);

	if (panel->foreign && !(job && READ_ONCE(panel->job.kind) == GOLDELOX_JOB_NATIVE)) {
		atomic64_set(&panel->granted, wish->number);
		return job ? goldelox_job_work(panel) : INT_MAX;
	}

	atomic64_set(&panel->granted, 0);
	goldelox_sgc_stop_program(panel);
	if (panel->protocol->ping(panel))
		return -ETIMEDOUT;
	WRITE_ONCE(panel->program, false);
	goldelox_forget_settings(panel);
	return 0;
}

/* Native commands come after the frame that was drawn before them. The card takes turns with it. */
static bool goldelox_job_due(struct goldelox *panel, bool caught_up)
{
	return goldelox_job_waiting(panel) &&
	       (caught_up || (READ_ONCE(panel->job.kind) != GOLDELOX_JOB_NATIVE &&
			      !ktime_before(ktime_get(), panel->next_job)));
}

/* Repeats a slice of the picture, and with the first slice the settings. */
static int goldelox_heal(struct goldelox *panel)
{
	const struct goldelox_frame *pixels;
	struct goldelox_op op;

	pixels = goldelox_encoder_repeat(panel->encoder, &op);
	if (!op.box.x1 && !op.box.y1) {
		goldelox_doubt_settings(panel);
		atomic64_set(&panel->granted, 0);
	}
	return goldelox_draw(panel, &op, pixels);
}

static int goldelox_step_idle(struct goldelox *panel, const struct goldelox_wish *wish,
			      s64 silence_ms, unsigned int dim_ms)
{
	bool glass_is_ours = !panel->foreign && !panel->scrolling && !wish->writers &&
			     wish->setting[GOLDELOX_POWER];
	unsigned int heal_ms = glass_is_ours ? seroled_heal_wait(panel->link) : SEROLED_IDLE;

	if (!heal_ms)
		return goldelox_look(panel) ?: goldelox_heal(panel);
	if (silence_ms >= HEARTBEAT_MS)
		return goldelox_look(panel);
	return min_t(s64, HEARTBEAT_MS - silence_ms, min(dim_ms, heal_ms));
}

/* Returns the milliseconds until the next step, or an error. */
static int goldelox_step(struct goldelox *panel)
{
	s64 silence_ms = ktime_ms_delta(ktime_get(), panel->last_reply);
	struct goldelox_wish wish = goldelox_take_wish(panel);
	unsigned int dim_ms = goldelox_check_idle(panel, &wish);
	bool caught_up = atomic64_read(&panel->granted) == wish.number;
	int ret;

	if (panel->program)
		return goldelox_step_program(panel, &wish);
	if (READ_ONCE(panel->stray))
		return -EBADMSG;

	if (caught_up && !goldelox_job_waiting(panel))
		return goldelox_step_idle(panel, &wish, silence_ms, dim_ms);
	if (silence_ms >= LEAST_START_MS) {
		ret = goldelox_look(panel);
		if (ret)
			return ret;
	}
	if (panel->in_doubt && !(panel->foreign && wish.writers))
		goldelox_doubt_settings(panel);

	ret = goldelox_send_setting(panel, &wish);
	if (ret != -EALREADY)
		return ret;
	if (goldelox_job_due(panel, caught_up))
		return goldelox_job_work(panel);
	return goldelox_send_drawing(panel, &wish);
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
	return ret == INT_MAX ? SEROLED_IDLE : max(ret, 0);
}

static bool goldelox_power_down(struct goldelox *panel)
{
	if ((panel->scrolling && goldelox_set(panel, GOLDELOX_SCROLL, false)) ||
	    goldelox_set(panel, GOLDELOX_POWER, false))
		return false;
	if (panel->protocol->leave)
		panel->protocol->leave(panel);
	return true;
}

/* A panel that loses its supply with its voltage boosters running is damaged. */
void goldelox_stop(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;
	bool absent = seroled_state(link) == SEROLED_ABSENT;

	if (panel->connected) {
		if (!panel->program && !READ_ONCE(panel->stray) && !panel->protocol->ping(panel) &&
		    goldelox_power_down(panel))
			return;
		goldelox_search_begin(panel, false, false);
	}

	if (goldelox_search_last_chance(panel) && goldelox_power_down(panel))
		WRITE_ONCE(panel->program, false);
	else if (!absent)
		dev_warn(link->dev, "the panel did not confirm its power-down\n");
}

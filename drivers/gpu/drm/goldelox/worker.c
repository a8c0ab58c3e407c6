// SPDX-License-Identifier: GPL-2.0
/* Brings the panel to what the user wants, one command at a time. */
#include "parts.h"

/* An idle panel is checked this often, to notice that it has gone or restarted. */
#define HEARTBEAT_MS	2000
/* No panel starts faster, so one that answered more recently has not restarted. */
#define MIN_START_MS	500

/*
 * Returns false if the panel has restarted or gone, and then reconnects. A restart leaves the
 * screen black, so a pixel that is still lit shows that there was none.
 */
static bool goldelox_check_alive(struct goldelox *panel)
{
	const struct goldelox_codec *codec = panel->conn.protocol->codec;
	int expected = -ENOENT, seen;
	unsigned int x, y;

	if (panel->conn.protocol->ping(panel)) {
		goldelox_reconnect(panel, GOLDELOX_RESTARTED);
		return false;
	}

	if (goldelox_encoder_abilities(panel->screen.encoder)->read)
		expected = goldelox_encoder_lit_pixel(panel->screen.encoder, &x, &y);
	if (expected < 0 ||
	    !goldelox_guards_suffice(panel, codec->read_pixel(panel->command, x, y))) {
		panel->settings.may_have_reset = true;
		return true;
	}

	seen = goldelox_read_pixel(panel, x, y);
	if (seen < 0)
		goldelox_check_result(panel, seen);
	else if (seen != expected)
		goldelox_reconnect(panel, GOLDELOX_RESTARTED);
	return seen == expected;
}

/* Gives the encoder the newest frame that is not held back, and returns a copy of the target. */
static struct goldelox_target goldelox_take_target(struct goldelox *panel)
{
	struct goldelox_target *target = &panel->target;
	struct goldelox_screen *screen = &panel->screen;
	struct goldelox_box damage = { };
	u64 seq;

	guard(mutex)(&panel->lock);

	goldelox_encoder_use_model(screen->encoder, target->model_costs);
	panel->stats.measured = *goldelox_encoder_measured(screen->encoder);
	if (GOLDELOX_HAS_CACHE)
		goldelox_reservation_update(panel);
	screen->has_writers = panel->hold.writers;

	seq = seroled_target_seq(panel->link);
	if (screen->frames < target->frames_released) {
		panel->stats.frames_skipped += target->frames_released - screen->frames - 1 +
					       !!seroled_result(panel->link, screen->frame_seq);
		/* The pixels may include a held frame's, but native drawing may yet cover those. */
		screen->frames = target->frames_released;
		screen->frame_seq = seq;
		swap(damage, target->damage);
		if (screen->content != GOLDELOX_SHOWS_FRAME)
			goldelox_return_to_frame(panel);
	}
	if (seq != screen->seq)
		goldelox_encoder_submit(screen->encoder, &panel->frame, damage, seq);
	screen->seq = seq;
	panel->settings.scrolling &= target->setting[GOLDELOX_SCROLL];
	return *target;
}

/* Returns the milliseconds until it is time to dim, if that is before the next heartbeat. */
static unsigned int goldelox_check_dim(struct goldelox *panel, const struct goldelox_target *target)
{
	s64 left_ms = (s64)target->idle_dim_s * MSEC_PER_SEC -
		      ktime_ms_delta(ktime_get(), target->last_change);
	bool dimmed = target->idle_dim_s && left_ms <= 0;

	if (dimmed != panel->settings.dimmed)
		seroled_invalidate(panel->link);
	WRITE_ONCE(panel->settings.dimmed, dimmed);
	return left_ms > 0 ? min_t(s64, left_ms, HEARTBEAT_MS) : HEARTBEAT_MS;
}

static bool goldelox_shows_frame(const struct goldelox *panel)
{
	return panel->screen.content == GOLDELOX_SHOWS_FRAME && !panel->settings.scrolling;
}

static int goldelox_send_op(struct goldelox *panel, const struct goldelox_op *op,
			    const struct goldelox_frame *pixels)
{
	struct goldelox_screen *screen = &panel->screen;
	int ret;

	if (GOLDELOX_HAS_CACHE && op->kind == GOLDELOX_OP_RECALL)
		return goldelox_reservation_recall(panel, op);

	/* A command that is refused twice running must pass the self-check again. */
	ret = goldelox_draw(panel, op, pixels);
	if (ret == -EREMOTEIO && op->kind == screen->refused_kind &&
	    op->kind != GOLDELOX_OP_IMAGE16)
		goldelox_check_again(panel);
	if (ret == -EREMOTEIO || op->kind == screen->refused_kind)
		screen->refused_kind = ret ? op->kind : GOLDELOX_OP_IMAGE16;
	return ret;
}

static int goldelox_send_drawing(struct goldelox *panel, const struct goldelox_target *target)
{
	/* Coarse frames are never exact, so a sync would wait for as long as they came. */
	bool coarse = target->fast_motion && !READ_ONCE(panel->link->syncing);
	struct goldelox_encoder *encoder = panel->screen.encoder;
	const struct goldelox_frame *pixels;
	struct goldelox_op op;

	pixels = goldelox_shows_frame(panel) ? goldelox_encoder_next(encoder, coarse, &op) : NULL;
	if (pixels) {
		if (!target->setting[GOLDELOX_SCROLL])
			seroled_applied(panel->link, goldelox_encoder_shown(encoder));
		scoped_guard(mutex, &panel->lock)
			panel->stats.ops[op.kind]++;
		return goldelox_send_op(panel, &op, pixels);
	}

	if (goldelox_shows_frame(panel))
		panel->screen.times_exact++;

	/* Start scrolling only from a whole picture. Its position is unknown afterwards. */
	if (target->setting[GOLDELOX_SCROLL] && !panel->settings.scrolling) {
		panel->settings.scrolling = true;
		panel->settings.scroll_used = true;
		goldelox_encoder_forget(encoder);
	} else {
		seroled_applied(panel->link, panel->screen.seq);
	}
	return 0;
}

void goldelox_stop_program(struct goldelox *panel)
{
	seroled_invalidate(panel->link);
	goldelox_sgc_stop_program(panel);
	if (panel->conn.protocol->ping(panel)) {
		goldelox_reconnect(panel, GOLDELOX_NO_REPLY);
		return;
	}
	goldelox_set_content(panel, panel->screen.content == GOLDELOX_RUNS_PROGRAM ?
				    GOLDELOX_DRAWN_NATIVELY : GOLDELOX_SHOWS_FRAME);
	goldelox_forget_settings(panel);
}

/* Whether the driver may send what nobody has asked for: repeats, and stores for the cache. */
static bool goldelox_screen_is_ours(struct goldelox *panel, const struct goldelox_target *target)
{
	return goldelox_shows_frame(panel) && !panel->screen.has_writers &&
	       target->setting[GOLDELOX_POWER];
}

/* Returns 0 if a repeat is due, or else the milliseconds until one may be. */
static unsigned int goldelox_heal_wait(struct goldelox *panel, const struct goldelox_target *target)
{
	struct goldelox_screen *screen = &panel->screen;
	unsigned int wait_ms;

	if (!goldelox_screen_is_ours(panel, target))
		return SEROLED_IDLE;
	if (screen->repeats_left)
		return 0;

	wait_ms = seroled_heal_wait(panel->link);
	if (!wait_ms)
		screen->repeats_left = goldelox_encoder_repeats(screen->encoder);
	return wait_ms;
}

/*
 * Repeats a slice of the picture, and with the first slice the settings. Nobody has asked for
 * this, so the slice shrinks until no single fault can make a write of it.
 */
static int goldelox_heal(struct goldelox *panel)
{
	const struct goldelox_codec *codec = panel->conn.protocol->codec;
	const struct goldelox_frame *pixels;
	unsigned int halvings = 0;
	struct goldelox_op op;
	bool safe;

	panel->screen.repeats_left--;
	do {
		pixels = goldelox_encoder_repeat(panel->screen.encoder, halvings++, &op);
		if (!pixels)
			return 0;
		safe = goldelox_guards_suffice(panel, codec->draw(panel->command, &op, pixels));
	} while (!safe && goldelox_area(op.box) > 1);

	goldelox_encoder_repeated(panel->screen.encoder, &op);
	if (!op.box.x1 && !op.box.y1) {
		goldelox_resend_settings(panel);
		seroled_invalidate(panel->link);
	}
	return safe ? goldelox_draw(panel, &op, pixels) : 0;
}

static unsigned int goldelox_step_idle(struct goldelox *panel, const struct goldelox_target *target,
				       s64 silence_ms, unsigned int dim_ms)
{
	unsigned int heal_ms = goldelox_heal_wait(panel, target);
	bool stores = GOLDELOX_HAS_CACHE && goldelox_screen_is_ours(panel, target) &&
		      goldelox_reservation_has_to_store(panel);

	if (silence_ms >= (stores || !heal_ms ? MIN_START_MS : HEARTBEAT_MS)) {
		if (goldelox_check_alive(panel) && !heal_ms)
			goldelox_check_result(panel, goldelox_heal(panel));
	} else if (!heal_ms) {
		goldelox_check_result(panel, goldelox_heal(panel));
	} else if (stores) {
		goldelox_check_result(panel, goldelox_reservation_store(panel));
	} else {
		return min_t(s64, HEARTBEAT_MS - silence_ms, min(dim_ms, heal_ms));
	}
	return 0;
}

/* Sends a setting, runs a request, or draws. */
static int goldelox_step_busy(struct goldelox *panel, const struct goldelox_target *target,
			      bool caught_up)
{
	struct goldelox_screen *screen = &panel->screen;
	u8 wanted[GOLDELOX_SETTINGS];
	int setting;

	if (panel->settings.may_have_reset &&
	    (screen->content == GOLDELOX_SHOWS_FRAME || !screen->has_writers))
		goldelox_resend_settings(panel);

	setting = goldelox_next_setting(panel, target, wanted);
	if (setting >= 0)
		return goldelox_set(panel, setting, wanted[setting]);
	if ((caught_up || !ktime_before(ktime_get(), screen->next_request)) &&
	    seroled_request_run(panel->link))
		return 0;

	/* On a busy line, repeats take turns with drawing. */
	screen->repeated_last = !screen->repeated_last && !goldelox_heal_wait(panel, target);
	return screen->repeated_last ? goldelox_heal(panel) : goldelox_send_drawing(panel, target);
}

static unsigned int goldelox_step(struct goldelox *panel)
{
	s64 silence_ms = ktime_ms_delta(ktime_get(), panel->conn.last_reply);
	struct goldelox_target target = goldelox_take_target(panel);
	unsigned int dim_ms = goldelox_check_dim(panel, &target);
	struct seroled_link *link = panel->link;
	bool caught_up = !seroled_result(link, panel->screen.seq);

	/* Send a running program nothing, until a frame or a native command stops it. */
	if (panel->screen.content == GOLDELOX_RUNS_PROGRAM) {
		seroled_applied(link, panel->screen.seq);
		return seroled_request_run(link) ? 0 : SEROLED_IDLE;
	}

	if (panel->screen.content == GOLDELOX_STOPS_PROGRAM)
		goldelox_stop_program(panel);
	else if (seroled_stray(link))	/* the panel speaks only when it is asked */
		goldelox_reconnect(panel, GOLDELOX_WRONG_REPLY);
	else if (caught_up && !seroled_request_pending(link))
		return goldelox_step_idle(panel, &target, silence_ms, dim_ms);
	else if (silence_ms < MIN_START_MS || goldelox_check_alive(panel))
		goldelox_check_result(panel, goldelox_step_busy(panel, &target, caught_up));
	return 0;
}

unsigned int goldelox_work(struct seroled_link *link)
{
	return seroled_connected(link) ? goldelox_step(link->priv) : goldelox_connect(link->priv);
}

/* After a failure this runs again, once the panel has been found and has its settings. */
static int goldelox_run_ping(struct seroled_link *link, const struct seroled_request *request)
{
	struct goldelox *panel = link->priv;

	if (goldelox_program_may_run(panel))
		return -EAGAIN;
	if (!panel->conn.protocol->ping(panel))
		return 0;
	goldelox_reconnect(panel, GOLDELOX_RESTARTED);
	return -EINPROGRESS;
}

int goldelox_ping_for_user(struct seroled_link *link)
{
	return seroled_request_exec(link, &(struct seroled_request){ .run = goldelox_run_ping });
}

// SPDX-License-Identifier: GPL-2.0
/* Brings the panel to what the user wants, one command at a time. */
#include "goldelox.h"

/* An idle panel is checked this often, to notice that it has gone or restarted. */
#define HEARTBEAT_MS	2000
/* No panel starts faster, so one that answered more recently has not restarted. */
#define MIN_START_MS	500
/* A self-check that loses the panel this many times is given up. */
#define CHECK_TRIES	3

/* Native drawing, or a program, is to make way for the frame. */
static void goldelox_return_to_frame(struct goldelox *panel)
{
	goldelox_forget_settings(panel);
	goldelox_set_content(panel, goldelox_program_may_run(panel) ? GOLDELOX_STOPS_PROGRAM :
								      GOLDELOX_SHOWS_FRAME);
}

static void goldelox_forget(struct goldelox *panel)
{
	goldelox_return_to_frame(panel);
	goldelox_encoder_forget(panel->screen.encoder);
	goldelox_encoder_drop_cache(panel->screen.encoder);
	goldelox_forget_card(panel);
	panel->card.address_in_doubt = true;
	panel->settings.scrolling = false;
}

void goldelox_start(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;

	panel->screen.checks_left = CHECK_TRIES;
	goldelox_forget(panel);
	/* The vendor's cable resets the panel when its port is opened. */
	goldelox_search_begin(panel, link->supply || seroled_is_attached(link), true);
}

void goldelox_reconnect(struct goldelox *panel, int error)
{
	/* After these, pixels may have been taken for commands, and only a reset is safe. */
	bool out_of_step = error == -EREMOTEIO || error == -EPROTO;
	/* SPE may have sent the stray byte as it restarted, and would hear filler as garbage. */
	bool may_have_restarted = error == -ESTALE ||
				  (error == -EBADMSG && panel->conn.protocol == &goldelox_spe);
	bool slower = goldelox_rate_fault(panel);

	dev_warn_ratelimited(panel->link->dev, "%s; repainting\n",
			     error == -ETIMEDOUT ? "no reply" :
			     error == -ESTALE ? "the panel has restarted or gone" :
			     "unexpected reply");
	/* Any damaged command, or the rest of one, may have become a longer one than we send. */
	panel->conn.half_sent |= !may_have_restarted;
	goldelox_forget(panel);
	goldelox_search_begin(panel, false, out_of_step || slower);
	seroled_failed(panel->link);
	seroled_set_state(panel->link, SEROLED_STARTING);
}

/* Gets the panel ready for drawing that nobody is to see. */
static int goldelox_draw_in_the_dark(struct goldelox *panel)
{
	bool scrolls = goldelox_can_scroll(&panel->model) && panel->settings.scroll_used;

	return goldelox_set(panel, GOLDELOX_DISPLAY, false) ?:
	       goldelox_set(panel, GOLDELOX_POWER, true) ?:
	       goldelox_set(panel, GOLDELOX_DISPLAY, false) ?:
	       goldelox_set(panel, GOLDELOX_SCREEN_SAVER, false) ?:
	       goldelox_set(panel, GOLDELOX_ORIENTATION, 0) ?:
	       goldelox_set(panel, GOLDELOX_OUTLINES, false) ?:
	       (scrolls ? goldelox_set(panel, GOLDELOX_SCROLL, false) : 0);
}

/* Returns whether the rate on trial works. If not, searches again at a lower one. */
static bool goldelox_try_rate(struct goldelox *panel)
{
	const struct goldelox_panel_io io = goldelox_io(panel);

	if (!goldelox_draw_in_the_dark(panel) &&
	    !goldelox_encoder_read_back(panel->screen.encoder, &io)) {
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
	ret = goldelox_draw_in_the_dark(panel) ?:
	      goldelox_encoder_check(panel->screen.encoder, &io);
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

static unsigned int goldelox_connect(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;
	bool was_absent = seroled_state(link) == SEROLED_ABSENT;
	unsigned int delay_ms = goldelox_search_step(panel);
	int ret;

	if (panel->conn.state != GOLDELOX_CONNECTED)
		return delay_ms;
	panel->conn.half_sent = false;
	panel->conn.half_written = false;
	goldelox_set_content(panel, GOLDELOX_SHOWS_FRAME);

	/* A panel that was absent may have been replaced. */
	if (was_absent || panel->screen.encoder_baud != link->baud) {
		goldelox_encoder_init(panel->screen.encoder, &panel->conn.protocol->codec->timing,
				      link->baud, panel->model.width_px, panel->model.height_px);
		panel->screen.encoder_baud = link->baud;
		panel->screen.checks_left = CHECK_TRIES;
	}

	if (panel->conn.rate.on_trial && !goldelox_try_rate(panel))
		return 0;

	ret = panel->screen.checks_left && !panel->plain ? goldelox_self_check(panel) : 0;
	if (ret) {
		goldelox_reconnect(panel, ret);
		return 0;
	}

	ret = panel->kms ? 0 : goldelox_kms_register(panel, &panel->model);
	if (ret)
		dev_err_ratelimited(link->dev, "cannot register the display: %pe\n", ERR_PTR(ret));
	seroled_set_state(link, SEROLED_READY);
	return 0;
}

/* A restart leaves the screen black, so a pixel that is still lit shows that there was none. */
static int goldelox_check_alive(struct goldelox *panel)
{
	const struct goldelox_codec *codec = panel->conn.protocol->codec;
	int expected = -ENOENT, seen;
	unsigned int x, y;

	if (panel->conn.protocol->ping(panel))
		return -ESTALE;

	if (goldelox_encoder_abilities(panel->screen.encoder)->read)
		expected = goldelox_encoder_landmark(panel->screen.encoder, &x, &y);
	if (expected < 0 ||
	    !goldelox_guards_suffice(panel, codec->read_pixel(panel->command, x, y))) {
		panel->settings.may_have_reset = true;
		return 0;
	}

	seen = goldelox_read_pixel(panel, x, y);
	return seen < 0 ? seen : seen == expected ? 0 : -ESTALE;
}

/* Needs the lock. */
static void goldelox_update_encoder(struct goldelox *panel)
{
	const struct goldelox_target *target = &panel->target;
	struct goldelox_screen *screen = &panel->screen;
	struct goldelox_sectors cache = { };

	goldelox_encoder_use_model(screen->encoder, target->model_costs);
	if (target->cache_on)
		cache = target->reserved;
	/* The first sector holds the mark. */
	if (screen->cache.first != cache.first || screen->cache.count != cache.count)
		goldelox_encoder_lend(screen->encoder, target->cache, cache.first + 1,
				      cache.count ? cache.count - 1 : 0);
	screen->cache = cache;

	panel->stats.prices = *goldelox_encoder_prices(screen->encoder);
	panel->stats.cache = goldelox_encoder_cache_stats(screen->encoder);
}

/* Gives the encoder the newest frame that is not held back, and returns a copy of the target. */
static struct goldelox_target goldelox_take_target(struct goldelox *panel)
{
	struct goldelox_target *target = &panel->target;
	struct goldelox_screen *screen = &panel->screen;
	struct goldelox_box damage = { };
	u64 seq;

	guard(mutex)(&panel->lock);

	goldelox_update_encoder(panel);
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
		seroled_applied(panel->link, 0);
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
	const struct goldelox_panel_io io = goldelox_io(panel);
	struct goldelox_screen *screen = &panel->screen;
	int ret;

	if (op->kind == GOLDELOX_OP_RECALL)
		return goldelox_encoder_recall(screen->encoder, &io, op, ktime_get_seconds());

	/* A command that is refused twice running must pass the self-check again. */
	ret = goldelox_draw(panel, op, pixels);
	if (ret == -EREMOTEIO && op->kind == screen->refused_kind &&
	    op->kind != GOLDELOX_OP_IMAGE16)
		screen->checks_left = CHECK_TRIES;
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
		panel->screen.shows_card = false;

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

int goldelox_stop_program(struct goldelox *panel)
{
	seroled_applied(panel->link, 0);
	goldelox_sgc_stop_program(panel);
	if (panel->conn.protocol->ping(panel))
		return -ETIMEDOUT;
	goldelox_set_content(panel, panel->screen.content == GOLDELOX_RUNS_PROGRAM ?
				    GOLDELOX_DRAWN_NATIVELY : GOLDELOX_SHOWS_FRAME);
	goldelox_forget_settings(panel);
	return 0;
}

/* Whether the driver may send what nobody has asked for: repeats, and stores for the cache. */
static bool goldelox_screen_is_ours(struct goldelox *panel, const struct goldelox_target *target)
{
	return goldelox_shows_frame(panel) && !target->writers && target->setting[GOLDELOX_POWER];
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
		seroled_applied(panel->link, 0);
	}
	return safe ? goldelox_draw(panel, &op, pixels) : 0;
}

static int goldelox_store(struct goldelox *panel)
{
	const struct goldelox_panel_io io = goldelox_io(panel);
	int ret = goldelox_encoder_store(panel->screen.encoder, &io, ktime_get_seconds());

	/* A store that reads back wrong has the screen repainted. */
	if (goldelox_encoder_shown(panel->screen.encoder) < panel->screen.seq)
		seroled_applied(panel->link, 0);
	return ret;
}

static int goldelox_step_idle(struct goldelox *panel, const struct goldelox_target *target,
			      s64 silence_ms, unsigned int dim_ms)
{
	unsigned int heal_ms = goldelox_heal_wait(panel, target);
	bool stores = goldelox_screen_is_ours(panel, target) &&
		      goldelox_encoder_has_to_store(panel->screen.encoder, ktime_get_seconds());

	if (silence_ms >= (stores || !heal_ms ? MIN_START_MS : HEARTBEAT_MS))
		return goldelox_check_alive(panel) ?: heal_ms ? 0 : goldelox_heal(panel);
	if (!heal_ms)
		return goldelox_heal(panel);
	if (stores)
		return goldelox_store(panel);
	return min_t(s64, HEARTBEAT_MS - silence_ms, min(dim_ms, heal_ms));
}

/* Returns the milliseconds until the next step, INT_MAX for never, or an error. */
static int goldelox_step(struct goldelox *panel)
{
	s64 silence_ms = ktime_ms_delta(ktime_get(), panel->conn.last_reply);
	struct goldelox_target target = goldelox_take_target(panel);
	unsigned int dim_ms = goldelox_check_dim(panel, &target);
	enum goldelox_content content = panel->screen.content;
	struct seroled_link *link = panel->link;
	bool caught_up = !seroled_result(link, panel->screen.seq);
	int ret;

	/* Send a running program nothing, until a frame or a native command stops it. */
	if (content == GOLDELOX_RUNS_PROGRAM) {
		seroled_applied(link, panel->screen.seq);
		return seroled_request_run(link) ? 0 : INT_MAX;
	}
	if (content == GOLDELOX_STOPS_PROGRAM)
		return goldelox_stop_program(panel);
	/* The panel speaks only when asked, so it has restarted or lost step. */
	if (seroled_stray(link))
		return -EBADMSG;

	if (caught_up && !seroled_request_pending(link))
		return goldelox_step_idle(panel, &target, silence_ms, dim_ms);
	if (silence_ms >= MIN_START_MS) {
		ret = goldelox_check_alive(panel);
		if (ret)
			return ret;
	}
	if (panel->settings.may_have_reset && (content == GOLDELOX_SHOWS_FRAME || !target.writers))
		goldelox_resend_settings(panel);

	ret = goldelox_send_setting(panel, &target);
	if (ret != -EALREADY)
		return ret;
	if ((caught_up || !ktime_before(ktime_get(), panel->screen.next_request)) &&
	    seroled_request_run(link))
		return 0;

	/* On a busy line, repeats take turns with drawing. */
	panel->screen.repeated_last = !panel->screen.repeated_last &&
				      !goldelox_heal_wait(panel, &target);
	return panel->screen.repeated_last ? goldelox_heal(panel) :
					     goldelox_send_drawing(panel, &target);
}

unsigned int goldelox_work(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;
	int ret;

	if (panel->conn.state != GOLDELOX_CONNECTED)
		return goldelox_connect(panel);

	ret = goldelox_step(panel);
	if (ret < 0)
		goldelox_reconnect(panel, ret);
	return ret == INT_MAX ? SEROLED_IDLE : max(ret, 0);
}

static bool goldelox_power_down(struct goldelox *panel)
{
	if ((panel->settings.scrolling && goldelox_set(panel, GOLDELOX_SCROLL, false)) ||
	    goldelox_set(panel, GOLDELOX_POWER, false) ||
	    test_bit(GOLDELOX_POWER, &panel->settings.refused))
		return false;
	if (panel->conn.protocol->restore_rate)
		panel->conn.protocol->restore_rate(panel);
	return true;
}

/* A panel that loses its supply with its voltage boosters running is damaged. */
void goldelox_stop(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;
	bool absent = seroled_state(link) == SEROLED_ABSENT;

	if (panel->conn.state == GOLDELOX_CONNECTED) {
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

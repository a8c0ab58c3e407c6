// SPDX-License-Identifier: GPL-2.0
/*
 * The worker: one command a step, towards the newest target.
 *
 * A frame that has been begun is finished before a newer one is taken up.
 * Otherwise a scrolling screen would never get past its first row, and an
 * animation would burn pages without ever showing one.
 */
#include "drpc100.h"

/*
 * Half-drawn text looks like a picture. So a frame is burnt only once it has
 * stood still, or once frame after frame has needed a burn.
 */
#define DRPC100_BURN_STILL_MS	150
#define DRPC100_BURN_LIMIT_MS	1000
/* A shell writes a screenful line by line. Showing each step would clear and redraw it. */
#define DRPC100_TEXT_STILL_MS	50
#define DRPC100_TEXT_LIMIT_MS	250
/* Longer timers are coarse, and would keep a frame waiting past its budget. */
#define DRPC100_MAX_SLEEP_MS	1000U
/* A whole repaint blinks. After a fault it comes this many repeats later, and then ever rarer. */
#define DRPC100_REPAINT_SOON	16U
#define DRPC100_REPAINT_SELDOM	1024U

static void drpc100_start_over(struct drpc100 *panel)
{
	panel->painter.shadow.known = false;
	panel->painter.busy = false;
	seroled_search_begin(panel->link, DRPC100_PINGING, 0);
}

void drpc100_start(struct seroled_link *link)
{
	struct drpc100 *panel = link->priv;

	panel->painter.repaint_after = DRPC100_REPAINT_SELDOM;
	drpc100_start_over(panel);
}

static unsigned int drpc100_failed(struct drpc100 *panel, int error)
{
	struct drpc100_painter *painter = &panel->painter;

	dev_warn_ratelimited(panel->link->dev, "%s; check the cable if this goes on\n",
			     error == -ETIMEDOUT ? "a command got no answer" :
						   "the panel sent an unexpected byte");
	seroled_failed(panel->link);
	painter->repeats = 0;
	painter->repaint_after = DRPC100_REPAINT_SOON;
	drpc100_start_over(panel);
	return 0;
}

static unsigned int drpc100_done(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;

	painter->busy = false;
	if (!painter->partial) {
		painter->waiting_since = 0;
		WRITE_ONCE(painter->waits_for_budget, false);
		scoped_guard(mutex, &panel->lock)
			if (painter->update.source == DRPC100_FROM_FRAMEBUFFER)
				panel->replaced = painter->update;
		seroled_applied(panel->link, painter->seq);
	}
	return 0;
}

static enum drpc100_plan drpc100_plan_next(struct drpc100 *panel, struct drpc100_op *op)
{
	guard(mutex)(&panel->lock);
	return drpc100_plan(&panel->painter.shadow, &panel->cache, &panel->painter.cells, op);
}

static unsigned int drpc100_draw(struct drpc100 *panel, const struct drpc100_op *op)
{
	struct drpc100_painter *painter = &panel->painter;
	int ret;

	ret = drpc100_send(panel, op);
	if (ret)
		return drpc100_failed(panel, ret);

	guard(mutex)(&panel->lock);
	drpc100_shadow_apply(&painter->shadow, &panel->cache, op);
	if (op->type == DRPC100_OP_CLEAR || op->type == DRPC100_OP_SHOW)
		painter->base_page = op->stored ? 0 : op->page;
	painter->busy = true;
	return 0;
}

static unsigned int drpc100_send_page(struct drpc100 *panel)
{
	struct drpc100_op op = { .type = DRPC100_OP_SHOW, .page = panel->painter.update.page };
	int ret;

	panel->painter.shadow.known = false;
	panel->painter.page_replaced = false;
	panel->painter.base_page = 0;
	ret = drpc100_send(panel, &op);
	return ret ? drpc100_failed(panel, ret) : drpc100_done(panel);
}

/* Returns how much longer the target is left alone, in case more of it is coming. */
static unsigned int drpc100_settle(struct drpc100_painter *painter, int still_ms, int limit_ms)
{
	ktime_t now = ktime_get();
	s64 left_ms;

	if (painter->update.complete)
		return 0;

	if (!painter->waiting_since)
		painter->waiting_since = now;
	left_ms = min(still_ms - ktime_ms_delta(now, painter->update.made),
		      limit_ms - ktime_ms_delta(now, painter->waiting_since));
	return max_t(s64, left_ms, 0);
}

static unsigned int drpc100_need_burn(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	enum drpc100_permit permit;
	struct drpc100_op op;
	u32 wait_ms;
	int ret;

	painter->busy = false;
	wait_ms = drpc100_settle(painter, DRPC100_BURN_STILL_MS, DRPC100_BURN_LIMIT_MS);
	if (wait_ms)
		return wait_ms;

	permit = drpc100_cache_permit(panel, &wait_ms);
	WRITE_ONCE(painter->waits_for_budget, permit == DRPC100_MUST_WAIT);
	if (permit == DRPC100_MAY_BURN) {
		painter->busy = true;
		ret = drpc100_cache_burn(panel, &painter->cells.frame);
		return ret ? drpc100_failed(panel, ret) : 0;
	}

	if (permit == DRPC100_NO_PAGES && !painter->warned_no_cache) {
		painter->warned_no_cache = true;
		dev_warn(panel->link->dev,
			 "only text can be shown; 'oledctl set cache_pages 256 256' lets pictures overwrite flash pages 256 to 511\n");
	}

	/* Meanwhile keep the frame's text up to date, such as a clock beside the picture. */
	if (painter->cells.has_text) {
		painter->partial = true;
		drpc100_target_drop_pictures(&painter->cells, &painter->shadow);
		if (drpc100_plan_next(panel, &op) == DRPC100_PLAN_SEND)
			return drpc100_draw(panel, &op);
	}

	if (permit == DRPC100_MUST_WAIT)
		return min(wait_ms, DRPC100_MAX_SLEEP_MS);
	seroled_refused(panel->link, painter->seq, permit == DRPC100_NO_PAGES ? -ENOSPC : -EDQUOT);
	return SEROLED_IDLE;
}

/* Returns whether there is a target to work on. */
static bool drpc100_take_target(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	u64 seq;

	guard(mutex)(&panel->lock);

	if (painter->busy && painter->update.source == panel->target.source)
		return true;
	seq = seroled_target_seq(panel->link);
	if (seroled_result(panel->link, seq) != -EINPROGRESS)
		return false;

	painter->seq = seq;
	painter->update = panel->target;
	painter->partial = false;
	painter->cells.frame = panel->frame;
	drpc100_target_read(&painter->cells);
	return true;
}

static unsigned int drpc100_paint(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	unsigned int wait_ms;
	struct drpc100_op op;

	if (!drpc100_take_target(panel))
		return SEROLED_IDLE;
	if (painter->update.source == DRPC100_FROM_NOBODY)
		return drpc100_done(panel);
	if (painter->update.source == DRPC100_FROM_PAGE)
		return drpc100_send_page(panel);
	if (painter->update.source == DRPC100_FROM_TEXT && !painter->busy) {
		wait_ms = drpc100_settle(painter, DRPC100_TEXT_STILL_MS, DRPC100_TEXT_LIMIT_MS);
		if (wait_ms)
			return wait_ms;
	}

	switch (drpc100_plan_next(panel, &op)) {
	case DRPC100_PLAN_SEND:
		return drpc100_draw(panel, &op);
	case DRPC100_PLAN_BURN:
		return drpc100_need_burn(panel);
	default:
		return drpc100_done(panel);
	}
}

/* Returns whether a whole repaint has begun. */
static bool drpc100_repaint(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;

	painter->repeats = 0;
	painter->repaint_after = min(2 * painter->repaint_after, DRPC100_REPAINT_SELDOM);

	guard(mutex)(&panel->lock);
	if (painter->partial ||
	    !drpc100_repaint_is_safe(&painter->scratch, &panel->cache, &painter->cells))
		return false;

	painter->shadow.known = false;
	seroled_invalidate(panel->link);
	return true;
}

/* Returns false if no part of the screen can be repeated. */
static bool drpc100_find_repeat(struct drpc100 *panel, struct drpc100_op *op)
{
	struct drpc100_painter *painter = &panel->painter;

	if (painter->update.source == DRPC100_FROM_PAGE) {
		*op = (struct drpc100_op){ .type = DRPC100_OP_SHOW, .page = painter->update.page };
		return !painter->page_replaced;
	}

	guard(mutex)(&panel->lock);
	return painter->shadow.known &&
	       drpc100_plan_repeat(&painter->shadow, &panel->cache, &painter->repeat_cell, op);
}

/*
 * Repeats part of what the screen should show, or else checks that the panel is there. Nobody has
 * asked for this, so it sends nothing that one fault could turn into a write to the flash.
 */
static unsigned int drpc100_heal(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	struct drpc100_op op;
	unsigned int wait_ms;
	int ret;

	wait_ms = seroled_heal_wait(panel->link);
	if (wait_ms)
		return wait_ms;

	if (painter->shadow.known && ++painter->repeats >= painter->repaint_after &&
	    drpc100_repaint(panel))
		return 0;
	if (!drpc100_find_repeat(panel, &op))
		op = (struct drpc100_op){ .type = DRPC100_OP_ECHO };
	ret = drpc100_send(panel, &op);
	return ret ? drpc100_failed(panel, ret) : 0;
}

/* Between two frames, replaces a page on the screen that may be another panel's. */
static unsigned int drpc100_renew(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	u32 wait_ms;
	int ret;

	if (painter->busy || painter->partial)
		return SEROLED_IDLE;

	wait_ms = drpc100_cache_renew_wait(panel);
	if (wait_ms)
		return wait_ms;
	ret = drpc100_cache_renew(panel);
	if (ret)
		return drpc100_failed(panel, ret);

	painter->shadow.known = false;
	seroled_invalidate(panel->link);
	return 0;
}

/* Burns the input to the page in @arg, and tries only once: each try wears the flash. */
int drpc100_run_burn(struct seroled_link *link, const struct seroled_request *request)
{
	struct drpc100 *panel = link->priv;
	int ret;

	drpc100_cache_drop(panel, request->arg);
	panel->painter.page_replaced |= request->arg == panel->painter.update.page;
	ret = drpc100_burn(panel, request->arg, request->in);
	if (ret)
		drpc100_failed(panel, ret);
	return ret ? -EIO : 0;
}

/* After a failure this runs again, once the panel has been found. */
static int drpc100_run_ping(struct seroled_link *link, const struct seroled_request *request)
{
	struct drpc100 *panel = link->priv;
	int ret = drpc100_send(panel, &(struct drpc100_op){ .type = DRPC100_OP_ECHO });

	if (!ret)
		return 0;
	drpc100_failed(panel, ret);
	return -EINPROGRESS;
}

int drpc100_ping(struct seroled_link *link)
{
	return seroled_request_exec(link, &(struct seroled_request){ .run = drpc100_run_ping });
}

unsigned int drpc100_work(struct seroled_link *link)
{
	struct drpc100 *panel = link->priv;
	struct drpc100_painter *painter = &panel->painter;
	unsigned int delay_ms, upkeep_ms;

	drpc100_cache_update(panel);
	if (!seroled_connected(link))
		return seroled_search_step(link);
	if (seroled_stray(link))
		return drpc100_failed(panel, -EPROTO);

	/* Users' pages and frames take turns, so that a stream of either holds up neither. */
	painter->request_had_turn = !painter->request_had_turn && !painter->busy &&
				    seroled_request_run(link);
	if (painter->request_had_turn)
		return 0;

	/* Healing goes first, or frames that keep coming would leave it no turn. */
	upkeep_ms = drpc100_heal(panel);
	if (upkeep_ms)
		upkeep_ms = min(upkeep_ms, drpc100_renew(panel));
	if (!upkeep_ms)
		return 0;

	delay_ms = drpc100_paint(panel);
	return seroled_request_pending(link) ? 0 : min(delay_ms, upkeep_ms);
}

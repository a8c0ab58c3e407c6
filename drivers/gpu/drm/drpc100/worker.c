// SPDX-License-Identifier: GPL-2.0
/*
 * The worker: one command a step, towards the newest wish.
 *
 * A frame that has been begun is finished before a newer one is taken up.
 * Otherwise a scrolling screen would never get past its first row, and an
 * animation would burn pages without ever showing one.
 */
#include <linux/random.h>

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
#define DRPC100_MAX_FAILURES	3
/* A whole repaint blinks. After a fault it comes this many repeats later, and then ever rarer. */
#define DRPC100_REPAINT_SOON	16U
#define DRPC100_REPAINT_SELDOM	1024U

/* What the glass shows is no longer known, so the wish is to be met anew. */
static void drpc100_start_over(struct drpc100 *panel)
{
	panel->painter.glass.known = false;
	panel->painter.busy = false;
	drpc100_line_lose(panel);

	guard(mutex)(&panel->lock);
	drpc100_wish_again(panel);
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
	if (++painter->failures >= DRPC100_MAX_FAILURES)
		drpc100_wish_answer(panel, painter->wish.serial, -EIO);
	painter->repeats = 0;
	painter->repaint_after = DRPC100_REPAINT_SOON;
	drpc100_start_over(panel);
	return 0;
}

static unsigned int drpc100_done(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;

	painter->busy = false;
	painter->failures = 0;
	if (!painter->partial) {
		painter->unsettled_at = 0;
		drpc100_wish_answer(panel, painter->wish.serial, 0);
	}
	return 0;
}

static unsigned int drpc100_draw(struct drpc100 *panel, const struct drpc100_op *op)
{
	struct drpc100_painter *painter = &panel->painter;
	int ret;

	ret = drpc100_line_send(panel, op);
	if (ret)
		return drpc100_failed(panel, ret);

	drpc100_glass_apply(&painter->glass, &painter->cache, op);
	painter->busy = true;
	return 0;
}

static unsigned int drpc100_show_page(struct drpc100 *panel)
{
	struct drpc100_op op = { .type = DRPC100_OP_SHOW, .page = panel->painter.wish.page };
	int ret;

	panel->painter.glass.known = false;
	panel->painter.page_replaced = false;
	ret = drpc100_line_send(panel, &op);
	return ret ? drpc100_failed(panel, ret) : drpc100_done(panel);
}

static unsigned int drpc100_burn_target(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	u32 page;
	int ret;

	/*
	 * Nothing remembers where the last boot stopped, so chance evens the wear.
	 * At probe there may be no entropy yet.
	 */
	if (!painter->has_burnt)
		painter->cache.next = get_random_u32_below(painter->cache.count);
	painter->has_burnt = true;

	page = drpc100_cache_take(&painter->cache);
	drpc100_image_pack(&painter->target.frame, painter->image);
	ret = drpc100_line_burn(panel, page, painter->image);
	if (ret)
		return drpc100_failed(panel, ret);

	drpc100_cache_store(&painter->cache, page, &painter->target.frame);
	painter->busy = true;
	return 0;
}

/* Returns 0 with the burn paid for, -EAGAIN with the time to wait, or why there can be none. */
static int drpc100_allow_burn(struct drpc100 *panel, u32 *wait_ms)
{
	guard(mutex)(&panel->lock);

	if (!panel->painter.cache.count)
		return -ENOSPC;
	if (!panel->budget.per_hour)
		return -EDQUOT;
	return drpc100_budget_spend(&panel->budget, ktime_to_ms(ktime_get_boottime()), wait_ms) ?
	       0 : -EAGAIN;
}

/* Returns how much longer the wish is left alone, in case more of it is coming. */
static unsigned int drpc100_settle(struct drpc100_painter *painter, int still_ms, int limit_ms)
{
	ktime_t now = ktime_get();
	s64 left_ms;

	if (painter->wish.complete)
		return 0;

	if (!painter->unsettled_at)
		painter->unsettled_at = now;
	left_ms = min(still_ms - ktime_ms_delta(now, painter->wish.made),
		      limit_ms - ktime_ms_delta(now, painter->unsettled_at));
	return max_t(s64, left_ms, 0);
}

static unsigned int drpc100_need_burn(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	struct drpc100_op op;
	u32 wait_ms;
	int ret;

	painter->busy = false;
	wait_ms = drpc100_settle(painter, DRPC100_BURN_STILL_MS, DRPC100_BURN_LIMIT_MS);
	if (wait_ms)
		return wait_ms;

	ret = drpc100_allow_burn(panel, &wait_ms);
	if (!ret)
		return drpc100_burn_target(panel);

	if (ret == -ENOSPC && !painter->told_of_cache) {
		painter->told_of_cache = true;
		dev_warn(panel->link->dev,
			 "only text can be shown; for pictures, set iei,cache-pages to flash pages that may be overwritten\n");
	}

	/* A clock beside the picture, or a console with one odd cell, goes on meanwhile. */
	if (painter->target.has_text) {
		painter->partial = true;
		drpc100_target_drop_pictures(&painter->target, &painter->glass);
		if (drpc100_plan(&painter->glass, &painter->cache, &painter->target, &op) ==
		    DRPC100_PLAN_SEND)
			return drpc100_draw(panel, &op);
	}

	if (ret == -EAGAIN)
		return min(wait_ms, DRPC100_MAX_SLEEP_MS);
	drpc100_wish_answer(panel, painter->wish.serial, ret);
	return SEROLED_IDLE;
}

/* Returns whether there is a wish to work on. */
static bool drpc100_take_wish(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;

	guard(mutex)(&panel->lock);

	if (painter->busy && painter->wish.source == panel->wish.source)
		return true;
	if (panel->answered == panel->wish.serial)
		return false;

	painter->wish = panel->wish;
	painter->partial = false;
	painter->target.frame = panel->frame;
	drpc100_target_read(&painter->target);
	return true;
}

static unsigned int drpc100_paint(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	unsigned int wait_ms;
	struct drpc100_op op;

	if (!drpc100_take_wish(panel))
		return SEROLED_IDLE;
	if (painter->wish.source == DRPC100_FROM_NOBODY)
		return drpc100_done(panel);
	if (painter->wish.source == DRPC100_FROM_PAGE)
		return drpc100_show_page(panel);
	if (painter->wish.source == DRPC100_FROM_TEXT && !painter->busy) {
		wait_ms = drpc100_settle(painter, DRPC100_TEXT_STILL_MS, DRPC100_TEXT_LIMIT_MS);
		if (wait_ms)
			return wait_ms;
	}

	switch (drpc100_plan(&painter->glass, &painter->cache, &painter->target, &op)) {
	case DRPC100_PLAN_SEND:
		return drpc100_draw(panel, &op);
	case DRPC100_PLAN_BURN:
		return drpc100_need_burn(panel);
	default:
		return drpc100_done(panel);
	}
}

/* Returns false if that would take a burn. */
static bool drpc100_repaint(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	struct drpc100_op op;

	painter->repeats = 0;
	painter->repaint_after = min(2 * painter->repaint_after, DRPC100_REPAINT_SELDOM);
	painter->glass.known = false;
	if (painter->partial ||
	    drpc100_plan(&painter->glass, &painter->cache, &painter->target, &op) !=
	    DRPC100_PLAN_SEND) {
		painter->glass.known = true;
		return false;
	}

	guard(mutex)(&panel->lock);
	drpc100_wish_again(panel);
	return true;
}

/* Repeats part of what the glass should show. That never costs flash. */
static unsigned int drpc100_heal(struct drpc100 *panel)
{
	struct drpc100_painter *painter = &panel->painter;
	struct drpc100_op op = { .type = DRPC100_OP_SHOW, .page = painter->wish.page };
	bool by_hand = painter->wish.source == DRPC100_FROM_PAGE;
	unsigned int wait_ms;
	int ret;

	if (by_hand ? painter->page_replaced : !painter->glass.known)
		return SEROLED_IDLE;
	wait_ms = seroled_heal_wait(panel->link);
	if (wait_ms)
		return wait_ms;

	if (!by_hand) {
		if (++painter->repeats >= painter->repaint_after && drpc100_repaint(panel))
			return 0;
		if (!drpc100_plan_repeat(&painter->glass, &painter->cache, &painter->repeat_cell,
					 &op))
			return 0;
	}
	ret = drpc100_line_send(panel, &op);
	return ret ? drpc100_failed(panel, ret) : 0;
}

/* A user's page is tried once: whether to erase it again is the user's decision. */
static unsigned int drpc100_run_job(struct drpc100 *panel)
{
	struct drpc100_job *job = &panel->job;
	int ret;

	drpc100_cache_forget(&panel->painter.cache, job->page);
	panel->painter.page_replaced |= job->page == panel->painter.wish.page;
	ret = drpc100_line_burn(panel, job->page, job->image);
	job->result = ret ? -EIO : 0;
	complete(&job->done);
	atomic_set_release(&job->state, DRPC100_JOB_NONE);
	return ret ? drpc100_failed(panel, ret) : 0;
}

unsigned int drpc100_work(struct seroled_link *link)
{
	struct drpc100 *panel = link->priv;
	struct drpc100_painter *painter = &panel->painter;
	unsigned int delay_ms;

	if (!panel->line.in_step)
		return drpc100_line_search(panel);
	if (READ_ONCE(panel->line.disturbed))
		return drpc100_failed(panel, -EPROTO);

	/* Users' pages and frames take turns, so that a stream of either holds up neither. */
	painter->job_had_turn = !painter->job_had_turn && !painter->busy &&
				atomic_cmpxchg(&panel->job.state, DRPC100_JOB_QUEUED,
					       DRPC100_JOB_RUNNING) == DRPC100_JOB_QUEUED;
	if (painter->job_had_turn)
		return drpc100_run_job(panel);

	delay_ms = drpc100_paint(panel);
	if (atomic_read(&panel->job.state) == DRPC100_JOB_QUEUED)
		return 0;
	return delay_ms == SEROLED_IDLE ? drpc100_heal(panel) : delay_ms;
}

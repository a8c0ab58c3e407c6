// SPDX-License-Identifier: GPL-2.0
/*
 * What the user wants, and the queue in which it waits for the board.
 *
 * Each call draws a ticket, and the lowest goes first. Nothing is known of how
 * the settings depend on each other, so they are restored in the user's order.
 */
#include <linux/cleanup.h>
#include <linux/jiffies.h>

#include "wuxga.h"

/* Longer than a start and every retry: it ends only the wait for a board that keeps restarting. */
#define WUXGA_CALL_MS		20000
#define WUXGA_ADVISED_THRESHOLD	3
/* Ahead of every ticket that is drawn. */
#define WUXGA_FIRST		1

static u64 wuxga_draw_ticket(struct wuxga *wuxga)
{
	wuxga->last_ticket = max_t(u64, wuxga->last_ticket, WUXGA_FIRST) + 1;
	return wuxga->last_ticket;
}

static void wuxga_kick(struct wuxga *wuxga)
{
	WRITE_ONCE(wuxga->want_contact, true);
	seroled_schedule(wuxga->link);
}

/* Records a value without waiting for the board, and returns its ticket. */
u64 wuxga_wish(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value)
{
	struct wuxga_setting *setting = &wuxga->settings[id];
	u64 ticket;

	scoped_guard(spinlock, &wuxga->lock) {
		ticket = wuxga_draw_ticket(wuxga);
		setting->value = *value;
		setting->written = ticket;
		/* It keeps its place, so a dragged slider starves neither OLED. */
		setting->due = setting->due ?: ticket;
	}
	wuxga_kick(wuxga);
	return ticket;
}

void wuxga_wish_sleep(struct wuxga *wuxga, bool sleep)
{
	WRITE_ONCE(wuxga->want_sleep, sleep);
	wuxga_kick(wuxga);
}

/* Gives what the user has set, or -ENODATA. */
int wuxga_recall(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value)
{
	int ret = 0;

	spin_lock(&wuxga->lock);
	if (wuxga->settings[id].written)
		*value = wuxga->settings[id].value;
	else if (id == WUXGA_THRESHOLD && wuxga->settings[WUXGA_AUTO_GAMMA].written)
		value->n[0] = WUXGA_ADVISED_THRESHOLD;	/* the command needs one */
	else
		ret = -ENODATA;
	spin_unlock(&wuxga->lock);
	return ret;
}

static bool wuxga_unreachable(struct wuxga *wuxga)
{
	enum seroled_state state = seroled_state(wuxga->link);

	return state == SEROLED_NO_VIDEO || state == SEROLED_ABSENT;
}

/* Like seroled_wait(), but gives -EAGAIN if the board is out of reach, and has a limit. */
static int wuxga_wait(struct wuxga *wuxga, bool (*done)(struct wuxga *, const void *),
		      const void *arg, bool while_asleep)
{
	unsigned long limit = jiffies + msecs_to_jiffies(WUXGA_CALL_MS);
	int ret;

	ret = seroled_wait(wuxga->link, done(wuxga, arg) || wuxga_unreachable(wuxga) ||
			   (!while_asleep && READ_ONCE(wuxga->want_sleep)) ||
			   time_after(jiffies, limit));
	if (ret || done(wuxga, arg))
		return ret;
	return time_after(jiffies, limit) ? -ETIMEDOUT : -EAGAIN;
}

static bool wuxga_write_done(struct wuxga *wuxga, const void *arg)
{
	const struct wuxga_job *job = arg;
	bool done;

	spin_lock(&wuxga->lock);
	done = wuxga->settings[job->id].sent >= job->ticket;
	spin_unlock(&wuxga->lock);
	return done;
}

/* A table that the board will not hold must not come back at every restart. */
static void wuxga_withdraw(struct wuxga *wuxga, unsigned int id, const struct wuxga_setting *old)
{
	scoped_guard(spinlock, &wuxga->lock) {
		wuxga->settings[id] = *old;
		wuxga->settings[id].due = old->written;
	}
	wuxga_kick(wuxga);
}

/* Records a value, and waits until the board has it, unless it cannot be told now. */
int wuxga_write(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value)
{
	struct wuxga_job job = { .id = id };
	struct wuxga_setting old;
	bool was_ready;
	int ret;

	if (mutex_lock_interruptible(&wuxga->call_lock))
		return -ERESTARTSYS;

	scoped_guard(spinlock, &wuxga->lock)
		old = wuxga->settings[id];
	was_ready = seroled_state(wuxga->link) == SEROLED_READY;
	job.ticket = wuxga_wish(wuxga, id, value);

	ret = wuxga_wait(wuxga, wuxga_write_done, &job, false);
	if (ret == -EAGAIN) {
		ret = was_ready && seroled_state(wuxga->link) == SEROLED_ABSENT ? -ETIMEDOUT : 0;
	} else if (!ret) {
		scoped_guard(spinlock, &wuxga->lock)
			ret = wuxga->settings[id].error;
		if (ret == -EIO && wuxga_is_table(id))
			wuxga_withdraw(wuxga, id, &old);
	}

	mutex_unlock(&wuxga->call_lock);
	return ret;
}

static bool wuxga_read_done(struct wuxga *wuxga, const void *unused)
{
	bool done;

	spin_lock(&wuxga->lock);
	done = !wuxga->request.ticket;
	spin_unlock(&wuxga->lock);
	return done;
}

/* Asks the board for a register or a table. It changes both by itself, so there is no cache. */
int wuxga_read(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value)
{
	struct wuxga_job *request = &wuxga->request;
	int ret;

	if (wuxga_unreachable(wuxga) || READ_ONCE(wuxga->want_sleep)) {
		wuxga_kick(wuxga);
		return -EAGAIN;
	}
	if (mutex_lock_interruptible(&wuxga->call_lock))
		return -ERESTARTSYS;

	scoped_guard(spinlock, &wuxga->lock) {
		*request = (struct wuxga_job){ .id = id, .read = true };
		request->ticket = wuxga_draw_ticket(wuxga);
	}
	wuxga_kick(wuxga);

	ret = wuxga_wait(wuxga, wuxga_read_done, NULL, false);
	scoped_guard(spinlock, &wuxga->lock) {
		request->ticket = 0;
		*value = request->value;
		ret = ret ?: request->error;
	}

	mutex_unlock(&wuxga->call_lock);
	return ret;
}

static bool wuxga_reset_done(struct wuxga *wuxga, const void *unused)
{
	/* Pairs with the worker, which sets the state to starting first. */
	return !smp_load_acquire(&wuxga->want_reset) &&
	       seroled_state(wuxga->link) != SEROLED_STARTING;
}

/* Restarts the board, and waits until it has its settings back. */
int wuxga_reset(struct wuxga *wuxga)
{
	unsigned int announcements;
	bool under_way;
	int ret;

	if (mutex_lock_interruptible(&wuxga->call_lock))
		return -ERESTARTSYS;

	announcements = READ_ONCE(wuxga->announcements);
	WRITE_ONCE(wuxga->want_reset, true);
	wuxga_kick(wuxga);
	ret = wuxga_wait(wuxga, wuxga_reset_done, NULL, true);
	/* A call that is restarted, or retried after EINTR, would reset the board again. */
	under_way = ret == -ERESTARTSYS && !READ_ONCE(wuxga->want_reset);
	WRITE_ONCE(wuxga->want_reset, false);

	/* Without video it restarts by itself. */
	if (under_way || seroled_state(wuxga->link) == SEROLED_NO_VIDEO)
		ret = 0;
	else if (!ret && announcements == READ_ONCE(wuxga->announcements))
		ret = -ETIMEDOUT;

	mutex_unlock(&wuxga->call_lock);
	return ret;
}

/* The board may have lost its settings. */
void wuxga_queue_all(struct wuxga *wuxga)
{
	struct wuxga_setting *automatic = &wuxga->settings[WUXGA_AUTO_GAMMA];

	spin_lock(&wuxga->lock);
	for (unsigned int id = 0; id < WUXGA_SETTINGS; id++)
		wuxga->settings[id].due = wuxga->settings[id].written;
	/* A board that starts with it on would overwrite the tables. */
	if (automatic->written && !automatic->value.n[0])
		automatic->due = WUXGA_FIRST;
	wuxga->restore_ticket = wuxga->last_ticket;
	spin_unlock(&wuxga->lock);
}

void wuxga_queue_again(struct wuxga *wuxga, unsigned int id)
{
	struct wuxga_setting *setting = &wuxga->settings[id];

	spin_lock(&wuxga->lock);
	setting->due = setting->due ?: setting->written;
	spin_unlock(&wuxga->lock);
}

/* Whether the board should still hold a setting, and sending it alone would undo no other. */
static bool wuxga_stands(const struct wuxga *wuxga, unsigned int id)
{
	const struct wuxga_setting *setting = &wuxga->settings[id];
	const struct wuxga_setting *automatic = &wuxga->settings[WUXGA_AUTO_GAMMA];

	/* A value that the board once kept can only have been spoilt on the line. */
	if (!setting->written ||
	    ((setting->unstable || setting->error == -EIO) && setting->held != setting->written))
		return false;
	if (id >= WUXGA_AUTO_GAMMA || id % WUXGA_SLOTS < WUXGA_REGISTERS)
		return id != WUXGA_THRESHOLD;

	/* A system gamma, or automatic gamma, may replace the table. */
	if (wuxga_is_table(id))
		return setting->written > wuxga->settings[id - WUXGA_TABLE + WUXGA_GAMMA].written &&
		       !automatic->value.n[0];
	return automatic->value.n[0] ||
	       setting->written > wuxga->settings[id - WUXGA_GAMMA + WUXGA_TABLE].written;
}

/* Moves @id on to the next such setting, and gives its value. */
bool wuxga_next_to_review(struct wuxga *wuxga, unsigned int *id, struct wuxga_value *value)
{
	bool found = false;

	spin_lock(&wuxga->lock);
	for (unsigned int tries = 0; tries < WUXGA_SETTINGS && !found; tries++) {
		*id = (*id + 1) % WUXGA_SETTINGS;
		found = wuxga_stands(wuxga, *id);
	}
	*value = wuxga->settings[*id].value;
	spin_unlock(&wuxga->lock);
	return found;
}

static struct wuxga_setting *wuxga_first_due(struct wuxga *wuxga)
{
	struct wuxga_setting *first = NULL;

	for (unsigned int id = 0; id < WUXGA_SETTINGS; id++) {
		struct wuxga_setting *setting = &wuxga->settings[id];

		if (setting->due && (!first || setting->due < first->due))
			first = setting;
	}
	return first;
}

/* Whether all that wuxga_queue_all() queued has been sent. */
bool wuxga_restored(struct wuxga *wuxga)
{
	struct wuxga_setting *first;
	bool restored;

	spin_lock(&wuxga->lock);
	first = wuxga_first_due(wuxga);
	restored = !first || first->due > wuxga->restore_ticket;
	spin_unlock(&wuxga->lock);
	return restored;
}

/* Whether the user turned automatic gamma on after the call with this ticket. */
bool wuxga_automatic_since(struct wuxga *wuxga, u64 ticket)
{
	struct wuxga_setting *automatic = &wuxga->settings[WUXGA_AUTO_GAMMA];
	bool on;

	spin_lock(&wuxga->lock);
	on = automatic->written > ticket && automatic->value.n[0];
	spin_unlock(&wuxga->lock);
	return on;
}

/* Copies the job at the head of the queue, where it stays until it is finished. */
bool wuxga_next_job(struct wuxga *wuxga, struct wuxga_job *job)
{
	struct wuxga_setting *first;

	spin_lock(&wuxga->lock);
	first = wuxga_first_due(wuxga);
	if (wuxga->request.ticket && (!first || wuxga->request.ticket < first->due))
		*job = wuxga->request;
	else if (first)
		*job = (struct wuxga_job) {
			.id = first - wuxga->settings,
			.ticket = first->written,
			.value = first->value,
		};
	else
		job->ticket = 0;
	spin_unlock(&wuxga->lock);
	return job->ticket;
}

void wuxga_finish_job(struct wuxga *wuxga, const struct wuxga_job *job)
{
	struct wuxga_setting *setting = &wuxga->settings[job->id];

	spin_lock(&wuxga->lock);
	if (!job->read) {
		setting->sent = job->ticket;
		setting->error = job->error;
		setting->unstable = job->unstable;
		if (!job->error && !job->unstable)
			setting->held = job->ticket;
		setting->due = setting->written == job->ticket ? 0 : setting->written;
	} else if (wuxga->request.ticket == job->ticket) {
		wuxga->request = *job;
		wuxga->request.ticket = 0;
	}
	spin_unlock(&wuxga->lock);
}

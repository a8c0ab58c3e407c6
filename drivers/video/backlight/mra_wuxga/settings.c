// SPDX-License-Identifier: GPL-2.0
/*
 * What the user wants, and the queue in which it waits for the board.
 *
 * The lowest sequence number goes first. Nothing is known of how the settings
 * depend on each other, so they are restored in the order of the user's writes.
 */
#include <linux/cleanup.h>

#include "wuxga.h"

#define WUXGA_ADVISED_THRESHOLD	3
/* Lower than the sequence number of any change. */
#define WUXGA_FIRST		1

static void wuxga_kick(struct wuxga *wuxga)
{
	WRITE_ONCE(wuxga->want_ping, true);
	seroled_schedule(wuxga->link);
}

/* Returns -EIO if the board is absent, and then has the driver look for it again. */
int wuxga_check_present(struct wuxga *wuxga)
{
	if (seroled_state(wuxga->link) != SEROLED_ABSENT)
		return 0;
	wuxga_kick(wuxga);
	return -EIO;
}

/* Records a value without waiting for the board. */
static void wuxga_set(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value)
{
	struct wuxga_setting *setting = &wuxga->settings[id];

	lockdep_assert_held(&wuxga->lock);

	WRITE_ONCE(wuxga->want_ping, true);
	setting->value = *value;
	setting->written = seroled_changed(wuxga->link);
	/* Keep its place in the queue, so that a stream of writes starves neither OLED. */
	setting->due = setting->due ?: setting->written;
}

/* Records each OLED's luminance for a brightness, and returns the first OLED's. */
int wuxga_set_brightness(struct wuxga *wuxga, int level)
{
	int now[WUXGA_OLEDS] = { };
	bool tuned = false;
	unsigned int oled;

	guard(mutex)(&wuxga->lock);
	for (oled = 0; oled < wuxga->oleds; oled++) {
		const struct wuxga_setting *setting =
			&wuxga->settings[wuxga_id(oled, wuxga->luminance_register)];

		now[oled] = setting->written ? setting->value.n[0] :
					       READ_ONCE(wuxga->board_level[oled]);
		tuned |= !!setting->written;
	}
	/* The board's own two values are not a match that the user made. */
	if (!tuned)
		now[0] = -ENODATA;

	seroled_ratio_scale(&wuxga->ratio, now, level, wuxga->luminance_max);
	for (oled = 0; oled < wuxga->oleds; oled++)
		wuxga_set(wuxga, wuxga_id(oled, wuxga->luminance_register),
			  &(struct wuxga_value){ { wuxga->ratio.scaled[oled] } });
	return wuxga->ratio.scaled[0];
}

void wuxga_set_sleep(struct wuxga *wuxga, bool sleep)
{
	WRITE_ONCE(wuxga->want_sleep, sleep);
	wuxga_kick(wuxga);
}

/* Gives what the user has set, or -ENODATA. */
int wuxga_get(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value)
{
	guard(mutex)(&wuxga->lock);
	if (wuxga->settings[id].written)
		*value = wuxga->settings[id].value;
	else if (id == WUXGA_THRESHOLD && wuxga->settings[WUXGA_AUTO_GAMMA].written)
		value->n[0] = WUXGA_ADVISED_THRESHOLD;	/* the command needs one */
	else
		return -ENODATA;
	return 0;
}

/* A write that has failed must not come back at the next restart. */
static void wuxga_withdraw(struct wuxga *wuxga, unsigned int id, const struct wuxga_setting *old)
{
	scoped_guard(mutex, &wuxga->lock) {
		wuxga->settings[id] = *old;
		wuxga->settings[id].due = old->written;
	}
	wuxga_kick(wuxga);
}

/* Records a value, and waits until the board has it, unless that is asleep or has no video. */
int wuxga_write(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value)
{
	struct seroled_link *link = wuxga->link;
	struct wuxga_setting old;
	bool was_ready;
	int ret;

	ret = wuxga_check_present(wuxga);
	if (ret)
		return ret;
	if (mutex_lock_interruptible(&wuxga->write_lock))
		return -ERESTARTSYS;

	was_ready = seroled_state(link) == SEROLED_READY;
	scoped_guard(mutex, &wuxga->lock) {
		old = wuxga->settings[id];
		wuxga_set(wuxga, id, value);
	}

	ret = READ_ONCE(wuxga->want_sleep) ? -EAGAIN : seroled_sync(link);
	if (ret == -EIO && seroled_state(link) == SEROLED_ABSENT) {
		/* A board that stopped answering during the write may have the value. */
		if (was_ready)
			ret = -ETIMEDOUT;
		else
			wuxga_withdraw(wuxga, id, &old);
	} else if (ret == -EAGAIN || ret == -EIO) {
		dev_notice_ratelimited(link->dev, "a setting is kept, not applied: the board %s\n",
				       ret == -EAGAIN ? "is asleep" : "has no video");
		ret = 0;
	} else if (!ret) {
		scoped_guard(mutex, &wuxga->lock)
			ret = wuxga->settings[id].error;
		if (ret == -EIO && wuxga_is_table(id))
			wuxga_withdraw(wuxga, id, &old);
	}

	mutex_unlock(&wuxga->write_lock);
	return ret;
}

/* Gives -EAGAIN if the board is absent or has no video. */
static int wuxga_request(struct wuxga *wuxga, const struct seroled_request *request)
{
	int ret;

	wuxga_kick(wuxga);
	ret = seroled_unreachable(wuxga->link) ? -EIO : seroled_request_exec(wuxga->link, request);
	return ret == -EIO ? -EAGAIN : ret;
}

/* Asks the board for a register or a table. It changes both by itself, so there is no cache. */
int wuxga_read(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value)
{
	const struct seroled_request request = {
		.run = wuxga_run_read,
		.arg = id,
		.out = value,
		.out_len = sizeof(*value),
		.after_changes = true,
	};

	return READ_ONCE(wuxga->want_sleep) ? -EAGAIN : wuxga_request(wuxga, &request);
}

/* Whether the worker has done what it can about the wish to sleep. */
static bool wuxga_sleep_is_settled(struct wuxga *wuxga)
{
	return !READ_ONCE(wuxga->want_sleep) || seroled_state(wuxga->link) == SEROLED_ASLEEP ||
	       seroled_unreachable(wuxga->link);
}

int wuxga_ping_for_user(struct seroled_link *link)
{
	struct wuxga *wuxga = link->priv;
	struct wuxga_value unused;
	int ret;

	if (READ_ONCE(wuxga->want_sleep)) {
		ret = seroled_wait(link, wuxga_sleep_is_settled(wuxga));
		if (!ret)
			ret = READ_ONCE(wuxga->want_sleep) ? -EAGAIN : -EIO;
	} else {
		ret = wuxga_read(wuxga, wuxga_id(0, 0), &unused);
	}
	return ret == -ETIMEDOUT || seroled_state(link) == SEROLED_ABSENT ? -EIO : ret;
}

/* Makes a register's present value a setting, without a write that might trigger an action. */
int wuxga_keep(struct wuxga *wuxga, unsigned int id)
{
	const struct seroled_request request = {
		.run = wuxga_run_keep,
		.arg = id,
		.after_changes = true,
	};

	return READ_ONCE(wuxga->want_sleep) ? -EAGAIN : wuxga_request(wuxga, &request);
}

/* Restarts the board, and waits until it has its settings back. */
int wuxga_reset(struct wuxga *wuxga)
{
	const struct seroled_request request = { .run = wuxga_run_reset };
	unsigned int announcements = READ_ONCE(wuxga->announcements);
	struct seroled_link *link = wuxga->link;
	int ret = wuxga_request(wuxga, &request);

	if (!ret) {
		ret = seroled_wait(link, seroled_state(link) != SEROLED_STARTING);
		/* A call that is restarted, or retried after EINTR, would reset the board again. */
		if (ret == -ERESTARTSYS)
			return 0;
	}

	/* A board without video restarts by itself. */
	if (seroled_state(link) == SEROLED_NO_VIDEO)
		return 0;
	return ret ?: announcements == READ_ONCE(wuxga->announcements) ? -ETIMEDOUT : 0;
}

/* Records a value that the board already holds, unless a newer one waits to be sent. */
void wuxga_adopt(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value)
{
	struct wuxga_setting *setting = &wuxga->settings[id];

	guard(mutex)(&wuxga->lock);
	if (!setting->due)
		*setting = (struct wuxga_setting) {
			.value = *value,
			.written = seroled_changed(wuxga->link),
		};
}

/* The board may have lost its settings. */
void wuxga_queue_all(struct wuxga *wuxga)
{
	struct wuxga_setting *automatic = &wuxga->settings[WUXGA_AUTO_GAMMA];

	guard(mutex)(&wuxga->lock);
	for (unsigned int id = 0; id < WUXGA_SETTINGS; id++)
		wuxga->settings[id].due = wuxga->settings[id].written;
	/* A board that starts with it on would overwrite the tables. */
	if (automatic->written && !automatic->value.n[0])
		automatic->due = WUXGA_FIRST;
	wuxga->restore_seq = seroled_target_seq(wuxga->link);
	seroled_applied(wuxga->link, 0);
}

void wuxga_queue_again(struct wuxga *wuxga, unsigned int id)
{
	struct wuxga_setting *setting = &wuxga->settings[id];

	guard(mutex)(&wuxga->lock);
	setting->due = setting->due ?: setting->written;
}

/* Whether the board should still hold a setting, and sending it alone would undo no other. */
static bool wuxga_can_heal(const struct wuxga *wuxga, unsigned int id)
{
	const struct wuxga_setting *setting = &wuxga->settings[id];
	const struct wuxga_setting *automatic = &wuxga->settings[WUXGA_AUTO_GAMMA];

	/* Skip a value that the board refused, unless it has kept that value before. */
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
bool wuxga_next_to_heal(struct wuxga *wuxga, unsigned int *id, struct wuxga_value *value)
{
	bool found = false;

	guard(mutex)(&wuxga->lock);
	for (unsigned int tries = 0; tries < WUXGA_SETTINGS && !found; tries++) {
		*id = (*id + 1) % WUXGA_SETTINGS;
		found = wuxga_can_heal(wuxga, *id);
	}
	*value = wuxga->settings[*id].value;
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

/* Tells the link what is applied. Returns whether all that wuxga_queue_all() queued is. */
bool wuxga_report_progress(struct wuxga *wuxga)
{
	struct wuxga_setting *first;

	guard(mutex)(&wuxga->lock);
	first = wuxga_first_due(wuxga);
	seroled_applied(wuxga->link, first ? first->due - 1 : seroled_target_seq(wuxga->link));
	return !first || first->due > wuxga->restore_seq;
}

/* Whether the user turned automatic gamma on after the change @seq. */
bool wuxga_automatic_since(struct wuxga *wuxga, u64 seq)
{
	struct wuxga_setting *automatic = &wuxga->settings[WUXGA_AUTO_GAMMA];

	guard(mutex)(&wuxga->lock);
	return automatic->written > seq && automatic->value.n[0];
}

/* Copies the write at the head of the queue, where it stays until it is finished. */
bool wuxga_next_job(struct wuxga *wuxga, struct wuxga_job *job)
{
	struct wuxga_setting *first;

	guard(mutex)(&wuxga->lock);
	first = wuxga_first_due(wuxga);
	if (first)
		*job = (struct wuxga_job) {
			.id = first - wuxga->settings,
			.seq = first->written,
			.value = first->value,
		};
	return first;
}

void wuxga_finish_job(struct wuxga *wuxga, const struct wuxga_job *job)
{
	struct wuxga_setting *setting = &wuxga->settings[job->id];

	guard(mutex)(&wuxga->lock);
	setting->error = job->error;
	setting->unstable = job->unstable;
	if (!job->error && !job->unstable)
		setting->held = job->seq;
	setting->due = setting->written == job->seq ? 0 : setting->written;
}

// SPDX-License-Identifier: GPL-2.0
/* What a user waits for: a write, a read, a ping or a reset. */
#include <linux/cleanup.h>

#include "wuxga.h"

static int wuxga_serve_read(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value)
{
	struct wuxga_job job = { .id = id, .read = true };

	if (READ_ONCE(wuxga->want_sleep))
		return -EAGAIN;
	if (wuxga->conn.power == WUXGA_ASLEEP || !wuxga_run(wuxga, &job))
		return -EINPROGRESS;
	*value = job.value;
	return job.error;
}

/* Reads the setting in @arg. */
static int wuxga_run_read(struct seroled_link *link, const struct seroled_request *request)
{
	return wuxga_serve_read(link->priv, request->arg, request->out);
}

/* The worker records the value itself, so that a restart just after the read restores it. */
static int wuxga_run_keep(struct seroled_link *link, const struct seroled_request *request)
{
	struct wuxga_value value;
	int ret = wuxga_serve_read(link->priv, request->arg, &value);

	if (!ret)
		wuxga_adopt(link->priv, request->arg, &value);
	return ret;
}

static int wuxga_run_reset(struct seroled_link *link, const struct seroled_request *request)
{
	struct wuxga *wuxga = link->priv;

	if (wuxga->conn.power == WUXGA_ASLEEP) {
		wuxga_reconnect(wuxga, 0);
		return -EINPROGRESS;
	}
	if (wuxga_cmd_reset(wuxga) == -ECANCELED)
		return -EINPROGRESS;
	wuxga_listen(wuxga, WUXGA_START_MS);
	return 0;
}

/* A write that has failed must not come back at the next restart. */
static void wuxga_withdraw(struct wuxga *wuxga, unsigned int id, const struct wuxga_setting *old,
			   u64 old_seq)
{
	guard(mutex)(&wuxga->lock);
	wuxga->settings[id] = *old;
	seroled_log_write(&wuxga->log, id, old_seq);
	seroled_changed(wuxga->link);
	seroled_search_request(wuxga->link);
}

/* Records a value, and waits until the board has it, unless that is asleep or has no video. */
int wuxga_write(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value)
{
	struct seroled_link *link = wuxga->link;
	struct wuxga_setting old;
	bool was_ready;
	u64 old_seq;
	int ret;

	ret = seroled_check_present(link);
	if (ret)
		return ret;
	if (mutex_lock_interruptible(&wuxga->write_lock))
		return -ERESTARTSYS;

	was_ready = seroled_state(link) == SEROLED_READY;
	scoped_guard(mutex, &wuxga->lock) {
		old = wuxga->settings[id];
		old_seq = wuxga->log.seq[id];
		wuxga_set(wuxga, id, value);
	}

	ret = READ_ONCE(wuxga->want_sleep) ? -EAGAIN : seroled_sync(link);
	if (ret == -EIO && seroled_state(link) == SEROLED_ABSENT) {
		/* A board that stopped answering during the write may have the value. */
		if (was_ready)
			ret = -ETIMEDOUT;
		else
			wuxga_withdraw(wuxga, id, &old, old_seq);
	} else if (ret == -EAGAIN || ret == -EIO) {
		dev_notice_ratelimited(link->dev, "a setting is kept, not applied: the board %s\n",
				       ret == -EAGAIN ? "is asleep" : "has no video");
		ret = 0;
	} else if (!ret) {
		scoped_guard(mutex, &wuxga->lock)
			ret = wuxga->settings[id].error;
		if (ret == -EIO && wuxga_is_table(id))
			wuxga_withdraw(wuxga, id, &old, old_seq);
	}

	mutex_unlock(&wuxga->write_lock);
	return ret;
}

/* Gives -EAGAIN if the board is absent or has no video. */
static int wuxga_request(struct wuxga *wuxga, const struct seroled_request *request)
{
	int ret;

	seroled_search_request(wuxga->link);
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

/* Whether the board sleeps as the user asked, or cannot be made to. */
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
	if (ret)
		return ret;
	return announcements == READ_ONCE(wuxga->announcements) ? -ETIMEDOUT : 0;
}

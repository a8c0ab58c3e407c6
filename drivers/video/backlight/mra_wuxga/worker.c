// SPDX-License-Identifier: GPL-2.0
/* The worker: what to send to a board that is connected. */
#include <linux/string.h>

#include "wuxga.h"

/* Enough for the rest of a round of luminances, another round, and sleep. */
#define WUXGA_STOP_STEPS	(2 * (WUXGA_OLEDS + 1))

/* Both settings travel in one command, so a threshold waits until the other is known. */
static int wuxga_send_auto_gamma(struct wuxga *wuxga)
{
	struct wuxga_value on, threshold;

	if (wuxga_get(wuxga, WUXGA_AUTO_GAMMA, &on) ||
	    wuxga_get(wuxga, WUXGA_THRESHOLD, &threshold))
		return 0;
	return wuxga_cmd_auto_gamma(wuxga, on.n[0], threshold.n[0]);
}

static int wuxga_send(struct wuxga *wuxga, struct wuxga_job *job)
{
	unsigned int oled = job->id / WUXGA_SLOTS, slot = job->id % WUXGA_SLOTS;
	u16 *n = job->value.n;

	if (job->id >= WUXGA_AUTO_GAMMA)
		return wuxga_send_auto_gamma(wuxga);
	if (slot == WUXGA_GAMMA)
		return wuxga_cmd_gamma(wuxga, oled, *n);
	if (slot == WUXGA_TABLE)
		return job->read ? wuxga_cmd_read_table(wuxga, oled, n) :
				   wuxga_cmd_write_table(wuxga, oled, n);
	return job->read ? wuxga_cmd_read_register(wuxga, oled, slot, n) :
			   wuxga_cmd_write_register(wuxga, oled, slot, *n, &job->unstable);
}

static void wuxga_report(struct wuxga *wuxga, const struct wuxga_job *job)
{
	struct device *dev = wuxga->link->dev;

	if (job->error == -EIO && wuxga_is_table(job->id))
		dev_err_ratelimited(dev, "oled%u/gamma_table reads back differently; turn auto_gamma off, or try smaller numbers\n",
				    job->id / WUXGA_SLOTS);
	else
		dev_err_ratelimited(dev, "a command keeps failing (%pe); check the cable, mradigital,trailing-m and mradigital,single-oled\n",
				    ERR_PTR(job->error));
}

/* Returns whether the job has ended, with or without an error. If not, run it again. */
bool wuxga_run(struct wuxga *wuxga, struct wuxga_job *job)
{
	struct wuxga_conn *conn = &wuxga->conn;

	job->error = wuxga_send(wuxga, job);
	if (job->error == -ECANCELED)
		return false;

	/* The board may replace the table if the user has since turned automatic gamma on. */
	if (job->error == -EIO && wuxga_is_table(job->id) &&
	    wuxga_automatic_since(wuxga, job->seq))
		job->error = 0;

	if (job->error && ++conn->job_failures < WUXGA_TRIES) {
		wuxga_reconnect(wuxga, 0);
		return false;
	}

	if (job->error) {
		wuxga_report(wuxga, job);
	} else if (conn->job_failures && !conn->resending) {
		/* A lost byte turns operands into commands, which may have hit any setting. */
		conn->resending = true;
		wuxga_resend_all(wuxga);
	}
	conn->job_failures = 0;
	return true;
}

/* Until the user sets a luminance, the backlight uses the one that the board chose. */
static void wuxga_read_level(struct wuxga *wuxga)
{
	unsigned int oled = wuxga->oleds - wuxga->conn.levels_unread;
	struct wuxga_job job = { .id = wuxga_id(oled, wuxga->luminance_register), .read = true };

	if (!wuxga_run(wuxga, &job))
		return;
	wuxga->conn.levels_unread--;
	WRITE_ONCE(wuxga->board_level[oled], job.error ? -ENODATA : job.value.n[0]);
	wuxga_backlight_refresh(wuxga);
}

static void wuxga_sleep(struct wuxga *wuxga)
{
	struct wuxga_conn *conn = &wuxga->conn;
	int ret = wuxga_cmd_sleep(wuxga);

	if (ret == -ECANCELED)
		return;
	if (!ret) {
		conn->power = WUXGA_ASLEEP;
		conn->sleep_failures = 0;
		seroled_set_state(wuxga->link, SEROLED_ASLEEP);
		return;
	}

	if (++conn->sleep_failures == WUXGA_TRIES) {
		dev_err_ratelimited(wuxga->link->dev, "the board does not confirm sleep, so it stays on; its firmware may lack the command\n");
		conn->sleep_failures = 0;
		WRITE_ONCE(wuxga->want_sleep, false);
	}
	conn->power = WUXGA_POWER_UNKNOWN;
	wuxga_reconnect(wuxga, 0);
}

/* Returns whether there was anything to do. */
static bool wuxga_serve(struct wuxga *wuxga)
{
	struct wuxga_conn *conn = &wuxga->conn;
	bool want_sleep = READ_ONCE(wuxga->want_sleep);
	struct seroled_link *link = wuxga->link;
	struct wuxga_job job;

	if (conn->power == WUXGA_ASLEEP && want_sleep) {
		seroled_refused(link, seroled_target_seq(link), -EAGAIN);
		return seroled_request_run(link);
	}
	if (conn->power == WUXGA_ASLEEP) {
		wuxga_reconnect(wuxga, 0);
		return true;
	}

	if (wuxga_next_job(wuxga, &job)) {
		if (wuxga_run(wuxga, &job))
			wuxga_finish_job(wuxga, &job);
		return true;
	}

	seroled_applied(link, wuxga->log.round_seq);
	conn->resending = false;
	if (conn->levels_unread) {
		wuxga_read_level(wuxga);
		return true;
	}
	if (!want_sleep)
		seroled_set_state(link, SEROLED_READY);
	if (seroled_request_run(link))
		return true;
	if (want_sleep) {
		wuxga_sleep(wuxga);
		return true;
	}

	guard(mutex)(&wuxga->lock);
	return seroled_log_start_round(&wuxga->log, link);
}

/* Write a readable setting only if it is wrong: a damaged write does more harm than a read. */
static unsigned int wuxga_heal(struct wuxga *wuxga)
{
	struct wuxga_job job = { .id = wuxga->conn.last_healed, .read = true };
	struct wuxga_value wanted;
	unsigned int wait_ms;

	if (wuxga->conn.power != WUXGA_AWAKE || !wuxga_next_to_heal(wuxga, &job.id, &wanted))
		return SEROLED_IDLE;
	wait_ms = seroled_heal_wait(wuxga->link);
	if (wait_ms)
		return wait_ms;

	wuxga->conn.last_healed = job.id;
	if (job.id == WUXGA_AUTO_GAMMA || job.id % WUXGA_SLOTS == WUXGA_GAMMA ||
	    (wuxga_run(wuxga, &job) && !job.error &&
	     memcmp(&job.value, &wanted, wuxga_is_table(job.id) ? sizeof(wanted) : sizeof(u16)))) {
		guard(mutex)(&wuxga->lock);
		seroled_log_resend(&wuxga->log, job.id);
		seroled_changed(wuxga->link);
	}
	return 0;
}

unsigned int wuxga_work(struct seroled_link *link)
{
	struct wuxga *wuxga = link->priv;

	wuxga_handle_message(wuxga);
	if (!seroled_connected(link))
		return seroled_search_step(link);
	return wuxga_serve(wuxga) ? 0 : wuxga_heal(wuxga);
}

/*
 * Sends what the backlight has not waited for. The board is not put to sleep:
 * that would unplug its HDMI input under the firmware or the resuming desktop.
 */
void wuxga_stop(struct seroled_link *link)
{
	struct wuxga *wuxga = link->priv;

	for (int i = 0; i < WUXGA_STOP_STEPS; i++) {
		wuxga_handle_message(wuxga);
		if (seroled_connected(link))
			wuxga_serve(wuxga);
	}
}

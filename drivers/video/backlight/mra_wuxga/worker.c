// SPDX-License-Identifier: GPL-2.0
/*
 * When to talk to the board, and what to say next.
 *
 * A board that is starting or has no video must not be spoken to, yet it is as
 * silent as one that is ready. So the worker listens first, calls only a few
 * times, and then leaves it to the board to announce itself.
 */
#include <linux/minmax.h>
#include <linux/string.h>

#include "wuxga.h"

/* The documents give no start-up time. This is for a board that may be part way through. */
#define WUXGA_LISTEN_MS		3000
/* And this for one that has just been powered or reset. */
#define WUXGA_START_MS		6000
/* After resume, the video's source needs time too. */
#define WUXGA_VIDEO_MS		10000
#define WUXGA_MIN_BACKOFF_MS	1000U
#define WUXGA_MAX_BACKOFF_MS	16000U
#define WUXGA_TRIES		3

static void wuxga_enter(struct wuxga *wuxga, enum wuxga_phase phase, unsigned int ms)
{
	wuxga->contact.phase = phase;
	wuxga->contact.deadline = ktime_add_ms(ktime_get(), ms);
	wuxga->contact.misses = 0;
	wuxga->contact.garbled = 0;
}

static void wuxga_listen(struct wuxga *wuxga, unsigned int ms)
{
	wuxga->contact.power = WUXGA_POWER_UNKNOWN;
	wuxga_enter(wuxga, WUXGA_LISTENING, ms);
	seroled_set_state(wuxga->link,
			  wuxga->contact.no_video ? SEROLED_NO_VIDEO : SEROLED_STARTING);
}

/* The board is awake and takes commands, but may have forgotten everything. */
static void wuxga_restore(struct wuxga *wuxga)
{
	struct wuxga_contact *contact = &wuxga->contact;

	wuxga_enter(wuxga, WUXGA_ONLINE, 0);
	contact->power = WUXGA_AWAKE;
	contact->met = true;
	contact->no_video = false;
	contact->backoff_ms = 0;
	contact->job_failures = 0;
	contact->level_stale = wuxga->has_luminance;
	wuxga_queue_all(wuxga);
	seroled_set_state(wuxga->link, SEROLED_STARTING);
}

static void wuxga_heed_news(struct wuxga *wuxga)
{
	switch (wuxga_take_news(wuxga)) {
	case WUXGA_VIDEO_LOST:
		wuxga->contact.no_video = true;
		wuxga_enter(wuxga, WUXGA_MUTED, 0);
		seroled_set_state(wuxga->link, SEROLED_NO_VIDEO);
		break;
	case WUXGA_RESTARTED:
		wuxga_listen(wuxga, WUXGA_START_MS);
		break;
	case WUXGA_ANNOUNCED:
		WRITE_ONCE(wuxga->announcements, wuxga->announcements + 1);
		wuxga_restore(wuxga);
		break;
	default:
		break;
	}
}

static void wuxga_give_up(struct wuxga *wuxga)
{
	struct wuxga_contact *contact = &wuxga->contact;

	if (contact->no_video) {
		wuxga_enter(wuxga, WUXGA_MUTED, 0);
		return;
	}

	if (seroled_state(wuxga->link) != SEROLED_ABSENT)
		dev_warn_ratelimited(wuxga->link->dev,
				     "no answer; check the HDMI video, TX, RX and the supply\n");
	contact->backoff_ms = clamp(2 * contact->backoff_ms, WUXGA_MIN_BACKOFF_MS,
				    WUXGA_MAX_BACKOFF_MS);
	wuxga_enter(wuxga, WUXGA_GIVEN_UP, contact->backoff_ms);
	WRITE_ONCE(wuxga->want_contact, false);
	seroled_set_state(wuxga->link, SEROLED_ABSENT);
}

/*
 * A sleeping board may ignore a read, and one that is awake the wake command, so
 * the last try is of the other kind. The read goes first where it can: if the board
 * is short of an operand, the W of a wake command would write a register.
 */
static void wuxga_call(struct wuxga *wuxga)
{
	struct wuxga_contact *contact = &wuxga->contact;
	bool last = contact->misses == WUXGA_TRIES - 1;
	bool awake = contact->power == WUXGA_AWAKE;
	int ret;

	ret = awake != last ? wuxga_cmd_ping(wuxga) : wuxga_cmd_wake(wuxga);
	if (ret == -ECANCELED)
		return;
	/* A board that waits for video says nothing at all, so this one is worth another try. */
	if (ret && wuxga_heard_noise(wuxga) && contact->garbled++ < WUXGA_TRIES)
		return;

	if (ret && last)
		wuxga_give_up(wuxga);
	else if (ret)
		contact->misses++;
	else if (awake && seroled_state(wuxga->link) != SEROLED_ABSENT)
		wuxga_enter(wuxga, WUXGA_ONLINE, 0);
	else
		wuxga_restore(wuxga);
}

/* Both settings travel in one command, so a threshold waits until the other is known. */
static int wuxga_send_auto_gamma(struct wuxga *wuxga)
{
	struct wuxga_value on, threshold;

	if (wuxga_recall(wuxga, WUXGA_AUTO_GAMMA, &on) ||
	    wuxga_recall(wuxga, WUXGA_THRESHOLD, &threshold))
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

/* Returns whether the job is over, well or badly. If not, it is to be run again. */
static bool wuxga_run(struct wuxga *wuxga, struct wuxga_job *job)
{
	struct wuxga_contact *contact = &wuxga->contact;

	job->error = wuxga_send(wuxga, job);
	if (job->error == -ECANCELED)
		return false;

	/* The board may replace a table that the user has since handed over to it. */
	if (job->error == -EIO && wuxga_is_table(job->id) &&
	    wuxga_automatic_since(wuxga, job->ticket))
		job->error = 0;

	if (job->error && ++contact->job_failures < WUXGA_TRIES) {
		wuxga_enter(wuxga, WUXGA_CALLING, 0);
		return false;
	}

	if (job->error) {
		wuxga_report(wuxga, job);
	} else if (contact->job_failures && !contact->healing) {
		/* A lost byte turns operands into commands, which may have hit any setting. */
		contact->healing = true;
		wuxga_queue_all(wuxga);
	}
	contact->job_failures = 0;
	return true;
}

/* Until the user sets a luminance, the backlight shows the one that the board chose. */
static void wuxga_learn_level(struct wuxga *wuxga)
{
	struct wuxga_job job = { .id = wuxga_id(0, wuxga->luminance_register), .read = true };

	if (!wuxga_run(wuxga, &job))
		return;
	wuxga->contact.level_stale = false;
	WRITE_ONCE(wuxga->board_level, job.error ? -ENODATA : job.value.n[0]);
	wuxga_backlight_refresh(wuxga);
}

static void wuxga_restart(struct wuxga *wuxga)
{
	if (wuxga_cmd_reset(wuxga) == -ECANCELED)
		return;
	wuxga_listen(wuxga, WUXGA_START_MS);
	/* Pairs with wuxga_reset_done(). */
	smp_store_release(&wuxga->want_reset, false);
}

static void wuxga_sleep(struct wuxga *wuxga)
{
	struct wuxga_contact *contact = &wuxga->contact;
	int ret = wuxga_cmd_sleep(wuxga);

	if (ret == -ECANCELED)
		return;
	if (!ret) {
		contact->power = WUXGA_ASLEEP;
		contact->sleep_failures = 0;
		seroled_set_state(wuxga->link, SEROLED_ASLEEP);
		return;
	}

	if (++contact->sleep_failures == WUXGA_TRIES) {
		dev_err_ratelimited(wuxga->link->dev, "the board does not confirm sleep, so it stays on; its firmware may lack the command\n");
		contact->sleep_failures = 0;
		WRITE_ONCE(wuxga->want_sleep, false);
	}
	contact->power = WUXGA_POWER_UNKNOWN;
	wuxga_enter(wuxga, WUXGA_CALLING, 0);
}

/* Returns whether there was anything to do. */
static bool wuxga_serve(struct wuxga *wuxga)
{
	struct wuxga_contact *contact = &wuxga->contact;
	bool want_sleep = READ_ONCE(wuxga->want_sleep);
	bool want_reset = READ_ONCE(wuxga->want_reset);
	struct wuxga_job job;

	if (contact->power == WUXGA_ASLEEP) {
		if (want_sleep && !want_reset)
			return false;
		wuxga_enter(wuxga, WUXGA_CALLING, 0);
		return true;
	}
	if (want_reset) {
		wuxga_restart(wuxga);
		return true;
	}

	if (wuxga_restored(wuxga)) {
		contact->healing = false;
		if (contact->level_stale) {
			wuxga_learn_level(wuxga);
			return true;
		}
		if (want_sleep) {
			wuxga_sleep(wuxga);
			return true;
		}
		seroled_set_state(wuxga->link, SEROLED_READY);
	}

	if (!wuxga_next_job(wuxga, &job))
		return false;
	if (wuxga_run(wuxga, &job))
		wuxga_finish_job(wuxga, &job);
	return true;
}

/* What can be read is written only if it is wrong, since a damaged write does more harm. */
static unsigned int wuxga_heal(struct wuxga *wuxga)
{
	struct wuxga_job job = { .id = wuxga->contact.reviewed, .read = true };
	struct wuxga_value wanted;
	unsigned int wait_ms;

	if (wuxga->contact.power != WUXGA_AWAKE || !wuxga_next_to_review(wuxga, &job.id, &wanted))
		return SEROLED_IDLE;
	wait_ms = seroled_heal_wait(wuxga->link);
	if (wait_ms)
		return wait_ms;

	wuxga->contact.reviewed = job.id;
	if (job.id == WUXGA_AUTO_GAMMA || job.id % WUXGA_SLOTS == WUXGA_GAMMA ||
	    (wuxga_run(wuxga, &job) && !job.error &&
	     memcmp(&job.value, &wanted, wuxga_is_table(job.id) ? sizeof(wanted) : sizeof(u16))))
		wuxga_queue_again(wuxga, job.id);
	return 0;
}

unsigned int wuxga_work(struct seroled_link *link)
{
	struct wuxga *wuxga = link->priv;
	struct wuxga_contact *contact = &wuxga->contact;
	s64 left_ms;

	wuxga_heed_news(wuxga);

	switch (contact->phase) {
	case WUXGA_MUTED:
		return SEROLED_IDLE;
	case WUXGA_GIVEN_UP:
		/* One that was never heard most likely waits for video: do not pester it. */
		if (!contact->met && !READ_ONCE(wuxga->want_contact))
			return SEROLED_IDLE;
		fallthrough;
	case WUXGA_LISTENING:
		left_ms = ktime_ms_delta(contact->deadline, ktime_get());
		if (left_ms > 0)
			return left_ms;
		wuxga_enter(wuxga, WUXGA_CALLING, 0);
		fallthrough;
	case WUXGA_CALLING:
		wuxga_call(wuxga);
		return 0;
	default:
		return wuxga_serve(wuxga) ? 0 : wuxga_heal(wuxga);
	}
}

void wuxga_start(struct seroled_link *link)
{
	struct wuxga *wuxga = link->priv;
	bool no_video;

	wuxga_heed_news(wuxga);
	no_video = wuxga->contact.no_video;
	wuxga->contact = (struct wuxga_contact){ .no_video = no_video };

	/* A suspended port may have missed the announcement, so even no-video gets a deadline. */
	if (no_video)
		wuxga_listen(wuxga, WUXGA_VIDEO_MS);
	else
		wuxga_listen(wuxga, link->supply ? WUXGA_START_MS : WUXGA_LISTEN_MS);
}

/*
 * Sends what the backlight has not waited for. The board is not put to sleep:
 * that would unplug its HDMI input under the firmware or the resuming desktop.
 */
void wuxga_stop(struct seroled_link *link)
{
	struct wuxga *wuxga = link->priv;

	for (int i = 0; i <= WUXGA_OLEDS; i++) {
		wuxga_heed_news(wuxga);
		if (wuxga->contact.phase == WUXGA_ONLINE)
			wuxga_serve(wuxga);
	}
}

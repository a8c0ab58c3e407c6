// SPDX-License-Identifier: GPL-2.0
/* A native command or a card's sector, handed from its caller to the worker. */
#include "goldelox.h"

enum { JOB_NONE, JOB_QUEUED, JOB_RUNNING };

static bool goldelox_job_is(struct goldelox_job *job, int state)
{
	return atomic_read_acquire(&job->state) == state;
}

/* On success the job is the caller's to fill in, until it unlocks &goldelox_job.lock. */
int goldelox_job_lock(struct goldelox *panel)
{
	struct goldelox_job *job = &panel->job;
	int ret;

	ret = mutex_lock_interruptible(&job->lock);
	if (ret)
		return ret;

	/* A caller that was killed may have left one running. */
	ret = seroled_wait(panel->link, goldelox_job_is(job, JOB_NONE));
	if (ret)
		mutex_unlock(&job->lock);
	return ret;
}

/* A signal withdraws a job that has not begun. Once it has, a restart would do it twice. */
int goldelox_job_run(struct goldelox *panel, enum goldelox_job_kind kind)
{
	struct goldelox_job *job = &panel->job;
	int retries = atomic_read(&panel->retries);
	int ret;

	if (signal_pending(current))
		return -ERESTARTSYS;

	job->kind = kind;
	atomic_set_release(&job->state, JOB_QUEUED);
	seroled_schedule(panel->link);

	ret = seroled_wait(panel->link, !goldelox_job_is(job, JOB_QUEUED) ||
			   goldelox_hopeless(panel, retries));
	if (atomic_cmpxchg(&job->state, JOB_QUEUED, JOB_NONE) == JOB_QUEUED)
		return ret ?: -EIO;
	return wait_event_killable(job->over, goldelox_job_is(job, JOB_NONE)) ?: job->result;
}

bool goldelox_job_waiting(struct goldelox *panel)
{
	return goldelox_job_is(&panel->job, JOB_QUEUED);
}

static int goldelox_job_native(struct goldelox *panel)
{
	const struct goldelox_native *native = &panel->job.native;
	int ret;

	/* The worker has seen to it. */
	if (native->flags & GOLDELOX_NATIVE_STOPS) {
		panel->job.data[0] = GOLDELOX_ACK;
		return 0;
	}

	if (native->flags & GOLDELOX_NATIVE_DRAWS) {
		panel->foreign = true;
		goldelox_encoder_forget(panel->encoder);
	}
	if (native->flags & GOLDELOX_NATIVE_FROM_CARD)
		goldelox_forget_settings(panel);
	if (native->setting != GOLDELOX_SETTINGS)
		__clear_bit(GOLDELOX_DISPLAY, &panel->settings_known);

	memcpy(panel->command, panel->job.data, native->len);
	ret = goldelox_sgc_native(panel, native, panel->job.data);
	if (ret != -EREMOTEIO && (native->flags & GOLDELOX_NATIVE_RUNS))
		WRITE_ONCE(panel->program, true);

	/* The settings are looked over before the next job. */
	atomic64_set(&panel->granted, 0);
	return ret;
}

static int goldelox_job_send(struct goldelox *panel)
{
	const struct goldelox_protocol *protocol = panel->protocol;
	struct goldelox_job *job = &panel->job;

	if (job->kind == GOLDELOX_JOB_NATIVE)
		return protocol == &goldelox_sgc ? goldelox_job_native(panel) : -EOPNOTSUPP;
	if (panel->program)
		return -EBUSY;
	if (job->kind == GOLDELOX_JOB_START_CARD)
		return protocol->start_card(panel);
	if (job->kind == GOLDELOX_JOB_READ_SECTOR)
		return protocol->read_sector(panel, job->sector, job->data);
	return protocol->write_sector(panel, job->sector, job->data);
}

/* For the worker. Returns an error only if the panel has been lost. */
int goldelox_job_work(struct goldelox *panel)
{
	struct goldelox_job *job = &panel->job;
	ktime_t begun = ktime_get();
	bool lost;
	int ret;

	if (atomic_cmpxchg(&job->state, JOB_QUEUED, JOB_RUNNING) != JOB_QUEUED)
		return 0;

	ret = goldelox_job_send(panel);
	lost = ret && ret != -EREMOTEIO && ret != -EOPNOTSUPP && ret != -EBUSY;
	job->result = lost ? -EIO : ret;
	/* A sync that follows the failure has to wait for the repaint. */
	if (lost)
		atomic64_set(&panel->granted, 0);
	atomic_set_release(&job->state, JOB_NONE);
	wake_up(&job->over);

	/* A picture that has something to send gets as much of the line as the card does. */
	panel->next_job = ktime_add(ktime_get(), ktime_sub(ktime_get(), begun));
	return lost ? ret : 0;
}

// SPDX-License-Identifier: GPL-2.0
/* /dev/drpc100-N-text and /dev/drpc100-N-pages. */
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/seroled_node.h>
#include <linux/uaccess.h>

#include "drpc100.h"

#define DRPC100_FLASH_BYTES	(DRPC100_PAGES * DRPC100_PAGE_BYTES)
#define DRPC100_TEXT_CHUNK	256

static int drpc100_text_open(struct seroled_link *link, struct file *file)
{
	struct drpc100 *panel = link->priv;
	int ret;

	/* What was drawn before this must not arrive later, and take the glass back. */
	ret = drpc100_flush(panel);
	if (ret)
		return ret;

	scoped_guard(mutex, &panel->lock)
		panel->text_writers++;
	return stream_open(file_inode(file), file);
}

static void drpc100_text_release(struct seroled_link *link, struct file *file)
{
	struct drpc100 *panel = link->priv;

	guard(mutex)(&panel->lock);
	if (drpc100_text_finish(&panel->text, seroled_node_file(file)))
		drpc100_wish_text(panel);
	if (panel->wish.source == DRPC100_FROM_TEXT)
		drpc100_wish_complete(panel);
	panel->text_writers--;
	if (panel->held_back)
		drpc100_wish_framebuffer(panel);
	else
		drpc100_wish_restyle(panel);
}

static ssize_t drpc100_text_file_write(struct seroled_link *link, struct file *file,
				       const char __user *buf, size_t count, loff_t *pos)
{
	struct drpc100 *panel = link->priv;
	u8 chunk[DRPC100_TEXT_CHUNK];
	size_t done, len;

	for (done = 0; done < count; done += len) {
		if (done && signal_pending(current))
			break;

		len = min(count - done, sizeof(chunk));
		if (copy_from_user(chunk, buf + done, len))
			return done ?: -EFAULT;

		scoped_guard(mutex, &panel->lock) {
			drpc100_text_write(&panel->text, seroled_node_file(file), chunk, len);
			drpc100_wish_text(panel);
		}
		cond_resched();
	}
	return done;
}

static int drpc100_text_fsync(struct seroled_link *link)
{
	return drpc100_wish_wait(link->priv);
}

/* Each file has its own parser, under the panel's lock. */
static const struct seroled_node_ops drpc100_text_ops = {
	.fops = SEROLED_NODE_FOPS,
	.file_bytes = sizeof(struct drpc100_parser),
	.open = drpc100_text_open,
	.release = drpc100_text_release,
	.write = drpc100_text_file_write,
	.fsync = drpc100_text_fsync,
};

static bool drpc100_job_is(struct drpc100_job *job, enum drpc100_job_state state)
{
	return atomic_read_acquire(&job->state) == state;
}

/*
 * A signal withdraws a page that is still queued. Once the page is begun, only a fatal one ends
 * the wait: a program with a timer would restart the call, and burn the page, for ever.
 */
static int drpc100_burn_from_user(struct drpc100 *panel, u16 page, const char __user *buf)
{
	struct seroled_link *link = panel->link;
	struct drpc100_job *job = &panel->job;
	int ret;

	ret = seroled_wait(link, drpc100_job_is(job, DRPC100_JOB_NONE));
	if (ret)
		return ret;
	if (signal_pending(current))
		return -ERESTARTSYS;
	if (copy_from_user(job->image, buf, DRPC100_PAGE_BYTES))
		return -EFAULT;
	job->page = page;
	reinit_completion(&job->done);
	atomic_set_release(&job->state, DRPC100_JOB_QUEUED);
	seroled_schedule(link);

	ret = seroled_wait(link, !drpc100_job_is(job, DRPC100_JOB_QUEUED) ||
			   seroled_state(link) == SEROLED_ABSENT);
	if (atomic_cmpxchg(&job->state, DRPC100_JOB_QUEUED, DRPC100_JOB_NONE) == DRPC100_JOB_QUEUED)
		return ret ?: -EIO;
	return wait_for_completion_killable(&job->done) ?: job->result;
}

static ssize_t drpc100_pages_write(struct seroled_link *link, struct file *file,
				   const char __user *buf, size_t count, loff_t *pos)
{
	struct drpc100 *panel = link->priv;
	size_t done;
	int ret;

	if (!IS_ALIGNED(*pos | count, DRPC100_PAGE_BYTES))
		return -EINVAL;
	if (*pos > DRPC100_FLASH_BYTES || count > DRPC100_FLASH_BYTES - *pos)
		return -ENOSPC;

	ret = mutex_lock_interruptible(&panel->job.lock);
	if (ret)
		return ret;
	for (done = 0; done < count; done += DRPC100_PAGE_BYTES) {
		ret = drpc100_burn_from_user(panel, (u32)(*pos + done) / DRPC100_PAGE_BYTES,
					     buf + done);
		if (ret)
			break;
	}
	mutex_unlock(&panel->job.lock);

	*pos += done;
	return done ?: ret;
}

static loff_t drpc100_pages_size(struct seroled_link *link)
{
	return DRPC100_FLASH_BYTES;
}

static const struct seroled_node_ops drpc100_pages_ops = {
	.fops = SEROLED_NODE_FOPS,
	.write = drpc100_pages_write,
	.size = drpc100_pages_size,
};

int drpc100_nodes_register(struct drpc100 *panel)
{
	return devm_seroled_node_register(panel->link, "text", &drpc100_text_ops) ?:
	       devm_seroled_node_register(panel->link, "pages", &drpc100_pages_ops);
}

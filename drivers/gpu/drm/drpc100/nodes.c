// SPDX-License-Identifier: GPL-2.0
/* /dev/drpc100-N-text and /dev/drpc100-N-pages. */
#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/rwsem.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "drpc100.h"

#define DRPC100_FLASH_BYTES	(DRPC100_PAGES * DRPC100_PAGE_BYTES)
#define DRPC100_TEXT_CHUNK	256

/* Open files keep this alive after unbinding, which clears @panel. */
struct drpc100_node {
	struct miscdevice misc;
	char name[SEROLED_NAME_LEN + sizeof("-pages")];
	struct kref ref;
	struct rw_semaphore in_use;	/* held for reading while @panel is used */
	struct drpc100 *panel;
};

struct drpc100_file {
	struct drpc100_node *node;
	struct drpc100_parser parser;	/* under the panel's lock */
};

static void drpc100_node_free(struct kref *ref)
{
	kfree(container_of(ref, struct drpc100_node, ref));
}

/* The misc core keeps the node registered, and so the panel alive, while a file is opened. */
static int drpc100_file_open(struct file *file)
{
	struct drpc100_file *ours;

	ours = kzalloc(sizeof(*ours), GFP_KERNEL);
	if (!ours)
		return -ENOMEM;
	ours->node = container_of(file->private_data, struct drpc100_node, misc);
	kref_get(&ours->node->ref);
	file->private_data = ours;
	return 0;
}

static int drpc100_file_release(struct inode *inode, struct file *file)
{
	struct drpc100_file *ours = file->private_data;

	kref_put(&ours->node->ref, drpc100_node_free);
	kfree(ours);
	return 0;
}

/* Returns the panel, which then stays until drpc100_leave(), or NULL if it has gone. */
static struct drpc100 *drpc100_enter(struct drpc100_file *ours)
{
	down_read(&ours->node->in_use);
	if (ours->node->panel)
		return ours->node->panel;
	up_read(&ours->node->in_use);
	return NULL;
}

static void drpc100_leave(struct drpc100_file *ours)
{
	up_read(&ours->node->in_use);
}

static int drpc100_text_open(struct inode *inode, struct file *file)
{
	struct drpc100 *panel = container_of(file->private_data, struct drpc100_node, misc)->panel;
	int ret;

	if (!(file->f_mode & FMODE_WRITE))
		return -EPERM;

	/* What was drawn before this must not arrive later, and take the glass back. */
	ret = drpc100_flush(panel) ?: drpc100_file_open(file);
	if (ret)
		return ret;

	scoped_guard(mutex, &panel->lock)
		panel->text_writers++;
	return stream_open(inode, file);
}

static int drpc100_text_release(struct inode *inode, struct file *file)
{
	struct drpc100_file *ours = file->private_data;
	struct drpc100 *panel = drpc100_enter(ours);

	if (panel) {
		mutex_lock(&panel->lock);
		if (drpc100_text_finish(&panel->text, &ours->parser))
			drpc100_wish_text(panel);
		if (panel->wish.source == DRPC100_FROM_TEXT)
			drpc100_wish_complete(panel);
		panel->text_writers--;
		if (panel->held_back)
			drpc100_wish_framebuffer(panel);
		else
			drpc100_wish_restyle(panel);
		mutex_unlock(&panel->lock);
		drpc100_leave(ours);
	}
	return drpc100_file_release(inode, file);
}

static ssize_t drpc100_text_file_write(struct file *file, const char __user *buf, size_t count,
				       loff_t *pos)
{
	struct drpc100_file *ours = file->private_data;
	u8 chunk[DRPC100_TEXT_CHUNK];
	struct drpc100 *panel;
	size_t done, len;

	for (done = 0; done < count; done += len) {
		if (done && signal_pending(current))
			break;

		len = min(count - done, sizeof(chunk));
		if (copy_from_user(chunk, buf + done, len))
			return done ?: -EFAULT;

		panel = drpc100_enter(ours);
		if (!panel)
			return done ?: -ENODEV;
		scoped_guard(mutex, &panel->lock) {
			drpc100_text_write(&panel->text, &ours->parser, chunk, len);
			drpc100_wish_text(panel);
		}
		drpc100_leave(ours);
		cond_resched();
	}
	return done;
}

static int drpc100_text_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct drpc100 *panel = drpc100_enter(file->private_data);
	int ret;

	if (!panel)
		return -ENODEV;
	ret = drpc100_wish_wait(panel);
	drpc100_leave(file->private_data);
	return ret;
}

static const struct file_operations drpc100_text_fops = {
	.owner = THIS_MODULE,
	.open = drpc100_text_open,
	.release = drpc100_text_release,
	.write = drpc100_text_file_write,
	.fsync = drpc100_text_fsync,
};

static int drpc100_pages_open(struct inode *inode, struct file *file)
{
	if (!(file->f_mode & FMODE_WRITE))
		return -EPERM;
	/* Appending would start at offset 0, and replace the boot logo. */
	if (file->f_flags & O_APPEND)
		return -EINVAL;
	return drpc100_file_open(file);
}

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

static ssize_t drpc100_pages_write(struct file *file, const char __user *buf, size_t count,
				   loff_t *pos)
{
	struct drpc100 *panel;
	size_t done = 0;
	int ret;

	if (!IS_ALIGNED(*pos | count, DRPC100_PAGE_BYTES))
		return -EINVAL;
	if (*pos > DRPC100_FLASH_BYTES || count > DRPC100_FLASH_BYTES - *pos)
		return -ENOSPC;

	panel = drpc100_enter(file->private_data);
	if (!panel)
		return -ENODEV;

	ret = mutex_lock_interruptible(&panel->job.lock);
	if (!ret) {
		for (; done < count; done += DRPC100_PAGE_BYTES) {
			ret = drpc100_burn_from_user(panel, (u32)(*pos + done) / DRPC100_PAGE_BYTES,
						     buf + done);
			if (ret)
				break;
		}
		mutex_unlock(&panel->job.lock);
	}
	drpc100_leave(file->private_data);

	*pos += done;
	return done ?: ret;
}

static loff_t drpc100_pages_llseek(struct file *file, loff_t offset, int whence)
{
	return fixed_size_llseek(file, offset, whence, DRPC100_FLASH_BYTES);
}

static const struct file_operations drpc100_pages_fops = {
	.owner = THIS_MODULE,
	.open = drpc100_pages_open,
	.release = drpc100_file_release,
	.write = drpc100_pages_write,
	.llseek = drpc100_pages_llseek,
	.fsync = noop_fsync,
};

/* The link has ended every wait by now. */
static void drpc100_node_unregister(void *data)
{
	struct drpc100_node *node = data;

	misc_deregister(&node->misc);
	down_write(&node->in_use);
	node->panel = NULL;
	up_write(&node->in_use);
	kref_put(&node->ref, drpc100_node_free);
}

static int drpc100_node_register(struct drpc100 *panel, const char *suffix,
				 const struct file_operations *fops)
{
	struct device *dev = panel->link->dev;
	struct drpc100_node *node;
	int ret;

	node = kzalloc(sizeof(*node), GFP_KERNEL);
	if (!node)
		return -ENOMEM;
	kref_init(&node->ref);
	init_rwsem(&node->in_use);
	node->panel = panel;
	snprintf(node->name, sizeof(node->name), "%s-%s", panel->link->name, suffix);
	node->misc.minor = MISC_DYNAMIC_MINOR;
	node->misc.name = node->name;
	node->misc.fops = fops;
	node->misc.parent = dev;

	ret = misc_register(&node->misc);
	if (ret) {
		kfree(node);
		return dev_err_probe(dev, ret, "cannot register the %s node\n", suffix);
	}
	return devm_add_action_or_reset(dev, drpc100_node_unregister, node);
}

int drpc100_nodes_register(struct drpc100 *panel)
{
	return drpc100_node_register(panel, "text", &drpc100_text_fops) ?:
	       drpc100_node_register(panel, "pages", &drpc100_pages_fops);
}

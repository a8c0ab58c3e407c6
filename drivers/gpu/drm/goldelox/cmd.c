// SPDX-License-Identifier: GPL-2.0
/* /dev/goldelox-N-cmd: whole native commands in, and their replies out. */
#include <linux/capability.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "goldelox.h"

/* For one write, and for its replies. It is what cat(1) writes at a time. */
#define MOST_BYTES	SZ_128K

static int goldelox_cmd_open(struct seroled_link *link, struct file *file)
{
	struct goldelox *panel = link->priv;
	int ret;

	if (file->f_mode & FMODE_WRITE) {
		ret = goldelox_kms_flush(panel);
		if (ret)
			return ret;

		guard(mutex)(&panel->lock);
		if (!panel->wish.writers++)
			panel->wish.frames_let_through = panel->wish.frames;
	}
	return stream_open(file_inode(file), file);
}

static void goldelox_cmd_release(struct seroled_link *link, struct file *file)
{
	struct goldelox *panel = link->priv;
	struct goldelox_wish *wish = &panel->wish;

	if (!(file->f_mode & FMODE_WRITE))
		return;

	guard(mutex)(&panel->lock);
	if (wish->writers == 1 && goldelox_wish_held_back(wish)) {
		wish->setting[GOLDELOX_SCROLL] = false;
		goldelox_wish_undim(panel);
	}
	wish->writers--;
}

static bool goldelox_cmd_may_write_card(struct goldelox *panel, const u8 *command,
					const struct goldelox_native *native)
{
	guard(mutex)(&panel->lock);
	return (native->flags & GOLDELOX_NATIVE_WRITES_CARD) ||
	       goldelox_sgc_may_misread(panel->named ?: &panel->model, command);
}

/* Returns the length of all the replies, or an error. */
static ssize_t goldelox_cmd_check(struct goldelox *panel, struct file *file, const u8 *bytes,
				  size_t len)
{
	struct goldelox_native native;
	size_t replies_len = 0;

	for (size_t at = 0; at < len; at += native.len) {
		if (!goldelox_native_parse(bytes + at, len - at, &native))
			return -EINVAL;
		if (goldelox_cmd_may_write_card(panel, bytes + at, &native) &&
		    !file_ns_capable(file, &init_user_ns, CAP_SYS_ADMIN))
			return -EPERM;
		replies_len += native.data_len ?: 1;
	}
	return replies_len > MOST_BYTES ? -EMSGSIZE : replies_len;
}

/* The wish follows the command, so the attributes stay true and the worker does not undo it. */
static void goldelox_cmd_follow(struct goldelox *panel, const struct goldelox_native *native)
{
	bool scroll = native->setting >= GOLDELOX_SCROLL_SPEED &&
		      native->setting <= GOLDELOX_SCROLL;

	if (native->setting != GOLDELOX_SETTINGS && !scroll)
		goldelox_backlight_follow(panel, native->setting, native->value);

	guard(mutex)(&panel->lock);
	if (scroll ? goldelox_can_scroll(&panel->model) : native->setting == GOLDELOX_POWER) {
		panel->wish.setting[native->setting] = native->value;
		goldelox_wish_changed(panel);
	}
	if (native->flags & GOLDELOX_NATIVE_DRAWS)
		goldelox_wish_undim(panel);
}

static ssize_t goldelox_cmd_run(struct goldelox *panel, const u8 *bytes, size_t len)
{
	struct goldelox_job *job = &panel->job;

	for (size_t at = 0; at < len; at += job->native.len) {
		size_t reply_len;
		int ret;

		goldelox_native_parse(bytes + at, len - at, &job->native);
		memcpy(job->data, bytes + at, job->native.len);
		if (READ_ONCE(panel->model.protocol) != &goldelox_spe)
			goldelox_cmd_follow(panel, &job->native);

		ret = goldelox_job_run(panel, GOLDELOX_JOB_NATIVE);
		if (ret == -EREMOTEIO)
			panel->replies[panel->replies_len++] = GOLDELOX_NAK;
		if (ret)
			return ret == -ERESTARTSYS && at ? at : ret;

		reply_len = job->native.data_len ?: 1;
		memcpy(panel->replies + panel->replies_len, job->data, reply_len);
		panel->replies_len += reply_len;
	}
	return len;
}

static ssize_t goldelox_cmd_write(struct seroled_link *link, struct file *file,
				  const char __user *buf, size_t count, loff_t *pos)
{
	struct goldelox *panel = link->priv;
	u8 *bytes, *replies = NULL;
	ssize_t ret;

	if (!count || count > MOST_BYTES)
		return count ? -EMSGSIZE : 0;
	bytes = vmemdup_user(buf, count);
	if (IS_ERR(bytes))
		return PTR_ERR(bytes);

	ret = goldelox_cmd_check(panel, file, bytes, count);
	if (ret < 0)
		goto out;
	replies = kvmalloc(ret, GFP_KERNEL);
	ret = replies ? goldelox_job_lock(panel) : -ENOMEM;
	if (ret)
		goto out;

	swap(panel->replies, replies);
	panel->replies_len = 0;
	panel->replies_read = 0;
	ret = goldelox_cmd_run(panel, bytes, count);
	mutex_unlock(&panel->job.lock);
out:
	kvfree(replies);
	kvfree(bytes);
	return ret;
}

static ssize_t goldelox_cmd_read(struct seroled_link *link, struct file *file, char __user *buf,
				 size_t count, loff_t *pos)
{
	struct goldelox *panel = link->priv;
	ssize_t ret;

	ret = mutex_lock_interruptible(&panel->job.lock);
	if (ret)
		return ret;
	ret = simple_read_from_buffer(buf, count, &panel->replies_read, panel->replies,
				      panel->replies_len);
	mutex_unlock(&panel->job.lock);
	return ret;
}

static const struct seroled_node_ops goldelox_cmd_ops = {
	.fops = SEROLED_NODE_FOPS,
	.open = goldelox_cmd_open,
	.release = goldelox_cmd_release,
	.read = goldelox_cmd_read,
	.write = goldelox_cmd_write,
};

static void goldelox_cmd_free(void *data)
{
	struct goldelox *panel = data;

	kvfree(panel->replies);
}

int goldelox_cmd_register(struct goldelox *panel)
{
	return devm_add_action_or_reset(panel->link->dev, goldelox_cmd_free, panel) ?:
	       devm_seroled_node_register(panel->link, "cmd", &goldelox_cmd_ops);
}

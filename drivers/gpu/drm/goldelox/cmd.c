// SPDX-License-Identifier: GPL-2.0
/* /dev/goldelox-N-cmd: whole native commands in, and their replies out. */
#include <linux/capability.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>

#include <drm/seroled_kms.h>

#include "goldelox.h"

/* For one write, and for its replies. It is what cat(1) writes at a time. */
#define MAX_BYTES	SZ_128K

static void goldelox_cmd_open(struct seroled_link *link, struct file *file)
{
	struct goldelox *panel = link->priv;

	/* Drawing that is still on its way must go first. Then the first write starts the hold. */
	if (file->f_mode & FMODE_WRITE) {
		guard(mutex)(&panel->lock);
		panel->target.writers++;
		panel->target.holding |= !seroled_kms_flush(panel->kms, false);
	}
}

static void goldelox_cmd_release(struct seroled_link *link, struct file *file)
{
	struct goldelox *panel = link->priv;
	struct goldelox_target *target = &panel->target;

	if (!(file->f_mode & FMODE_WRITE))
		return;

	guard(mutex)(&panel->lock);
	if (--target->writers)
		return;
	target->holding = false;
	if (target->frames > target->frames_released) {
		target->frames_released = target->frames;
		target->setting[GOLDELOX_SCROLL] = false;
		goldelox_undim(panel);
	}
}

static bool goldelox_cmd_is_privileged(struct file *file)
{
	return file_ns_capable(file, &init_user_ns, CAP_SYS_ADMIN);
}

/* Whether the command reaches the card or a register, or the panel could misread it so. */
static bool goldelox_cmd_needs_privilege(struct goldelox *panel, const u8 *command,
					 const struct goldelox_native *native)
{
	const struct goldelox_model *model;

	if (native->flags & (GOLDELOX_NATIVE_READS_CARD | GOLDELOX_NATIVE_WRITES_CARD |
			     GOLDELOX_NATIVE_WRITES_REGISTER))
		return true;

	guard(mutex)(&panel->lock);
	model = goldelox_model(panel);
	if (native->flags & GOLDELOX_NATIVE_SPE)
		return goldelox_spe_may_misread(command, model->width_px, model->height_px);
	return goldelox_sgc_may_misread(model, command);
}

/* Returns the length of all the replies, or an error. */
static ssize_t goldelox_cmd_check(struct goldelox *panel, bool privileged, const u8 *bytes,
				  size_t len)
{
	const struct goldelox_protocol *protocol = READ_ONCE(panel->model.protocol);
	struct goldelox_native native;
	size_t replies_len = 0;
	bool has_sgc = false;

	for (size_t at = 0; at < len; at += native.len) {
		if (!goldelox_native_parse(bytes + at, len - at, &native) ||
		    ((native.flags & GOLDELOX_NATIVE_SPE) && protocol == &goldelox_sgc))
			return -EINVAL;
		has_sgc |= !(native.flags & GOLDELOX_NATIVE_SPE);
		if (!privileged && goldelox_cmd_needs_privilege(panel, bytes + at, &native))
			return -EPERM;
		replies_len += native.data_len ?: 1;
	}
	if (replies_len > MAX_BYTES)
		return -EMSGSIZE;
	return has_sgc && protocol == &goldelox_spe ? -EOPNOTSUPP : replies_len;
}

/* Updates the target, so that the attributes stay true and the worker does not undo a command. */
static void goldelox_cmd_follow(struct goldelox *panel, const struct goldelox_native *native)
{
	bool scroll = native->setting >= GOLDELOX_SCROLL_SPEED &&
		      native->setting <= GOLDELOX_SCROLL;

	if (native->setting != GOLDELOX_SETTINGS && !scroll)
		goldelox_backlight_follow(panel, native->setting, native->value);
	if (native->flags & GOLDELOX_NATIVE_LIGHTS)
		goldelox_backlight_follow(panel, GOLDELOX_DISPLAY, true);

	guard(mutex)(&panel->lock);
	if (scroll ? goldelox_can_scroll(&panel->model) : native->setting == GOLDELOX_POWER) {
		panel->target.setting[native->setting] = native->value;
		seroled_changed(panel->link);
	}
	if (native->flags & GOLDELOX_NATIVE_DRAWS)
		goldelox_undim(panel);
}

static ssize_t goldelox_cmd_run(struct goldelox *panel, const u8 *bytes, size_t len,
				struct goldelox_replies *replies)
{
	struct goldelox_native native;

	for (size_t at = 0; at < len; at += native.len) {
		struct seroled_request request = {
			.run = goldelox_run_native,
			.arg = replies->privileged,
			.in = bytes + at,
			.out = replies->bytes + replies->len,
			.after_changes = true,
		};
		int ret;

		goldelox_native_parse(bytes + at, len - at, &native);
		request.in_len = native.len;
		request.out_len = native.data_len ?: 1;
		goldelox_cmd_follow(panel, &native);

		ret = seroled_request_exec(panel->link, &request);
		if (ret == -EREMOTEIO)
			replies->bytes[replies->len++] = GOLDELOX_NAK;
		if (ret)
			return ret == -ERESTARTSYS && at ? at : ret;
		replies->len += request.out_len;
	}
	return len;
}

/*
 * A file that is open for both keeps the replies to its own writes. A shell opens the node once
 * to write and again to read, so all other files share theirs.
 */
static ssize_t goldelox_cmd_write(struct seroled_link *link, struct file *file,
				  const char __user *buf, size_t count, loff_t *pos)
{
	struct goldelox *panel = link->priv;
	struct goldelox_replies fresh = { .privileged = goldelox_cmd_is_privileged(file) };
	struct goldelox_replies *replies = file->f_mode & FMODE_READ ? seroled_node_file(file) :
								       &panel->nodes.replies;
	ssize_t ret;
	u8 *bytes;

	if (!count || count > MAX_BYTES)
		return count ? -EMSGSIZE : 0;
	bytes = vmemdup_user(buf, count);
	if (IS_ERR(bytes))
		return PTR_ERR(bytes);

	ret = goldelox_cmd_check(panel, fresh.privileged, bytes, count);
	if (ret < 0)
		goto out;
	fresh.bytes = kvmalloc(ret, GFP_KERNEL);
	ret = fresh.bytes ? 0 : -ENOMEM;
	if (!ret && !READ_ONCE(panel->target.holding))
		ret = goldelox_kms_flush(panel);
	if (!ret)
		ret = mutex_lock_interruptible(&panel->nodes.lock);
	if (ret)
		goto out;

	swap(*replies, fresh);
	ret = goldelox_cmd_run(panel, bytes, count, replies);
	mutex_unlock(&panel->nodes.lock);
out:
	kvfree(fresh.bytes);
	kvfree(bytes);
	return ret;
}

static ssize_t goldelox_cmd_read(struct seroled_link *link, struct file *file, char __user *buf,
				 size_t count, loff_t *pos)
{
	struct goldelox_nodes *nodes = &((struct goldelox *)link->priv)->nodes;
	struct goldelox_replies *replies = seroled_node_file(file);
	ssize_t ret;

	ret = mutex_lock_interruptible(&nodes->lock);
	if (ret)
		return ret;
	if (!replies->bytes)
		replies = &nodes->replies;
	if (replies->privileged && !goldelox_cmd_is_privileged(file))
		ret = -EPERM;
	else
		ret = simple_read_from_buffer(buf, count, &replies->read, replies->bytes,
					      replies->len);
	mutex_unlock(&nodes->lock);
	return ret;
}

static void goldelox_cmd_free(struct file *file)
{
	struct goldelox_replies *replies = seroled_node_file(file);

	kvfree(replies->bytes);
}

const struct seroled_node_ops goldelox_cmd_node = {
	.suffix = "cmd",
	.file_bytes = sizeof(struct goldelox_replies),
	.open = goldelox_cmd_open,
	.release = goldelox_cmd_release,
	.free = goldelox_cmd_free,
	.read = goldelox_cmd_read,
	.write = goldelox_cmd_write,
};

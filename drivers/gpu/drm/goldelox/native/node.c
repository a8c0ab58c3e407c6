// SPDX-License-Identifier: GPL-2.0
/* /dev/goldelox-N-cmd: whole native commands in, and their replies out. */
#include <linux/backlight.h>
#include <linux/capability.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "native.h"

/* For one write, and for its replies. It is what cat(1) writes at a time. */
#define MAX_BYTES	SZ_128K

static void goldelox_cmd_open(struct seroled_link *link, struct file *file)
{
	struct goldelox *panel = link->priv;

	if (file->f_mode & FMODE_WRITE)
		seroled_hold_open(&panel->hold);
}

static void goldelox_cmd_release(struct seroled_link *link, struct file *file)
{
	struct goldelox *panel = link->priv;

	guard(mutex)(&panel->lock);
	if (file->f_mode & FMODE_WRITE && seroled_hold_close(&panel->hold) &&
	    goldelox_release_frame(panel))
		goldelox_undim(panel);
}

static bool goldelox_cmd_is_privileged(struct file *file)
{
	return file_ns_capable(file, &init_user_ns, CAP_SYS_ADMIN);
}

/* Whether this panel could refuse a whole command early, and take the rest for others. */
static bool goldelox_sgc_may_misread(const struct goldelox_model *model, const u8 *command)
{
	if (command[0] == SGC_IMAGE)
		return command[1] + command[3] > model->width_px ||
		       command[2] + command[4] > model->height_px;
	return command[0] == SGC_SPECIAL && !goldelox_can_scroll(model);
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
		replies_len += goldelox_reply_len(&native);
	}
	if (replies_len > MAX_BYTES)
		return -EMSGSIZE;
	return has_sgc && protocol == &goldelox_spe ? -EOPNOTSUPP : replies_len;
}

/* A native command is about to set the contrast, the display or the power. */
static void goldelox_backlight_follow(struct goldelox *panel, enum goldelox_setting setting,
				      u8 value)
{
	struct backlight_device *backlight = panel->backlight;

	guard(mutex)(&backlight->ops_lock);
	if (setting == GOLDELOX_CONTRAST)
		backlight->props.brightness = value;
	else
		backlight->props.power = value ? BACKLIGHT_POWER_ON : BACKLIGHT_POWER_OFF;
	backlight_update_status(backlight);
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
		request.out_len = goldelox_reply_len(&native);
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
	struct goldelox_replies *replies = &panel->native_node->replies;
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
	if (!ret && !READ_ONCE(panel->hold.holding))
		ret = seroled_kms_flush(&panel->hold);
	if (!ret)
		ret = mutex_lock_interruptible(&panel->card->lock);
	if (ret)
		goto out;

	if (file->f_mode & FMODE_READ)
		replies = seroled_node_file(file);
	swap(*replies, fresh);
	ret = goldelox_cmd_run(panel, bytes, count, replies);
	mutex_unlock(&panel->card->lock);
out:
	kvfree(fresh.bytes);
	kvfree(bytes);
	return ret;
}

static ssize_t goldelox_cmd_read(struct seroled_link *link, struct file *file, char __user *buf,
				 size_t count, loff_t *pos)
{
	struct goldelox *panel = link->priv;
	struct goldelox_replies *replies = seroled_node_file(file);
	ssize_t ret;

	ret = mutex_lock_interruptible(&panel->card->lock);
	if (ret)
		return ret;
	if (!replies->bytes)
		replies = &panel->native_node->replies;
	if (replies->privileged && !goldelox_cmd_is_privileged(file))
		ret = -EPERM;
	else
		ret = simple_read_from_buffer(buf, count, &replies->read, replies->bytes,
					      replies->len);
	mutex_unlock(&panel->card->lock);
	return ret;
}

static void goldelox_cmd_free(struct file *file)
{
	struct goldelox_replies *replies = seroled_node_file(file);

	kvfree(replies->bytes);
}

static const struct seroled_node_ops goldelox_cmd_ops = {
	.suffix = "cmd",
	.file_bytes = sizeof(struct goldelox_replies),
	.open = goldelox_cmd_open,
	.release = goldelox_cmd_release,
	.free = goldelox_cmd_free,
	.read = goldelox_cmd_read,
	.write = goldelox_cmd_write,
};

static void goldelox_native_free(void *data)
{
	struct goldelox_native_node *node = data;

	kvfree(node->replies.bytes);
}

int goldelox_native_add_node(struct goldelox *panel)
{
	struct device *dev = panel->link->dev;
	int ret;

	panel->native_node = devm_kzalloc(dev, sizeof(*panel->native_node), GFP_KERNEL);
	if (!panel->native_node)
		return -ENOMEM;
	ret = devm_add_action(dev, goldelox_native_free, panel->native_node);
	return ret ? ret : devm_seroled_add_node(panel->link, &goldelox_cmd_ops);
}

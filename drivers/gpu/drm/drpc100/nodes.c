// SPDX-License-Identifier: GPL-2.0
/* /dev/drpc100-N-text and /dev/drpc100-N-pages. */
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/termios.h>
#include <linux/uaccess.h>

#include "drpc100.h"

#define DRPC100_FLASH_BYTES	(DRPC100_PAGES * DRPC100_PAGE_BYTES)
#define DRPC100_TEXT_CHUNK	256

static void drpc100_text_open(struct seroled_link *link, struct file *file)
{
	struct drpc100_parser *parser = seroled_node_file(file);
	struct drpc100 *panel = link->priv;

	/* A program that also opens it for reading takes it for an LCD on a serial port. */
	parser->latin1 = file->f_mode & FMODE_READ;
	seroled_hold_open(&panel->hold);
}

static void drpc100_text_release(struct seroled_link *link, struct file *file)
{
	struct drpc100 *panel = link->priv;

	guard(mutex)(&panel->lock);
	if (drpc100_text_finish(&panel->text, seroled_node_file(file)))
		drpc100_show_text(panel);
	if (panel->target.source == DRPC100_FROM_TEXT)
		drpc100_mark_complete(panel);
	if (seroled_hold_close(&panel->hold))
		drpc100_show_framebuffer(panel);
	else
		drpc100_redraw_framebuffer(panel);
}

static ssize_t drpc100_text_file_write(struct seroled_link *link, struct file *file,
				       const char __user *buf, size_t count, loff_t *pos)
{
	struct drpc100 *panel = link->priv;
	u8 chunk[DRPC100_TEXT_CHUNK];
	size_t done, len;
	int ret;

	/* A frame that was drawn before this text must arrive first, to be replaced by it. */
	ret = seroled_kms_flush(&panel->hold);
	if (ret)
		return ret;

	for (done = 0; done < count; done += len) {
		if (done && signal_pending(current))
			break;

		len = min(count - done, sizeof(chunk));
		if (copy_from_user(chunk, buf + done, len))
			return done ? done : -EFAULT;

		scoped_guard(mutex, &panel->lock) {
			drpc100_text_write(&panel->text, seroled_node_file(file), chunk, len);
			panel->hold.held_back = false;
			drpc100_show_text(panel);
		}
		cond_resched();
	}
	return done;
}

/*
 * lcd4linux gives up unless it can set a rate. A shell's redirection opens the node only for
 * writing, and must not look like a terminal: programs would start their pagers.
 */
static long drpc100_text_ioctl(struct file *file, unsigned int cmd, void __user *arg)
{
	static const struct termios settings = { .c_cflag = B1200 | CS8 | CREAD | CLOCAL };

	if (!(file->f_mode & FMODE_READ))
		return -ENOTTY;

	switch (cmd) {
	case TCGETS:
		return copy_to_user(arg, &settings, sizeof(settings)) ? -EFAULT : 0;
	case TCSETS:
	case TCSETSW:
	case TCSETSF:
		return 0;
	default:
		return -ENOTTY;
	}
}

/* Each file has its own parser, under the panel's lock. */
const struct seroled_node_ops drpc100_text_node = {
	.suffix = "text",
	.file_bytes = sizeof(struct drpc100_parser),
	.open = drpc100_text_open,
	.release = drpc100_text_release,
	.write = drpc100_text_file_write,
	.fsync = drpc100_sync,
	.ioctl = drpc100_text_ioctl,
};

static int drpc100_burn_from_user(struct seroled_link *link, u16 page, const char __user *buf)
{
	const struct seroled_request request = {
		.run = drpc100_run_burn,
		.arg = page,
		.in = memdup_user(buf, DRPC100_PAGE_BYTES),
		.in_len = DRPC100_PAGE_BYTES,
	};
	int ret;

	if (IS_ERR(request.in))
		return PTR_ERR(request.in);
	ret = seroled_request_exec(link, &request);
	kfree(request.in);
	return ret;
}

static bool drpc100_any_reserved(struct drpc100 *panel, u32 first, u32 count)
{
	const struct drpc100_cache *reserved = &panel->reserved;

	guard(mutex)(&panel->lock);
	return max(first, reserved->first) < min(first + count, reserved->first + reserved->count);
}

static ssize_t drpc100_pages_write(struct seroled_link *link, struct file *file,
				   const char __user *buf, size_t count, loff_t *pos)
{
	size_t done;
	int ret = 0;

	if (!IS_ALIGNED(*pos | count, DRPC100_PAGE_BYTES))
		return -EINVAL;
	if (*pos > DRPC100_FLASH_BYTES || count > DRPC100_FLASH_BYTES - *pos)
		return -ENOSPC;
	/* A picture would overwrite the page later. */
	if (drpc100_any_reserved(link->priv, (u32)*pos / DRPC100_PAGE_BYTES,
				 count / DRPC100_PAGE_BYTES))
		return -EBUSY;

	for (done = 0; done < count; done += DRPC100_PAGE_BYTES) {
		ret = drpc100_burn_from_user(link, (u32)(*pos + done) / DRPC100_PAGE_BYTES,
					     buf + done);
		if (ret)
			break;
	}

	*pos += done;
	return done ? done : ret;
}

static loff_t drpc100_pages_size(struct seroled_link *link)
{
	return DRPC100_FLASH_BYTES;
}

const struct seroled_node_ops drpc100_pages_node = {
	.suffix = "pages",
	.write = drpc100_pages_write,
	.size = drpc100_pages_size,
};

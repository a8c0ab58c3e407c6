// SPDX-License-Identifier: GPL-2.0
/* /dev/goldelox-N-card: the memory card as a seekable file. -headers is the public part of it. */
#include <linux/uaccess.h>
#include <linux/unaligned.h>

#include "card.h"

#define MAX_BYTES	((loff_t)GOLDELOX_MAX_SECTORS * GOLDELOX_SECTOR_BYTES)
#define READ_TRIES	3

/* The index of an animation, which on SGC follows a jump. Its last field counts its runs. */
#define INDEX_MAGIC	"seroled\x01"
#define INDEX_BYTES	14
#define RUN_BYTES	5
#define JUMP_BYTES	5
/* SPE's headers: width, height, bits a pixel and delay, and for a video its frames */
#define STILL_BYTES	6
#define VIDEO_BYTES	8

struct goldelox_card_node {
	bool started;				/* since a node was last opened */
	u8 sector[GOLDELOX_SECTOR_BYTES];	/* guarded by the card's lock */
};

/* Writes the input to the sector in @arg, or reads it. With no buffer, it starts the card. */
static int goldelox_run_card(struct seroled_link *link, const struct seroled_request *request)
{
	struct goldelox *panel = link->priv;
	ktime_t begun = ktime_get();
	int ret;

	if (goldelox_program_may_run(panel))
		return -EBUSY;

	if (request->in_len) {
		ret = goldelox_prepare_write(panel, request->arg, 1);
		if (!ret)
			ret = goldelox_write_sector(panel, request->arg, request->in);
	} else if (request->out_len) {
		ret = goldelox_read_sector(panel, request->arg, request->out);
		if (!ret)
			ret = goldelox_check_read(panel, request->arg, request->out);
	} else {
		ret = goldelox_restart_card(panel);
	}

	/* Drawing gets as much of the line as the card does. */
	panel->screen.next_request = ktime_add(ktime_get(), ktime_sub(ktime_get(), begun));
	return goldelox_request_result(panel, ret);
}

static int goldelox_card_start(struct goldelox *panel)
{
	const struct seroled_request request = { .run = goldelox_run_card };
	int ret = seroled_request_exec(panel->link, &request);

	WRITE_ONCE(panel->card_node->started, !ret);
	return ret == -EREMOTEIO ? -ENOMEDIUM : ret;
}

/* Reading is harmless, so it is tried again after a fault on the line. Writing is not. */
static int goldelox_card_fetch(struct goldelox *panel, u32 sector)
{
	const struct seroled_request request = {
		.run = goldelox_run_card,
		.arg = sector,
		.out = panel->card_node->sector,
		.out_len = GOLDELOX_SECTOR_BYTES,
	};
	int ret = -EIO;

	for (int tries = 0; tries < READ_TRIES && ret == -EIO; tries++)
		ret = seroled_request_exec(panel->link, &request);
	return ret;
}

/* The panel has one NAK for no card, a bad sector and the card's end. This tells them apart. */
static int goldelox_card_read_sector(struct goldelox *panel, u32 sector)
{
	int ret = goldelox_card_fetch(panel, sector);

	if (ret != -EREMOTEIO)
		return ret;

	ret = goldelox_card_start(panel);
	if (!ret)
		ret = goldelox_card_fetch(panel, sector);
	if (ret != -EREMOTEIO)
		return ret;

	if (!sector)
		return -EIO;
	if (sector + 1 < GOLDELOX_MAX_SECTORS)
		ret = goldelox_card_fetch(panel, sector + 1);
	if (ret == -EREMOTEIO)
		return -ENOSPC;
	return ret ? ret : -EIO;
}

static int goldelox_card_write_sector(struct goldelox *panel, u32 sector)
{
	const struct seroled_request request = {
		.run = goldelox_run_card,
		.arg = sector,
		.in = panel->card_node->sector,
		.in_len = GOLDELOX_SECTOR_BYTES,
	};
	int ret = seroled_request_exec(panel->link, &request);

	if (ret != -EREMOTEIO)
		return ret;
	ret = goldelox_card_read_sector(panel, sector);
	return ret ? ret : -EIO;
}

/* The card may have been changed since the node was last opened. */
static int goldelox_card_lock(struct goldelox *panel)
{
	int ret = mutex_lock_interruptible(&panel->card->lock);

	if (ret || READ_ONCE(panel->card_node->started))
		return ret;
	ret = goldelox_card_start(panel);
	if (ret)
		mutex_unlock(&panel->card->lock);
	return ret;
}

/* Returns how many bytes at the start of a sector describe a stored picture. */
static size_t goldelox_header_bytes(const u8 *sector)
{
	for (size_t at = 0; at <= JUMP_BYTES; at += JUMP_BYTES) {
		size_t runs = get_unaligned_be16(sector + at + INDEX_BYTES - sizeof(u16));

		if (!memcmp(sector + at, INDEX_MAGIC, strlen(INDEX_MAGIC)))
			return min_t(size_t, at + INDEX_BYTES + runs * RUN_BYTES,
				     GOLDELOX_SECTOR_BYTES);
	}
	if (!sector[0] && sector[1] && !sector[2] && sector[3] &&
	    (sector[4] == 8 || sector[4] == 16))
		return sector[5] ? VIDEO_BYTES : STILL_BYTES;
	return 0;
}

static void goldelox_keep_header(u8 *sector)
{
	size_t len = goldelox_header_bytes(sector);

	memset(sector + len, 0, GOLDELOX_SECTOR_BYTES - len);
}

/* Moves part of one sector: from the card if @to is given, or else to it. */
static int goldelox_card_move(struct goldelox *panel, loff_t pos, size_t len, char __user *to,
			      const char __user *from, bool headers_only)
{
	u8 *part = panel->card_node->sector + (pos & (GOLDELOX_SECTOR_BYTES - 1));
	u32 sector = div_u64(pos, GOLDELOX_SECTOR_BYTES);
	int ret;

	ret = pos < MAX_BYTES ? goldelox_card_lock(panel) : -ENOSPC;
	if (ret)
		return ret;

	if (!from || len < GOLDELOX_SECTOR_BYTES)
		ret = goldelox_card_read_sector(panel, sector);
	if (headers_only)
		goldelox_keep_header(panel->card_node->sector);
	if (!ret && (from ? copy_from_user(part, from, len) : copy_to_user(to, part, len)))
		ret = -EFAULT;
	if (!ret && from)
		ret = goldelox_card_write_sector(panel, sector);

	mutex_unlock(&panel->card->lock);
	return ret;
}

static ssize_t goldelox_card_copy(struct goldelox *panel, char __user *to, const char __user *from,
				  size_t count, loff_t *pos, bool headers_only)
{
	size_t done, len;

	for (done = 0; done < count; done += len, *pos += len) {
		int ret;

		len = min_t(size_t, count - done,
			    GOLDELOX_SECTOR_BYTES - (*pos & (GOLDELOX_SECTOR_BYTES - 1)));
		ret = goldelox_card_move(panel, *pos, len, to ? to + done : NULL,
					 from ? from + done : NULL, headers_only);
		if (ret)
			return done ? done : ret;
	}
	return done;
}

static ssize_t goldelox_card_read(struct seroled_link *link, struct file *file, char __user *buf,
				  size_t count, loff_t *pos)
{
	ssize_t ret = goldelox_card_copy(link->priv, buf, NULL, count, pos, false);

	return ret == -ENOSPC ? 0 : ret;
}

static ssize_t goldelox_headers_read(struct seroled_link *link, struct file *file,
				     char __user *buf, size_t count, loff_t *pos)
{
	ssize_t ret = goldelox_card_copy(link->priv, buf, NULL, count, pos, true);

	return ret == -ENOSPC ? 0 : ret;
}

static ssize_t goldelox_card_write(struct seroled_link *link, struct file *file,
				   const char __user *buf, size_t count, loff_t *pos)
{
	return buf ? goldelox_card_copy(link->priv, NULL, buf, count, pos, false) : -EFAULT;
}

/* No command gives the size, but on SGC a read past it may be refused, or wrap. */
static loff_t goldelox_card_size(struct seroled_link *link)
{
	struct goldelox *panel = link->priv;
	u32 present = 0, missing = GOLDELOX_MAX_SECTORS;
	int ret;

	ret = goldelox_card_lock(panel);
	if (ret)
		return ret;

	ret = READ_ONCE(panel->model.protocol) == &goldelox_sgc ? 0 : -EINVAL;
	while (!ret && missing - present > 1) {
		u32 middle = (present + missing) / 2;

		ret = goldelox_card_fetch(panel, middle);
		if (ret)
			missing = middle;
		else
			present = middle;
		if (ret == -EREMOTEIO || ret == -ENOSPC)
			ret = 0;
	}
	mutex_unlock(&panel->card->lock);
	return ret ? ret : (loff_t)missing * GOLDELOX_SECTOR_BYTES;
}

static void goldelox_card_open(struct seroled_link *link, struct file *file)
{
	struct goldelox *panel = link->priv;

	WRITE_ONCE(panel->card_node->started, false);
}

static const struct seroled_node_ops goldelox_card_ops = {
	.suffix = "card",
	.open = goldelox_card_open,
	.read = goldelox_card_read,
	.write = goldelox_card_write,
	.size = goldelox_card_size,
};

/* Showing a stored picture takes its header, and is open to users who may not read the card. */
static const struct seroled_node_ops goldelox_headers_ops = {
	.suffix = "headers",
	.open = goldelox_card_open,
	.read = goldelox_headers_read,
	.size = goldelox_card_size,
};

int goldelox_card_add_nodes(struct goldelox *panel)
{
	int ret;

	panel->card_node = devm_kzalloc(panel->link->dev, sizeof(*panel->card_node), GFP_KERNEL);
	if (!panel->card_node)
		return -ENOMEM;
	ret = devm_seroled_add_node(panel->link, &goldelox_card_ops);
	return ret ? ret : devm_seroled_add_node(panel->link, &goldelox_headers_ops);
}

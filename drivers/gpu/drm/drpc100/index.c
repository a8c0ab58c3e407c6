// SPDX-License-Identifier: GPL-2.0
/* /dev/drpc100-N-cache: the cache's index, which userspace keeps across reboots. */
#include <linux/uaccess.h>

#include "drpc100.h"

/* The last character is the format's version. */
#define DRPC100_INDEX_MAGIC	"DRPC1"
/* A page that is never shown for long enough to be verified is dropped after these restores. */
#define DRPC100_MAX_RESTORES	16

/* The index is one of these for each page with a picture, from the oldest to the newest. */
struct drpc100_record {
	char magic[sizeof(DRPC100_INDEX_MAGIC) - 1];
	u8 restores;
	__le16 page;
	u8 image[DRPC100_PAGE_BYTES];
};

/**
 * struct drpc100_index_file - an open file, which is either read or written
 * @lock: guards the rest
 * @record: the record under way
 * @done: how many of its bytes have been copied
 * @first: the slot at which reading began
 * @visited: how many slots reading has looked at
 * @restored: a record has been accepted, and has placed the cache's next page
 */
struct drpc100_index_file {
	struct mutex lock;	/* taken before the panel's */
	struct drpc100_record record;
	size_t done;
	u32 first;
	u32 visited;
	bool restored;
};

static void drpc100_index_open(struct seroled_link *link, struct file *file)
{
	struct drpc100_index_file *index = seroled_node_file(file);

	mutex_init(&index->lock);
}

/* Returns false at the end of the index. */
static bool drpc100_index_next(struct drpc100 *panel, struct drpc100_index_file *index)
{
	const struct drpc100_cache *cache = &panel->cache;
	struct drpc100_record *record = &index->record;

	guard(mutex)(&panel->lock);

	if (!index->visited)
		index->first = cache->next;
	while (index->visited < cache->count) {
		u32 i = (index->first + index->visited++) % cache->count;

		if (!cache->slots[i].valid)
			continue;
		memcpy(record->magic, DRPC100_INDEX_MAGIC, sizeof(record->magic));
		record->restores = cache->slots[i].restores;
		record->page = cpu_to_le16(cache->first + i);
		drpc100_image_pack(&cache->slots[i].frame, record->image);
		return true;
	}
	return false;
}

static ssize_t drpc100_index_read(struct seroled_link *link, struct file *file, char __user *buf,
				  size_t count, loff_t *pos)
{
	struct drpc100_index_file *index = seroled_node_file(file);

	guard(mutex)(&index->lock);

	if (!count || (!index->done && !drpc100_index_next(link->priv, index)))
		return 0;

	count = min(count, sizeof(index->record) - index->done);
	if (copy_to_user(buf, (u8 *)&index->record + index->done, count))
		return -EFAULT;
	index->done = (index->done + count) % sizeof(index->record);
	return count;
}

static int drpc100_index_restore(struct drpc100 *panel, struct drpc100_index_file *index)
{
	const struct drpc100_record *record = &index->record;
	struct drpc100_cache *cache = &panel->cache;
	u32 page = le16_to_cpu(record->page);
	struct drpc100_slot *slot;

	if (memcmp(record->magic, DRPC100_INDEX_MAGIC, sizeof(record->magic)))
		return -EINVAL;

	guard(mutex)(&panel->lock);

	if (!drpc100_cache_owns(cache, page))
		return 0;
	slot = &cache->slots[page - cache->first];
	if (slot->valid || test_bit(page, panel->written))
		return 0;

	/* The next burn goes after the newest picture, unless there has been one already. */
	index->restored |= !panel->cache_placed;
	if (index->restored)
		cache->next = (page - cache->first + 1) % cache->count;
	panel->cache_placed = true;

	if (record->restores < DRPC100_MAX_RESTORES) {
		drpc100_image_unpack(&slot->frame, record->image);
		slot->restores = record->restores + 1;
		slot->unverified = true;
		slot->valid = true;
	}
	return 0;
}

static ssize_t drpc100_index_write(struct seroled_link *link, struct file *file,
				   const char __user *buf, size_t count, loff_t *pos)
{
	struct drpc100_index_file *index = seroled_node_file(file);
	size_t done, len;
	int ret;

	guard(mutex)(&index->lock);

	for (done = 0; done < count; done += len) {
		len = min(count - done, sizeof(index->record) - index->done);
		if (copy_from_user((u8 *)&index->record + index->done, buf + done, len))
			return done ? done : -EFAULT;

		index->done = (index->done + len) % sizeof(index->record);
		ret = index->done ? 0 : drpc100_index_restore(link->priv, index);
		if (ret)
			return ret;
		cond_resched();
	}
	return done;
}

const struct seroled_node_ops drpc100_cache_node = {
	.suffix = "cache",
	.file_bytes = sizeof(struct drpc100_index_file),
	.open = drpc100_index_open,
	.read = drpc100_index_read,
	.write = drpc100_index_write,
};

// SPDX-License-Identifier: GPL-2.0
/* Character nodes, and the lifetime of their open files. */
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/rwsem.h>
#include <linux/slab.h>

#include "internal.h"

#define SEROLED_SUFFIX_LEN	8

/* Open files keep this alive after unbinding, which clears @link. */
struct seroled_node {
	struct miscdevice misc;
	char name[SEROLED_NAME_LEN + SEROLED_SUFFIX_LEN];
	struct kref ref;
	const struct seroled_node_ops *ops;
	struct module *owner;		/* of @ops */
	struct rw_semaphore in_use;	/* held for reading while @link is used */
	struct seroled_link *link;
};

struct seroled_file {
	struct seroled_node *node;
	u64 data[];
};

static struct seroled_node *seroled_node_of(struct file *file)
{
	return ((struct seroled_file *)file->private_data)->node;
}

void *seroled_node_file(struct file *file)
{
	return ((struct seroled_file *)file->private_data)->data;
}
EXPORT_SYMBOL_GPL(seroled_node_file);

static void seroled_node_free(struct kref *ref)
{
	kfree(container_of(ref, struct seroled_node, ref));
}

/* The misc core keeps the node registered, and so the link alive, while a file is opened. */
static int seroled_node_open(struct inode *inode, struct file *file)
{
	struct seroled_node *node = container_of(file->private_data, struct seroled_node, misc);
	struct seroled_file *ours;

	if (file->f_mode & FMODE_WRITE ? !node->ops->write : !node->ops->read)
		return -EPERM;
	/* Appending would start at offset 0, and overwrite what is stored there. */
	if (node->ops->size && (file->f_flags & O_APPEND))
		return -EINVAL;

	ours = kzalloc(sizeof(*ours) + node->ops->file_bytes, GFP_KERNEL);
	if (!ours)
		return -ENOMEM;
	if (!try_module_get(node->owner)) {
		kfree(ours);
		return -ENODEV;
	}

	kref_get(&node->ref);
	ours->node = node;
	file->private_data = ours;
	if (node->ops->open)
		node->ops->open(node->link, file);
	return node->ops->size ? 0 : stream_open(inode, file);
}

static int seroled_node_release(struct inode *inode, struct file *file)
{
	struct seroled_node *node = seroled_node_of(file);

	scoped_guard(rwsem_read, &node->in_use)
		if (node->link && node->ops->release)
			node->ops->release(node->link, file);
	if (node->ops->free)
		node->ops->free(file);
	module_put(node->owner);
	kref_put(&node->ref, seroled_node_free);
	kfree(file->private_data);
	return 0;
}

static ssize_t seroled_node_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct seroled_node *node = seroled_node_of(file);

	if (!node->ops->read)
		return -EINVAL;

	guard(rwsem_read)(&node->in_use);
	return node->link ? node->ops->read(node->link, file, buf, count, pos) : -ENODEV;
}

static ssize_t seroled_node_write(struct file *file, const char __user *buf, size_t count,
				  loff_t *pos)
{
	struct seroled_node *node = seroled_node_of(file);

	guard(rwsem_read)(&node->in_use);
	return node->link ? node->ops->write(node->link, file, buf, count, pos) : -ENODEV;
}

static int seroled_node_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct seroled_node *node = seroled_node_of(file);

	guard(rwsem_read)(&node->in_use);
	if (!node->link)
		return -ENODEV;
	return node->ops->fsync ? node->ops->fsync(node->link) : 0;
}

static long seroled_node_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct seroled_node *node = seroled_node_of(file);

	return node->ops->ioctl ? node->ops->ioctl(file, cmd, (void __user *)arg) : -ENOTTY;
}

static loff_t seroled_node_llseek(struct file *file, loff_t offset, int whence)
{
	struct seroled_node *node = seroled_node_of(file);
	loff_t size;

	if (whence != SEEK_END || !node->ops->size)
		return no_seek_end_llseek(file, offset, whence);

	guard(rwsem_read)(&node->in_use);
	size = node->link ? node->ops->size(node->link) : -ENODEV;
	return size < 0 ? size : fixed_size_llseek(file, offset, whence, size);
}

static const struct file_operations seroled_node_fops = {
	.owner = THIS_MODULE,
	.open = seroled_node_open,
	.release = seroled_node_release,
	.read = seroled_node_read,
	.write = seroled_node_write,
	.fsync = seroled_node_fsync,
	.unlocked_ioctl = seroled_node_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.llseek = seroled_node_llseek,
};

/* The link has ended every wait by now. */
static void seroled_node_unregister(void *data)
{
	struct seroled_node *node = data;

	misc_deregister(&node->misc);
	scoped_guard(rwsem_write, &node->in_use)
		node->link = NULL;
	kref_put(&node->ref, seroled_node_free);
}

int devm_seroled_add_node(struct seroled_link *link, const struct seroled_node_ops *ops)
{
	struct seroled_node *node;
	int ret;

	node = kzalloc(sizeof(*node), GFP_KERNEL);
	if (!node)
		return -ENOMEM;
	kref_init(&node->ref);
	init_rwsem(&node->in_use);
	node->ops = ops;
	node->owner = link->dev->driver->owner;
	node->link = link;
	snprintf(node->name, sizeof(node->name), "%s-%s", link->name, ops->suffix);
	node->misc.minor = MISC_DYNAMIC_MINOR;
	node->misc.name = node->name;
	node->misc.fops = &seroled_node_fops;
	node->misc.parent = link->dev;

	ret = misc_register(&node->misc);
	if (ret) {
		kfree(node);
		return dev_err_probe(link->dev, ret, "cannot register the %s node\n", ops->suffix);
	}
	return devm_add_action_or_reset(link->dev, seroled_node_unregister, node);
}
EXPORT_SYMBOL_GPL(devm_seroled_add_node);

// SPDX-License-Identifier: GPL-2.0
/* Character nodes, and the lifetime of their open files. */
#include <linux/export.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/rwsem.h>
#include <linux/seroled_node.h>
#include <linux/slab.h>

#define SEROLED_SUFFIX_LEN	8

/* Open files keep this alive after unbinding, which clears @link. */
struct seroled_node {
	struct miscdevice misc;
	char name[SEROLED_NAME_LEN + SEROLED_SUFFIX_LEN];
	struct kref ref;
	const struct seroled_node_ops *ops;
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
int seroled_node_open(struct inode *inode, struct file *file)
{
	struct seroled_node *node = container_of(file->private_data, struct seroled_node, misc);
	struct seroled_file *ours;
	int ret;

	if (!(file->f_mode & FMODE_WRITE) && !node->ops->read)
		return -EPERM;
	/* Appending would start at offset 0, and overwrite what is stored there. */
	if (node->ops->size && (file->f_flags & O_APPEND))
		return -EINVAL;

	ours = kzalloc(sizeof(*ours) + node->ops->file_bytes, GFP_KERNEL);
	if (!ours)
		return -ENOMEM;
	ours->node = node;
	file->private_data = ours;

	ret = node->ops->open ? node->ops->open(node->link, file) : 0;
	if (ret)
		kfree(ours);
	else
		kref_get(&node->ref);
	return ret;
}
EXPORT_SYMBOL_GPL(seroled_node_open);

int seroled_node_release(struct inode *inode, struct file *file)
{
	struct seroled_node *node = seroled_node_of(file);

	scoped_guard(rwsem_read, &node->in_use)
		if (node->link && node->ops->release)
			node->ops->release(node->link, file);
	kref_put(&node->ref, seroled_node_free);
	kfree(file->private_data);
	return 0;
}
EXPORT_SYMBOL_GPL(seroled_node_release);

ssize_t seroled_node_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct seroled_node *node = seroled_node_of(file);

	if (!node->ops->read)
		return -EINVAL;

	guard(rwsem_read)(&node->in_use);
	return node->link ? node->ops->read(node->link, file, buf, count, pos) : -ENODEV;
}
EXPORT_SYMBOL_GPL(seroled_node_read);

ssize_t seroled_node_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct seroled_node *node = seroled_node_of(file);

	if (!node->ops->write)
		return -EINVAL;

	guard(rwsem_read)(&node->in_use);
	return node->link ? node->ops->write(node->link, file, buf, count, pos) : -ENODEV;
}
EXPORT_SYMBOL_GPL(seroled_node_write);

int seroled_node_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct seroled_node *node = seroled_node_of(file);

	guard(rwsem_read)(&node->in_use);
	if (!node->link)
		return -ENODEV;
	return node->ops->fsync ? node->ops->fsync(node->link) : 0;
}
EXPORT_SYMBOL_GPL(seroled_node_fsync);

loff_t seroled_node_llseek(struct file *file, loff_t offset, int whence)
{
	struct seroled_node *node = seroled_node_of(file);
	loff_t size;

	if (whence != SEEK_END || !node->ops->size)
		return no_seek_end_llseek(file, offset, whence);

	guard(rwsem_read)(&node->in_use);
	size = node->link ? node->ops->size(node->link) : -ENODEV;
	return size < 0 ? size : fixed_size_llseek(file, offset, whence, size);
}
EXPORT_SYMBOL_GPL(seroled_node_llseek);

/* The link has ended every wait by now. */
static void seroled_node_unregister(void *data)
{
	struct seroled_node *node = data;

	misc_deregister(&node->misc);
	scoped_guard(rwsem_write, &node->in_use)
		node->link = NULL;
	kref_put(&node->ref, seroled_node_free);
}

/**
 * devm_seroled_node_register - add a node that is named after the link
 * @link: the link
 * @suffix: such as "card", for /dev/goldelox-0-card
 * @ops: what its files do
 *
 * Return: 0 or an error.
 */
int devm_seroled_node_register(struct seroled_link *link, const char *suffix,
			       const struct seroled_node_ops *ops)
{
	struct seroled_node *node;
	int ret;

	node = kzalloc(sizeof(*node), GFP_KERNEL);
	if (!node)
		return -ENOMEM;
	kref_init(&node->ref);
	init_rwsem(&node->in_use);
	node->ops = ops;
	node->link = link;
	snprintf(node->name, sizeof(node->name), "%s-%s", link->name, suffix);
	node->misc.minor = MISC_DYNAMIC_MINOR;
	node->misc.name = node->name;
	node->misc.fops = &ops->fops;
	node->misc.parent = link->dev;

	ret = misc_register(&node->misc);
	if (ret) {
		kfree(node);
		return dev_err_probe(link->dev, ret, "cannot register the %s node\n", suffix);
	}
	return devm_add_action_or_reset(link->dev, seroled_node_unregister, node);
}
EXPORT_SYMBOL_GPL(devm_seroled_node_register);

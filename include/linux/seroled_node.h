/* SPDX-License-Identifier: GPL-2.0 */
/* A device's own character nodes. Their files outlive an unbind, and then give ENODEV. */
#ifndef _LINUX_SEROLED_NODE_H
#define _LINUX_SEROLED_NODE_H

#include <linux/fs.h>
#include <linux/seroled.h>

/**
 * struct seroled_node_ops - all are optional, and run only while the driver is bound
 * @fops: set to %SEROLED_NODE_FOPS
 * @file_bytes: this much zeroed memory is at seroled_node_file() for each open file
 * @open: may refuse the file, or make it a stream
 * @release: after an @open that succeeded
 * @read: without it, the node cannot be opened for reading
 * @write: as in &file_operations
 * @fsync: without it, there is nothing to wait for
 * @size: of a node that stores things, for seeking from its end; may return an error
 */
struct seroled_node_ops {
	const struct file_operations fops;
	size_t file_bytes;
	int (*open)(struct seroled_link *link, struct file *file);
	void (*release)(struct seroled_link *link, struct file *file);
	ssize_t (*read)(struct seroled_link *link, struct file *file, char __user *buf,
			size_t count, loff_t *pos);
	ssize_t (*write)(struct seroled_link *link, struct file *file, const char __user *buf,
			 size_t count, loff_t *pos);
	int (*fsync)(struct seroled_link *link);
	loff_t (*size)(struct seroled_link *link);
};

#define SEROLED_NODE_FOPS {			\
	.owner = THIS_MODULE,			\
	.open = seroled_node_open,		\
	.release = seroled_node_release,	\
	.read = seroled_node_read,		\
	.write = seroled_node_write,		\
	.fsync = seroled_node_fsync,		\
	.llseek = seroled_node_llseek,		\
}

int devm_seroled_node_register(struct seroled_link *link, const char *suffix,
			       const struct seroled_node_ops *ops);
void *seroled_node_file(struct file *file);

int seroled_node_open(struct inode *inode, struct file *file);
int seroled_node_release(struct inode *inode, struct file *file);
ssize_t seroled_node_read(struct file *file, char __user *buf, size_t count, loff_t *pos);
ssize_t seroled_node_write(struct file *file, const char __user *buf, size_t count, loff_t *pos);
int seroled_node_fsync(struct file *file, loff_t start, loff_t end, int datasync);
loff_t seroled_node_llseek(struct file *file, loff_t offset, int whence);

#endif

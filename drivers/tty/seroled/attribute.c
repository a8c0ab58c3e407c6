// SPDX-License-Identifier: GPL-2.0
/* Attributes from a table, and the numbers that users and the firmware give. */
#include <linux/export.h>
#include <linux/kstrtox.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

struct seroled_sysfs_file {
	struct device_attribute attr;
	const struct seroled_attribute *row;
	unsigned int id;
};

/* Leaves @value alone if the property is not there. */
int seroled_read_u32(struct device *dev, const char *property, u32 min, u32 max, u32 *value)
{
	if (device_property_present(dev, property) &&
	    (device_property_read_u32(dev, property, value) || *value < min || *value > max))
		return dev_err_probe(dev, -EINVAL, "%s must be a number from %u to %u\n", property,
				     min, max);
	return 0;
}
EXPORT_SYMBOL_GPL(seroled_read_u32);

/* A number is decimal, or hexadecimal after 0x. So 010 is ten. */
int seroled_parse(const char *text, u32 max, u32 *value)
{
	int ret = kstrtou32(text, strncasecmp(text, "0x", 2) ? 10 : 16, value);

	if (ret)
		return ret;
	return *value > max ? -ERANGE : 0;
}
EXPORT_SYMBOL_GPL(seroled_parse);

/* "FIRST COUNT" within @size items. "off" is the same as "0 0". */
int seroled_parse_range(const char *text, u32 size, u32 *first, u32 *count)
{
	char words[2][16], more;
	int ret;

	if (sscanf(strcmp(text, "off") ? text : "0 0", "%15s %15s %c", words[0], words[1],
		   &more) != 2)
		return -EINVAL;

	ret = seroled_parse(words[0], size - 1, first);
	if (!ret)
		ret = seroled_parse(words[1], size - *first, count);
	if (!ret && *first && !*count)
		return -ERANGE;
	return ret;
}
EXPORT_SYMBOL_GPL(seroled_parse_range);

static ssize_t seroled_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct seroled_sysfs_file *file = container_of(attr, typeof(*file), attr);
	const struct seroled_attribute *row = file->row;
	s64 value;

	if (row->show)
		return row->show(seroled_from_dev(dev), file->id, buf);

	value = row->get(seroled_from_dev(dev), file->id);
	if (value < 0)
		return value;
	if (row->words)
		return sysfs_emit(buf, "%s\n", row->words[value]);
	return sysfs_emit(buf, "%lld\n", value);
}

static int seroled_take_text(struct seroled_link *link, const struct seroled_sysfs_file *file,
			     char *text)
{
	const struct seroled_attribute *row = file->row;
	u32 value;
	int ret;

	if (row->store)
		return row->store(link, file->id, text);

	if (row->words) {
		ret = match_string(row->words, -1, text);
		value = ret;
	} else {
		ret = seroled_parse(text, row->max, &value);
	}
	return ret < 0 ? ret : row->set(link, file->id, value);
}

static ssize_t seroled_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	const struct seroled_sysfs_file *file = container_of(attr, typeof(*file), attr);
	size_t len = strlen(buf);
	char *text;
	int ret;

	/* Text that goes on after a zero byte, as UTF-16 does, must not be cut short. */
	if (memchr_inv(buf + len, 0, count - len))
		return -EINVAL;

	text = kstrdup(buf, GFP_KERNEL);
	if (!text)
		return -ENOMEM;
	ret = seroled_take_text(seroled_from_dev(dev), file, strim(text));
	kfree(text);
	if (ret)
		return ret;
	return count;
}

static struct attribute *seroled_new_file(struct device *dev, const struct seroled_attribute *row,
					  unsigned int id, unsigned int index)
{
	struct seroled_sysfs_file *file = devm_kzalloc(dev, sizeof(*file), GFP_KERNEL);
	struct attribute *attr;

	if (!file)
		return NULL;
	file->row = row;
	file->id = id + row->id + index;

	attr = &file->attr.attr;
	sysfs_attr_init(attr);
	if (row->get || row->show) {
		attr->mode = row->read_mode ? row->read_mode : 0444;
		file->attr.show = seroled_show;
	}
	if (row->set || row->store) {
		attr->mode |= 0200;
		file->attr.store = seroled_store;
	}
	attr->name = row->name;
	if (row->copies)
		attr->name = devm_kasprintf(dev, GFP_KERNEL, "%s%02x", row->name, index);
	return attr->name ? attr : NULL;
}

/* Adds a table's files to the device, or to a new @directory of it. The table must last. */
int devm_seroled_add_attributes(struct seroled_link *link, const char *directory,
				unsigned int id, const struct seroled_attribute *table)
{
	const struct seroled_attribute *row;
	struct attribute_group *group;
	struct attribute **list;
	unsigned int count = 0;

	for (row = table; row->name; row++)
		count += max(row->copies, 1U);
	group = devm_kzalloc(link->dev, sizeof(*group), GFP_KERNEL);
	list = devm_kcalloc(link->dev, count + 1, sizeof(*list), GFP_KERNEL);
	if (!group || !list)
		return -ENOMEM;
	group->name = directory;
	group->attrs = list;

	for (row = table; row->name; row++) {
		for (unsigned int index = 0; index < max(row->copies, 1U); index++) {
			*list = seroled_new_file(link->dev, row, id, index);
			if (!*list++)
				return -ENOMEM;
		}
	}
	return devm_device_add_group(link->dev, group);
}
EXPORT_SYMBOL_GPL(devm_seroled_add_attributes);

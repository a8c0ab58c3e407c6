// SPDX-License-Identifier: GPL-2.0
/* The directories left, right and both, and the attributes of the whole device. */
#include <linux/string.h>
#include <linux/sysfs.h>

#include "o5.h"

/* The settings, save, load and readback. */
#define O5_ATTRIBUTES	(O5_SETTINGS + 3)

struct o5_attribute {
	struct device_attribute dev_attr;
	struct o5_command cmd;
};

struct o5_directory {
	struct attribute_group group;
	struct attribute *list[O5_ATTRIBUTES + 1];
	struct o5_attribute attributes[O5_ATTRIBUTES];
	unsigned int count;
};

static struct o5_command o5_command_of(const struct device_attribute *attr)
{
	return container_of(attr, struct o5_attribute, dev_attr)->cmd;
}

static ssize_t o5_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct o5_command cmd = o5_command_of(attr);
	int value = o5_settings_get(seroled_from_dev(dev)->priv, cmd.eyes, cmd.action);

	return value < 0 ? value : sysfs_emit(buf, "%d\n", value);
}

static ssize_t o5_setting_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct o5_command cmd = o5_command_of(attr);
	u32 value;
	int ret = seroled_parse(buf, o5_settings[cmd.action].max, &value);

	if (ret)
		return ret;
	cmd.value = value;
	return o5_request(seroled_from_dev(dev)->priv, &cmd, NULL) ?: count;
}

static ssize_t o5_save_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	struct o5_command cmd = o5_command_of(attr);
	u32 value;

	if (seroled_parse(buf, 1, &value) || !value)
		return -EINVAL;
	return o5_request(seroled_from_dev(dev)->priv, &cmd, NULL) ?: count;
}

static ssize_t o5_load_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	struct o5_command cmd = o5_command_of(attr);
	char text[SEROLED_TEXT_MAX];
	const char *word = seroled_trim(text, buf);

	if (sysfs_streq(word, "factory"))
		cmd.action = O5_LOAD_FACTORY;
	else if (!sysfs_streq(word, "saved"))
		return -EINVAL;
	return o5_request(seroled_from_dev(dev)->priv, &cmd, NULL) ?: count;
}

static ssize_t o5_readback_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct o5_command cmd = o5_command_of(attr);
	struct o5_reply reply;
	int ret, len = 0;
	size_t i;

	ret = o5_request(seroled_from_dev(dev)->priv, &cmd, &reply);
	if (ret)
		return ret;

	for (i = 0; i < reply.len; i++)
		len += sysfs_emit_at(buf, len, "%02x%c", reply.bytes[i],
				     i + 1 < reply.len ? ' ' : '\n');
	return len;
}

static const struct device_attribute o5_setting_attr =
	__ATTR(setting, 0644, o5_setting_show, o5_setting_store);
static const struct device_attribute o5_save_attr = __ATTR(save, 0200, NULL, o5_save_store);
static const struct device_attribute o5_load_attr = __ATTR(load, 0200, NULL, o5_load_store);
/* Reading it occupies the line, so it is not for everyone. */
static const struct device_attribute o5_readback_attr =
	__ATTR(readback, 0400, o5_readback_show, NULL);

static struct attribute *o5_directory_add(struct o5_directory *directory,
					  const struct device_attribute *template,
					  enum o5_action action, unsigned long eyes)
{
	struct o5_attribute *attribute = &directory->attributes[directory->count];

	*attribute = (struct o5_attribute){ *template, { action, eyes } };
	sysfs_attr_init(&attribute->dev_attr.attr);
	directory->list[directory->count++] = &attribute->dev_attr.attr;
	return &attribute->dev_attr.attr;
}

/* Adds the directory that is named after these eyes. It reaches those that are fitted. */
int o5_sysfs_add(struct o5 *o5, unsigned long eyes)
{
	unsigned long reached = eyes & o5->fitted;
	struct o5_directory *directory;
	unsigned int i;

	directory = devm_kzalloc(o5->link->dev, sizeof(*directory), GFP_KERNEL);
	if (!directory)
		return -ENOMEM;

	for (i = 0; i < O5_SETTINGS; i++)
		o5_directory_add(directory, &o5_setting_attr, i, reached)->name =
			o5_settings[i].name;
	o5_directory_add(directory, &o5_save_attr, O5_SAVE, reached);
	o5_directory_add(directory, &o5_load_attr, O5_LOAD_SAVED, reached);
	if (eyes != O5_BOTH)
		o5_directory_add(directory, &o5_readback_attr, O5_READBACK, reached);

	directory->group.name = o5_eyes_name(eyes);
	directory->group.attrs = directory->list;
	return devm_device_add_group(o5->link->dev, &directory->group);
}

static ssize_t checksum_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct o5 *o5 = seroled_from_dev(dev)->priv;
	unsigned long checksums = READ_ONCE(o5->conn.checksums);

	if (seroled_state(o5->link) == SEROLED_UNCONFIRMED)
		checksums = o5_checksums_in_use(o5);
	if (hweight_long(checksums) != 1)
		return -ENODATA;
	return sysfs_emit(buf, "%s\n", o5_checksum_names[__ffs(checksums)]);
}

static ssize_t checksum_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct o5_command cmd = { .action = O5_SET_CHECKSUMS, .value = O5_ANY_CHECKSUM };
	char text[SEROLED_TEXT_MAX];
	const char *word = seroled_trim(text, buf);
	int checksum = sysfs_match_string(o5_checksum_names, word);
	struct o5 *o5 = seroled_from_dev(dev)->priv;

	if (checksum >= 0)
		cmd.value = BIT(checksum);
	else if (!sysfs_streq(word, "auto"))
		return -EINVAL;

	return o5_request(o5, &cmd, NULL) ?:
	       seroled_wait(o5->link, seroled_state(o5->link) != SEROLED_STARTING) ?: count;
}
static DEVICE_ATTR_RW(checksum);

static ssize_t matched_luminance_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct o5 *o5 = seroled_from_dev(dev)->priv;
	int first = o5_settings_get(o5, BIT(__ffs(o5->fitted)), O5_LUMINANCE);
	int last = o5_settings_get(o5, BIT(__fls(o5->fitted)), O5_LUMINANCE);

	return first < 0 || last < 0 ? -ENODATA : sysfs_emit(buf, "%d\n", first);
}

/* Like a backlight, this does not wait for the packets. */
static ssize_t matched_luminance_store(struct device *dev, struct device_attribute *attr,
				       const char *buf, size_t count)
{
	struct o5 *o5 = seroled_from_dev(dev)->priv;
	unsigned int side;
	u32 level;
	int ret;

	ret = seroled_parse(buf, o5_settings[O5_LUMINANCE].max, &level);
	if (!ret)
		ret = o5_check_present(o5);
	if (ret)
		return ret;

	o5_settings_scale(o5, level);
	for_each_set_bit(side, &o5->fitted, O5_SIDES)
		o5_backlight_sync(&o5->eyes[side]);
	return count;
}
static DEVICE_ATTR_RW(matched_luminance);

static struct attribute *o5_attrs[] = {
	&dev_attr_checksum.attr,
	&dev_attr_matched_luminance.attr,
	NULL
};

static const struct attribute_group o5_group = {
	.attrs = o5_attrs,
};

const struct attribute_group *const o5_groups[] = { &o5_group, NULL };

// SPDX-License-Identifier: GPL-2.0
/* The directories left, right and both, and the attributes of the whole device. */
#include <linux/sysfs.h>

#include "o5.h"

/* An attribute's id holds an action, and above that the bitmap of its directory's eyes. */
#define O5_EYES_SHIFT	8

static struct o5_command o5_command_of(unsigned int id, u8 value)
{
	return (struct o5_command){ id % BIT(O5_EYES_SHIFT), id >> O5_EYES_SHIFT, value };
}

static s64 o5_get(struct seroled_link *link, unsigned int id)
{
	struct o5_command cmd = o5_command_of(id, 0);

	return o5_settings_get(link->priv, cmd.eyes, cmd.action);
}

static int o5_set(struct seroled_link *link, unsigned int id, u32 value)
{
	struct o5_command cmd = o5_command_of(id, value);

	return o5_request(link->priv, &cmd, NULL);
}

static int o5_save(struct seroled_link *link, unsigned int id, u32 value)
{
	return value == 1 ? o5_set(link, id, 0) : -EINVAL;
}

/* In the order of their actions */
static const char *const o5_load_words[] = { "saved", "factory", NULL };

static int o5_load(struct seroled_link *link, unsigned int id, u32 word)
{
	return o5_set(link, id + word, 0);
}

static ssize_t o5_readback_show(struct seroled_link *link, unsigned int id, char *buf)
{
	struct o5_command cmd = o5_command_of(id, 0);
	struct o5_reply reply;
	int ret;

	ret = o5_request(link->priv, &cmd, &reply);
	if (ret)
		return ret;

	for (size_t i = 0; i < reply.len; i++)
		ret += sysfs_emit_at(buf, ret, "%02x%c", reply.bytes[i],
				     i + 1 < reply.len ? ' ' : '\n');
	return ret;
}

/* The directory "both" lacks the first row. A readback occupies the line, so it is for root. */
static const struct seroled_attribute o5_eye_attributes[] = {
	{ "readback",		O5_READBACK, .show = o5_readback_show, .read_mode = 0400 },
	{ "luminance",		O5_LUMINANCE,		o5_get, o5_set, O5_MAX_LEVEL },
	{ "vblack",		O5_VBLACK,		o5_get, o5_set, O5_MAX_LEVEL },
	{ "gain",		O5_GAIN,		o5_get, o5_set, O5_MAX_LEVEL },
	{ "gain_red",		O5_GAIN_RED,		o5_get, o5_set, O5_MAX_LEVEL },
	{ "gain_green",		O5_GAIN_GREEN,		o5_get, o5_set, O5_MAX_LEVEL },
	{ "gain_blue",		O5_GAIN_BLUE,		o5_get, o5_set, O5_MAX_LEVEL },
	{ "gain_mono",		O5_GAIN_MONO,		o5_get, o5_set, O5_MAX_LEVEL },
	{ "offset",		O5_OFFSET,		o5_get, o5_set, O5_MAX_OFFSET },
	{ "offset_red",		O5_OFFSET_RED,		o5_get, o5_set, O5_MAX_OFFSET },
	{ "offset_green",	O5_OFFSET_GREEN,	o5_get, o5_set, O5_MAX_OFFSET },
	{ "offset_blue",	O5_OFFSET_BLUE,		o5_get, o5_set, O5_MAX_OFFSET },
	{ "offset_mono",	O5_OFFSET_MONO,		o5_get, o5_set, O5_MAX_OFFSET },
	{ "enable",		O5_ENABLE,		o5_get, o5_set, 1 },
	{ "grayscale",		O5_GRAYSCALE,		o5_get, o5_set, 1 },
	{ "zoom",		O5_ZOOM,		o5_get, o5_set, 1 },
	{ "save",		O5_SAVE,		NULL, o5_save, U32_MAX },
	{ "load",		O5_LOAD_SAVED,		NULL, o5_load, .words = o5_load_words },
	{ }
};

static s64 o5_get_checksum(struct seroled_link *link, unsigned int id)
{
	struct o5 *o5 = link->priv;
	unsigned long checksums = READ_ONCE(o5->conn.checksums);

	if (seroled_state(link) == SEROLED_UNCONFIRMED)
		checksums = o5_checksums_in_use(o5);
	if (hweight_long(checksums) != 1)
		return -ENODATA;
	return __ffs(checksums);
}

static int o5_set_checksum(struct seroled_link *link, unsigned int id, u32 checksum)
{
	int ret = o5_set(link, id, checksum == O5_CHECKSUMS ? O5_ANY_CHECKSUM : BIT(checksum));

	if (ret)
		return ret;
	return seroled_wait(link, seroled_state(link) != SEROLED_STARTING);
}

static s64 o5_get_matched(struct seroled_link *link, unsigned int id)
{
	struct o5 *o5 = link->priv;

	if (o5_settings_get(o5, BIT(__fls(o5->fitted)), O5_LUMINANCE) < 0)
		return -ENODATA;
	return o5_settings_get(o5, BIT(__ffs(o5->fitted)), O5_LUMINANCE);
}

/* Like a backlight, this does not wait for the packets. */
static int o5_set_matched(struct seroled_link *link, unsigned int id, u32 level)
{
	int ret = seroled_check_present(link);
	struct o5 *o5 = link->priv;
	unsigned int side;

	if (ret)
		return ret;

	o5_settings_scale(o5, level);
	for_each_set_bit(side, &o5->fitted, O5_SIDES)
		o5_backlight_sync(&o5->eyes[side]);
	return 0;
}

static const struct seroled_attribute o5_attributes[] = {
	{ "checksum", O5_SET_CHECKSUMS, o5_get_checksum, o5_set_checksum,
	  .words = o5_checksum_names },
	{ "matched_luminance", 0, o5_get_matched, o5_set_matched, O5_MAX_LEVEL },
	{ }
};

int o5_add_attributes(struct seroled_link *link)
{
	int ret = devm_seroled_add_attributes(link, NULL, 0, o5_attributes);
	struct o5 *o5 = link->priv;

	/* A directory reaches those of its eyes that are fitted. */
	for (unsigned long eyes = 1; !ret && eyes <= O5_BOTH; eyes++)
		if (eyes & o5->fitted)
			ret = devm_seroled_add_attributes(link, o5_eyes_name(eyes),
							  (eyes & o5->fitted) << O5_EYES_SHIFT,
							  o5_eye_attributes + (eyes == O5_BOTH));
	return ret;
}

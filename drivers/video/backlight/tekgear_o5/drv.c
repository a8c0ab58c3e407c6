// SPDX-License-Identifier: GPL-2.0
/* Tek Gear O5 microdisplay boards: their properties, and the module. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "o5.h"

#define O5_BAUD		9600
#define O5_MAX_FAILURES	3

/* By bitmap of sides, less one. */
const char *const o5_eyes_names[O5_BOTH] = { "left", "right", "both" };

const char *const o5_checksum_names[O5_CHECKSUMS] = {
	[O5_SUM] = "sum",
	[O5_XOR] = "xor",
	[O5_NEG_SUM] = "neg-sum",
	[O5_NOT_SUM] = "not-sum",
};

/* Returns the index of the property's value, @count if there is none, or an error. */
static int o5_read_choice(struct device *dev, const char *property, const char *const *names,
			  size_t count, const char *choices)
{
	const char *value;
	int ret;

	if (!device_property_present(dev, property))
		return count;

	ret = device_property_read_string(dev, property, &value) ?:
	      match_string(names, count, value);
	if (ret < 0)
		return dev_err_probe(dev, -EINVAL, "%s must be %s\n", property, choices);
	return ret;
}

static int o5_read_properties(struct o5 *o5)
{
	struct device *dev = o5->link->dev;
	u32 brightness;
	int ret;

	ret = o5_read_choice(dev, "tekgear,eyes", o5_eyes_names, ARRAY_SIZE(o5_eyes_names),
			     "left, right or both");
	if (ret < 0)
		return ret;
	o5->fitted = ret < ARRAY_SIZE(o5_eyes_names) ? ret + 1 : O5_BOTH;

	ret = o5_read_choice(dev, "tekgear,checksum", o5_checksum_names, O5_CHECKSUMS,
			     "sum, xor, neg-sum or not-sum");
	if (ret < 0)
		return ret;
	o5->conn.checksums = ret < O5_CHECKSUMS ? BIT(ret) : O5_ANY_CHECKSUM;

	if (!device_property_present(dev, "default-brightness"))
		return 0;
	if (device_property_read_u32(dev, "default-brightness", &brightness) ||
	    brightness > o5_settings[O5_LUMINANCE].max)
		return dev_err_probe(dev, -EINVAL, "default-brightness must be 0 to 255\n");
	o5_settings_record(o5, &(struct o5_command){ O5_LUMINANCE, o5->fitted, brightness },
			   false);
	return 0;
}

static int o5_probe(struct seroled_link *link)
{
	struct device *dev = link->dev;
	unsigned int side;
	struct o5 *o5 = link->priv;
	int ret;

	o5->link = link;
	o5->conn.may_power_cycle = true;
	o5_settings_init(o5);

	ret = devm_mutex_init(dev, &o5->lock) ?: o5_read_properties(o5);
	if (ret)
		return ret;

	for_each_set_bit(side, &o5->fitted, O5_SIDES) {
		ret = o5_backlight_add(o5, side) ?: o5_sysfs_add(o5, BIT(side));
		if (ret)
			return ret;
	}
	return o5_sysfs_add(o5, O5_BOTH);
}

static const struct of_device_id o5_of_match[] = {
	{ .compatible = "tekgear,o5" },
	{ }
};
MODULE_DEVICE_TABLE(of, o5_of_match);

static struct seroled_driver o5_driver = {
	.name = "tekgear_o5",
	.of_match_table = o5_of_match,
	.groups = o5_groups,
	.priv_size = sizeof(struct o5),
	.baud = O5_BAUD,
	.max_failures = O5_MAX_FAILURES,
	.probe = o5_probe,
	.start = o5_start,
	.work = o5_work,
	.stop = o5_stop,
	.ping = o5_ping,
};
module_seroled_driver(o5_driver);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("Tek Gear O5 OLED microdisplay boards");
MODULE_LICENSE("GPL");

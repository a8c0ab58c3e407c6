// SPDX-License-Identifier: GPL-2.0
/* Tek Gear O5 microdisplay boards: their properties, and the module. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "o5.h"

#define O5_BAUD		9600
#define O5_MAX_FAILURES	3

static int o5_read_properties(struct o5 *o5)
{
	struct device *dev = o5->link->dev;
	u32 brightness = U32_MAX;
	int ret;

	o5->fitted = O5_BOTH;
	if (device_property_present(dev, "tekgear,eyes")) {
		ret = device_property_match_property_string(dev, "tekgear,eyes", o5_eyes_names,
							    ARRAY_SIZE(o5_eyes_names));
		if (ret < 0)
			return dev_err_probe(dev, -EINVAL,
					     "tekgear,eyes must be left, right or both\n");
		o5->fitted = ret + 1;
	}

	o5->conn.checksums = O5_ANY_CHECKSUM;
	if (device_property_present(dev, "tekgear,checksum")) {
		ret = device_property_match_property_string(dev, "tekgear,checksum",
							    o5_checksum_names, O5_CHECKSUMS);
		if (ret < 0)
			return dev_err_probe(dev, -EINVAL,
					     "tekgear,checksum must be sum, xor, neg-sum or not-sum\n");
		o5->conn.checksums = BIT(ret);
	}

	ret = seroled_read_u32(dev, "default-brightness", 0, O5_MAX_LEVEL, &brightness);
	if (!ret && brightness != U32_MAX)
		o5_settings_record(o5, &(struct o5_command){ O5_LUMINANCE, o5->fitted, brightness },
				   false);
	return ret;
}

static int o5_probe(struct seroled_link *link)
{
	struct o5 *o5 = link->priv;
	unsigned int side;
	int ret;

	o5->link = link;
	o5->conn.may_power_cycle = true;
	mutex_init(&o5->lock);
	o5_settings_init(o5);

	ret = o5_read_properties(o5);
	if (ret)
		return ret;

	for_each_set_bit(side, &o5->fitted, O5_SIDES) {
		ret = o5_backlight_add(o5, side);
		if (ret)
			return ret;
	}
	return 0;
}

static const struct of_device_id o5_of_match[] = {
	{ .compatible = "tekgear,o5" },
	{ }
};
MODULE_DEVICE_TABLE(of, o5_of_match);

static struct seroled_driver o5_driver = {
	.name = "tekgear_o5",
	.of_match_table = o5_of_match,
	.priv_size = sizeof(struct o5),
	.baud = O5_BAUD,
	.max_failures = O5_MAX_FAILURES,
	.probe = o5_probe,
	.add_interfaces = o5_add_attributes,
	.start = o5_start,
	.work = o5_work,
	.search = o5_search,
	.stop = o5_stop,
	.ping = o5_ping,
};
module_seroled_driver(o5_driver);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("Tek Gear O5 OLED microdisplay boards");
MODULE_LICENSE("GPL");

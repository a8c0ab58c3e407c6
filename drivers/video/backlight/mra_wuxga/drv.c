// SPDX-License-Identifier: GPL-2.0
/* The MRA Digital WUXGA OLED driver board: its properties, and the module. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "wuxga.h"

#define WUXGA_BAUD	38400
/* Longer than a start and every retry: it ends only the wait for a board that keeps restarting. */
#define WUXGA_WAIT_MS	20000

/* Returns whether the property is there, or an error. */
static int wuxga_read_property(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;
	if (device_property_read_u32(dev, name, value) || *value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s must be a number from %u to %u\n", name,
				     min, max);
	return 1;
}

static int wuxga_read_properties(struct wuxga *wuxga, struct device *dev)
{
	int ret;

	wuxga->trailing_m = device_property_read_bool(dev, "mradigital,trailing-m");
	wuxga->oleds = device_property_read_bool(dev, "mradigital,single-oled") ? 1 : WUXGA_OLEDS;

	ret = wuxga_read_property(dev, "mradigital,luminance-register", 0, WUXGA_REGISTERS - 1,
				  &wuxga->luminance_register);
	if (ret < 0)
		return ret;
	wuxga->has_luminance = ret;

	wuxga->luminance_max = U8_MAX;
	ret = wuxga_read_property(dev, "mradigital,luminance-max", 1, U8_MAX,
				  &wuxga->luminance_max);
	if (ret > 0 && !wuxga->has_luminance)
		return dev_err_probe(dev, -EINVAL,
				     "mradigital,luminance-max needs mradigital,luminance-register\n");
	return ret < 0 ? ret : 0;
}

static int wuxga_probe(struct seroled_link *link)
{
	struct device *dev = link->dev;
	struct wuxga *wuxga = link->priv;

	wuxga->link = link;
	for (unsigned int oled = 0; oled < WUXGA_OLEDS; oled++)
		wuxga->board_level[oled] = -ENODATA;
	spin_lock_init(&wuxga->rx.lock);

	return devm_mutex_init(dev, &wuxga->write_lock) ?: devm_mutex_init(dev, &wuxga->lock) ?:
	       wuxga_read_properties(wuxga, dev) ?:
	       wuxga_backlight_register(wuxga) ?:
	       wuxga_sysfs_add_oled(wuxga, 0) ?:
	       (wuxga->oleds > 1 ? wuxga_sysfs_add_oled(wuxga, 1) : 0);
}

static const struct of_device_id wuxga_of_match[] = {
	{ .compatible = "mradigital,wuxga-oled" },
	{ }
};
MODULE_DEVICE_TABLE(of, wuxga_of_match);

static struct seroled_driver wuxga_driver = {
	.name = "mra_wuxga",
	.of_match_table = wuxga_of_match,
	.groups = wuxga_groups,
	.priv_size = sizeof(struct wuxga),
	.baud = WUXGA_BAUD,
	.max_wait_ms = WUXGA_WAIT_MS,
	.probe = wuxga_probe,
	.start = wuxga_start,
	.work = wuxga_work,
	.stop = wuxga_stop,
	.receive = wuxga_receive,
	.ping = wuxga_ping_for_user,
};
module_seroled_driver(wuxga_driver);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("MRA Digital WUXGA OLED driver board");
MODULE_LICENSE("GPL");

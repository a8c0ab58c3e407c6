// SPDX-License-Identifier: GPL-2.0
/* The MRA Digital WUXGA OLED driver board: its properties, and the module. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "wuxga.h"

#define WUXGA_BAUD	38400
/* Longer than a start and every retry: it ends only the wait for a board that keeps restarting. */
#define WUXGA_WAIT_MS	20000
#define WUXGA_MIN_BACKOFF_MS	1000
#define WUXGA_MAX_BACKOFF_MS	16000

static int wuxga_read_properties(struct wuxga *wuxga, struct device *dev)
{
	int ret;

	wuxga->trailing_m = device_property_read_bool(dev, "mradigital,trailing-m");
	wuxga->oleds = device_property_read_bool(dev, "mradigital,single-oled") ? 1 : WUXGA_OLEDS;

	wuxga->has_luminance = device_property_present(dev, "mradigital,luminance-register");
	ret = seroled_read_u32(dev, "mradigital,luminance-register", 0, WUXGA_REGISTERS - 1,
			       &wuxga->luminance_register);
	if (ret)
		return ret;

	wuxga->luminance_max = U8_MAX;
	ret = seroled_read_u32(dev, "mradigital,luminance-max", 1, U8_MAX, &wuxga->luminance_max);
	if (!ret && !wuxga->has_luminance &&
	    device_property_present(dev, "mradigital,luminance-max"))
		return dev_err_probe(dev, -EINVAL,
				     "mradigital,luminance-max needs mradigital,luminance-register\n");
	return ret;
}

static int wuxga_probe(struct seroled_link *link)
{
	struct wuxga *wuxga = link->priv;
	int ret;

	wuxga->link = link;
	for (unsigned int oled = 0; oled < WUXGA_OLEDS; oled++)
		wuxga->board_level[oled] = -ENODATA;
	spin_lock_init(&wuxga->rx.lock);
	mutex_init(&wuxga->write_lock);
	mutex_init(&wuxga->lock);

	ret = wuxga_read_properties(wuxga, link->dev);
	return ret ? ret : wuxga_backlight_register(wuxga);
}

static const struct of_device_id wuxga_of_match[] = {
	{ .compatible = "mradigital,wuxga-oled" },
	{ }
};
MODULE_DEVICE_TABLE(of, wuxga_of_match);

static struct seroled_driver wuxga_driver = {
	.name = "mra_wuxga",
	.of_match_table = wuxga_of_match,
	.priv_size = sizeof(struct wuxga),
	.baud = WUXGA_BAUD,
	.max_wait_ms = WUXGA_WAIT_MS,
	.min_backoff_ms = WUXGA_MIN_BACKOFF_MS,
	.max_backoff_ms = WUXGA_MAX_BACKOFF_MS,
	.probe = wuxga_probe,
	.add_interfaces = wuxga_add_attributes,
	.start = wuxga_start,
	.work = wuxga_work,
	.search = wuxga_search,
	.stop = wuxga_stop,
	.receive = wuxga_receive,
	.ping = wuxga_ping_for_user,
};
module_seroled_driver(wuxga_driver);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("MRA Digital WUXGA OLED driver board");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0
/* 4D Systems Goldelox serial OLED panels. */
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "goldelox.h"

#define GOLDELOX_GMD1		"4dsystems,uoled-160-gmd1"
#define GOLDELOX_MIN_BAUD	300
#define GOLDELOX_MAX_BAUD	600000

static bool goldelox_plain;
module_param_named(plain, goldelox_plain, bool, 0644);
MODULE_PARM_DESC(plain, "Draw with 16-bit images only, on panels bound from now on (default: no)");

static const struct goldelox_model goldelox_gmd1 = {
	.protocol = &goldelox_sgc,
	.width_px = 160,
	.height_px = 128,
};

static void goldelox_free(void *memory)
{
	kvfree(memory);
}

static void *goldelox_alloc(struct device *dev, size_t size)
{
	void *memory = kvzalloc(size, GFP_KERNEL);

	return !memory || devm_add_action_or_reset(dev, goldelox_free, memory) ? NULL : memory;
}

static int goldelox_probe(struct seroled_link *link)
{
	struct device *dev = link->dev;
	bool gmd1 = device_property_match_string(dev, "compatible", GOLDELOX_GMD1) >= 0;
	unsigned int max_baud = gmd1 ? GOLDELOX_SGC_MAX_BAUD : GOLDELOX_MAX_BAUD;
	struct goldelox *panel;
	int ret;

	if ((device_property_present(dev, "current-speed") &&
	     device_property_read_u32(dev, "current-speed", &link->baud)) ||
	    link->baud < GOLDELOX_MIN_BAUD || link->baud > max_baud)
		return dev_err_probe(dev, -EINVAL, "current-speed must be from %d to %u\n",
				     GOLDELOX_MIN_BAUD, max_baud);

	panel = goldelox_alloc(dev, sizeof(*panel));
	if (!panel)
		return -ENOMEM;
	panel->encoder = goldelox_alloc(dev, goldelox_encoder_size());
	if (!panel->encoder)
		return -ENOMEM;

	link->priv = panel;
	panel->link = link;
	panel->named = gmd1 ? &goldelox_gmd1 : NULL;
	panel->baud = link->baud;
	panel->plain = READ_ONCE(goldelox_plain);
	panel->wish = (struct goldelox_wish) {
		.number = 1,
		.setting[GOLDELOX_POWER] = true,
		.setting[GOLDELOX_CONTRAST] = GOLDELOX_MAX_CONTRAST,
		.setting[GOLDELOX_DISPLAY] = true,
		.fast_motion = true,
	};
	init_waitqueue_head(&panel->job.over);
	goldelox_search_init(panel);
	link->baud = panel->search.sgc_baud;

	ret = devm_mutex_init(dev, &panel->lock) ?: devm_mutex_init(dev, &panel->job.lock) ?:
	      devm_mutex_init(dev, &panel->kms_lock);
	if (ret)
		return ret;

	panel->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(panel->reset))
		return dev_err_probe(dev, PTR_ERR(panel->reset), "cannot get reset-gpios\n");

	goldelox_debugfs_register(panel);
	return goldelox_kms_probe(panel) ?: goldelox_backlight_register(panel) ?:
	       goldelox_cmd_register(panel) ?: goldelox_card_register(panel);
}

static const struct of_device_id goldelox_of_match[] = {
	{ .compatible = GOLDELOX_GMD1 },
	{ .compatible = "4dsystems,goldelox" },
	{ }
};
MODULE_DEVICE_TABLE(of, goldelox_of_match);

static struct seroled_driver goldelox_driver = {
	.name = "goldelox",
	.of_match_table = goldelox_of_match,
	.dev_groups = goldelox_groups,
	.baud = GOLDELOX_DEFAULT_BAUD,
	.probe = goldelox_probe,
	.start = goldelox_start,
	.work = goldelox_work,
	.stop = goldelox_stop,
	.receive = goldelox_receive,
};
module_seroled_driver(goldelox_driver);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("4D Systems Goldelox serial OLED panels");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0
/* 4D Systems Goldelox serial OLED panels. */
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/tty.h>

#include "parts.h"

#define GOLDELOX_GMD1		"4dsystems,uoled-160-gmd1"
#define GOLDELOX_SPE		"4dsystems,goldelox-spe"
#define GOLDELOX_MIN_BAUD	300
#define GOLDELOX_MAX_FAILURES	8
#define GOLDELOX_BACKOFF_MS	1000

static bool goldelox_plain;
module_param_named(plain, goldelox_plain, bool, 0644);
MODULE_PARM_DESC(plain, "Draw with 16-bit images only, on panels bound from now on (default: no)");

static unsigned int goldelox_fbdev_bpp = 16;

static int goldelox_set_fbdev_bpp(const char *text, const struct kernel_param *param)
{
	return sysfs_streq(text, "16") || sysfs_streq(text, "32") ? param_set_uint(text, param) :
								    -EINVAL;
}
module_param_call(fbdev_bpp, goldelox_set_fbdev_bpp, param_get_uint, &goldelox_fbdev_bpp, 0644);
MODULE_PARM_DESC(fbdev_bpp, "Framebuffer's bits a pixel, on panels bound from now on: 16 (default) or 32");

static const struct goldelox_model goldelox_gmd1 = {
	.protocol = &goldelox_sgc,
	.width_px = 160,
	.height_px = 128,
};

static const struct goldelox_model goldelox_any_spe = { .protocol = &goldelox_spe };
static const struct goldelox_model goldelox_any;

static const struct goldelox_model *goldelox_named_model(struct device *dev)
{
	if (device_property_match_string(dev, "compatible", GOLDELOX_GMD1) >= 0)
		return &goldelox_gmd1;
	if (device_property_match_string(dev, "compatible", GOLDELOX_SPE) >= 0)
		return &goldelox_any_spe;
	return &goldelox_any;
}

/* A USB adapter has no GPIO, but one of its modem lines may be wired to the reset pin. */
static int goldelox_find_reset(struct goldelox *panel)
{
	struct device *dev = panel->link->dev;
	const char *line;

	panel->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(panel->reset))
		return dev_err_probe(dev, PTR_ERR(panel->reset), "cannot get reset-gpios\n");
	if (device_property_read_string(dev, "reset", &line))
		return 0;

	if (strcasecmp(line, "dtr") && strcasecmp(line, "rts"))
		return dev_err_probe(dev, -EINVAL, "reset must be dtr or rts\n");
	panel->reset_line = strcasecmp(line, "dtr") ? TIOCM_RTS : TIOCM_DTR;
	if (seroled_set_modem_line(panel->link, panel->reset_line, false))
		return dev_err_probe(dev, -EINVAL, "the port has no %s line for reset\n", line);
	return 0;
}

static int goldelox_init_parts(struct goldelox *panel)
{
	int ret = 0;

	if (GOLDELOX_HAS_NATIVE || GOLDELOX_HAS_CARD || GOLDELOX_HAS_CACHE)
		ret = goldelox_card_init(panel);
	if (GOLDELOX_HAS_CACHE && !ret)
		ret = goldelox_reservation_init(panel);
	return ret;
}

static int goldelox_probe(struct seroled_link *link)
{
	struct device *dev = link->dev;
	const struct goldelox_model *named = goldelox_named_model(dev);
	unsigned int max_baud = named->protocol ? named->protocol->max_baud : goldelox_spe.max_baud;
	struct goldelox *panel = link->priv;
	int ret;

	ret = seroled_read_u32(dev, "current-speed", GOLDELOX_MIN_BAUD, max_baud, &link->baud);
	if (ret)
		return ret;

	panel->screen.encoder = devm_seroled_alloc(dev, goldelox_encoder_size());
	if (!panel->screen.encoder)
		return -ENOMEM;

	panel->link = link;
	panel->named = named;
	panel->baud = link->baud;
	panel->fbdev_bpp = READ_ONCE(goldelox_fbdev_bpp);
	panel->plain = READ_ONCE(goldelox_plain);
	panel->target = (struct goldelox_target) {
		.setting[GOLDELOX_POWER] = true,
		.setting[GOLDELOX_CONTRAST] = GOLDELOX_MAX_CONTRAST,
		.setting[GOLDELOX_DISPLAY] = true,
		.fast_motion = true,
	};
	panel->conn.protocol = named->protocol;
	goldelox_rate_init(panel);
	link->baud = panel->conn.rate.sgc_baud;

	mutex_init(&panel->lock);
	ret = devm_seroled_hold_init(dev, &panel->hold, &panel->lock);
	if (!ret)
		ret = goldelox_init_parts(panel);
	if (!ret)
		ret = goldelox_find_reset(panel);
	if (ret)
		return ret;

	panel->raises_rate = !device_property_present(dev, "current-speed") && !panel->plain &&
			     goldelox_can_reset(panel);
	goldelox_debugfs_register(panel);
	ret = goldelox_kms_probe(panel);
	return ret ? ret : goldelox_backlight_register(panel);
}

static int goldelox_add_interfaces(struct seroled_link *link)
{
	int ret = devm_seroled_add_attributes(link, NULL, 0, goldelox_attributes);

	if (GOLDELOX_HAS_NATIVE && !ret)
		ret = goldelox_native_add_node(link->priv);
	if (GOLDELOX_HAS_CARD && !ret)
		ret = goldelox_card_add_nodes(link->priv);
	if (GOLDELOX_HAS_CACHE && !ret)
		ret = devm_seroled_add_attributes(link, NULL, 0, goldelox_cache_attributes);
	return ret;
}

static const struct of_device_id goldelox_of_match[] = {
	{ .compatible = GOLDELOX_GMD1 },
	{ .compatible = GOLDELOX_SPE },
	{ .compatible = "4dsystems,goldelox" },
	{ }
};
MODULE_DEVICE_TABLE(of, goldelox_of_match);

static struct seroled_driver goldelox_driver = {
	.name = "goldelox",
	.of_match_table = goldelox_of_match,
	.priv_size = sizeof(struct goldelox),
	.baud = GOLDELOX_DEFAULT_BAUD,
	.dtr_may_reset = true,
	.max_failures = GOLDELOX_MAX_FAILURES,
	.min_backoff_ms = GOLDELOX_BACKOFF_MS,
	.max_backoff_ms = GOLDELOX_BACKOFF_MS,
	.probe = goldelox_probe,
	.add_interfaces = goldelox_add_interfaces,
	.start = goldelox_start,
	.work = goldelox_work,
	.search = goldelox_search_step,
	.stop = goldelox_stop,
	.ping = goldelox_ping_for_user,
};
module_seroled_driver(goldelox_driver);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("4D Systems Goldelox serial OLED panels");
MODULE_LICENSE("GPL");

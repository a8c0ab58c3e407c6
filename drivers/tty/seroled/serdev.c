// SPDX-License-Identifier: GPL-2.0
/* The back end for a UART whose device is described by devicetree or ACPI. */
#include <linux/serdev.h>

#include "internal.h"

/* Far above any UART's highest rate */
#define SEROLED_BAUD_LIMIT	100000000

static size_t seroled_serdev_receive(struct serdev_device *serdev, const u8 *bytes, size_t len)
{
	seroled_port_receive(seroled_from_dev(&serdev->dev), bytes, len);
	return len;
}

static void seroled_serdev_writable(struct serdev_device *serdev)
{
	seroled_port_writable(seroled_from_dev(&serdev->dev));
}

static const struct serdev_device_ops seroled_serdev_ops = {
	.receive_buf = seroled_serdev_receive,
	.write_wakeup = seroled_serdev_writable,
};

static bool seroled_serdev_dtr_is_off(struct serdev_device *serdev)
{
	int lines = serdev_device_get_tiocm(serdev);

	return lines >= 0 && !(lines & TIOCM_DTR);
}

/*
 * A UART that is asked for a rate outside its range keeps the rate that it had, and serdev
 * returns the rate that was asked for all the same. So start from B0, which turns DTR off:
 * the serial core turns DTR on again only if the UART leaves B0. It keeps that state for
 * UARTs with no DTR pin too.
 */
static bool seroled_serdev_try_baud(struct serdev_device *serdev, unsigned int baud)
{
	bool dtr_tells;

	serdev_device_set_baudrate(serdev, 0);
	dtr_tells = seroled_serdev_dtr_is_off(serdev);

	return seroled_rates_agree(serdev_device_set_baudrate(serdev, baud), baud) &&
	       !(dtr_tells && seroled_serdev_dtr_is_off(serdev));
}

/* Trying a rate moves DTR, so the highest is found once, just after opening has moved DTR too. */
static unsigned int seroled_serdev_find_max_baud(struct serdev_device *serdev, unsigned int taken)
{
	unsigned int refused = SEROLED_BAUD_LIMIT;

	while (refused - taken > 1) {
		unsigned int middle = min(2 * taken, taken + (refused - taken) / 2);

		if (seroled_serdev_try_baud(serdev, middle))
			taken = middle;
		else
			refused = middle;
	}
	return taken;
}

static int seroled_serdev_set_baud(struct seroled_link *link, unsigned int baud)
{
	struct serdev_device *serdev = to_serdev_device(link->dev);

	if (baud > link->port_max_baud ||
	    !seroled_rates_agree(serdev_device_set_baudrate(serdev, baud), baud))
		return -EOPNOTSUPP;
	return 0;
}

static int seroled_serdev_open(struct seroled_link *link)
{
	struct serdev_device *serdev = to_serdev_device(link->dev);
	int ret;

	serdev_device_set_client_ops(serdev, &seroled_serdev_ops);
	ret = serdev_device_open(serdev);
	if (ret)
		return dev_err_probe(link->dev, ret, "cannot open the serial port\n");

	/* Opening turned RTS/CTS on, and these devices have three wires. */
	serdev_device_set_flow_control(serdev, false);

	/* The firmware's rate is hard to change, so let the driver go on at its default. */
	if (!seroled_serdev_try_baud(serdev, link->baud)) {
		WRITE_ONCE(link->baud, link->driver->baud);
		if (!seroled_serdev_try_baud(serdev, link->baud)) {
			serdev_device_close(serdev);
			return dev_err_probe(link->dev, -EINVAL, "the port cannot run at %u baud\n",
					     link->baud);
		}
	}

	link->port_max_baud = seroled_serdev_find_max_baud(serdev, link->baud);
	seroled_serdev_try_baud(serdev, link->baud);
	if (link->driver->dtr_may_reset)
		serdev_device_set_tiocm(serdev, 0, TIOCM_DTR);
	return 0;
}

static void seroled_serdev_close(struct seroled_link *link)
{
	serdev_device_close(to_serdev_device(link->dev));
}

static int seroled_serdev_write(struct seroled_link *link, const u8 *bytes, size_t len)
{
	return serdev_device_write_buf(to_serdev_device(link->dev), bytes, len);
}

static void seroled_serdev_drain(struct seroled_link *link, long timeout_jiffies)
{
	serdev_device_wait_until_sent(to_serdev_device(link->dev), timeout_jiffies);
}

static void seroled_serdev_discard(struct seroled_link *link)
{
	serdev_device_write_flush(to_serdev_device(link->dev));
}

static const struct seroled_port_ops seroled_serdev_port = {
	.open = seroled_serdev_open,
	.close = seroled_serdev_close,
	.set_baud = seroled_serdev_set_baud,
	.write = seroled_serdev_write,
	.drain = seroled_serdev_drain,
	.discard = seroled_serdev_discard,
};

static int seroled_serdev_probe(struct serdev_device *serdev)
{
	struct seroled_driver *driver =
		container_of(serdev->dev.driver, struct seroled_driver, serdev.driver);

	return seroled_bind(&serdev->dev, driver, &seroled_serdev_port);
}

static void seroled_serdev_remove(struct serdev_device *serdev)
{
	seroled_unbind(&serdev->dev);
}

int seroled_serdev_register(struct seroled_driver *driver, struct module *owner)
{
	driver->serdev = (struct serdev_device_driver) {
		.driver = {
			.name = driver->name,
			.of_match_table = driver->of_match_table,
			.dev_groups = seroled_dev_groups,
			.pm = pm_sleep_ptr(&seroled_pm_ops),
		},
		.probe = seroled_serdev_probe,
		.remove = seroled_serdev_remove,
	};
	return __serdev_device_driver_register(&driver->serdev, owner);
}

// SPDX-License-Identifier: GPL-2.0
/* The module, and registering a driver with each back end. */
#include <linux/debugfs.h>
#include <linux/module.h>

#include "internal.h"

int __seroled_register_driver(struct seroled_driver *driver, struct module *owner)
{
	int ret;

	ida_init(&driver->ida);
	ret = seroled_ldisc_add_driver(driver, owner);
	if (ret)
		return ret;

	ret = seroled_serdev_register(driver, owner);
	if (ret)
		seroled_ldisc_remove_driver(driver);
	return ret;
}
EXPORT_SYMBOL_GPL(__seroled_register_driver);

void seroled_unregister_driver(struct seroled_driver *driver)
{
	serdev_device_driver_unregister(&driver->serdev);
	seroled_ldisc_remove_driver(driver);
	ida_destroy(&driver->ida);
}
EXPORT_SYMBOL_GPL(seroled_unregister_driver);

static int __init seroled_init(void)
{
	int ret;

	/* Unbound, so that a device which waits for a time-out delays no other. */
	seroled_wq = alloc_workqueue("seroled", WQ_UNBOUND, 0);
	if (!seroled_wq)
		return -ENOMEM;

	ret = seroled_ldisc_init();
	if (ret) {
		destroy_workqueue(seroled_wq);
		return ret;
	}

	seroled_debugfs = debugfs_create_dir("seroled", NULL);
	return 0;
}
subsys_initcall(seroled_init);

static void __exit seroled_exit(void)
{
	debugfs_remove(seroled_debugfs);
	seroled_ldisc_exit();
	destroy_workqueue(seroled_wq);
}
module_exit(seroled_exit);

MODULE_AUTHOR("The seroled project");
MODULE_DESCRIPTION("Link to OLED devices on a UART");
MODULE_LICENSE("GPL");

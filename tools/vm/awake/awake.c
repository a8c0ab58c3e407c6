// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a guest's virtio ports, which carry the tests' output and their requests
 * to the emulators, out of suspend. The newest kernel asks for the ports' state
 * on resume before it has buffers for the answers, and they stay closed for good.
 */
#include <linux/module.h>
#include <linux/pci.h>

#define VIRTIO_PCI_CONSOLE 0x1003

static int __init awake_init(void)
{
	struct pci_dev *ports = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, VIRTIO_PCI_CONSOLE,
					       NULL);

	if (!ports)
		return -ENODEV;
	dev_pm_syscore_device(&ports->dev, true);
	pci_dev_put(ports);
	return 0;
}
module_init(awake_init);

MODULE_DESCRIPTION("Keeps the test guest's virtio ports out of suspend");
MODULE_LICENSE("GPL");

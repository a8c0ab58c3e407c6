/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The line discipline that attaches a serial OLED to a port which the firmware
 * does not describe. See Documentation/ABI/testing/sysfs-bus-seroled.
 */
#ifndef _UAPI_LINUX_SEROLED_LDISC_H
#define _UAPI_LINUX_SEROLED_LDISC_H

#include <linux/ioctl.h>
#include <linux/tty.h>
#include <linux/types.h>

#define N_SEROLED		N_DEVELOPMENT

#define SEROLED_NAME_BYTES	48
#define SEROLED_STRING_BYTES	64
#define SEROLED_MAX_CELLS	16
#define SEROLED_MAX_PROPERTIES	16

#define SEROLED_PROPERTY_FLAG	0
#define SEROLED_PROPERTY_CELLS	1
#define SEROLED_PROPERTY_STRING	2

/**
 * struct seroled_property - a property of the device's devicetree binding
 * @name: its name, ended by a zero
 * @type: one of SEROLED_PROPERTY_*
 * @count: how many @cells there are; 0 for the other types
 * @cells: numbers, in the CPU's byte order
 * @string: text, ended by a zero
 */
struct seroled_property {
	char name[SEROLED_NAME_BYTES];
	__u32 type;
	__u32 count;
	union {
		__u32 cells[SEROLED_MAX_CELLS];
		char string[SEROLED_STRING_BYTES];
	};
};

/**
 * struct seroled_attach - what is on the port
 * @flags: 0
 * @count: how many @properties there are
 * @device: set to the new device's name in /sys/bus/seroled/devices
 * @properties: "compatible", and any others
 */
struct seroled_attach {
	__u32 flags;
	__u32 count;
	char device[SEROLED_STRING_BYTES];
	struct seroled_property properties[SEROLED_MAX_PROPERTIES];
};

#define SEROLED_IOC_ATTACH	_IOWR('O', 0xe0, struct seroled_attach)
#define SEROLED_IOC_WAIT	_IO('O', 0xe1)
#define SEROLED_IOC_DETACH	_IO('O', 0xe2)

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The devices that are bound now, their attributes, and their ports. */
#ifndef DEVICE_H
#define DEVICE_H

#include <json.h>
#include <libudev.h>
#include <sys/types.h>

#include "device/driver.h"

struct device {
	const struct driver *driver;
	struct udev_device *udev;
	const char *path;	/* in /sys */
	const char *name;	/* such as goldelox-0 */
	const char *label;
	const char *port;	/* ttyUSB0 if attached, and otherwise the UART's device */
	bool attached;
	/* Filled by device_nodes() and device_attributes(). */
	GPtrArray *nodes;
	GPtrArray *attributes;
};

struct attribute {
	struct device *device;
	const char *name;	/* such as left/gain; the backlight's are among them */
	const char *path;
	mode_t mode;
};

typedef bool device_test(struct device *device, const void *data);

/* device.c */
/* Everything on the two buses, bound or not, as struct udev_device. */
GPtrArray *device_scan(void);
/* The devices that -d names, or all without -d. Fails if -d matches none. */
GPtrArray *device_all(void);
/* The only device that passes @suits, or fails. @kind is for the message, such as "panel". */
struct device *device_choose(const char *kind, device_test *suits, const void *data);
struct device *device_choose_driver(const struct driver *driver);
bool device_has_driver(struct device *device, const void *driver);
/* Paths in /dev. */
GPtrArray *device_nodes(struct device *device);
/* The node whose name matches a shell pattern, or NULL. */
const char *device_node(struct device *device, const char *pattern);
int device_open(struct device *device, const char *pattern, int flags);
/* NULL, with errno set, if it cannot be read. */
char *device_read(const struct device *device, const char *file);
const char *device_state(const struct device *device);
int64_t device_wire_ms(const struct device *device, int64_t bytes);
/* Asks the device for an answer. Returns 0, also if its driver cannot ask, or an errno. */
int device_ping(const struct device *device);
/* A message for an errno from the device, with what to do about it. */
const char *device_explain(const struct device *device, int error);
json_object *device_to_json(struct device *device);
void json_print(json_object *object);

/* burns.c: the attributes of those names. @wait_s is -1 if no burn will be allowed. */
struct burns {
	long cache_first;
	long cache_count;
	long per_hour;
	long used;
	long left;
	long wait_s;
	bool pending;
};

#define RESERVE_PAGES	"'sudo oledctl set cache_pages 256 256' reserves pages 256 to 511"

/* Returns false for any device but a DRPC100. */
bool burns_read(const struct device *device, struct burns *burns);
/* For progress_watch(). */
char *burns_hold_up(const void *device);

/* attribute.c */
char *sysfs_read(const char *path);
/* Returns 0 or an errno. */
int sysfs_write(const char *path, const char *text);
GPtrArray *device_attributes(struct device *device);
/* A name without a directory matches both/NAME, or else NAME in every directory. */
GPtrArray *attributes_named(struct device *device, const char *name);
/* The device that has an attribute of this name. */
struct device *device_choose_attribute(const char *name);
bool attribute_readable(const struct attribute *attribute);
/* Gives @text as the driver takes it, or returns the problem. */
char *attribute_parse(const struct attribute *attribute, const char *text, char **value);
/* These fail with a message. */
char *attribute_get(const struct attribute *attribute);
void attribute_set(const struct attribute *attribute, const char *value);

/* port.c */
/* Says what else uses a tty and how to stop it, or returns NULL. */
char *port_conflict(const char *path);
/* The kernel's consoles, such as ttyS0. */
char **port_consoles(void);
/* The last error or warning that the kernel logged for a device, or NULL. */
char *kernel_complaint(const char *sysname);

#endif

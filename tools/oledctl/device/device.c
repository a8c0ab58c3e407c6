// SPDX-License-Identifier: GPL-2.0
/* Finding devices, and choosing the one that a command is for. */
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "device/device.h"

#define BITS_ON_WIRE	10
#define POLL_US		(200 * G_TIME_SPAN_MILLISECOND)

static struct udev_enumerate *enumeration_new(void)
{
	static struct udev *udev;
	struct udev_enumerate *enumeration;

	udev = udev ?: udev_new();
	enumeration = udev_enumerate_new(udev);
	if (!enumeration)
		fail_errno("cannot look for devices");
	return enumeration;
}

static GPtrArray *enumeration_finish(struct udev_enumerate *enumeration)
{
	struct udev *udev = udev_enumerate_get_udev(enumeration);
	GPtrArray *found = g_ptr_array_new();
	struct udev_list_entry *entry;

	udev_enumerate_scan_devices(enumeration);
	for (entry = udev_enumerate_get_list_entry(enumeration); entry;
	     entry = udev_list_entry_get_next(entry)) {
		const char *path = udev_list_entry_get_name(entry);
		struct udev_device *device = udev_device_new_from_syspath(udev, path);

		if (device)
			g_ptr_array_add(found, device);
	}
	udev_enumerate_unref(enumeration);
	return found;
}

GPtrArray *device_scan(void)
{
	struct udev_enumerate *enumeration = enumeration_new();

	udev_enumerate_add_match_subsystem(enumeration, "serial");
	udev_enumerate_add_match_subsystem(enumeration, "seroled");
	return enumeration_finish(enumeration);
}

char *device_read(const struct device *device, const char *file)
{
	g_autofree char *path = g_build_filename(device->path, file, NULL);

	return sysfs_read(path);
}

const char *device_state(const struct device *device)
{
	return device_read(device, "state") ?: "gone";
}

int64_t device_wire_ms(const struct device *device, int64_t bytes)
{
	g_autofree char *text = device_read(device, "link/baud");
	long baud = atol(text ?: "0");

	return baud ? bytes * BITS_ON_WIRE * 1000 / baud : 0;
}

/* Between a serdev device and its UART lie a controller and the serial core's own devices. */
static const char *port_name(struct udev_device *udev)
{
	const char *subsystem = udev_device_get_subsystem(udev);

	if (subsystem && g_str_has_prefix(subsystem, "serial") && udev_device_get_parent(udev))
		return port_name(udev_device_get_parent(udev));
	return udev_device_get_sysname(udev);
}

static struct device *device_new(struct udev_device *udev)
{
	struct device device = {
		.driver = driver_find(udev_device_get_driver(udev)),
		.udev = udev,
		.path = udev_device_get_syspath(udev),
		.port = port_name(udev),
		.attached = !g_strcmp0(udev_device_get_subsystem(udev), "seroled"),
	};

	if (!device.driver)
		return NULL;
	/* These attributes exist only once the driver's probe has finished. */
	device.name = device_read(&device, "name");
	device.label = device_read(&device, "label");
	return device.name && device.label ? g_memdup2(&device, sizeof(device)) : NULL;
}

static bool has_name(struct device *device, const void *name)
{
	return !strcmp(name, device->name) || !strcmp(name, device->label);
}

static bool has_other_name(struct device *device, const void *name)
{
	g_autofree char *path = realpath(name, NULL);

	if (driver_find(name) == device->driver || !strcmp(name, device->port) ||
	    !strcmp(name, udev_device_get_sysname(device->udev)))
		return true;
	if (!path)
		return false;
	if (!strcmp(path, device->path) ||
	    g_ptr_array_find_with_equal_func(device_nodes(device), path, g_str_equal, NULL))
		return true;

	/* The kernel calls /dev/pts/0 pts0. */
	if (g_str_has_prefix(path, "/dev/pts/"))
		return g_str_has_prefix(device->port, "pts") &&
		       !strcmp(device->port + strlen("pts"), basename(path));
	return device->attached && !strcmp(basename(path), device->port);
}

bool device_has_driver(struct device *device, const void *driver)
{
	return device->driver == driver;
}

static GPtrArray *filter(GPtrArray *devices, device_test *test, const void *data)
{
	GPtrArray *passed = g_ptr_array_new();

	for (size_t i = 0; i < devices->len; i++)
		if (!test || test(devices->pdata[i], data))
			g_ptr_array_add(passed, devices->pdata[i]);
	return passed;
}

static char *list_devices(GPtrArray *devices)
{
	GString *list = g_string_new(NULL);

	for (size_t i = 0; i < devices->len; i++) {
		const struct device *device = devices->pdata[i];

		g_string_append_printf(list, "\n  %-14s %-14s %s on %s", device->name,
				       device->label, device->driver->title, device->port);
	}
	return g_string_free(list, false);
}

static int compare_names(const void *a, const void *b)
{
	return strverscmp((*(struct device **)a)->name, (*(struct device **)b)->name);
}

[[noreturn]] static void fail_none(const char *what, GPtrArray *others)
{
	if (!others->len)
		fail("found no %s; 'oledctl doctor' may say why", what);
	fail("found no %s among:%s", what, list_devices(others));
}

GPtrArray *device_all(void)
{
	GPtrArray *scanned = device_scan(), *devices = g_ptr_array_new(), *named;

	for (size_t i = 0; i < scanned->len; i++) {
		struct device *device = device_new(scanned->pdata[i]);

		if (device)
			g_ptr_array_add(devices, device);
	}
	g_ptr_array_sort(devices, compare_names);
	if (!wanted_device)
		return devices;

	named = filter(devices, has_name, wanted_device);
	if (!named->len)
		named = filter(devices, has_other_name, wanted_device);
	if (!named->len)
		fail_none(g_strdup_printf("device called '%s'", wanted_device), devices);
	return named;
}

struct device *device_choose(const char *kind, device_test *suits, const void *data)
{
	GPtrArray *devices = device_all(), *suitable = filter(devices, suits, data);

	if (!suitable->len)
		fail_none(kind, devices);
	if (suitable->len > 1)
		fail_usage("choose a device with -d, by its name or label:%s",
			   list_devices(suitable));
	return suitable->pdata[0];
}

struct device *device_choose_driver(const struct driver *driver)
{
	return device_choose(driver->title, device_has_driver, driver);
}

GPtrArray *device_nodes(struct device *device)
{
	struct udev_enumerate *enumeration;
	GPtrArray *children;

	if (device->nodes)
		return device->nodes;

	enumeration = enumeration_new();
	udev_enumerate_add_match_parent(enumeration, device->udev);
	children = enumeration_finish(enumeration);

	device->nodes = g_ptr_array_new();
	for (size_t i = 0; i < children->len; i++) {
		const char *node = udev_device_get_devnode(children->pdata[i]);

		if (node)
			g_ptr_array_add(device->nodes, g_strdup(node));
	}
	return device->nodes;
}

const char *device_node(struct device *device, const char *pattern)
{
	GPtrArray *nodes = device_nodes(device);

	for (size_t i = 0; i < nodes->len; i++)
		if (!fnmatch(pattern, basename(nodes->pdata[i]), 0))
			return nodes->pdata[i];
	return NULL;
}

/* A Goldelox of unknown size has no framebuffer until it has answered. */
static const char *await_node(struct device *device, const char *pattern)
{
	bool starting = true;

	if (device_node(device, pattern))
		return device_node(device, pattern);

	progress_start(device->label, 0);
	while (starting && !device_node(device, pattern)) {
		g_usleep(POLL_US);
		starting = !strcmp(device_state(device), "starting");
		device->nodes = NULL;
	}
	progress_end();
	return device_node(device, pattern);
}

static const char *explain_missing_node(const char *pattern)
{
	if (g_str_has_suffix(pattern, "-cmd"))
		return "its driver was built without DRM_GOLDELOX_NATIVE";
	if (g_str_has_suffix(pattern, "-card") || g_str_has_suffix(pattern, "-headers"))
		return "its driver was built without DRM_GOLDELOX_CARD";
	return "the kernel may lack fbdev emulation or evdev";
}

int device_open(struct device *device, const char *pattern, int flags)
{
	const char *node = await_node(device, pattern);
	int fd;

	if (!node && strcmp(device_state(device), "ready"))
		fail("%s: %s", device->label, device_explain(device, ETIMEDOUT));
	if (!node)
		fail("%s: it has no node like %s; %s", device->label, pattern,
		     explain_missing_node(pattern));
	fd = open(node, flags | O_CLOEXEC);
	if (fd < 0)
		fail("%s: %s: %s", device->label, node, device_explain(device, errno));
	return fd;
}

int device_ping(const struct device *device)
{
	g_autofree char *path = g_build_filename(device->path, "ping", NULL);

	if (access(path, F_OK) && device_read(device, "state"))
		return 0;
	return sysfs_write(path, "1");
}

static const char *explain_unsupported(const struct device *device)
{
	g_autofree char *protocol = device_read(device, "protocol");

	if (!g_strcmp0(protocol, "spe"))
		return "this is SGC only, and the panel has the SPE firmware";
	return protocol ? "this panel's firmware or size does not allow it" :
			  "this device does not have that feature";
}

static void add_burns(json_object *object, const struct device *device)
{
	struct burns burns;

	if (!burns_read(device, &burns))
		return;
	json_object_object_add(object, "burns_used", json_object_new_int64(burns.used));
	json_object_object_add(object, "burns_left", json_object_new_int64(burns.left));
	json_object_object_add(object, "burn_wait",
			       burns.wait_s < 0 ? NULL : json_object_new_int64(burns.wait_s));
}

const char *device_explain(const struct device *device, int error)
{
	switch (error) {
	case EACCES:
	case EPERM:
		return "no permission; run this as root, or see 'oledctl doctor'";
	case ENODATA:
		return "unknown; the device cannot report it, and it has not been set";
	case ENODEV:
	case ENOENT:
		return "the device has gone";
	case EAGAIN:
	case EIO:
	case ETIMEDOUT:
		return g_strdup_printf("%s, and the state is '%s'; see 'oledctl doctor'",
				       error == EAGAIN ? "it cannot be asked now" :
				       "the device did not confirm it", device_state(device));
	case EOPNOTSUPP:
		return explain_unsupported(device);
	case EINVAL:
	case ERANGE:
		return "the driver does not take that value; its manual has the range";
	case EBUSY:
		return "another program has the device, or a program runs from its card";
	case ENOMEDIUM:
		return "the panel has no memory card";
	case EREMOTEIO:
		return "the device refused it";
	case EMSGSIZE:
		return "it is longer than the driver takes at once";
	case EDQUOT:
		return "a new picture needs a burn, but burns_per_hour is 0";
	case ENOSPC:
		return device->driver != &drpc100 ? "that is past the end of the card" :
		       "a picture needs flash pages to overwrite; " RESERVE_PAGES;
	default:
		return g_strdup_printf("the driver failed with '%s'; see 'dmesg'",
				       g_strerror(error));
	}
}

json_object *device_to_json(struct device *device)
{
	const char *const fields[][2] = {
		{ "name", device->name },
		{ "label", device->label },
		{ "driver", device->driver->name },
		{ "state", device_state(device) },
		{ "port", device->port },
		{ "path", device->path },
	};
	json_object *object = json_object_new_object(), *list = json_object_new_array();
	GPtrArray *nodes = device_nodes(device), *attributes = device_attributes(device);
	json_object *link = json_object_new_object();

	for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
		json_object_object_add(object, fields[i][0],
				       json_object_new_string(g_utf8_make_valid(fields[i][1], -1)));
	json_object_object_add(object, "attached", json_object_new_boolean(device->attached));

	for (size_t i = 0; i < nodes->len; i++)
		json_object_array_add(list, json_object_new_string(nodes->pdata[i]));
	json_object_object_add(object, "nodes", list);

	for (size_t i = 0; i < attributes->len; i++) {
		const struct attribute *attribute = attributes->pdata[i];
		char *count;

		if (!g_str_has_prefix(attribute->name, "link/"))
			continue;
		count = sysfs_read(attribute->path);
		json_object_object_add(link, basename(attribute->name),
				       count ? json_object_new_int64(atoll(count)) : NULL);
	}
	json_object_object_add(object, "link", link);
	add_burns(object, device);
	return object;
}

void json_print(json_object *object)
{
	puts(json_object_to_json_string_ext(object, JSON_C_TO_STRING_PRETTY |
					    JSON_C_TO_STRING_SPACED |
					    JSON_C_TO_STRING_NOSLASHESCAPE));
}

// SPDX-License-Identifier: GPL-2.0
/* The doctor changes nothing: it opens no port, and only pings a device that is ready. */
#include <errno.h>
#include <glob.h>
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "device/device.h"

#define SERIAL_PORTS	"/dev/tty{S,AMA,USB,ACM,O,mxc}[0-9]*"

#define LOAD_MODULE \
	"Run 'sudo modprobe %s'. If that fails, install the modules for this kernel."
#define BIND_AGAIN \
	"See 'sudo dmesg'. To try again, write %s to /sys/bus/serial/drivers/%s/bind."
#define SPARE_BURNS \
	"Text and pictures that were shown before need no burn. Raising burns_per_hour ends\n" \
	"the wait, and wears the flash faster."
#define FIND_PORT \
	"Plug the adapter in. A PC's fifth port may need 8250.nr_uarts=5, and a UART that\n" \
	"an overlay describes has no node."

/* For the states that a driver has no advice of its own for. */
static const struct advice general_advice[] = {
	{ "absent", "no answer", "Check the supply, and that TX goes to RX and RX to TX." },
	{ "no-video", "no video",
	  "Connect the HDMI source and switch it on. Settings are kept until then." },
	{ "asleep", "it is asleep", "Run 'oledctl set bl_power=0 brightness=100%'." },
	{ "starting", "it is still starting, with no answer so far", "Run this again in 10 s." },
	{ }
};

static int problems;

static void G_GNUC_PRINTF(3, 4) diagnose(const char *who, const char *remedy,
					 const char *format, ...)
{
	g_auto(GStrv) lines = g_strsplit(remedy, "\n", -1);
	va_list args;

	printf("%s: ", who);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
	for (char **line = lines; *line; line++)
		printf("    %s\n", *line);
	problems++;
}

static const struct advice *find_advice(const struct advice *advice, const char *state)
{
	for (; advice && advice->state; advice++)
		if (!strcmp(advice->state, state))
			return advice;
	return NULL;
}

static void check_state(struct device *device)
{
	int error = strcmp(device_state(device), "ready") ? 0 : device_ping(device);
	const char *state = device_state(device);
	const struct advice *advice = find_advice(device->driver->advice, state) ?:
				      find_advice(general_advice, state);

	if (advice)
		diagnose(device->label, advice->remedy, "%s (state %s, %s baud)", advice->cause,
			 state, device_read(device, "link/baud") ?: "?");
	else if (error == EIO)
		diagnose(device->label, "Check the cable and the supply of each board.",
			 "part of it does not answer; see 'sudo dmesg'");
}

static void check_light(struct device *device)
{
	GPtrArray *switches = attributes_named(device, "bl_power");

	for (size_t i = 0; i < switches->len; i++) {
		const struct attribute *attribute = switches->pdata[i];

		if (strcmp(sysfs_read(attribute->path) ?: "0", "0"))
			diagnose(device->label,
				 g_strdup_printf("Run 'oledctl set %s 0'.", attribute->name),
				 "the display is switched off");
	}
}

static void check_burns(const struct device *device, const struct burns *burns)
{
	if (!burns->cache_count || burns->left)
		return;
	if (!burns->per_hour)
		diagnose(device->label, "To allow new pictures, raise burns_per_hour.",
			 "burns_per_hour is 0: %ld burns used, 0 left", burns->used);
	else
		diagnose(device->label, SPARE_BURNS,
			 "%s: %ld burns used, 0 left, and the next in %ld s",
			 burns->pending ? "a picture waits for the burn budget" :
					  "the burn budget is spent", burns->used, burns->wait_s);
}

static bool check_access(struct device *device, const char *path, int mode)
{
	struct group *group;
	struct stat status;

	if (!access(path, mode))
		return true;
	if (stat(path, &status)) {
		diagnose(device->label, "Mount devtmpfs on /dev, or give the container the node.",
			 "%s is missing", path);
		return false;
	}

	group = status.st_gid && status.st_mode & 0020 ? getgrgid(status.st_gid) : NULL;
	diagnose(device->label, group ?
		 g_strdup_printf("Join its group with 'sudo adduser %s %s', and log in again.",
				 g_get_user_name(), group->gr_name) : "Run oledctl as root.",
		 "no permission for %s", path);
	return false;
}

/* The nodes for the flash and the memory card are not checked: only root may use them. */
static void check_permissions(struct device *device)
{
	GPtrArray *attributes = device_attributes(device);

	for (const char *const *name = WORDS("fb*", "card*", "*-text"); *name; name++)
		if (device_node(device, *name))
			check_access(device, device_node(device, *name), W_OK);

	for (size_t i = 0; i < attributes->len; i++) {
		const struct attribute *attribute = attributes->pdata[i];
		const char *name = basename(attribute->name);

		if (g_strv_contains(WORDS("sync", "luminance", "gamma"), name) &&
		    !check_access(device, attribute->path, W_OK))
			break;
	}
}

static void check_device(struct device *device)
{
	struct burns burns = { };
	int before = problems;

	check_state(device);
	if (problems == before)
		check_light(device);
	if (burns_read(device, &burns))
		check_burns(device, &burns);
	check_permissions(device);
	if (problems != before)
		return;

	printf("%s: ready, and nothing is wrong\n", device->label);
	if (device->driver == &drpc100 && !burns.cache_count)
		puts("    It shows only text; " RESERVE_PAGES ".");
	if (burns.used)
		printf("    %ld burns used, %ld left, and no wait\n", burns.used, burns.left);
}

static const struct driver *driver_for(struct udev_device *udev)
{
	const char *alias = udev_device_get_property_value(udev, "MODALIAS") ?:
			    udev_device_get_sysattr_value(udev, "modalias");

	for (const struct driver *const *driver = drivers; alias && *driver; driver++)
		for (const char *const *name = (*driver)->compatibles; *name; name++)
			if (strstr(alias, *name))
				return *driver;
	return NULL;
}

/* Devices that the firmware describes, and that have no driver. Returns their number. */
static int check_unbound(void)
{
	GPtrArray *scanned = device_scan();
	int before = problems;

	for (size_t i = 0; i < scanned->len; i++) {
		const char *name = udev_device_get_sysname(scanned->pdata[i]), *complaint;
		const struct driver *driver = driver_for(scanned->pdata[i]);

		if (!driver || udev_device_get_driver(scanned->pdata[i]))
			continue;
		if (!driver_loaded(driver)) {
			diagnose(name, g_strdup_printf(LOAD_MODULE, driver->name),
				 "this is a %s, but the module %s is not loaded", driver->title,
				 driver->name);
			continue;
		}
		complaint = kernel_complaint(name);
		diagnose(name, complaint ? "Correct the overlay, and reboot." :
			 g_strdup_printf(BIND_AGAIN, name, driver->name),
			 "%s has not taken it: %s", driver->name, complaint ?: "it is unbound");
	}
	return problems - before;
}

static void check_port(const char *path)
{
	char *conflict = port_conflict(path), *remedy = conflict ? strstr(conflict, "; ") : NULL;

	if (remedy)
		diagnose(path, g_strdup_printf("If the device is on this port: %s.", remedy + 2),
			 "%.*s", (int)(remedy - conflict), conflict);
}

/* serdev hides the tty of a UART that has a device on it, but the console goes on printing. */
static void check_hidden_consoles(void)
{
	for (char **name = port_consoles(); *name; name++) {
		g_autofree char *path = g_strconcat("/sys/class/tty/", *name, NULL);

		if (g_str_has_prefix(*name, "tty") && access(path, F_OK))
			diagnose(*name, g_strdup_printf("Boot without console=%s.", *name),
				 "the kernel's console is on a UART that has a device on it");
	}
}

static void explain_no_device(void)
{
	bool devicetree = !access("/sys/firmware/devicetree/base", F_OK);
	glob_t found;

	diagnose("no device", g_strconcat(devicetree ?
		 "On one of the board's UARTs, enable the device's overlay, and reboot.\n" : "",
		 "On a USB adapter or a COM port, run 'sudo oledctl attach PORT DRIVER'.", NULL),
		 "no overlay or ACPI table describes one, and none is attached");
	if (access("/sys/module/seroled", F_OK))
		diagnose("seroled", g_strdup_printf(LOAD_MODULE, "seroled"),
			 "the module is not loaded");

	glob(SERIAL_PORTS, GLOB_BRACE, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		check_port(found.gl_pathv[i]);
	globfree(&found);
}

static int run(char **args)
{
	GPtrArray *devices;
	int unbound;

	if (args[0] && g_str_has_prefix(args[0], "/dev/")) {
		if (access(args[0], F_OK))
			diagnose(args[0], FIND_PORT, "there is no such port");
		check_port(args[0]);
		if (!problems)
			printf("%s: no console or getty is on it\n", args[0]);
		return problems ? EXIT_FAILURE : EXIT_SUCCESS;
	}

	wanted_device = args[0] ?: wanted_device;
	devices = device_all();
	unbound = wanted_device ? 0 : check_unbound();
	for (size_t i = 0; i < devices->len; i++) {
		struct device *device = devices->pdata[i];

		check_device(device);
		if (device->attached)
			check_port(g_strconcat("/dev/", device->port, NULL));
	}
	check_hidden_consoles();
	if (!devices->len && !unbound)
		explain_no_device();
	return problems ? EXIT_FAILURE : EXIT_SUCCESS;
}

const struct command doctor_command = {
	.name = "doctor",
	.usage = "[DEVICE | PORT]",
	.summary = "say why nothing shows, and what to do",
	.help = "It changes nothing. The exit status is 1 if it finds a problem.\n\n"
		"Examples:\n"
		"  oledctl doctor\n"
		"  oledctl doctor /dev/ttyS4\n",
	.most = 1,
	.run = run,
};

// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device/attachment.h"
#include "device/device.h"

#define PORT_TABLE	CONFIG_DIR "/attach.conf"
#define HELP_COLUMNS	80
#define NAME_COLUMNS	10

static int port = -1;
static sig_atomic_t stopping;

/* Compares real paths, because attach.conf may name the port by a symbolic link. */
static void look_up(const char *path, struct attachment *attachment)
{
	g_autofree char *real = realpath(path, NULL);
	char **lines;

	if (access(PORT_TABLE, F_OK))
		fail_usage("name a driver, or list %s in %s", path, PORT_TABLE);

	lines = g_strsplit(g_strdelimit(textfile_read(PORT_TABLE), "\t", ' '), "\n", -1);
	for (int i = 0; lines[i]; i++) {
		char **words = textfile_split(textfile_strip(lines[i]), "");
		g_autofree char *listed = *words ? realpath(*words, NULL) : NULL;
		char *problem;

		if (!listed || g_strcmp0(listed, real))
			continue;
		problem = attachment_parse(words + 1, attachment);
		if (problem)
			fail_usage("%s: line %d: %s", PORT_TABLE, i + 1, problem);
		return;
	}
	fail_usage("name a driver, or list %s in %s", path, PORT_TABLE);
}

static void load_module(const struct driver *driver)
{
	g_autofree char *search = g_strconcat(g_getenv("PATH") ?: "/usr/bin", ":/sbin", NULL);

	if (driver_loaded(driver))
		return;
	g_setenv("PATH", search, true);
	g_spawn_sync(NULL, (char **)WORDS("modprobe", driver->name), NULL, G_SPAWN_SEARCH_PATH,
		     NULL, NULL, NULL, NULL, NULL, NULL);
	if (!driver_loaded(driver))
		fail("cannot load the module %s; install it, and run this as root", driver->name);
}

static void take_port(const char *path)
{
	char *conflict = port_conflict(path);
	int discipline;

	if (conflict)
		fail("%s: %s", path, conflict);

	/* A blocking open would wait for a carrier. */
	port = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (port < 0)
		fail_errno("%s", path);
	if (ioctl(port, TIOCGETD, &discipline))
		fail("%s: not a serial port%s", path, errno == EIO ? ", or not fitted" : "");
	if (flock(port, LOCK_EX | LOCK_NB))
		fail("%s: it is attached already, or another program has locked it", path);
	if (discipline != N_TTY && discipline != N_SEROLED)
		fail("%s: line discipline %d is using it", path, discipline);

	if (!ioctl(port, TIOCSETD, &(int){ N_SEROLED }))
		return;
	if (errno == EPERM)
		fail("%s: attaching needs CAP_SYS_ADMIN; run this as root", path);
	if (access("/sys/bus/seroled", F_OK))
		fail("%s: the module seroled was built without SEROLED_LDISC", path);
	fail_errno("%s: cannot set the line discipline", path);
}

/* An FTDI adapter otherwise holds each reply back for 16 ms. Returns the previous setting. */
static bool set_low_latency(bool wanted)
{
	struct serial_struct serial;
	bool before;

	if (ioctl(port, TIOCGSERIAL, &serial))
		return wanted;
	before = serial.flags & ASYNC_LOW_LATENCY;
	serial.flags ^= ASYNC_LOW_LATENCY;
	if (before != wanted)
		ioctl(port, TIOCSSERIAL, &serial);
	return before;
}

static void *print_states(void *sysname)
{
	g_autofree char *path = g_strdup_printf("/sys/bus/seroled/devices/%s", (char *)sysname);
	struct device device = { .path = path };
	g_autofree char *label = device_read(&device, "label");
	g_autofree char *file = g_build_filename(path, "state", NULL);
	struct pollfd change = { open(file, O_RDONLY | O_CLOEXEC), POLLPRI };
	char state[32];
	ssize_t len;

	while (label && (len = pread(change.fd, state, sizeof(state), 0)) > 0) {
		dprintf(STDOUT_FILENO, "%s on %s: %.*s", label, (char *)sysname, (int)len, state);
		poll(&change, 1, -1);
	}
	close(change.fd);
	return NULL;
}

/* Detach in the handler, so that a signal just before SEROLED_IOC_WAIT is not missed. */
static void stop(int signal)
{
	int error = errno;

	stopping = true;
	ioctl(port, SEROLED_IOC_DETACH);
	errno = error;
}

/* Returns 0 after a stop signal, or an errno. */
static int hold(struct seroled_attach *request)
{
	if (ioctl(port, SEROLED_IOC_ATTACH, request))
		return errno;

	thread_start(print_states, request->device);
	while (!stopping && ioctl(port, SEROLED_IOC_WAIT))
		if (errno != EINTR)
			return errno;
	return ioctl(port, SEROLED_IOC_DETACH) && !stopping ? errno : 0;
}

static int run(char **args)
{
	static struct attachment attachment;
	const char *path = args[0];
	char *problem = args[1] ? attachment_parse(args + 1, &attachment) : NULL;
	bool low_latency;
	int error;

	if (problem)
		fail_usage("%s", problem);
	if (access(path, F_OK))
		fail_errno("%s", path);
	if (!args[1])
		look_up(path, &attachment);
	load_module(attachment.driver);

	signal(SIGPIPE, SIG_IGN);
	on_stop_signal(stop);
	take_port(path);
	low_latency = set_low_latency(true);
	error = hold(&attachment.request);
	set_low_latency(low_latency);
	ioctl(port, TIOCSETD, &(int){ N_TTY });

	if (error == EIO)
		fail("%s: the port has gone", path);
	if (error == EINVAL)
		fail_usage("%s: %s", path, kernel_complaint(attachment.request.device) ?:
			   "the driver refused a property; see dmesg");
	if (error == ENXIO)
		fail("%s: no driver for this compatible string is loaded", path);
	if (error)
		fail("%s: cannot attach: %s", path, g_strerror(error));
	return EXIT_SUCCESS;
}

/* Bash completion reads the drivers and their properties from these lines. */
static void print_properties(const struct driver *driver)
{
	int column = printf("  %-*s ", NAME_COLUMNS, driver->name);

	for (const struct property *property = driver->properties; property->name; property++) {
		if (column + 1 + strlen(property->name) > HELP_COLUMNS) {
			putchar('\n');
			column = printf("  %-*s ", NAME_COLUMNS, "");
		}
		column += printf(" %s", property->name);
	}
	/* Completion needs two spaces after a name. */
	puts(driver->properties->name ? "" : " ");
}

static void print_help(void)
{
	puts("It needs root, and runs until a signal stops it, which powers a panel down.\n"
	     "Without DRIVER, it takes the port's line in " PORT_TABLE ".\n"
	     "The properties are those of the bindings. All drivers take label.\n");
	for (const struct driver *const *driver = drivers; *driver; driver++)
		print_properties(*driver);
	puts("\nExamples:\n"
	     "  oledctl attach /dev/ttyUSB0 goldelox current-speed=230400 &\n"
	     "  oledctl attach /dev/ttyS4 drpc100 label=front &");
}

const struct command attach_command = {
	.name = "attach",
	.usage = "PORT [DRIVER [PROPERTY[=VALUE]]...]",
	.summary = "put a driver on a USB adapter or a plain COM port",
	.print_help = print_help,
	.least = 1,
	.most = ANY_NUMBER,
	.run = run,
};

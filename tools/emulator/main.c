// SPDX-License-Identifier: GPL-2.0
/* seroled-emu: its command line and its loop. */
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <time.h>
#include <unistd.h>

#include "host.h"

#define PNG_PERIOD_NS	(250 * EMU_MS)

struct options {
	const char *socket;
	const char *pty;
	const char *control;
	const char *png;
	const char *replay;
	const char *record;
	char **given;		/* the fields that were set, ended by NULL */
	size_t given_count;
	long scale;
	bool baud_given;
};

enum { POLL_SIGNAL, POLL_PORT, POLL_CONTROL, POLL_FDS = POLL_CONTROL + CONTROL_POLL_FDS };

static void print_usage(const struct emu_model *model)
{
	puts("Usage: seroled-emu DEVICE (--pty LINK | --socket PATH) [OPTION]...\n"
	     "       seroled-emu [DEVICE] --replay FILE [OPTION]...\n"
	     "Emulate a serial OLED device until interrupted, or compare it with a recording.\n\n"
	     "  --pty LINK           serve a pty, with LINK as a symbolic link to it\n"
	     "  --socket PATH        serve a Unix socket\n"
	     "  --replay FILE        show where the answers differ from those in FILE, which\n"
	     "                       'oledctl selftest --record' wrote\n"
	     "  --record FILE        with --replay, write it again with the model's answers\n"
	     "  --control PATH       take requests, one a line, on another Unix socket\n"
	     "  --png FILE           keep the picture in FILE\n"
	     "  --scale N            enlarge that picture, 1 to 16 times\n"
	     "  --baud RATE          rate of the timing model (default: the pty's own)\n"
	     "  --realtime           take as long as the model says\n"
	     "  --set FIELD=VALUE    set a field before power-up\n"
	     "  --trace              print each command\n\n"
	     "The exit status is 1 after a violation or a difference, and 2 for a wrong\n"
	     "command line or recording.\n\n"
	     "Example: seroled-emu goldelox --pty /tmp/panel --png panel.png --realtime\n\n"
	     "Fields:");
	emu_print_fields(NULL, stdout);
	if (model)
		emu_print_fields(model, stdout);
	puts("\nRequests:");
	control_print_commands(NULL, stdout);
	if (model) {
		control_print_commands(model, stdout);
		return;
	}
	printf("\n'seroled-emu DEVICE --help' adds a device's own. Devices:");
	for (size_t i = 0; (model = emu_model_at(i)); i++)
		printf(" %s", model->name);
	putchar('\n');
}

static void set_field(struct emu *emu, struct options *options, const char *name,
		      const char *value, bool *supply)
{
	const char *error;

	if (!strcmp(name, "supply") && (!strcmp(value, "0") || !strcmp(value, "1"))) {
		*supply = *value == '1';
		return;
	}
	error = emu_set(emu, name, value);
	if (error)
		errx(EXIT_USAGE, "%s=%s: %s", name, value, error);
	options->given[options->given_count++] = (char *)name;
	options->baud_given |= !strcmp(name, "baud");
}

/* Returns whether the device starts with its supply on. */
static bool parse_options(int argc, char **argv, struct emu *emu, struct options *options)
{
	static const struct option known[] = {
		{ "pty", required_argument, NULL, 'p' },
		{ "socket", required_argument, NULL, 's' },
		{ "replay", required_argument, NULL, 'y' },
		{ "record", required_argument, NULL, 'o' },
		{ "control", required_argument, NULL, 'c' },
		{ "png", required_argument, NULL, 'g' },
		{ "scale", required_argument, NULL, 'x' },
		{ "baud", required_argument, NULL, 'b' },
		{ "realtime", no_argument, NULL, 'r' },
		{ "set", required_argument, NULL, 'f' },
		{ "trace", no_argument, NULL, 't' },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	bool supply = true;
	char *name;
	int option;

	options->given = calloc(argc + 1, sizeof(*options->given));
	if (!options->given)
		err(EXIT_FAILURE, "options");
	optind = *argv[1] == '-' ? 1 : 2;
	while ((option = getopt_long(argc, argv, "+h", known, NULL)) != -1) {
		switch (option) {
		case 'p':
			options->pty = optarg;
			break;
		case 's':
			options->socket = optarg;
			break;
		case 'y':
			options->replay = optarg;
			break;
		case 'o':
			options->record = optarg;
			break;
		case 'c':
			options->control = optarg;
			break;
		case 'g':
			options->png = optarg;
			break;
		case 'x':
			if (!emu_parse_number(optarg, PICTURE_MAX_SCALE, &options->scale) ||
			    !options->scale)
				errx(EXIT_USAGE, "--scale %s: the scale is 1 to 16", optarg);
			break;
		case 'b':
			set_field(emu, options, "baud", optarg, &supply);
			break;
		case 'r':
			emu->realtime = true;
			break;
		case 'f':
			name = strsep(&optarg, "=");
			if (!optarg)
				errx(EXIT_USAGE, "--set %s: write FIELD=VALUE", name);
			set_field(emu, options, name, optarg, &supply);
			break;
		case 't':
			emu->trace = stdout;
			break;
		case 'h':
			print_usage(emu->model);
			exit(EXIT_SUCCESS);
		default:
			exit(EXIT_USAGE);
		}
	}
	if (optind < argc)
		errx(EXIT_USAGE, "%s: unexpected argument; see --help", argv[optind]);
	if (options->replay && (options->pty || options->socket || options->control))
		errx(EXIT_USAGE, "--replay serves no pty or socket; see --help");
	if (options->record && !options->replay)
		errx(EXIT_USAGE, "--record goes with --replay; see --help");
	if (!options->replay && !options->pty == !options->socket)
		errx(EXIT_USAGE, "give either --pty or --socket; see --help");
	return supply;
}

static int64_t clock_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * EMU_S + now.tv_nsec;
}

static void poll_until(struct pollfd *fds, int64_t deadline_ns)
{
	int64_t left_ns = deadline_ns - clock_ns();
	struct timespec left = { };

	if (left_ns > 0)
		left = (struct timespec){ left_ns / EMU_S, left_ns % EMU_S };
	if (ppoll(fds, POLL_FDS, deadline_ns == EMU_NEVER ? NULL : &left, NULL) < 0 &&
	    errno != EINTR)
		err(EXIT_FAILURE, "poll");
}

static int watch_stop_signals(void)
{
	sigset_t signals;
	int fd;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	fd = signalfd(-1, &signals, 0);
	if (fd < 0)
		err(EXIT_FAILURE, "signalfd");
	return fd;
}

static void save_png(struct emu *emu, const struct options *options)
{
	const char *error = options->png ? picture_save(emu, options->png, options->scale) : NULL;

	if (error)
		errx(EXIT_FAILURE, "%s: %s", options->png, error);
}

static void serve(struct emu *emu, const struct options *options)
{
	struct port port = { .follow_host_baud = !options->baud_given };
	struct pollfd fds[POLL_FDS] = { };
	int64_t png_due_ns = EMU_NEVER;
	static struct control control;

	fds[POLL_SIGNAL] = (struct pollfd){ .fd = watch_stop_signals(), .events = POLLIN };
	if (options->pty)
		port_open_pty(&port, options->pty);
	else
		port_open_socket(&port, options->socket);
	control_open(&control, fds + POLL_CONTROL, options->control);

	while (!fds[POLL_SIGNAL].revents) {
		int64_t due_ns = emu_next_event_ns(emu), now_ns;
		bool touched;

		fds[POLL_PORT] = (struct pollfd){ .fd = port_poll_fd(&port), .events = POLLIN };
		poll_until(fds, due_ns < png_due_ns ? due_ns : png_due_ns);
		now_ns = clock_ns();
		touched = emu->timer_ns <= now_ns;
		emu_advance(emu, now_ns);

		/* Read input first: the host sent it before it could have seen our reply. */
		touched |= fds[POLL_PORT].revents && port_receive(&port, emu);
		touched |= control_serve(&control, emu);
		port_transmit(&port, emu);

		if (png_due_ns <= emu->now_ns) {
			save_png(emu, options);
			png_due_ns = EMU_NEVER;
		} else if (touched && options->png && png_due_ns == EMU_NEVER) {
			png_due_ns = emu->now_ns + PNG_PERIOD_NS;
		}
	}

	unlink(options->pty ?: options->socket);
	if (options->control)
		unlink(options->control);
}

/* A recording names its device, and the other options cannot be read without one. */
static const char *find_recording(char **argv)
{
	for (; *argv; argv++) {
		if (!strcmp(*argv, "--replay") && !argv[1])
			errx(EXIT_USAGE, "--replay needs a file; see --help");
		if (!strcmp(*argv, "--replay"))
			return argv[1];
		if (!strncmp(*argv, "--replay=", strlen("--replay=")))
			return *argv + strlen("--replay=");
	}
	return NULL;
}

static int run_replay(struct replay *replay, struct emu *emu, const struct options *options)
{
	const char *problem;
	FILE *memory = NULL;
	size_t len;
	char *text;
	int status;

	if (!replay)
		errx(EXIT_USAGE, "write --replay in full");
	if (options->record) {
		memory = open_memstream(&text, &len);
		if (!memory)
			err(EXIT_FAILURE, "%s", options->record);
	}
	status = replay_run(replay, emu, options->given, memory);
	save_png(emu, options);
	if (!memory)
		return status;

	fclose(memory);
	problem = output_save(options->record, text, len);
	if (problem)
		errx(EXIT_USAGE, "%s: %s", options->record, problem);
	free(text);
	return status;
}

int main(int argc, char **argv)
{
	struct options options = { .scale = 1 };
	const char *device = argv[1], *recording = find_recording(argv);
	struct replay *replay = NULL;
	struct emu *emu;
	bool supply;
	int status;

	if (argc < 2)
		errx(EXIT_USAGE, "name a device; see --help");
	if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h")) {
		print_usage(NULL);
		return EXIT_SUCCESS;
	}
	if (recording)
		replay = replay_open(recording, &device);
	if (*argv[1] != '-' && strcmp(argv[1], device))
		errx(EXIT_USAGE, "%s: the recording is not of a %s", recording, argv[1]);
	emu = emu_create(device);
	if (!emu)
		errx(EXIT_USAGE, "%s: no such device; see --help", device);

	supply = parse_options(argc, argv, emu, &options);
	if (options.replay)
		return run_replay(replay, emu, &options);
	emu_advance(emu, clock_ns());
	if (supply)
		emu_power_on(emu);
	save_png(emu, &options);
	serve(emu, &options);
	save_png(emu, &options);

	warnx("%ld bytes in, %ld out, %.1f ms of modelled time, %ld violations", emu->bytes_in,
	      emu->bytes_out, (double)emu->model_ns / EMU_MS, emu->violations);
	status = emu->violations ? EXIT_FAILURE : EXIT_SUCCESS;
	emu_destroy(emu);
	return status;
}

// SPDX-License-Identifier: GPL-2.0
/* Messages, and the ways in which a command ends early. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

#include "oledctl.h"

static bool syslog_too;
static char *half_done;

void report_to_syslog(void)
{
	syslog_too = true;
}

static void G_GNUC_PRINTF(2, 0) report(int error, const char *format, va_list args)
{
	g_autoptr(GString) text = g_string_new(NULL);
	g_autofree char *printable = NULL;

	g_string_vprintf(text, format, args);
	if (error)
		g_string_append_printf(text, ": %s", g_strerror(error));
	printable = report_printable(text->str);

	fflush(stdout);
	progress_erase();
	fprintf(stderr, "oledctl: %s\n", printable);
	if (syslog_too)
		syslog(LOG_DAEMON | LOG_ERR, "%s", printable);
}

char *report_printable(const char *text)
{
	g_autofree char *valid = g_utf8_make_valid(text, -1);
	GString *printable = g_string_new(NULL);

	for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
		gunichar character = g_utf8_get_char(at);

		if (g_unichar_iscntrl(character) && character != '\t' && character != '\n')
			g_string_append_printf(printable, "\\x%02x", character);
		else
			g_string_append_unichar(printable, character);
	}
	return g_string_free(printable, false);
}

void report_half_done(const char *text)
{
	g_autofree char *printable = text ? report_printable(text) : NULL;
	char *line = text ? g_strdup_printf("oledctl: %s\n", printable) : NULL;

	g_free(__atomic_exchange_n(&half_done, line, __ATOMIC_SEQ_CST));
}

/* Safe in a signal handler. */
static void tell_half_done(void)
{
	if (half_done)
		(void)!write(STDERR_FILENO, half_done, strlen(half_done));
}

void notice(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(0, format, args);
	va_end(args);
}

void fail(const char *format, ...)
{
	va_list args;

	progress_end();
	va_start(args, format);
	report(0, format, args);
	va_end(args);
	tell_half_done();
	exit(EXIT_FAILURE);
}

void fail_errno(const char *format, ...)
{
	int error = errno;
	va_list args;

	progress_end();
	va_start(args, format);
	report(error, format, args);
	va_end(args);
	tell_half_done();
	exit(EXIT_FAILURE);
}

void fail_usage(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(0, format, args);
	va_end(args);
	exit(EXIT_USAGE);
}

/* The drivers finish whatever they have begun, so there is nothing to undo. */
void exit_interrupted(int signal)
{
	static const char message[] = "oledctl: interrupted\n";

	progress_erase();
	(void)!write(STDERR_FILENO, message, sizeof(message) - 1);
	tell_half_done();
	_exit(EXIT_FAILURE);
}

void on_stop_signal(void (*handler)(int))
{
	struct sigaction action = { .sa_handler = handler }, hangup;

	sigfillset(&action.sa_mask);
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	/* Leave SIGHUP ignored under nohup. */
	if (!sigaction(SIGHUP, NULL, &hangup) && hangup.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
}

GThread *thread_start(GThreadFunc function, void *data)
{
	sigset_t all, before;
	GThread *thread;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	thread = g_thread_new(NULL, function, data);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return thread;
}

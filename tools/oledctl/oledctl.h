/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What every command of oledctl uses.
 *
 * A command that cannot go on calls fail(). Code that only parses returns NULL
 * on success, or else a "problem": an error message for the user. The process
 * is short-lived, so memory that is needed until the command ends is not freed.
 */
#ifndef OLEDCTL_H
#define OLEDCTL_H

#include <glib.h>
#include <stdint.h>
#include <stdio.h>

#define EXIT_USAGE	2
#define CONFIG_DIR	"/etc/seroled"
#define WORDS(...)	((const char *const []){ __VA_ARGS__, NULL })

/**
 * struct flag - an option of a command
 * @name: what follows the two dashes; %NULL ends a table
 * @value: its value's name in the help, or %NULL if it takes none
 * @result: set to the value, or to @name if there is none. Of flags that share
 *	a @result, the last on the command line wins.
 * @help: a line for --help; %NULL for an alias of the previous flag
 */
struct flag {
	const char *name;
	const char *value;
	const char **result;
	const char *help;
};

#define ANY_NUMBER	G_MAXINT

/**
 * struct command - a row of the table in commands.c
 * @name: one word, or two
 * @usage: its arguments
 * @summary: a line for the list of commands
 * @help: details and examples, for --help
 * @print_help: replaces @help where the text is computed
 * @least: the fewest arguments that it takes
 * @most: the most, or %ANY_NUMBER
 * @flags: up to three tables of options
 * @run: gets the arguments, ended by %NULL, and returns the exit status
 */
struct command {
	const char *name;
	const char *usage;
	const char *summary;
	const char *help;
	void (*print_help)(void);
	int least;
	int most;
	const struct flag *flags[3];
	int (*run)(char **args);
};

/* commands.c; ended by NULL */
extern const struct command *const commands[];

/* help.c */
void help_print_overview(FILE *out);
void help_print_command(const struct command *command);
void help_print_family(const char *word, FILE *out);

/* main.c */
extern const char *wanted_device;

long argument_number(const char *what, const char *text, long least, long most);

/* numbers.c */
struct number_reader {
	/* Gets each line of numbers. */
	void (*take)(const double *values, size_t count);
	/* Called whenever no more numbers are at hand. */
	void (*pause)(void);
};

/* Reads the arguments as one line, or without any, standard input until it ends. */
void numbers_read(char **args, const struct number_reader *reader);
double number_argument(const char *option, const char *text);

/* report.c */
[[noreturn]] void fail(const char *format, ...) G_GNUC_PRINTF(1, 2);
[[noreturn]] void fail_usage(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Adds the text for errno. */
[[noreturn]] void fail_errno(const char *format, ...) G_GNUC_PRINTF(1, 2);
void notice(const char *format, ...) G_GNUC_PRINTF(1, 2);
void report_to_syslog(void);
/* Makes text from a file safe for a terminal: no control codes, and no broken UTF-8. */
char *report_printable(const char *text);
/* From now on, a failure or a stop signal also prints this. NULL ends that. */
void report_half_done(const char *text);
/* Handles SIGINT, SIGTERM and SIGHUP. Interrupted system calls are not restarted. */
void on_stop_signal(void (*handler)(int));
void exit_interrupted(int signal);
/* The new thread blocks signals, so that the main thread gets them. */
GThread *thread_start(GThreadFunc function, void *data);

/* progress.c: a bar on a terminal, once the work has turned out to be slow */
void progress_start(const char *title, int64_t expected_ms);
/* A caller that reports its progress here may pass 0 as @expected_ms. */
void progress_update(int64_t done, int64_t total);
/*
 * Until the bar ends, asks @hold_up what the work is waiting for. Its answer replaces the bar,
 * and is freed; NULL is no answer. Without a terminal, the first answer is printed.
 */
void progress_watch(char *(*hold_up)(const void *data), const void *data);
void progress_end(void);
/* Safe in a signal handler. */
void progress_erase(void);

/* file.c */
const char *file_title(const char *path);
/* "-" is standard input. */
int file_open(const char *path);
/* Fails now if file_save() is sure to. */
void file_check_output(const char *path);
/* All output to a file goes through this: see output_save(). "-" is standard output. */
void file_save(const char *path, const void *bytes, size_t len);

/* textfile.c */
/* Gives UTF-8 with \n between lines, however the file was saved, or NULL if it is not text. */
char *textfile_decode(const char *bytes, size_t len);
/* The same for a file, which must be text. */
char *textfile_read(const char *path);
/* Cuts a comment off a line, and the spaces around the rest. */
char *textfile_strip(char *line);
/* Splits at any of @separators outside quotes, or if there is none, at spaces. */
char **textfile_split(const char *line, const char *separators);
/* "a, b or c" */
char *list_choices(const char *const *words);

#endif

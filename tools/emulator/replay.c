// SPDX-License-Identifier: GPL-2.0
/*
 * Sends a model the host's side of a recording, and compares its answers with the device's.
 * Documentation/seroled/selftest.rst has the format.
 */
#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"

#define MAGIC		"seroled-recording"
#define VERSION		"1"
#define ANY_BYTE	(-1)
#define SHOWN_BYTES	16
#define SHOWN_DIFFERENCES 40
#define LINE_BYTES	64
#define LONGEST_S	3600
#define MAX_BAUD	4000000
/* A recording starts long after power-up. */
#define WARM_UP_NS	(61 * EMU_S)
/* How much later than the device the model may begin an answer */
#define PATIENCE_NS	(200 * EMU_MS)

/* Only the first bytes are kept, but all are counted. */
struct bytes {
	int byte[EMU_OUTPUT_BYTES];
	size_t len;
};

struct replay {
	const char *path;
	FILE *in;
	long line_number;
	char *line;
	size_t line_size;
	char *rest;		/* what is left of the line */
	FILE *out;

	struct emu *emu;
	int64_t zero_ns;	/* the model's time at the recording's time 0, plus any waits */
	char step[32];
	bool lengths_only;

	/* The command that is being answered */
	struct bytes sent, device, model;
	long sent_line;
	char sent_step[32];
	bool sent_lengths_only;

	long commands;
	long differences;
};

[[noreturn]] static void damaged(const struct replay *replay, const char *why)
{
	errx(EXIT_USAGE, "%s: line %ld: %s", replay->path, replay->line_number, why);
}

static const char *take_word(struct replay *replay)
{
	char *word = replay->rest + strspn(replay->rest, " \t");

	replay->rest = word + strcspn(word, " \t");
	if (*replay->rest)
		*replay->rest++ = '\0';
	return word;
}

/* Returns the first word of the next line that has one, or NULL at the end. */
static const char *next_line(struct replay *replay)
{
	while (getline(&replay->line, &replay->line_size, replay->in) >= 0) {
		const char *word;

		replay->rest = replay->line;
		if (!replay->line_number++ && !strncmp(replay->rest, "\xef\xbb\xbf", 3))
			replay->rest += 3;
		replay->rest[strcspn(replay->rest, "\r\n")] = '\0';
		/* Any word may be printed, and the file may be a stranger's. */
		for (char *at = replay->rest; *at; at++)
			if (!isprint((unsigned char)*at) && *at != '\t')
				*at = '?';
		word = take_word(replay);
		if (*word && *word != '#')
			return word;
	}
	if (ferror(replay->in))
		err(EXIT_USAGE, "%s", replay->path);
	return NULL;
}

/* Reads the first two lines. */
struct replay *replay_open(const char *path, const char **device)
{
	static struct replay replay;
	const char *word;

	replay.path = path;
	replay.in = fopen(path, "r");
	if (!replay.in)
		err(EXIT_USAGE, "%s", path);
	output_protect(fileno(replay.in));
	if (strcmp(next_line(&replay) ?: "", MAGIC))
		errx(EXIT_USAGE, "%s: not a recording of 'oledctl selftest'", path);
	if (strcmp(take_word(&replay), VERSION))
		damaged(&replay, "this version needs a newer seroled-emu");
	word = next_line(&replay);
	if (!word || strcmp(word, "device"))
		damaged(&replay, "no device is named");
	*device = strdup(take_word(&replay));
	return &replay;
}

static void append(struct bytes *bytes, int byte)
{
	if (bytes->len < ARRAY_SIZE(bytes->byte))
		bytes->byte[bytes->len] = byte;
	bytes->len++;
}

static void write_time(const struct replay *replay)
{
	fprintf(replay->out, "%.6f", (double)(replay->emu->now_ns - WARM_UP_NS) / EMU_S);
}

static void take_output(struct replay *replay)
{
	uint8_t bytes[EMU_OUTPUT_BYTES];
	size_t len = emu_take_output(replay->emu, bytes);

	for (size_t i = 0; i < len && replay->zero_ns; i++) {
		append(&replay->model, bytes[i]);
		if (!replay->out)
			continue;
		if (i % LINE_BYTES == 0) {
			write_time(replay);
			fputs(i ? " rx+" : " rx", replay->out);
		}
		fprintf(replay->out, " %02x%s", bytes[i],
			i + 1 == len || (i + 1) % LINE_BYTES == 0 ? "\n" : "");
	}
}

static void run_until(struct replay *replay, int64_t end_ns)
{
	struct emu *emu = replay->emu;

	while (emu->now_ns < end_ns) {
		int64_t next_ns = emu_next_event_ns(emu);

		emu_advance(emu, next_ns <= emu->now_ns ? emu->now_ns + 1 :
			    next_ns < end_ns ? next_ns : end_ns);
		take_output(replay);
	}
}

/* The host waited for each answer, so a model that is slower than the device gets its time. */
static void await_answer(struct replay *replay)
{
	struct emu *emu = replay->emu;
	int64_t begun_ns = emu->now_ns;

	while (emu->output_len || replay->model.len < replay->device.len) {
		int64_t next_ns = emu_next_event_ns(emu);

		if (next_ns - begun_ns > (emu->output_len ? LONGEST_S * EMU_S : PATIENCE_NS))
			break;
		run_until(replay, next_ns > emu->now_ns ? next_ns : emu->now_ns + 1);
	}
	replay->zero_ns += emu->now_ns - begun_ns;
}

static void print_bytes(const char *title, const struct bytes *bytes, size_t from)
{
	printf("  %-7s%s", title, !bytes->len ? " nothing" : from ? " ..." : "");
	for (size_t i = from; i < bytes->len && i < from + SHOWN_BYTES; i++)
		printf(bytes->byte[i] == ANY_BYTE ? " ??" : " %02x", bytes->byte[i]);
	if (bytes->len > from + SHOWN_BYTES || from)
		printf(" (of %zu bytes)", bytes->len);
	putchar('\n');
}

static void compare(struct replay *replay)
{
	const struct bytes *device = &replay->device, *model = &replay->model;
	size_t len = device->len < model->len ? device->len : model->len, at = 0;

	if (len > ARRAY_SIZE(device->byte))
		len = ARRAY_SIZE(device->byte);
	while (at < len && (replay->sent_lengths_only || device->byte[at] == ANY_BYTE ||
			    device->byte[at] == model->byte[at]))
		at++;
	if ((at == len && device->len == model->len) || replay->differences++ >= SHOWN_DIFFERENCES)
		return;

	at = at < len ? at - at % SHOWN_BYTES : 0;
	printf("line %ld, in the step '%s':\n", replay->sent_line, replay->sent_step);
	print_bytes("host", &replay->sent, 0);
	print_bytes("device", device, at);
	print_bytes("model", model, at);
}

static void end_command(struct replay *replay)
{
	await_answer(replay);
	compare(replay);
	replay->sent.len = 0;
	replay->device.len = 0;
	replay->model.len = 0;
	replay->sent_line = replay->line_number;
	replay->sent_lengths_only = replay->lengths_only;
	memcpy(replay->sent_step, replay->step, sizeof(replay->step));
}

static void take_bytes(struct replay *replay, bool sent)
{
	for (const char *word; *(word = take_word(replay));) {
		uint8_t byte = strtol(word, NULL, 16);

		if (!sent && !strcmp(word, "??")) {
			append(&replay->device, ANY_BYTE);
			continue;
		}
		if (strlen(word) != 2 || strspn(word, "0123456789abcdefABCDEF") != 2)
			damaged(replay, "a byte is two hexadecimal digits");
		append(sent ? &replay->sent : &replay->device, byte);
		if (sent)
			emu_feed(replay->emu, &byte, 1);
	}
}

static long take_number(struct replay *replay, long least, long most)
{
	long number;

	if (!emu_parse_number(take_word(replay), most, &number) || number < least)
		damaged(replay, "the number is missing or out of range");
	return number;
}

static void take_event(struct replay *replay, const char *time)
{
	const char *kind = take_word(replay);
	bool received = !strcmp(kind, "rx") || !strcmp(kind, "rx+");
	struct emu *emu = replay->emu;
	char *end;
	double seconds = strtod(time, &end);

	if (*end || !(seconds >= 0 && seconds <= LONGEST_S))
		damaged(replay, "the line does not start with a time");
	run_until(replay, replay->zero_ns + (int64_t)(seconds * EMU_S));
	if (!strcmp(kind, "tx")) {
		end_command(replay);
		replay->commands++;
	}
	if (replay->out && !received && (strcmp(kind, "timeout") || !replay->model.len)) {
		write_time(replay);
		fprintf(replay->out, " %s %s\n", kind, replay->rest);
	}

	if (received || !strcmp(kind, "tx") || !strcmp(kind, "tx+")) {
		take_bytes(replay, !received);
	} else if (!strcmp(kind, "baud")) {
		emu->host_baud = take_number(replay, 1, MAX_BAUD);
		if (!emu->own_baud)
			emu->baud = emu->host_baud;
	} else if (!strcmp(kind, "reset")) {
		emu_set_lines(emu, emu->supply, take_number(replay, 0, 1));
	} else if (!strcmp(kind, "supply")) {
		emu_set_lines(emu, take_number(replay, 0, 1), emu->reset);
	} else if (!strcmp(kind, "step")) {
		snprintf(replay->step, sizeof(replay->step), "%s", take_word(replay));
		replay->lengths_only = !strcmp(take_word(replay), "lengths");
	} else if (strcmp(kind, "timeout") && strcmp(kind, "note")) {
		damaged(replay, "no such event");
	}
}

static bool is_given(char *const *given, const char *name)
{
	while (*given && strcmp(*given, name))
		given++;
	return *given;
}

static void take_field(struct replay *replay, char *const *given, bool print)
{
	char *value = (char *)take_word(replay), *name = strsep(&value, "=");
	const char *error;

	if (is_given(given, name))
		return;
	error = value ? emu_set(replay->emu, name, value) : "write FIELD=VALUE";
	if (error)
		damaged(replay, error);
	if (print)
		printf(" %s=%s", name, value);
}

/* Returns the first word after the header. */
static const char *take_header(struct replay *replay, char *const *given)
{
	const char *word;

	printf("The recording sets:");
	while ((word = next_line(replay)) && !isdigit((unsigned char)*word)) {
		if (replay->out && strcmp(word, "set"))
			fprintf(replay->out, "%s %s\n", word, replay->rest);
		if (!strcmp(word, "state"))
			emu_power_on(replay->emu);
		if (!strcmp(word, "set") || !strcmp(word, "state"))
			take_field(replay, given, !strcmp(word, "set"));
		else if (strcmp(word, "info") && strcmp(word, "problem"))
			damaged(replay, "no such keyword");
	}
	putchar('\n');
	return word;
}

/*
 * @given names the fields that the user has set, which the recording then leaves alone.
 * @out, unless NULL, gets the recording with the model's answers. Returns the exit status.
 */
int replay_run(struct replay *replay, struct emu *emu, char *const *given, FILE *out)
{
	const char *word;

	replay->emu = emu;
	replay->out = out;
	emu->quiet = true;
	if (out)
		fprintf(out, MAGIC " " VERSION "\ndevice %s\n", emu->model->name);
	word = take_header(replay, given);
	emu_power_on(emu);
	run_until(replay, WARM_UP_NS);
	replay->zero_ns = WARM_UP_NS;

	/* The recording may begin between a command and its reply. */
	for (; word; word = next_line(replay)) {
		take_event(replay, word);
		if (!replay->commands)
			replay->device.len = 0;
	}
	/* It may end there too. */
	if (replay->device.len)
		end_command(replay);

	if (!replay->commands)
		errx(EXIT_USAGE, "%s: the recording holds no command", replay->path);
	if (emu->violations)
		printf("%ld violations; the last: %s\n", emu->violations, emu->last_violation);
	printf("%ld of %ld answers differ\n", replay->differences, replay->commands);
	return replay->differences || emu->violations ? EXIT_FAILURE : EXIT_SUCCESS;
}

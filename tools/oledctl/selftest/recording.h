/* SPDX-License-Identifier: GPL-2.0 */
/* A recording of a device's line. Documentation/seroled/selftest.rst has the format. */
#ifndef RECORDING_H
#define RECORDING_H

#include "script/script.h"

#define RECORDING_MAGIC		"seroled-recording"
#define RECORDING_VERSION	"1"

/**
 * struct exchange - a command, and all that came back before the next
 * @step: the step of the test in which it was sent
 * @tx: the command
 * @rx: the reply
 * @part_len: how many of the command's bytes followed its last pause
 * @sent_us: when those were sent
 * @replied_us: when the reply's last byte came
 * @started_us: when the driver last powered or reset the device, or 0
 * @baud: the line's rate
 * @timed_out: the driver gave up waiting
 * @line: the index of its first line
 */
struct exchange {
	const char *step;
	GByteArray *tx;
	GByteArray *rx;
	size_t part_len;
	int64_t sent_us;
	int64_t replied_us;
	int64_t started_us;
	long baud;
	bool timed_out;
	int line;
};

struct recording {
	const char *model;	/* the emulator's name for the device */
	GPtrArray *info;	/* a name, its value, the next name, ... */
	GPtrArray *problems;
	GHashTable *notes;
	GPtrArray *exchanges;
};

/* recording.c */
/* Returns NULL or the problem. */
char *recording_parse(const char *text, struct recording *recording);
/* Takes bytes in hex with spaces between. */
bool recording_parse_bytes(const char *text, GByteArray *bytes);
/* These give "" if there is none. */
const char *recording_info(const struct recording *recording, const char *name);
const char *recording_note(const struct recording *recording, const char *name);
/* The exchanges of @step, or of any if NULL, whose commands start with the FIELDS() in @code. */
GPtrArray *recording_find(const struct recording *recording, const char *step,
			  const int64_t *code);
/* The last of those, or NULL. */
struct exchange *recording_last(const struct recording *recording, const char *step,
				const int64_t *code);
/* How long the bytes of an exchange's last part and of its reply are on the wire. */
int64_t exchange_wire_us(const struct exchange *exchange);
bool bytes_equal(const GByteArray *a, const GByteArray *b);

#define ANY_COMMAND	FIELDS(-1)

/* redact.c: a recording is sent to strangers, so it holds no user's picture, text or sector */
enum privacy { PRIVACY_KEEP, PRIVACY_HIDE_REPLY, PRIVACY_DROP };

typedef enum privacy exchange_privacy(const struct exchange *exchange);

/* Whether the screen may show the user's content in this exchange's step. */
bool exchange_shows_user(const struct exchange *exchange);
/* Returns @text, from which @recording was parsed, without what @privacy rules out. */
char *recording_redact(const char *text, const struct recording *recording,
		       exchange_privacy *privacy);

/* tracer.c: the link's trace events for one device, in a tracefs instance of our own */
void tracer_start(const char *sysname, long baud);
void tracer_mark(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Appends the recording's timed lines to @lines, unless NULL. Returns false if some were lost. */
bool tracer_stop(GString *lines);

#endif

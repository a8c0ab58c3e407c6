// SPDX-License-Identifier: GPL-2.0
/* Reads a recording into commands and their replies. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "selftest/recording.h"

#define BITS_ON_WIRE	10
#define LONGEST_S	1e6

struct reader {
	struct recording *recording;
	/* What the next exchange starts with */
	struct exchange next;
	struct exchange *last;
};

bool recording_parse_bytes(const char *text, GByteArray *bytes)
{
	for (text += strspn(text, " \t"); *text; text += 2 + strspn(text + 2, " \t")) {
		uint8_t byte = 0;

		if (g_ascii_isxdigit(text[0]) && g_ascii_isxdigit(text[1]))
			byte = g_ascii_xdigit_value(text[0]) << 4 | g_ascii_xdigit_value(text[1]);
		else if (!g_str_has_prefix(text, "??"))
			return false;
		g_byte_array_append(bytes, &byte, 1);
	}
	return true;
}

static char *take_word(char **line)
{
	char *word = strsep(line, " \t");

	*line = *line ? g_strchug(*line) : word + strlen(word);
	return word;
}

/* A Goldelox is sent some commands in parts. A lone U is whole, even if it is not answered. */
static bool is_unfinished(const struct reader *reader)
{
	const struct exchange *last = reader->last;

	return !g_strcmp0(reader->recording->model, "goldelox") && last && last->tx->len &&
	       !last->rx->len && !last->timed_out && (last->tx->len > 1 || *last->tx->data != 'U');
}

static void begin_exchange(struct reader *reader)
{
	reader->last = g_memdup2(&reader->next, sizeof(reader->next));
	reader->last->tx = g_byte_array_new();
	reader->last->rx = g_byte_array_new();
	g_ptr_array_add(reader->recording->exchanges, reader->last);
}

static bool take_bytes(struct reader *reader, int64_t at_us, const char *kind, const char *hex)
{
	bool begins = !strcmp(kind, "tx");
	size_t before;

	if (!reader->last || (begins && !is_unfinished(reader)))
		begin_exchange(reader);
	if (*kind == 'r') {
		reader->last->replied_us = at_us;
		return recording_parse_bytes(hex, reader->last->rx);
	}

	if (begins) {
		reader->last->sent_us = at_us;
		reader->last->part_len = 0;
	}
	before = reader->last->tx->len;
	if (!recording_parse_bytes(hex, reader->last->tx))
		return false;
	reader->last->part_len += reader->last->tx->len - before;
	return true;
}

static bool take_event(struct reader *reader, const char *time, char *rest)
{
	char *end, *kind = take_word(&rest);
	double seconds = g_ascii_strtod(time, &end);
	int64_t at_us;

	if (*end || !(seconds >= 0 && seconds < LONGEST_S))
		return false;
	at_us = llround(seconds * G_USEC_PER_SEC);
	if (g_strv_contains(WORDS("tx", "tx+", "rx", "rx+"), kind))
		return take_bytes(reader, at_us, kind, rest);

	if (!strcmp(kind, "step")) {
		reader->next.step = take_word(&rest);
	} else if (!strcmp(kind, "note")) {
		char *name = take_word(&rest);

		g_hash_table_insert(reader->recording->notes, name, rest);
	} else if (!strcmp(kind, "baud")) {
		reader->next.baud = atol(rest);
		return reader->next.baud > 0;
	} else if (!strcmp(kind, "timeout")) {
		if (reader->last)
			reader->last->timed_out = true;
	} else if (!strcmp(kind, "reset") || !strcmp(kind, "supply")) {
		reader->next.started_us = at_us;
	} else {
		return false;
	}
	return true;
}

static bool take_line(struct reader *reader, char *line)
{
	struct recording *recording = reader->recording;
	const char *word = take_word(&line);

	if (g_ascii_isdigit(*word))
		return take_event(reader, word, line);

	if (!strcmp(word, "device")) {
		recording->model = line;
	} else if (!strcmp(word, "problem")) {
		g_ptr_array_add(recording->problems, report_printable(line));
	} else if (!strcmp(word, "info")) {
		g_ptr_array_add(recording->info, report_printable(take_word(&line)));
		g_ptr_array_add(recording->info, report_printable(line));
	} else {
		return !*word || *word == '#' || !strcmp(word, "set") || !strcmp(word, "state");
	}
	return true;
}

char *recording_parse(const char *text, struct recording *recording)
{
	struct reader reader = { recording, .next.step = "" };
	char **lines = g_strsplit(text, "\n", -1);
	bool begun = false;

	*recording = (struct recording){
		.info = g_ptr_array_new(),
		.problems = g_ptr_array_new(),
		.notes = g_hash_table_new(g_str_hash, g_str_equal),
		.exchanges = g_ptr_array_new(),
	};
	for (int i = 0; lines[i]; i++) {
		char *line = g_strstrip(lines[i]);

		reader.next.line = i;
		if (begun && !take_line(&reader, line))
			return g_strdup_printf("line %d is damaged", i + 1);
		if (begun || !*line || *line == '#')
			continue;
		if (strcmp(take_word(&line), RECORDING_MAGIC))
			break;
		if (strcmp(line, RECORDING_VERSION))
			return g_strdup_printf("version %s needs a newer oledctl", line);
		begun = true;
	}
	return recording->model ? NULL : g_strdup("not a recording of 'oledctl selftest'");
}

const char *recording_info(const struct recording *recording, const char *name)
{
	for (size_t i = 0; i < recording->info->len; i += 2)
		if (!strcmp(recording->info->pdata[i], name))
			return recording->info->pdata[i + 1];
	return "";
}

const char *recording_note(const struct recording *recording, const char *name)
{
	return g_hash_table_lookup(recording->notes, name) ?: "";
}

GPtrArray *recording_find(const struct recording *recording, const char *step,
			  const int64_t *code)
{
	GByteArray *start = g_byte_array_new();
	GPtrArray *found = g_ptr_array_new();

	script_append(start, code);
	for (size_t i = 0; i < recording->exchanges->len; i++) {
		struct exchange *exchange = recording->exchanges->pdata[i];

		if ((!step || !strcmp(exchange->step, step)) && exchange->tx->len &&
		    exchange->tx->len >= start->len &&
		    (!start->len || !memcmp(exchange->tx->data, start->data, start->len)))
			g_ptr_array_add(found, exchange);
	}
	return found;
}

struct exchange *recording_last(const struct recording *recording, const char *step,
				const int64_t *code)
{
	GPtrArray *found = recording_find(recording, step, code);

	return found->len ? found->pdata[found->len - 1] : NULL;
}

int64_t exchange_wire_us(const struct exchange *exchange)
{
	int64_t bits = (exchange->part_len + exchange->rx->len) * BITS_ON_WIRE;

	return exchange->baud ? bits * G_USEC_PER_SEC / exchange->baud : 0;
}

bool bytes_equal(const GByteArray *a, const GByteArray *b)
{
	return a->len == b->len && (!a->len || !memcmp(a->data, b->data, a->len));
}

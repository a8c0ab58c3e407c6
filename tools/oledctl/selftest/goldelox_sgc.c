// SPDX-License-Identifier: GPL-2.0
/* Draws with SGC's own commands, within the smallest screen, and reads the pixels back. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "selftest/goldelox.h"

#define PAPER		0x1234
#define INK		0xffff
#define FIRST		0xa55a
#define SECOND		0x5aa5
#define THIRD		0x8001
/* 101 101 10: each way to widen it gives another colour. */
#define COLOUR_8	0xb6
#define CHARACTER	31
#define REPEATS		3
/* After this much silence, the driver sends U before a command. */
#define SILENCE_MS	700

bool sgc_send(struct selftest *test, int fd, const int64_t *fields)
{
	GByteArray *bytes = g_byte_array_new();

	if (!test_goes_on(test))
		return false;
	script_append(bytes, fields);
	if (write(fd, bytes->data, bytes->len) >= 0)
		return true;
	if (errno != EREMOTEIO && errno != EOPNOTSUPP && errno != ENOSPC)
		test_fail(test, "the command %c: %s", *bytes->data,
			  device_explain(test->device, errno));
	return false;
}

static void probe_shapes(struct selftest *test, int fd)
{
	int width = 0, height = 0;

	if (sscanf(test_get(test, "size") ?: "", "%dx%d", &width, &height) != 2)
		test_fail(test, "the device has gone");

	test_step(test, "times");
	SEND(test, fd, 'p', 0);
	for (int i = 0; i < REPEATS; i++) {
		SEND(test, fd, 'L', 0, 0, width - 1, height - 1, BYTES_16(INK));
		SEND(test, fd, 'c', 0, 0, 32, 32, 32, 32);
		SEND(test, fd, 'r', 0, 0, width - 1, height - 1, BYTES_16(PAPER));
	}

	test_step(test, "shapes");
	SEND(test, fd, 'I', 0, 0, 3, 1, 16, BYTES_16(FIRST), BYTES_16(SECOND), BYTES_16(THIRD));
	SEND(test, fd, 'R', 0, 0, 'R', 1, 0, 'R', 2, 0);
	SEND(test, fd, 'c', 0, 0, 1, 0, 3, 1);
	SEND(test, fd, 'R', 3, 0);

	SEND(test, fd, 'I', 0, 4, 1, 1, 8, COLOUR_8);
	SEND(test, fd, 'R', 0, 4);

	SEND(test, fd, 'A', CHARACTER, 0x80, 0, 0, 0, 0, 0, 0, 0);
	SEND(test, fd, 'D', CHARACTER, 8, 8, BYTES_16(INK));
	SEND(test, fd, 'R', 7, 8, 'R', 8, 8, 'R', 9, 8);

	/* Each line's middle pixel is a tie. The second is drawn from the right. */
	SEND(test, fd, 'L', 0, 20, 4, 21, BYTES_16(INK), 'L', 4, 24, 0, 25, BYTES_16(INK));
	SEND(test, fd, 'R', 0, 20, 'R', 2, 21, 'R', 3, 21, 'R', 2, 25);
}

void sgc_probe(struct selftest *test, int fd)
{
	probe_shapes(test, fd);

	if (test_step(test, "ping"))
		test_sleep(test, SILENCE_MS);
	SEND(test, fd, 'V', 0);

	/* Reading the joystick and stopping a scroll change nothing. */
	test_step(test, "joystick");
	if (SEND(test, fd, 'J', 0))
		tracer_mark("note joystick yes");
	test_step(test, "scroll");
	if (SEND(test, fd, '$', 'S', 0, 0))
		tracer_mark("note scroll yes");
}

/* Returns -1 if it was not read. */
static int pixel(const struct findings *findings, int x, int y)
{
	const struct exchange *read = recording_last(findings->recording, "shapes",
						     FIELDS('R', x, y));

	return read && read->rx->len >= 2 ? word_at(read->rx->data + read->rx->len - 2) : -1;
}

struct outcome {
	int seen;
	const char *value;
	const char *text;
};

static void choose(struct findings *findings, const char *name, int seen,
		   const struct outcome *outcome)
{
	while (outcome->value && outcome->seen != seen)
		outcome++;
	if (outcome->value)
		found_switch(findings, name, outcome->value, outcome->text);
	else
		found_open(findings, name, seen < 0 ? "the command drew nothing" :
			   g_strdup_printf("no value matches the result, %#x", seen));
}

static int line_pixels(const struct findings *findings)
{
	if (pixel(findings, 0, 20) != INK)
		return -1;
	return (pixel(findings, 2, 21) == INK) << 8 | (pixel(findings, 3, 21) == INK) << 4 |
	       (pixel(findings, 2, 25) == INK);
}

static void analyse_shapes(struct findings *findings)
{
	const struct exchange *read = recording_last(findings->recording, "shapes",
						     FIELDS('R', 0, 0));
	bool stamped = pixel(findings, 7, 8) == PAPER && pixel(findings, 8, 8) == INK;

	if (is_refused(read))
		found(findings, "pixels cannot be read, so the driver sends plain images");
	if (pixel(findings, 2, 25) < 0 || !read)
		return;

	found_either(findings, "read_ack", read->rx->len > 2, "R sends an ACK before the colour",
		     "R sends the colour alone");
	if (pixel(findings, 0, 0) != FIRST || pixel(findings, 1, 0) != SECOND ||
	    pixel(findings, 2, 0) != THIRD) {
		found_problem(findings, "the pixels %04x %04x %04x read back as %04x %04x %04x",
			      FIRST, SECOND, THIRD, pixel(findings, 0, 0), pixel(findings, 1, 0),
			      pixel(findings, 2, 0));
		return;
	}
	found(findings, "pixels read back as written");

	choose(findings, "widen", pixel(findings, 0, 4), (const struct outcome []){
		{ 0xb5b5, "repeat", "8-bit colours gain repeated bits" },
		{ 0xa510, "zeros", "8-bit colours gain zeros" },
		{ 0xbdf7, "ones", "8-bit colours gain ones" },
		{ } });
	choose(findings, "clear_bits", stamped ? pixel(findings, 9, 8) == PAPER : -1,
	       (const struct outcome []){
		{ true, "kept", "a user character's clear bits are not drawn" },
		{ false, "background", "a user character's clear bits are drawn" },
		{ } });
	choose(findings, "line", line_pixels(findings), (const struct outcome []){
		{ 0x111, "nearest", "a line's ties go towards its end" },
		{ 0x010, "ties-back", "a line's ties go towards its start" },
		{ 0x110, "from-left", "a line is drawn from its left end" },
		{ 0x000, "truncated", "a line's slope is rounded down" },
		{ } });
	choose(findings, "overlap", pixel(findings, 3, 0), (const struct outcome []){
		{ FIRST, "smears", "a copy to the right onto itself smears" },
		{ THIRD, "safe", "a copy onto itself is exact" },
		{ } });
}

/* The emulator can refuse only one command. */
static void analyse_refusals(struct findings *findings)
{
	for (const char *code = "rcLADR"; *code; code++) {
		if (is_refused(recording_last(findings->recording, NULL, FIELDS(*code)))) {
			found_number(findings, "refuse", *code,
				     g_strdup_printf("the command %c is refused", *code));
			return;
		}
	}
}

static void analyse_firmware(struct findings *findings)
{
	const struct recording *recording = findings->recording;
	bool scrolls = *recording_note(recording, "scroll");

	if (!recording_last(recording, "scroll", FIELDS('$')))
		return;
	if (scrolls == !*recording_note(recording, "joystick"))
		found_switch(findings, "firmware", scrolls ? "early" : "later",
			     scrolls ? "it has $S, and no J" : "it has J, and no $S");
	else
		found_open(findings, "firmware",
			   scrolls ? "it has both $S and J" : "it has neither $S nor J");
}

void sgc_analyse(struct findings *findings)
{
	const struct exchange *ping = recording_last(findings->recording, "ping", FIELDS('U'));

	analyse_firmware(findings);
	analyse_refusals(findings);
	analyse_shapes(findings);
	if (ping)
		choose(findings, "locked_u", ping->rx->len ? *ping->rx->data : 0,
		       (const struct outcome []){
			{ ACK, "ack", "a later U gets an ACK" },
			{ NAK, "nak", "a later U gets a NAK" },
			{ 0, "silent", "a later U gets no answer" },
			{ } });
}

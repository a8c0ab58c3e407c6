// SPDX-License-Identifier: GPL-2.0
/* The memory card. It is only read, except for the sector of --card-sector. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "selftest/goldelox.h"

#define AT_2GIB		(1 << 22)
#define AT_4GIB		(1 << 23)

/* Two programs, each a delay and an exit. The first outlasts the driver's wait for an ACK. */
#define SHORT_MS	600
#define LONG_MS		10000
#define LONG_AT		4
static const uint8_t programs[] = {
	0x07, SHORT_MS >> 8, SHORT_MS & 0xff, 0x0c, 0x07, LONG_MS >> 8, LONG_MS & 0xff, 0x0c,
};

static bool read_sector(int card, long sector, uint8_t *data)
{
	return pread(card, data, SECTOR_BYTES, (off_t)sector * SECTOR_BYTES) == SECTOR_BYTES;
}

static bool write_sector(int card, long sector, const uint8_t *data)
{
	return pwrite(card, data, SECTOR_BYTES, (off_t)sector * SECTOR_BYTES) == SECTOR_BYTES;
}

/* The driver has checked the order by reading bytes, so its data shows what the words mean. */
static void note_word(const char *step, const uint8_t *data)
{
	for (int at = 0; at < SECTOR_BYTES; at += 2) {
		if (data[at] != data[at + 1]) {
			tracer_mark("note card-word %s %d %d", step, at / 2, word_at(data + at));
			return;
		}
	}
}

static bool probe_reading(struct selftest *test, int fd, int card)
{
	static const char *const steps[] = { "card-0", "card-4gib", "card-2gib" };
	static const long sectors[] = { 0, AT_4GIB, AT_2GIB };
	uint8_t data[SECTOR_BYTES];

	if (fd >= 0 && test_step(test, "card"))
		SEND(test, fd, '@', 'i');
	for (size_t i = 0; i < G_N_ELEMENTS(sectors) && test_step_lengths(test, steps[i]); i++) {
		bool taken = fd < 0 ? read_sector(card, sectors[i], data) :
			     SEND(test, fd, '@', 'R', BYTES_24(sectors[i]));

		if (!i && !taken)
			return false;
		if (!i && fd < 0)
			note_word(steps[i], data);
	}
	for (int i = 0; i < 2 && fd >= 0 && test_step_lengths(test, "card-times"); i++)
		SEND(test, fd, '@', 'I', 0, 0, 32, 32, 16, BYTES_24(0));
	return test_goes_on(test);
}

static void probe_programs(struct selftest *test, int fd)
{
	uint32_t address = test->card_sector * SECTOR_BYTES;

	test_step(test, "run");
	if (SEND(test, fd, '@', 'P', BYTES_32(address)))
		test_sleep(test, 2 * SHORT_MS);
	SEND(test, fd, 'V', 0);
	test_step(test, "stop");
	SEND(test, fd, '@', 'P', BYTES_32(address + LONG_AT));
	SEND(test, fd, 'V', 0);

	/* 16 by 16 pixels fill one sector. */
	test_step_lengths(test, "card-times");
	SEND(test, fd, '@', 'C', 0, 0, 16, 16, BYTES_24(test->card_sector));
}

static void restore_sector(struct selftest *test, int card, long sector, const uint8_t *old)
{
	uint8_t now[SECTOR_BYTES];

	if (read_sector(card, sector, now) && !memcmp(now, old, sizeof(now)))
		return;
	if (sector != test->card_sector)
		tracer_mark("note next-sector changed");
	if (!write_sector(card, sector, old) || !read_sector(card, sector, now) ||
	    memcmp(now, old, sizeof(now))) {
		test->failed = false;
		test_fail(test, "sector %ld of the card was not put back", sector);
	}
}

static void probe_writing(struct selftest *test, int fd, int card)
{
	uint8_t old[2][SECTOR_BYTES], data[SECTOR_BYTES], back[SECTOR_BYTES];
	long sector = test->card_sector;
	bool has_next;

	if (!test_step_lengths(test, "card-write"))
		return;
	if (!read_sector(card, sector, old[0])) {
		test_fail(test, "cannot read sector %ld; is the card that large?", sector);
		return;
	}
	has_next = read_sector(card, sector + 1, old[1]);
	if (has_next)
		tracer_mark("note next-sector kept");

	for (size_t i = 0; i < sizeof(data); i++)
		data[i] = i < sizeof(programs) ? programs[i] : 'U';
	if (!write_sector(card, sector, data))
		test_fail(test, "cannot write sector %ld: %s", sector, g_strerror(errno));
	if (test_step(test, "card-check") &&
	    (!read_sector(card, sector, back) || memcmp(back, data, sizeof(data))))
		test_fail(test, "sector %ld does not read back as written", sector);
	if (test_goes_on(test))
		note_word("card-check", data);
	if (fd >= 0)
		probe_programs(test, fd);

	/* The time limit must not end this, and a program must not hold the card. */
	alarm(0);
	tracer_mark("step card-restore lengths");
	if (fd >= 0)
		(void)!write(fd, "\x0c", 1);
	restore_sector(test, card, sector, old[0]);
	if (has_next)
		restore_sector(test, card, sector + 1, old[1]);
}

void card_probe(struct selftest *test, int fd)
{
	bool writes = test->card_sector >= 0;
	int card;

	if (!test_goes_on(test))
		return;
	card = device_open(test->device, "*-card", writes ? O_RDWR : O_RDONLY);
	if (probe_reading(test, fd, card)) {
		if (writes)
			probe_writing(test, fd, card);
	} else if (writes) {
		test_fail(test, "--card-sector needs a card that can be read");
	}
	close(card);
}

/* The step's first sector as it came over the line. It is empty if the panel had none to give. */
static GByteArray *sector_in(const struct recording *recording, const char *step, bool spe)
{
	GPtrArray *reads = recording_find(recording, step,
					  spe ? FIELDS(SPE_READ_WORD) : FIELDS('@', 'R'));
	GByteArray *data = g_byte_array_new();
	size_t high = 0;

	for (size_t i = 0; i < reads->len && data->len < SECTOR_BYTES; i++) {
		const GByteArray *rx = ((struct exchange *)reads->pdata[i])->rx;

		if (rx->len > 1)
			g_byte_array_append(data, rx->data + spe, rx->len - spe);
	}
	/* SPE cannot refuse a read. The card's data line then stays high. */
	while (spe && high < data->len && data->data[high] == 0xff)
		high++;
	return g_byte_array_set_size(data, data->len == SECTOR_BYTES && high < data->len ?
				     SECTOR_BYTES : 0);
}

/* These two need the sectors' bytes. A recording that hides those has the results as notes. */
static const char *find_end(const struct recording *recording, bool spe)
{
	GByteArray *first = sector_in(recording, "card-0", spe);
	GByteArray *at_2gib = sector_in(recording, "card-2gib", spe);
	GByteArray *at_4gib = sector_in(recording, "card-4gib", spe);

	if (*recording_note(recording, "past-end"))
		return recording_note(recording, "past-end");
	if (!first->len || !recording_last(recording, "card-2gib", ANY_COMMAND))
		return "unknown";
	if (!at_4gib->len)
		return "nak";
	if (!bytes_equal(first, at_4gib))
		return "other";
	return bytes_equal(first, at_2gib) ? "wraps" : "4gib";
}

static const char *find_word_order(const struct recording *recording)
{
	GByteArray *data = NULL;
	unsigned int index, word;
	char step[16];

	if (*recording_note(recording, "word-order"))
		return recording_note(recording, "word-order");
	if (sscanf(recording_note(recording, "card-word"), "%15s %u %u", step, &index, &word) == 3)
		data = sector_in(recording, step, true);
	if (!data || index >= data->len / 2)
		return "unknown";
	return word_at(data->data + 2 * index) == (int)word ? "big" : "little";
}

void card_conclude(const struct recording *recording, GString *notes)
{
	bool spe = !strcmp(recording_info(recording, "protocol"), "spe");

	g_string_append_printf(notes, "0.000000 note past-end %s\n", find_end(recording, spe));
	if (spe)
		g_string_append_printf(notes, "0.000000 note word-order %s\n",
				       find_word_order(recording));
}

static void analyse_end(struct findings *findings, bool spe)
{
	const char *end = find_end(findings->recording, spe);

	if (!strcmp(end, "nak"))
		found_switch(findings, "past_end", end, "nothing is read past the card's end");
	else if (!strcmp(end, "wraps"))
		found_switch(findings, "past_end", end, "sector 0 is read at 2 and 4 GiB too");
	else if (!strcmp(end, "4gib"))
		found_switch(findings, "past_end", end, "sector 0 is read at 4 GiB too");
	else if (!strcmp(end, "other"))
		found_open(findings, "past_end", "the card has other data at 4 GiB");
	else
		found_open(findings, "past_end", "sector 0 gave nothing to compare with");
}

static void analyse_words(struct findings *findings)
{
	const char *order = find_word_order(findings->recording);

	if (!strcmp(order, "big"))
		found_switch(findings, "word_order", order, "the card has the high byte first");
	else if (!strcmp(order, "little"))
		found_switch(findings, "word_order", order, "the card has the low byte first");
	else
		found_open(findings, "word_order", "sector 0 is blank; needs --card-sector");
}

static void analyse_programs(struct findings *findings)
{
	const struct recording *recording = findings->recording;
	const struct exchange *run = recording_last(recording, "run", FIELDS('@', 'P'));
	const struct exchange *stop = recording_last(recording, "stop", FIELDS(SGC_EXIT_PROGRAM));
	bool at_end;

	if (!run || !stop || is_refused(run)) {
		found_open(findings, "run_reply, stop_reply, the time of @C", "need --card-sector");
		return;
	}
	at_end = is_acked(run) && run->replied_us - run->sent_us >= SHORT_MS * 1000;
	found_switch(findings, "run_reply", at_end ? "at-end" : is_acked(run) ? "at-once" : "never",
		     "when a program's start is answered");
	found_either(findings, "stop_reply", stop->rx->len > at_end,
		     "the byte that stops a program is answered",
		     "the byte that stops a program is not answered");
}

void card_analyse(struct findings *findings, bool spe)
{
	const struct recording *recording = findings->recording;
	const struct exchange *start = recording_last(recording, NULL, spe ?
						      FIELDS(SPE_START_CARD) : FIELDS('@', 'i'));
	const char *next = recording_note(recording, "next-sector");
	bool present = is_acked(start);

	if (!start || !start->rx->len)
		return;
	if (spe)
		present &= start->rx->len == 3 && word_at(start->rx->data + 1);
	found_either(findings, "card", present, "a card is in the slot", "it finds no card");
	if (!present) {
		if (is_refused(recording_last(recording, "card-0", FIELDS('@', 'R'))))
			found(findings, "without a card, a read gets a NAK");
		found_open(findings, "the card's other points", "need a card");
		return;
	}

	analyse_end(findings, spe);
	(spe ? analyse_words : analyse_programs)(findings);
	if (!strcmp(next, "changed"))
		found_problem(findings, "writing a sector changed the next one");
	else if (*next)
		found(findings, "writing a sector leaves the next one unchanged");
	else
		found_open(findings, "a write's effect on the next sector",
			   "needs --card-sector");
}

// SPDX-License-Identifier: GPL-2.0
/* What an O5's recording shows. The readback's layout is not known, so none is assumed. */
#include <string.h>

#include "selftest/o5.h"

#define PACKET_BYTES	3
#define RIGHT		0x01
#define LEFT		0x02
#define LOAD		0x14
#define READBACK	0x02

bool o5_is_text(const GByteArray *readback)
{
	for (size_t i = 0; i < readback->len; i++)
		if (!g_ascii_isprint(readback->data[i]) && !g_ascii_isspace(readback->data[i]))
			return false;
	return readback->len;
}

bool o5_mark_moving(const GByteArray *a, const GByteArray *b, bool moving[O5_READBACK_BYTES])
{
	for (size_t i = 0; i < MIN(MIN(a->len, b->len), O5_READBACK_BYTES); i++)
		moving[i] |= a->data[i] != b->data[i];
	return memchr(moving, true, O5_READBACK_BYTES);
}

bool o5_same(const GByteArray *a, const GByteArray *b, const bool moving[O5_READBACK_BYTES])
{
	for (size_t i = 0; i < MIN(MIN(a->len, b->len), O5_READBACK_BYTES); i++)
		if (!moving[i] && a->data[i] != b->data[i])
			return false;
	return a->len == b->len;
}

/* The answered requests to one eye. */
static GPtrArray *readbacks(const struct findings *findings, const char *step, int eye)
{
	GPtrArray *all = recording_find(findings->recording, step,
					FIELDS(LOAD | eye, READBACK));

	for (size_t i = all->len; i--;)
		if (!((struct exchange *)all->pdata[i])->rx->len)
			g_ptr_array_remove_index(all, i);
	return all;
}

static const GByteArray *reply_at(const GPtrArray *exchanges, size_t index)
{
	return ((struct exchange *)exchanges->pdata[index])->rx;
}

/* Sum and XOR agree on the right eye's request, so the settings that were sent count too. */
static void analyse_checksum(struct findings *findings)
{
	static const char *const names[] = { "sum", "xor", "neg-sum", "not-sum" };
	GPtrArray *all = recording_find(findings->recording, NULL, ANY_COMMAND);
	unsigned int possible = (1 << G_N_ELEMENTS(names)) - 1;

	for (size_t kind = 0; kind < G_N_ELEMENTS(names); kind++) {
		if (!strcmp(recording_note(findings->recording, "checksum"), names[kind])) {
			found_switch(findings, "checksum", names[kind],
				     "found by trial; put it into tekgear,checksum");
			return;
		}
	}

	for (size_t i = 0; i < all->len; i++) {
		const struct exchange *one = all->pdata[i];
		const uint8_t *packet = one->tx->data;

		if (one->tx->len == PACKET_BYTES && strcmp(one->step, "start") &&
		    (one->rx->len || !strcmp(one->step, "settings"))) {
			int sum = packet[0] + packet[1];
			const uint8_t checksums[] = { sum, packet[0] ^ packet[1], -sum, ~sum };

			for (size_t kind = 0; kind < sizeof(checksums); kind++)
				possible &= ~((checksums[kind] != packet[2]) << kind);
		}
	}
	if (__builtin_popcount(possible) == 1)
		found_switch(findings, "checksum", names[__builtin_ctz(possible)],
			     "the checksum that it answers to");
	else
		found_open(findings, "checksum", "sum and xor cannot be told apart");
}

static const GByteArray *reply_to_luminance(const struct findings *findings, int eye, int value)
{
	GPtrArray *writes = recording_find(findings->recording, "settings",
						     FIELDS(eye, value));
	GPtrArray *reads = readbacks(findings, "settings", eye);

	for (size_t i = 0; writes->len && i < reads->len; i++)
		if (((struct exchange *)reads->pdata[i])->sent_us >
		    ((struct exchange *)writes->pdata[0])->sent_us)
			return reply_at(reads, i);
	return NULL;
}

static void analyse_layout(struct findings *findings, int eye, bool *moving)
{
	GPtrArray *idle = readbacks(findings, "readback", eye);
	const GByteArray *high = reply_to_luminance(findings, eye, O5_HIGH);
	const GByteArray *low = reply_to_luminance(findings, eye, O5_LOW);
	const char *layout = "scrambled", *text = "luminance has no plain byte in the readback";
	bool counted = false;

	for (size_t i = 1; i < idle->len; i++)
		counted |= o5_mark_moving(reply_at(idle, 0), reply_at(idle, i), moving);
	if (!high || !low)
		return;
	if (o5_same(high, low, moving) &&
	    strcmp(recording_note(findings->recording, "dimmer"), "yes"))
		found_problem(findings, "luminance leaves the readback alone; check the checksum");

	for (size_t i = 0; i < MIN(high->len, low->len); i++) {
		if (high->data[i] == O5_HIGH && low->data[i] == O5_LOW) {
			layout = "plain";
			text = g_strdup_printf("luminance is byte %zu of %u in the readback", i,
					       low->len);
		}
	}
	if (counted)
		found_switch(findings, "layout", "counted", "the readback changes by itself");
	else if (o5_is_text(low))
		found_switch(findings, "layout", "text", "the readback is text");
	else if (low->len < O5_SETTING_BYTES)
		found_switch(findings, "layout", "short", "the readback cannot hold all settings");
	else
		found_switch(findings, "layout", layout, text);
}

/* Whether the step's first and last readbacks differ, or -1 without two. */
static int changed_in(const struct findings *findings, const char *step, int eye,
		      const bool *moving)
{
	GPtrArray *reads = readbacks(findings, step, eye);

	if (reads->len < 2)
		return -1;
	return !o5_same(reply_at(reads, 0), reply_at(reads, reads->len - 1), moving);
}

static void analyse_settings(struct findings *findings, int eye, const bool *moving)
{
	const char *unseen = recording_note(findings->recording, "unseen");
	int mono = changed_in(findings, "mono", eye, moving);
	int off = changed_in(findings, "saved-off", eye, moving);
	int on = changed_in(findings, "saved-on", eye, moving);

	if (*recording_note(findings->recording, "skipped"))
		found_open(findings, "layout", "the readback is short; needs --destructive");
	if (*unseen)
		found(findings, "the readback does not give %s, so the saved settings were loaded",
		      report_printable(unseen));
	if (mono < 0)
		found_open(findings, "all_sets_mono", "needs the gains in the readback");
	else
		found_either(findings, "all_sets_mono", mono, "gain sets the mono channel too",
			     "gain leaves the mono channel alone");
	if (off < 0 || on < 0)
		found_open(findings, "saves_all", "needs every setting known, or in the readback");
	else
		found_either(findings, "saves_all", off || on, "the saved settings include enable",
			     "the saved settings leave enable out");
}

void o5_analyse(struct findings *findings)
{
	GPtrArray *left = readbacks(findings, "readback", LEFT);
	GPtrArray *right = readbacks(findings, "readback", RIGHT);
	bool moving[O5_READBACK_BYTES] = { }, replies = left->len || right->len;
	int eye = left->len ? LEFT : RIGHT;

	g_string_append(findings->state, "state window_ms=0\n");
	if (!recording_last(findings->recording, "readback", ANY_COMMAND))
		return;
	found_either(findings, "replies", replies, "it answers a readback request",
		     "no answer: RX is not wired, or it is in manual mode");
	if (!replies) {
		if (findings_work(findings))
			found_problem(findings, "no board answers, so nothing could be confirmed");
		return;
	}

	found_switch(findings, "eyes", !left->len ? "right" : right->len ? "both" : "left",
		     "the boards that answer");
	analyse_checksum(findings);
	analyse_layout(findings, eye, moving);
	analyse_settings(findings, eye, moving);
	found_reply_time(findings, left->len ? left : right, 0);
	found_by_eye(findings, "dimmer", "a low luminance dims the picture");
	found_open(findings, "window_ms, resync_ms", "the driver never waits that long");
}

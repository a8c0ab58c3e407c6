// SPDX-License-Identifier: GPL-2.0
/*
 * Finding the panel, and telling its key reports from its replies.
 *
 * A half-sent command may never time out, so it has to be finished with filler.
 * The echo command, EE, is that filler: it is out of range as a bank, a row or a
 * length, in an image it spoils only the page being burnt, and then it is answered.
 * Where that page may be the owner's, most of the filler is FF: see drpc100_filler().
 *
 *   PINGING --> FILLING <--> POLLING
 *      |                        |
 *      +------> CONNECTED <-----+
 *
 * PINGING sends one echo. FILLING sends quick ones, as many as the longest command
 * has bytes. POLLING sends slow ones. An answer and the right ID lead to CONNECTED.
 * An error, a stray byte or an answer while FILLING leads to PINGING.
 */
#include "drpc100.h"

/* Enough to tell whether one filler was answered before the next goes out. */
#define DRPC100_FILLER_MS	5
#define DRPC100_QUIET_MS	200
#define DRPC100_QUIET_LIMIT_MS	1000
#define DRPC100_ABSENT_MS	4000
/* Filler can be lost, or be damaged into a burn, so it is repeated after this many slow echoes. */
#define DRPC100_REFILL_ECHOES	16

/* No reply looks like a key report, so the two can be told apart at any moment. */
void drpc100_receive(struct seroled_link *link, const u8 *bytes, size_t len)
{
	struct drpc100 *panel = link->priv;

	for (size_t i = 0; i < len; i++) {
		if ((bytes[i] & DRPC100_KEY_REPORT) == DRPC100_KEY_REPORT)
			drpc100_keys_report(panel, bytes[i]);
		else
			seroled_take_reply(link, &bytes[i], 1);
	}
}

enum drpc100_answer { DRPC100_SILENCE, DRPC100_UNCLEAR, DRPC100_FOUND };

static enum drpc100_answer drpc100_try_byte(struct drpc100 *panel, u8 byte, bool quick)
{
	static const struct drpc100_op get_id = { .type = DRPC100_OP_GET_ID };
	int ret = drpc100_send_byte(panel, byte, quick ? DRPC100_FILLER_MS : DRPC100_REPLY_MS);

	if (ret == -ETIMEDOUT)
		return DRPC100_SILENCE;

	/* The answer may be an earlier filler's, with more to come. */
	if (ret || quick) {
		seroled_set_stray(panel->link, true);
		return DRPC100_UNCLEAR;
	}
	return drpc100_send(panel, &get_id) ? DRPC100_UNCLEAR : DRPC100_FOUND;
}

static enum drpc100_answer drpc100_search_try(struct drpc100 *panel)
{
	struct seroled_link *link = panel->link;
	unsigned int tries = ++link->search.tries;
	enum drpc100_answer answer;

	switch (link->search.state) {
	case DRPC100_FILLING:
		answer = drpc100_try_byte(panel, drpc100_filler(tries, panel->conn.may_be_burning),
					  true);
		if (tries >= DRPC100_COMMAND_BYTES)
			seroled_search_enter(link, DRPC100_POLLING, 0);
		break;
	case DRPC100_POLLING:
		answer = drpc100_try_byte(panel, DRPC100_ECHO, false);
		if (tries >= DRPC100_REFILL_ECHOES)
			seroled_search_enter(link, DRPC100_FILLING, 0);
		break;
	case DRPC100_PINGING:
	default:
		answer = drpc100_try_byte(panel, DRPC100_ECHO, false);
		if (answer == DRPC100_SILENCE)
			seroled_search_enter(link, DRPC100_FILLING, 0);
		break;
	}
	return answer;
}

unsigned int drpc100_search(struct seroled_link *link)
{
	struct drpc100 *panel = link->priv;
	enum drpc100_answer answer;

	if (seroled_stray(link)) {
		seroled_wait_quiet(link, DRPC100_QUIET_MS, DRPC100_QUIET_LIMIT_MS);
		seroled_search_enter(link, DRPC100_PINGING, 0);
	}
	if (panel->conn.erase_unfinished) {
		panel->conn.erase_unfinished = false;
		drpc100_send_byte(panel, panel->conn.erase_filler, DRPC100_REPLY_MS);
		return 0;
	}

	answer = drpc100_search_try(panel);
	if (answer == DRPC100_FOUND) {
		seroled_search_enter(link, SEROLED_CONNECTED, 0);
		panel->conn.may_be_burning = false;
		drpc100_keys_enable(panel, true);
		if (seroled_state(link) == SEROLED_ABSENT)
			drpc100_cache_mark_unverified(panel);
		seroled_set_state(link, SEROLED_READY);
	} else if (seroled_search_age_ms(link) >= DRPC100_ABSENT_MS) {
		drpc100_keys_enable(panel, false);
		seroled_report_absent(link, "%s at %u baud; check the port, TX and RX\n",
				      answer == DRPC100_SILENCE ? "no answer" :
								  "no DRPC100 answers", link->baud);
		if (link->search.state != DRPC100_FILLING)
			seroled_search_back_off(link);
	}
	return 0;
}

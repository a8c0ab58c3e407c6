// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the boards and their checksum. A readback request changes nothing, and
 * is answered only if its checksum is right. It also keeps a new board out of
 * manual mode: each eye gets it with every checksum, even if no reply reaches us.
 *
 *   start --> SEARCHING ------> CONNECTED    also if no board answers
 *               |   ^
 *   no answer,  v   |
 *   once      UNPOWERED
 *
 * CONNECTED returns to SEARCHING when a silent board answers, or the user sets
 * the checksum.
 *
 * Sum and XOR are equal for the right eye's request. Only changing a setting tells
 * them apart, so if that eye alone answers, each packet goes out with both.
 */
#include "o5.h"

/* A board ignores the port for 1 s after power-up, and its supply takes time to rise. */
#define O5_POWER_UP_MS	1300
#define O5_POWER_OFF_MS	500
/* One lost packet must not hide a board. */
#define O5_MIN_ROUNDS	2
#define O5_STEPS_A_ROUND	(O5_SIDES * O5_CHECKSUMS)
#define O5_ASK_TRIES	2
/* A board that was powered with the host may still be starting, but not for this long. */
#define O5_WINDOW_MS	4000

/* Starts a search without changing the link's state. */
void o5_search_again(struct o5 *o5)
{
	o5->conn.answering = 0;
	o5->conn.other_device = false;
	o5->conn.silent_rounds = 0;
	WRITE_ONCE(o5->link->search.wanted, false);
	seroled_search_enter(o5->link, O5_SEARCHING, 0);
}

/* Starts a search that writes wait for. */
void o5_search_begin(struct o5 *o5)
{
	o5_search_again(o5);
	seroled_set_state(o5->link, SEROLED_STARTING);
}

static void o5_search_ask(struct o5 *o5, enum o5_side side, enum o5_checksum checksum)
{
	struct o5_command request = { O5_READBACK, BIT(side) };
	unsigned long alike = o5_same_checksums(&request, checksum) & o5->conn.checksums;
	struct o5_reply reply;
	int first, second;

	if (!alike || __ffs(alike) != checksum)
		return;

	/* The first reply could be noise, or a late one to the request before. */
	first = o5_read_back(o5->link, side, checksum, false, &reply);
	if (first && first != -EBADMSG)
		return;
	second = o5_read_back(o5->link, side, checksum, true, &reply);
	o5->conn.other_device |= first && second == -EBADMSG;
	if (first || second)
		return;

	WRITE_ONCE(o5->conn.checksums, alike);
	o5->conn.answering |= BIT(side);
	o5->conn.ever_answered |= BIT(side);
	o5->conn.silent_rounds = 0;
}

/* Tries one checksum on one eye, and returns whether the search is over. */
static bool o5_search_try(struct o5 *o5)
{
	unsigned int step = o5->link->search.tries++ % O5_STEPS_A_ROUND;
	enum o5_side side = step % O5_SIDES;

	if (o5->fitted & ~o5->conn.answering & BIT(side))
		o5_search_ask(o5, side, step / O5_SIDES);
	if (o5->conn.answering == o5->fitted)
		return true;

	if (step < O5_STEPS_A_ROUND - 1 || ++o5->conn.silent_rounds < O5_MIN_ROUNDS)
		return false;
	return o5->conn.answering || seroled_search_age_ms(o5->link) > O5_WINDOW_MS;
}

static void o5_report_silence(struct o5 *o5, unsigned long eyes)
{
	struct device *dev = o5->link->dev;
	const char *checksum = o5_checksum_names[__ffs(o5_checksums_in_use(o5))];

	if (o5->conn.ever_answered & eyes)
		dev_warn_ratelimited(dev, "a board has stopped answering (%s); check the cable and the supply\n",
				     o5_eyes_name(o5->conn.ever_answered & eyes));
	else if (o5->conn.answering)
		dev_notice_ratelimited(dev, "no answer from the %s eye, so nothing is healed; if there is none, set tekgear,eyes\n",
				       o5_eyes_name(eyes));
	else if (o5->conn.other_device)
		dev_warn_ratelimited(dev, "what answers is not an O5; check the port\n");
	else if (o5->link->supply)
		dev_warn_ratelimited(dev, "no answer, going on with checksum %s; check RX, and that power-supply really switches the board\n",
				     checksum);
	else
		dev_warn_ratelimited(dev, "no answer, going on with checksum %s; a board that gets no packet 1 to 4 s after power-up stays in manual mode: give it a power-supply, or power-cycle it and bind the driver at once\n",
				     checksum);
}

static void o5_update_state(struct o5 *o5)
{
	const struct o5_conn *conn = &o5->conn;

	if (conn->answering)
		seroled_set_state(o5->link, SEROLED_READY);
	else if (conn->ever_answered || conn->other_device)
		seroled_set_state(o5->link, SEROLED_ABSENT);
	else
		seroled_set_state(o5->link, SEROLED_UNCONFIRMED);
}

/* Gets a board's readback, and notes whether it answers. Returns -ENODATA if not. */
int o5_ask(struct o5 *o5, enum o5_side side, struct o5_reply *reply)
{
	enum o5_checksum checksum = __ffs(o5_checksums_in_use(o5));

	for (int tries = 0; tries < O5_ASK_TRIES; tries++) {
		if (o5_read_back(o5->link, side, checksum, true, reply))
			continue;
		/* A board that was silent may have missed settings. */
		if (!(o5->conn.answering & BIT(side)))
			o5_search_begin(o5);
		return 0;
	}

	if (__test_and_clear_bit(side, &o5->conn.answering)) {
		o5->conn.polling = true;
		o5_report_silence(o5, BIT(side));
		o5_update_state(o5);
	}
	return -ENODATA;
}

/* Returns -EIO unless each of these boards that has ever answered does so now. */
int o5_confirm(struct o5 *o5, unsigned long eyes)
{
	struct o5_reply unused;
	unsigned int side;
	int ret = 0;

	eyes &= o5->conn.ever_answered;
	for_each_set_bit(side, &eyes, O5_SIDES)
		if (seroled_connected(o5->link) && o5_ask(o5, side, &unused))
			ret = -EIO;
	return ret;
}

static void o5_connected(struct o5 *o5)
{
	if (o5->conn.answering != o5->fitted)
		o5_report_silence(o5, o5->fitted & ~o5->conn.answering);
	if (o5->conn.answering && hweight_long(o5->conn.checksums) > 1)
		dev_notice_ratelimited(o5->link->dev,
				       "cannot tell sum from xor, so packets go out with each; 'oledctl selftest' finds the value for tekgear,checksum\n");

	seroled_search_enter(o5->link, SEROLED_CONNECTED, 0);
	o5->conn.may_power_cycle = o5->conn.answering;
	o5_settings_resend(o5);
	o5_update_state(o5);
}

static void o5_end_search(struct o5 *o5)
{
	if (!o5->conn.answering && o5->link->supply && o5->conn.may_power_cycle) {
		/* The supply may have been on for long, which leaves a board in manual mode. */
		o5->conn.may_power_cycle = false;
		seroled_set_supply(o5->link, false);
		seroled_search_enter(o5->link, O5_UNPOWERED, O5_POWER_OFF_MS);
	} else {
		o5_connected(o5);
	}
}

void o5_start(struct seroled_link *link)
{
	struct o5 *o5 = link->priv;

	o5->conn.polling = false;
	o5_search_begin(o5);
	/* The port's last user may have sent a packet just now. */
	seroled_search_begin(link, O5_SEARCHING, link->supply ? O5_POWER_UP_MS : O5_GAP_MS);
}

unsigned int o5_search(struct seroled_link *link)
{
	switch (link->search.state) {
	case O5_SEARCHING:
		if (o5_search_try(link->priv))
			o5_end_search(link->priv);
		break;
	case O5_UNPOWERED:
		if (seroled_set_supply(link, true)) {
			seroled_set_state(link, SEROLED_ABSENT);
			return SEROLED_IDLE;
		}
		o5_start(link);
		break;
	}
	return 0;
}

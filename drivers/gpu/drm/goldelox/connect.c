// SPDX-License-Identifier: GPL-2.0
/*
 * Finding the panel, in whatever state it is.
 *
 * An SGC panel may be starting, and then locks to the rate of its first byte,
 * which must be U. It may be locked already, and answer U with ACK, NAK or
 * nothing. An SPE panel answers every second U with NAK, at 9600 baud or at the
 * rate that it was left at. Either may be waiting for the rest of a command.
 *
 * Send only filler until the panel answers. Try 9600 baud last: a starting SGC
 * panel would lock to it.
 *
 *   start or error --> PINGING            for as long as a panel can take to start
 *                         |
 *                         v
 *         +--------> IDENTIFYING          one try that needs no answer to filler
 *         |            |       |
 *         +------- FILLING     |          with no reset line, ends a half-sent command
 *                     |        |
 *                 UNPOWERED    |          SPE is still stuck: its supply goes off for a moment,
 *                              v          and the search starts again
 *                           POLLING       once a second; the panel is absent
 *
 * An answer leads from any state to CONNECTED. With a reset line, the panel is
 * also reset at intervals. FILLING slows to the pace of POLLING after ABSENT_AFTER_MS,
 * or for SPE after STUCK_FILLING_MS. POLLING returns to FILLING if the panel is heard
 * and then falls silent.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "goldelox.h"

/* The manual asks for more than 10 us of reset, and for silence for up to 1 s after it. */
#define RESET_PULSE_US		10000
#define SETTLE_MS		1000
/* Owners report that start-up takes about 2 s on SGC, and up to 5 s on SPE. */
#define SGC_START_MS		4000
#define SPE_START_MS		7000
/* From the end of start-up */
#define PATIENCE_MS		1000
#define ABSENT_AFTER_MS		6000
#define STUCK_AFTER_MS		3500
#define STUCK_FILLING_MS	60000
#define RESET_PERIOD_MS		4000

#define ABSENT_POLL_MS		1000
#define FILLING_PING_MS		3000
#define UNPOWERED_MS		1000
#define QUICK_PING_MS		50
#define FILLER_BURST_MS		100

static bool goldelox_may_speak(const struct goldelox *panel,
			       const struct goldelox_protocol *protocol)
{
	return !panel->conn.protocol || panel->conn.protocol == protocol;
}

static unsigned int goldelox_start_ms(const struct goldelox *panel)
{
	return goldelox_may_speak(panel, &goldelox_spe) ? SPE_START_MS : SGC_START_MS;
}

/* A damaged header can make an SPE image of gigabytes, and SPE 1.2 hangs on a word of zero. */
static bool goldelox_may_be_stuck(const struct goldelox *panel)
{
	return panel->conn.protocol == &goldelox_spe && panel->conn.half_sent &&
	       !goldelox_can_reset(panel);
}

/* @cold: the panel may have started just now. */
void goldelox_search_begin(struct goldelox *panel, bool cold, bool reset_now)
{
	struct goldelox_conn *conn = &panel->conn;
	ktime_t now = ktime_get();

	conn->begun = now;
	conn->last_start = now;
	conn->next_try = cold && !goldelox_can_reset(panel) ? ktime_add_ms(now, SETTLE_MS) : now;
	/* A ping would finish a card write, and perhaps to the wrong sector. */
	conn->next_reset = reset_now || conn->half_written ? now :
			   ktime_add_ms(now, goldelox_start_ms(panel));
	conn->filler_left = goldelox_can_reset(panel) ? 0 : GOLDELOX_LONGEST;
	conn->learnt = (struct goldelox_learnt){ };
	conn->state = GOLDELOX_PINGING;
}

/* A DRM device cannot change its size. */
static bool goldelox_fits(struct goldelox *panel, const struct goldelox_model *found)
{
	const struct goldelox_model *known = goldelox_model(panel);
	const char *remedy;

	if (found->width_px > GOLDELOX_WIDTH || found->height_px > GOLDELOX_HEIGHT ||
	    min(found->width_px, found->height_px) < GOLDELOX_LEAST_PX)
		remedy = "which this driver does not support";
	else if (!known->width_px ||
		 (found->width_px == known->width_px && found->height_px == known->height_px))
		return true;
	else if (panel->named->width_px)
		remedy = "not a uOLED-160; use the compatible 4dsystems,goldelox";
	else
		remedy = "unlike the last; bind the driver again";

	if (!panel->conn.wrong_size)
		dev_err(panel->link->dev, "the panel is %ux%u, %s\n", found->width_px,
			found->height_px, remedy);
	panel->conn.wrong_size = true;
	seroled_set_state(panel->link, SEROLED_ABSENT);
	return false;
}

static bool goldelox_identify(struct goldelox *panel, const struct goldelox_protocol *protocol,
			      bool answered)
{
	struct goldelox_model model = { .protocol = protocol };

	if (!goldelox_may_speak(panel, protocol) || !goldelox_wait_quiet(panel) ||
	    protocol->identify(panel, answered, &model))
		return false;

	panel->conn.protocol = protocol;
	if (!goldelox_fits(panel, &model))
		return false;

	guard(mutex)(&panel->lock);
	panel->model = model;
	return true;
}

/* @first_ms: how long to wait for an answer to the first half of a word. */
static bool goldelox_ping(struct goldelox *panel, unsigned int baud, unsigned int first_ms)
{
	if (!goldelox_use_baud(panel, baud))
		return false;
	if (goldelox_program_may_run(panel))
		goldelox_sgc_stop_program(panel);

	if (!goldelox_is_answer(goldelox_fill(panel, 1, first_ms)) &&
	    !(goldelox_may_speak(panel, &goldelox_spe) &&
	      goldelox_is_answer(goldelox_fill(panel, 1, GOLDELOX_ANSWER_MS))))
		return false;

	return goldelox_identify(panel, &goldelox_sgc, true) ||
	       goldelox_identify(panel, &goldelox_spe, true);
}

/* A locked panel may not answer U, and a program from its card may be running. */
static bool goldelox_identify_unanswered(struct goldelox *panel)
{
	if (!goldelox_may_speak(panel, &goldelox_sgc) ||
	    !goldelox_use_baud(panel, panel->conn.rate.sgc_baud))
		return false;
	if (panel->conn.u_reply >= 0)
		goldelox_sgc_stop_program(panel);
	return goldelox_identify(panel, &goldelox_sgc, false);
}

/*
 * SPE at a higher rate would hear zeroes in a ping at its first rate. It may be in mid-command,
 * or still answering filler, and one that has restarted is not up yet.
 */
static bool goldelox_too_early_to_go_slow(const struct goldelox *panel, s64 age_ms)
{
	const struct goldelox_conn *conn = &panel->conn;

	return conn->protocol == &goldelox_spe && !goldelox_can_reset(panel) &&
	       conn->rate.spe_baud > GOLDELOX_SPE_START_BAUD &&
	       (age_ms < PATIENCE_MS ||
		ktime_ms_delta(ktime_get(), conn->last_fast_answer) < FILLING_PING_MS);
}

static bool goldelox_ping_all(struct goldelox *panel, s64 age_ms)
{
	struct goldelox_conn *conn = &panel->conn;
	bool either = !panel->conn.protocol;
	unsigned int first_ms = either ? QUICK_PING_MS : GOLDELOX_ANSWER_MS;

	if (goldelox_may_speak(panel, &goldelox_sgc) &&
	    goldelox_ping(panel, conn->rate.sgc_baud, GOLDELOX_ANSWER_MS))
		return true;
	if (!goldelox_may_speak(panel, &goldelox_spe) || (either && age_ms < SGC_START_MS))
		return false;
	if ((!either || conn->rate.spe_baud != conn->rate.sgc_baud) &&
	    goldelox_ping(panel, conn->rate.spe_baud, first_ms))
		return true;

	if (goldelox_too_early_to_go_slow(panel, age_ms))
		return false;

	/* An SGC panel that has woken meanwhile gets one more chance of the right rate. */
	if (either && goldelox_use_baud(panel, conn->rate.sgc_baud) &&
	    goldelox_is_answer(goldelox_fill(panel, 1, QUICK_PING_MS)))
		return false;
	return goldelox_ping(panel, GOLDELOX_SPE_START_BAUD, first_ms);
}

/* Without a reset line, only more bytes can end a half-sent image. */
static void goldelox_send_filler(struct goldelox *panel)
{
	struct goldelox_conn *conn = &panel->conn;
	unsigned int baud = conn->protocol == &goldelox_sgc ? conn->rate.sgc_baud :
							      conn->rate.spe_baud;
	unsigned int burst = baud / 10 * FILLER_BURST_MS / MSEC_PER_SEC;

	conn->filler_left -= min(burst, conn->filler_left);
	conn->last_filler = ktime_get();
	if (!goldelox_use_baud(panel, baud) ||
	    goldelox_fill(panel, burst, GOLDELOX_SHORT_WAIT_MS) != -ETIMEDOUT) {
		goldelox_wait_quiet(panel);
		conn->filler_left = 0;
		/* A restarted panel answers fast filler with garbage, which hides its pings. */
		if (goldelox_may_be_stuck(panel))
			conn->next_filling = ktime_add_ms(ktime_get(), FILLING_PING_MS);
	} else if (goldelox_may_be_stuck(panel)) {
		return;
	}
	if (!conn->filler_left)
		conn->state = GOLDELOX_IDENTIFYING;
}

/*
 * Whether to start on the filler again. After a half-sent command, always: an unplugged cable
 * loses filler. And if the panel was heard but is silent now: the search's own bytes can be
 * damaged too, and noise can pass for the answer to filler.
 */
static bool goldelox_needs_more_filler(const struct goldelox *panel, ktime_t try_begun)
{
	const struct goldelox_conn *conn = &panel->conn;

	return !goldelox_can_reset(panel) &&
	       (conn->half_sent || (!ktime_before(conn->last_reply, conn->last_filler) &&
				    ktime_before(conn->last_reply, try_begun)));
}

/* An adapter's line may reset the panel by its level or by an edge. A pulse serves both. */
static void goldelox_set_reset(struct goldelox *panel, bool on)
{
	gpiod_set_value_cansleep(panel->reset, on);
	if (panel->reset_line)
		seroled_set_modem_line(panel->link, panel->reset_line, on);
	seroled_trace_line(panel->link, "reset", on);
}

static void goldelox_pulse_reset(struct goldelox *panel)
{
	struct goldelox_conn *conn = &panel->conn;

	goldelox_set_reset(panel, true);
	fsleep(RESET_PULSE_US);
	goldelox_set_reset(panel, false);

	conn->last_start = ktime_get();
	conn->next_try = ktime_add_ms(conn->last_start, SETTLE_MS);
	conn->next_reset = ktime_add_ms(conn->last_start,
					goldelox_start_ms(panel) + RESET_PERIOD_MS);
	conn->half_sent = false;
	conn->half_written = false;
	panel->card.stopped = true;
	goldelox_set_content(panel, GOLDELOX_SHOWS_FRAME);
}

static void goldelox_report_absent(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;

	if (seroled_state(link) == SEROLED_ABSENT)
		return;

	if (goldelox_may_be_stuck(panel))
		dev_warn(link->dev, "no answer since a damaged command; check the cable, or power-cycle the panel\n");
	else
		dev_warn(link->dev, "no answer at %u baud; check TX and RX, or power-cycle the panel\n",
			 panel->baud);
	seroled_set_state(link, SEROLED_ABSENT);

	/* The next panel or cable may take other rates. */
	if (panel->climbs)
		goldelox_rate_init(panel);
}

/* The last resort, as the panel cannot be told to power down first. */
static void goldelox_cut_supply(struct goldelox *panel)
{
	dev_warn(panel->link->dev, "switching power-supply off and on\n");
	seroled_set_supply(panel->link, false);
	panel->conn.half_sent = false;
	panel->conn.next_try = ktime_add_ms(ktime_get(), UNPOWERED_MS);
	panel->conn.state = GOLDELOX_UNPOWERED;
}

/* Returns whether the rate at which the panel now runs can be kept. If not, searches again. */
static bool goldelox_agree_rate(struct goldelox *panel)
{
	struct goldelox_conn *conn = &panel->conn;
	struct seroled_link *link = panel->link;

	goldelox_rate_climb(panel);
	if (panel->conn.protocol->raise_rate) {
		if (!panel->conn.protocol->raise_rate(panel))
			return true;
	} else if (link->baud == conn->rate.sgc_baud) {
		return true;
	} else if (!goldelox_can_reset(panel)) {
		dev_warn(link->dev, "the panel has locked to %u baud; power-cycle it and bind again\n",
			 link->baud);
		conn->rate.sgc_baud = link->baud;
		return true;
	}
	goldelox_search_begin(panel, false, true);
	return false;
}

/* Makes the present state's try, and returns whether the panel has answered. */
static bool goldelox_search_try(struct goldelox *panel, ktime_t now, bool started)
{
	struct goldelox_conn *conn = &panel->conn;
	bool ignores_u = conn->protocol == &goldelox_sgc && conn->u_reply < 0;
	bool unanswered;

	/* Identify without an answer only seldom: a panel that is just starting needs U first. */
	if (conn->state == GOLDELOX_PINGING)
		unanswered = ignores_u && ktime_ms_delta(now, conn->begun) < GOLDELOX_ANSWER_MS;
	else
		unanswered = started && (ignores_u || conn->state == GOLDELOX_IDENTIFYING);

	/* Pings would only slow the filler down. */
	if (conn->state == GOLDELOX_FILLING && !unanswered &&
	    (!seroled_unreachable(panel->link) || ktime_before(now, conn->next_ping)))
		return false;
	conn->next_ping = goldelox_may_be_stuck(panel) && conn->state == GOLDELOX_FILLING ?
			  ktime_add_ms(now, FILLING_PING_MS) : now;
	return goldelox_ping_all(panel, ktime_ms_delta(now, conn->last_start)) ||
	       (unanswered && goldelox_identify_unanswered(panel));
}

/* Takes one step of the search, and returns the milliseconds until the next. */
unsigned int goldelox_search_step(struct goldelox *panel)
{
	struct goldelox_conn *conn = &panel->conn;
	ktime_t now = ktime_get();
	s64 late_ms = ktime_ms_delta(now, conn->begun) - goldelox_start_ms(panel);
	bool started = ktime_ms_delta(now, conn->last_start) >= goldelox_start_ms(panel);
	bool stuck = goldelox_may_be_stuck(panel);

	if (ktime_before(now, conn->next_try))
		return ktime_ms_delta(conn->next_try, now) + 1;
	if (conn->state == GOLDELOX_UNPOWERED) {
		seroled_set_supply(panel->link, true);
		goldelox_search_begin(panel, true, false);
		return 0;
	}
	if (goldelox_can_reset(panel) && !ktime_before(now, conn->next_reset)) {
		goldelox_pulse_reset(panel);
		return SETTLE_MS;
	}

	if (conn->state == GOLDELOX_PINGING && (late_ms >= PATIENCE_MS || stuck))
		conn->state = GOLDELOX_IDENTIFYING;
	if (goldelox_search_try(panel, now, started)) {
		if (goldelox_agree_rate(panel))
			conn->state = GOLDELOX_CONNECTED;
		return 0;
	}

	/* SGC has had the time to start, and does not hear the higher rate. */
	if (conn->rate.on_trial && conn->protocol == &goldelox_sgc && started) {
		goldelox_rate_lower(panel, "panel", GOLDELOX_DEFAULT_BAUD);
		goldelox_search_begin(panel, false, true);
		return 0;
	}
	if (stuck && panel->link->supply && seroled_unreachable(panel->link)) {
		goldelox_cut_supply(panel);
		return 0;
	}

	if (conn->state == GOLDELOX_POLLING ||
	    (conn->state == GOLDELOX_IDENTIFYING && (started || stuck) &&
	     !ktime_before(now, conn->next_filling))) {
		if (!conn->filler_left && goldelox_needs_more_filler(panel, now))
			conn->filler_left = GOLDELOX_LONGEST;
		conn->state = conn->filler_left ? GOLDELOX_FILLING : GOLDELOX_POLLING;
	}
	if (conn->state == GOLDELOX_FILLING)
		goldelox_send_filler(panel);
	if (conn->state != GOLDELOX_POLLING && late_ms < (stuck ? STUCK_AFTER_MS : ABSENT_AFTER_MS))
		return 0;

	goldelox_report_absent(panel);
	if (stuck && late_ms < STUCK_FILLING_MS)
		return 0;
	conn->next_try = ktime_add_ms(ktime_get(), ABSENT_POLL_MS);
	return ABSENT_POLL_MS;
}

/* For the power-down: waits for a panel that may still be starting, but not for an absent one. */
bool goldelox_search_before_stop(struct goldelox *panel)
{
	struct goldelox_conn *conn = &panel->conn;
	s64 early_ms;
	ktime_t now;

	if (conn->state == GOLDELOX_UNPOWERED)
		return false;
	if (conn->half_written && goldelox_can_reset(panel))
		goldelox_pulse_reset(panel);

	early_ms = ktime_ms_delta(conn->next_try, ktime_get());
	if (early_ms > 0)
		msleep(early_ms);
	do {
		now = ktime_get();
		if (goldelox_ping_all(panel, ktime_ms_delta(now, conn->last_start)))
			return true;
	} while (ktime_ms_delta(now, conn->begun) < goldelox_start_ms(panel));
	return goldelox_identify_unanswered(panel);
}

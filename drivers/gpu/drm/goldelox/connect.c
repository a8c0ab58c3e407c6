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
 * With a reset line:     WAITING -> RESETTING -> PINGING -> IDENTIFYING -> POLLING
 *
 * Without one:           PINGING -> IDENTIFYING <-> FILLING
 *                                        |             ^
 *                                        +-> POLLING --+
 *
 * SPE that may be stuck: IDENTIFYING -> STUCK_FILLING <-> STUCK_PINGING
 *                                            |
 *                                            +-> UNPOWERED, and then a new search
 *
 * An answer ends the search in any state. goldelox_search_step() says what each state does.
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

/* SPE may go on answering filler for this long, which these many pings cover. */
#define ANSWERING_MS		3000
#define STUCK_PINGS		4
#define BURSTS_A_PING		30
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
	return goldelox_speaks_spe(panel) && panel->conn.half_sent && !goldelox_can_reset(panel);
}

/* @cold: the panel may have started just now. */
void goldelox_search_begin(struct goldelox *panel, bool cold, bool reset_now)
{
	struct goldelox_conn *conn = &panel->conn;
	enum goldelox_search_state state = GOLDELOX_PINGING;
	bool can_reset = goldelox_can_reset(panel);

	/* A ping would finish a card write, and perhaps to the wrong sector. */
	if (can_reset)
		state = reset_now || conn->half_written ? GOLDELOX_RESETTING : GOLDELOX_WAITING;
	else if (goldelox_may_be_stuck(panel))
		state = GOLDELOX_IDENTIFYING;

	conn->searches++;
	conn->filler_left = can_reset ? 0 : GOLDELOX_LONGEST;
	conn->learnt = (struct goldelox_learnt){ };
	seroled_search_begin(panel->link, state, cold && !can_reset ? SETTLE_MS : 0);
}

/* Native drawing, or a program, is to make way for the frame. */
void goldelox_return_to_frame(struct goldelox *panel)
{
	goldelox_forget_settings(panel);
	goldelox_set_content(panel, goldelox_program_may_run(panel) ? GOLDELOX_STOPS_PROGRAM :
								      GOLDELOX_SHOWS_FRAME);
}

/* The panel may show or hold anything. */
void goldelox_forget(struct goldelox *panel)
{
	goldelox_return_to_frame(panel);
	goldelox_encoder_forget(panel->screen.encoder);
	panel->settings.scrolling = false;
}

void goldelox_reconnect(struct goldelox *panel, enum goldelox_fault fault)
{
	static const char *const causes[] = {
		[GOLDELOX_NO_REPLY] = "no reply",
		[GOLDELOX_WRONG_REPLY ... GOLDELOX_OUT_OF_STEP] = "unexpected reply",
		[GOLDELOX_RESTARTED] = "the panel has restarted or gone",
	};
	/* SPE may have sent a stray byte as it restarted, and would hear filler as garbage. */
	bool may_have_restarted = fault == GOLDELOX_RESTARTED ||
				  (fault == GOLDELOX_WRONG_REPLY && goldelox_speaks_spe(panel));
	bool slower = goldelox_rate_fault(panel);

	dev_warn_ratelimited(panel->link->dev, "%s; repainting\n", causes[fault]);
	/* Any damaged command, or the rest of one, may have become a longer one than we send. */
	panel->conn.half_sent |= !may_have_restarted;
	goldelox_forget(panel);
	/* Out of step, the panel may take pixels for commands, and only a reset is safe. */
	goldelox_search_begin(panel, false, fault == GOLDELOX_OUT_OF_STEP || slower);
	seroled_failed(panel->link);
	seroled_set_state(panel->link, SEROLED_STARTING);
}

/* Reconnects if a command has failed. */
void goldelox_check_result(struct goldelox *panel, int error)
{
	if (error == -EREMOTEIO || error == -EPROTO)
		goldelox_reconnect(panel, GOLDELOX_OUT_OF_STEP);
	else if (error == -EBADMSG)
		goldelox_reconnect(panel, GOLDELOX_WRONG_REPLY);
	else if (error)
		goldelox_reconnect(panel, GOLDELOX_NO_REPLY);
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
		ktime_ms_delta(ktime_get(), conn->last_fast_answer) < ANSWERING_MS);
}

static bool goldelox_ping_all(struct goldelox *panel)
{
	s64 age_ms = seroled_search_age_ms(panel->link);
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

/* Without a reset line, only more bytes can end a half-sent image. Returns false after silence. */
static bool goldelox_send_filler(struct goldelox *panel)
{
	struct goldelox_conn *conn = &panel->conn;
	unsigned int baud = conn->protocol == &goldelox_sgc ? conn->rate.sgc_baud :
							      conn->rate.spe_baud;
	unsigned int burst = baud / 10 * FILLER_BURST_MS / MSEC_PER_SEC;

	conn->filler_left -= min(burst, conn->filler_left);
	conn->heard = false;
	if (goldelox_use_baud(panel, baud) &&
	    goldelox_fill(panel, burst, GOLDELOX_SHORT_WAIT_MS) == -ETIMEDOUT)
		return false;

	goldelox_wait_quiet(panel);
	conn->filler_left = 0;
	return true;
}

/* An adapter's line may reset the panel by its level or by an edge. A pulse serves both. */
static void goldelox_set_reset(struct goldelox *panel, bool on)
{
	gpiod_set_value_cansleep(panel->reset, on);
	if (panel->reset_line)
		seroled_set_modem_line(panel->link, panel->reset_line, on);
	seroled_trace_line(panel->link, "reset", on);
}

/* The search's age then counts from the reset. */
static void goldelox_pulse_reset(struct goldelox *panel, enum goldelox_search_state next)
{
	goldelox_set_reset(panel, true);
	fsleep(RESET_PULSE_US);
	goldelox_set_reset(panel, false);

	panel->conn.half_sent = false;
	panel->conn.half_written = false;
	panel->conn.card_stopped = true;
	goldelox_set_content(panel, GOLDELOX_SHOWS_FRAME);
	seroled_search_begin(panel->link, next, SETTLE_MS);
}

/* The last resort, as the panel cannot be told to power down first. */
static void goldelox_cut_supply(struct goldelox *panel)
{
	dev_warn(panel->link->dev, "switching power-supply off and on\n");
	seroled_set_supply(panel->link, false);
	panel->conn.half_sent = false;
	seroled_search_enter(panel->link, GOLDELOX_UNPOWERED, UNPOWERED_MS);
}

/*
 * Returns whether the panel has answered, which ends this search. Use @unanswered_too only seldom:
 * a panel that is just starting must hear U first.
 */
static bool goldelox_find(struct goldelox *panel, bool unanswered_too)
{
	if (!goldelox_ping_all(panel) && !(unanswered_too && goldelox_identify_unanswered(panel)))
		return false;

	if (goldelox_rate_agree(panel))
		seroled_search_enter(panel->link, SEROLED_CONNECTED, 0);
	else
		goldelox_search_begin(panel, false, true);
	return true;
}

/*
 * The state after a try that failed. The filler starts again after a half-sent command, since an
 * unplugged cable loses filler. It also does if the panel @was_heard but is silent now: noise
 * can pass for the answer to filler, and the search's own bytes can be damaged too.
 */
static enum goldelox_search_state goldelox_fill_or_poll(struct goldelox *panel, bool was_heard)
{
	struct goldelox_conn *conn = &panel->conn;

	if (goldelox_may_be_stuck(panel))
		return GOLDELOX_STUCK_FILLING;
	if (!goldelox_can_reset(panel) && (conn->half_sent || (was_heard && !conn->heard)))
		conn->filler_left = GOLDELOX_LONGEST;
	return conn->filler_left ? GOLDELOX_FILLING : GOLDELOX_POLLING;
}

static void goldelox_report_absent(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;

	if (goldelox_may_be_stuck(panel))
		seroled_report_absent(link,
				      "no answer since a damaged command; check the cable, or power-cycle the panel\n");
	else
		seroled_report_absent(link,
				      "no answer at %u baud; check TX and RX, or power-cycle the panel\n",
				      panel->baud);

	/* Ping at the next try. The next panel or cable may take other rates. */
	link->search.tries = 0;
	if (panel->raises_rate)
		goldelox_rate_init(panel);
}

/* After a try that failed: enters the @next state, and slows down once the panel is absent. */
static void goldelox_search_on(struct goldelox *panel, enum goldelox_search_state next, s64 late_ms)
{
	bool stuck = goldelox_may_be_stuck(panel);
	struct seroled_link *link = panel->link;

	/* SGC has had the time to start, and does not hear the higher rate. */
	if (panel->conn.rate.on_trial && panel->conn.protocol == &goldelox_sgc && late_ms >= 0) {
		goldelox_rate_lower(panel, "panel", GOLDELOX_DEFAULT_BAUD);
		goldelox_search_begin(panel, false, true);
		return;
	}

	link->search.tries++;
	if (next != link->search.state)
		seroled_search_enter(link, next, 0);
	if (next != GOLDELOX_POLLING && late_ms < (stuck ? STUCK_AFTER_MS : ABSENT_AFTER_MS))
		return;

	if (seroled_state(link) != SEROLED_ABSENT)
		goldelox_report_absent(panel);
	if (!stuck || late_ms >= STUCK_FILLING_MS)
		seroled_search_back_off(link);
}

unsigned int goldelox_search_step(struct seroled_link *link)
{
	enum goldelox_search_state state = link->search.state, next = state;
	struct goldelox *panel = link->priv;
	struct goldelox_conn *conn = &panel->conn;
	s64 age_ms = seroled_search_age_ms(link), late_ms = age_ms - goldelox_start_ms(panel);
	bool ignores_u = conn->protocol == &goldelox_sgc && conn->u_reply < 0;
	bool absent = seroled_unreachable(link), was_heard = conn->heard;

	switch (state) {
	case GOLDELOX_WAITING:		/* for a panel that may answer without a reset */
	case GOLDELOX_PINGING:		/* for as long as a panel can take to start */
		if (goldelox_find(panel, ignores_u && age_ms < GOLDELOX_ANSWER_MS))
			return 0;
		if (state == GOLDELOX_WAITING && late_ms >= 0)
			next = GOLDELOX_RESETTING;
		else if (late_ms >= PATIENCE_MS)
			next = GOLDELOX_IDENTIFYING;
		break;

	case GOLDELOX_RESETTING:
		goldelox_pulse_reset(panel, GOLDELOX_PINGING);
		return 0;

	case GOLDELOX_IDENTIFYING:	/* one try that needs no answer to filler */
		conn->heard = false;
		if (goldelox_find(panel, true))
			return 0;
		next = goldelox_fill_or_poll(panel, was_heard);
		break;

	case GOLDELOX_FILLING:		/* without pings at first, as they slow the filler down */
		if ((absent || ignores_u) && goldelox_find(panel, ignores_u))
			return 0;
		goldelox_send_filler(panel);
		if (!conn->filler_left)
			next = GOLDELOX_IDENTIFYING;
		break;

	case GOLDELOX_POLLING:		/* the panel is absent, and is reset at intervals */
		if (goldelox_can_reset(panel) && late_ms >= RESET_PERIOD_MS) {
			goldelox_pulse_reset(panel, GOLDELOX_POLLING);
			return 0;
		}
		conn->heard = false;
		if (goldelox_find(panel, ignores_u && late_ms >= 0))
			return 0;
		next = goldelox_fill_or_poll(panel, was_heard);
		break;

	case GOLDELOX_STUCK_FILLING:	/* filler without end, and now and then a ping */
		if (absent &&
		    (late_ms >= STUCK_FILLING_MS || !(link->search.tries % BURSTS_A_PING))) {
			if (goldelox_find(panel, false))
				return 0;
			if (link->supply) {
				goldelox_cut_supply(panel);
				return 0;
			}
		}
		if (goldelox_send_filler(panel))
			next = GOLDELOX_STUCK_PINGING;
		break;

	case GOLDELOX_STUCK_PINGING:	/* no filler, which a restarted panel answers with noise */
		if (goldelox_find(panel, false))
			return 0;
		if (link->search.tries + 1 >= STUCK_PINGS)
			next = GOLDELOX_STUCK_FILLING;
		break;

	case GOLDELOX_UNPOWERED:
		seroled_set_supply(link, true);
		goldelox_search_begin(panel, true, false);
		return 0;
	}

	goldelox_search_on(panel, next, late_ms);
	return 0;
}

/* For the power-down: waits for a panel that may still be starting, but not for an absent one. */
bool goldelox_search_before_stop(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;
	s64 early_ms;
	bool starting;

	if (link->search.state == GOLDELOX_UNPOWERED)
		return false;
	if (panel->conn.half_written && goldelox_can_reset(panel))
		goldelox_pulse_reset(panel, GOLDELOX_PINGING);

	early_ms = ktime_ms_delta(link->search.deadline, ktime_get());
	if (early_ms > 0)
		msleep(early_ms);
	do {
		starting = link->search.state != GOLDELOX_POLLING &&
			   seroled_search_age_ms(link) < goldelox_start_ms(panel);
		if (goldelox_ping_all(panel))
			return true;
	} while (starting);
	return goldelox_identify_unanswered(panel);
}

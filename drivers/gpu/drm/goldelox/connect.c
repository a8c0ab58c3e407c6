// SPDX-License-Identifier: GPL-2.0
/*
 * Finding the panel, in whatever state it is.
 *
 * An SGC panel may be starting, and then locks to the rate of its first byte,
 * which must be U. It may be locked already, and answer U with ACK, NAK or
 * nothing. An SPE panel answers every second U with NAK, at 9600 baud or at the
 * rate that it was left at. Either may be waiting for the rest of a command.
 *
 * So filler is all that is sent until something answers, and the slow rate is
 * tried last: it would trap the one, and could hang the other.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "goldelox.h"

/* The manual asks for more than 10 us of reset, and for silence for up to 1 s after it. */
#define RESET_PULSE_US		1000
#define SETTLE_MS		1000
/* Owners report that start-up takes about 2 s on SGC, and up to 5 s on SPE. */
#define SGC_START_MS		4000
#define SPE_START_MS		7000
/* From the end of start-up */
#define PATIENCE_MS		1000
#define ABSENT_AFTER_MS		6000
#define RESET_PERIOD_MS		4000

#define ABSENT_POLL_MS		1000
#define HURRY_MS		50
#define FILLER_BURST_MS		100

static bool goldelox_may_speak(const struct goldelox *panel,
			       const struct goldelox_protocol *protocol)
{
	return !panel->protocol || panel->protocol == protocol;
}

static unsigned int goldelox_start_ms(const struct goldelox *panel)
{
	return goldelox_may_speak(panel, &goldelox_spe) ? SPE_START_MS : SGC_START_MS;
}

void goldelox_search_init(struct goldelox *panel)
{
	struct goldelox_search *search = &panel->search;

	panel->protocol = panel->named ? panel->named->protocol : NULL;
	search->spe_baud = goldelox_spe_baud(panel->baud);
	search->sgc_baud = panel->baud > GOLDELOX_SGC_MAX_BAUD ? GOLDELOX_DEFAULT_BAUD :
								 panel->baud;
}

/* @cold: the supply has just come on. */
void goldelox_search_begin(struct goldelox *panel, bool cold, bool reset_now)
{
	struct goldelox_search *search = &panel->search;
	ktime_t now = ktime_get();

	search->begun = now;
	search->last_start = now;
	search->next_try = cold && !panel->reset ? ktime_add_ms(now, SETTLE_MS) : now;
	search->next_reset = reset_now ? now : ktime_add_ms(now, goldelox_start_ms(panel));
	search->tries = 0;
	search->filler_left = panel->reset ? 0 : GOLDELOX_LONGEST;
	panel->connected = false;
}

static bool goldelox_use_baud(struct goldelox *panel, unsigned int baud)
{
	return panel->link->baud == baud || !seroled_set_baud(panel->link, baud);
}

/* A DRM device cannot change its size. */
static bool goldelox_fits(struct goldelox *panel, const struct goldelox_model *found)
{
	const struct goldelox_model *known = panel->named ?: &panel->model;
	const char *remedy;

	if (found->width_px > GOLDELOX_WIDTH || found->height_px > GOLDELOX_HEIGHT ||
	    min(found->width_px, found->height_px) < GOLDELOX_LEAST_PX)
		remedy = "which this driver does not support";
	else if (!known->width_px ||
		 (found->width_px == known->width_px && found->height_px == known->height_px))
		return true;
	else if (panel->named)
		remedy = "not a uOLED-160; use the compatible 4dsystems,goldelox";
	else
		remedy = "unlike the last; bind the driver again";

	if (!panel->search.misfit)
		dev_err(panel->link->dev, "the panel is %ux%u, %s\n", found->width_px,
			found->height_px, remedy);
	panel->search.misfit = true;
	seroled_set_state(panel->link, SEROLED_ABSENT);
	return false;
}

static bool goldelox_identify(struct goldelox *panel, const struct goldelox_protocol *protocol,
			      bool answered)
{
	struct goldelox_model model = { .protocol = protocol };

	if (!goldelox_may_speak(panel, protocol) || !goldelox_settle(panel) ||
	    protocol->identify(panel, answered, &model))
		return false;

	panel->protocol = protocol;
	if (!goldelox_fits(panel, &model))
		return false;

	guard(mutex)(&panel->lock);
	panel->model = model;
	return true;
}

/* @first_ms: how long to wait for an answer to the first half of a word. */
static bool goldelox_hail(struct goldelox *panel, unsigned int baud, unsigned int first_ms)
{
	if (!goldelox_use_baud(panel, baud))
		return false;
	if (panel->program)
		goldelox_sgc_stop_program(panel);

	if (!goldelox_is_answer(goldelox_fill(panel, 1, first_ms)) &&
	    !(goldelox_may_speak(panel, &goldelox_spe) &&
	      goldelox_is_answer(goldelox_fill(panel, 1, GOLDELOX_ANSWER_MS))))
		return false;

	return goldelox_identify(panel, &goldelox_sgc, true) ||
	       goldelox_identify(panel, &goldelox_spe, true);
}

/* A locked panel may not answer U, and a program from its card may be running. */
static bool goldelox_hail_blind(struct goldelox *panel)
{
	if (!goldelox_may_speak(panel, &goldelox_sgc) ||
	    !goldelox_use_baud(panel, panel->search.sgc_baud))
		return false;
	if (panel->search.u_reply >= 0)
		goldelox_sgc_stop_program(panel);
	return goldelox_identify(panel, &goldelox_sgc, false);
}

static bool goldelox_hail_all(struct goldelox *panel, s64 age_ms)
{
	struct goldelox_search *search = &panel->search;
	bool either = !panel->protocol;
	unsigned int first_ms = either ? HURRY_MS : GOLDELOX_ANSWER_MS;

	if (goldelox_may_speak(panel, &goldelox_sgc) &&
	    goldelox_hail(panel, search->sgc_baud, GOLDELOX_ANSWER_MS))
		return true;
	if (!goldelox_may_speak(panel, &goldelox_spe) || (either && age_ms < SGC_START_MS))
		return false;
	if ((!either || search->spe_baud != search->sgc_baud) &&
	    goldelox_hail(panel, search->spe_baud, first_ms))
		return true;

	/* An SGC panel that has woken meanwhile gets one more chance of the right rate. */
	if (either && goldelox_use_baud(panel, search->sgc_baud) &&
	    goldelox_is_answer(goldelox_fill(panel, 1, HURRY_MS)))
		return false;
	return goldelox_hail(panel, GOLDELOX_SPE_START_BAUD, first_ms);
}

/* Without a reset line, only more bytes can end a half-sent image. */
static void goldelox_send_filler(struct goldelox *panel)
{
	struct goldelox_search *search = &panel->search;
	unsigned int baud = panel->protocol == &goldelox_sgc ? search->sgc_baud : search->spe_baud;
	unsigned int burst = baud / 10 * FILLER_BURST_MS / MSEC_PER_SEC;

	search->filler_left -= min(burst, search->filler_left);
	if (!goldelox_use_baud(panel, baud) ||
	    goldelox_fill(panel, burst, GOLDELOX_GLANCE_MS) != -ETIMEDOUT) {
		goldelox_settle(panel);
		search->filler_left = 0;
	}
	if (!search->filler_left)
		search->tries = 0;
}

static void goldelox_pulse_reset(struct goldelox *panel)
{
	struct goldelox_search *search = &panel->search;

	gpiod_set_value_cansleep(panel->reset, 1);
	fsleep(RESET_PULSE_US);
	gpiod_set_value_cansleep(panel->reset, 0);

	search->last_start = ktime_get();
	search->next_try = ktime_add_ms(search->last_start, SETTLE_MS);
	search->next_reset = ktime_add_ms(search->last_start,
					  goldelox_start_ms(panel) + RESET_PERIOD_MS);
	search->cut_short = false;
	WRITE_ONCE(panel->program, false);
}

static void goldelox_report_absent(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;

	if (seroled_state(link) != SEROLED_ABSENT)
		dev_warn(link->dev, "no answer at %u baud; check TX and RX, or power-cycle the panel\n",
			 panel->baud);
	seroled_set_state(link, SEROLED_ABSENT);
}

/* Returns whether the panel that has answered is at a rate to go on with. */
static bool goldelox_agree_rate(struct goldelox *panel)
{
	struct goldelox_search *search = &panel->search;
	struct seroled_link *link = panel->link;

	if (panel->protocol->raise_rate) {
		if (!panel->protocol->raise_rate(panel))
			return true;
	} else if (link->baud == search->sgc_baud) {
		return true;
	} else if (!panel->reset) {
		dev_warn(link->dev, "the panel has locked to %u baud; power-cycle it and bind again\n",
			 link->baud);
		search->sgc_baud = link->baud;
		return true;
	}
	goldelox_search_begin(panel, false, true);
	return false;
}

/* Tries once. Sets &goldelox.connected, or returns the milliseconds until the next try. */
unsigned int goldelox_search_step(struct goldelox *panel)
{
	struct goldelox_search *search = &panel->search;
	bool absent = seroled_state(panel->link) == SEROLED_ABSENT;
	bool silent = panel->protocol == &goldelox_sgc && search->u_reply < 0;
	ktime_t now = ktime_get();
	s64 age_ms = ktime_ms_delta(now, search->begun);
	s64 late_ms = age_ms - goldelox_start_ms(panel);
	bool started = ktime_ms_delta(now, search->last_start) >= goldelox_start_ms(panel);
	bool overdue = late_ms >= PATIENCE_MS, blind, found = false;

	if (ktime_before(now, search->next_try))
		return ktime_ms_delta(search->next_try, now) + 1;
	if (panel->reset && !ktime_before(now, search->next_reset)) {
		goldelox_pulse_reset(panel);
		return SETTLE_MS;
	}

	/* A blind try could catch a panel just as it wakes, so there are few of them. */
	if (overdue)
		blind = started && (!search->tries++ || silent);
	else
		blind = silent && age_ms < GOLDELOX_ANSWER_MS;

	if (!overdue || blind || absent || !search->filler_left)
		found = goldelox_hail_all(panel, ktime_ms_delta(now, search->last_start)) ||
			(blind && goldelox_hail_blind(panel));
	if (found) {
		panel->connected = goldelox_agree_rate(panel);
		return 0;
	}

	/* Filler is lost while the cable is out, so after a command of our own it never ends. */
	if (overdue && !panel->reset && (search->filler_left || search->cut_short))
		goldelox_send_filler(panel);
	if (!overdue || (late_ms < ABSENT_AFTER_MS && (search->filler_left || !search->tries)))
		return 0;

	goldelox_report_absent(panel);
	search->next_try = ktime_add_ms(ktime_get(), ABSENT_POLL_MS);
	return ABSENT_POLL_MS;
}

/* For the power-down: waits for a panel that may still be starting, but not for an absent one. */
bool goldelox_search_last_chance(struct goldelox *panel)
{
	struct goldelox_search *search = &panel->search;
	s64 early_ms = ktime_ms_delta(search->next_try, ktime_get());
	ktime_t now;

	if (early_ms > 0)
		msleep(early_ms);
	do {
		now = ktime_get();
		if (goldelox_hail_all(panel, ktime_ms_delta(now, search->last_start)))
			return true;
	} while (ktime_ms_delta(now, search->begun) < goldelox_start_ms(panel));
	return goldelox_hail_blind(panel);
}

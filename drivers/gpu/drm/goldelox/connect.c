// SPDX-License-Identifier: GPL-2.0
/*
 * Finding the panel, in whatever state it is.
 *
 * It may be starting, in which case any first byte but U locks it to a wrong
 * rate. It may be locked already, and answer U with ACK, NAK or nothing. It may
 * be waiting for the rest of a command. So U is all that is sent until it
 * answers: as an operand, U cannot finish a power-down.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "goldelox.h"

/* The manual asks for more than 10 us of reset, and for silence for up to 1 s after it. */
#define RESET_PULSE_US		1000
#define SETTLE_MS		1000
/* Owners report that start-up takes about 2 s. */
#define START_MS		4000
#define PATIENCE_MS		5000
#define ABSENT_AFTER_MS		10000
#define ABSENT_POLL_MS		1000
#define RESET_PERIOD_MS		8000

#define ANSWER_MS		300
/* For a U that most likely gets no answer, and only guards the command after it. */
#define GLANCE_MS		15
#define QUIET_MS		30
#define BABBLE_MS		1000
#define FILLER_BURST_MS		100

/* @cold: the supply has just come on. */
void goldelox_search_begin(struct goldelox *panel, bool cold, bool reset_now)
{
	struct goldelox_search *search = &panel->search;
	ktime_t now = ktime_get();

	search->begun = now;
	search->next_try = cold && !panel->reset ? ktime_add_ms(now, SETTLE_MS) : now;
	search->next_reset = reset_now ? now : ktime_add_ms(now, START_MS);
	search->tries = 0;
	search->filler_left = panel->reset ? 0 : GOLDELOX_SGC_LONGEST;
	panel->connected = false;
}

static bool goldelox_is_answer(int reply)
{
	return reply == GOLDELOX_SGC_ACK || reply == GOLDELOX_SGC_NAK;
}

static bool goldelox_identify(struct goldelox *panel)
{
	struct goldelox_version version;

	WRITE_ONCE(panel->stray, false);
	if (goldelox_read_version(panel, &version))
		return false;

	if (version.width_px != GOLDELOX_WIDTH || version.height_px != GOLDELOX_HEIGHT) {
		if (seroled_state(panel->link) != SEROLED_ABSENT)
			dev_err(panel->link->dev, "the panel is %ux%u, not a uOLED-160; check compatible\n",
				version.width_px, version.height_px);
		seroled_set_state(panel->link, SEROLED_ABSENT);
		return false;
	}

	guard(mutex)(&panel->lock);
	panel->version = version;
	return true;
}

/* @blind: ask for the version even if U gets no answer, since a locked panel may give none. */
static bool goldelox_hail(struct goldelox *panel, bool blind)
{
	bool answered = goldelox_is_answer(goldelox_auto_baud(panel, 1, ANSWER_MS));
	int again = -ETIMEDOUT;

	if (!answered && !blind)
		return false;
	if (!seroled_wait_quiet(panel->link, QUIET_MS + seroled_wire_ms(panel->link, 2), BABBLE_MS))
		return false;

	/* That may have been noise from a panel that is starting, or the end of another command. */
	if (answered)
		again = goldelox_auto_baud(panel, 1, ANSWER_MS);
	if (again < 0)
		again = goldelox_auto_baud(panel, 1, GLANCE_MS);
	if ((again >= 0 && !goldelox_is_answer(again)) || !goldelox_identify(panel))
		return false;

	panel->auto_baud_reply = again;
	return true;
}

/* Sends U to a panel that may have restarted, and says whether it answers as before. */
bool goldelox_still_locked(struct goldelox *panel)
{
	bool silent = panel->auto_baud_reply < 0;

	return goldelox_auto_baud(panel, 1, silent ? GLANCE_MS : 3 * ANSWER_MS) ==
	       panel->auto_baud_reply;
}

/* Without a reset line, only more bytes can end a half-sent image. */
static void goldelox_send_filler(struct goldelox *panel)
{
	struct goldelox_search *search = &panel->search;
	unsigned int burst = panel->link->baud / 10 * FILLER_BURST_MS / MSEC_PER_SEC;

	search->filler_left -= min(burst, search->filler_left);
	if (goldelox_auto_baud(panel, burst, GLANCE_MS) != -ETIMEDOUT) {
		seroled_wait_quiet(panel->link, FILLER_BURST_MS, BABBLE_MS);
		search->filler_left = 0;
	}
	if (!search->filler_left)
		search->tries = 0;
}

static void goldelox_pulse_reset(struct goldelox *panel)
{
	gpiod_set_value_cansleep(panel->reset, 1);
	fsleep(RESET_PULSE_US);
	gpiod_set_value_cansleep(panel->reset, 0);

	panel->search.next_try = ktime_add_ms(ktime_get(), SETTLE_MS);
	panel->search.next_reset = ktime_add_ms(ktime_get(), RESET_PERIOD_MS);
	panel->search.image_cut_short = false;
}

static void goldelox_report_absent(struct goldelox *panel)
{
	struct seroled_link *link = panel->link;

	if (seroled_state(link) != SEROLED_ABSENT)
		dev_warn(link->dev, "no answer at %u baud; check TX and RX, or power-cycle the panel\n",
			 link->baud);
	seroled_set_state(link, SEROLED_ABSENT);
}

/* Tries once. Sets &goldelox.connected, or returns the milliseconds until the next try. */
unsigned int goldelox_search_step(struct goldelox *panel)
{
	struct goldelox_search *search = &panel->search;
	bool absent = seroled_state(panel->link) == SEROLED_ABSENT;
	bool silent = panel->auto_baud_reply < 0;
	ktime_t now = ktime_get();
	s64 age_ms = ktime_ms_delta(now, search->begun);
	bool overdue = age_ms >= PATIENCE_MS, blind;

	if (ktime_before(now, search->next_try))
		return ktime_ms_delta(search->next_try, now) + 1;
	if (panel->reset && !ktime_before(now, search->next_reset)) {
		goldelox_pulse_reset(panel);
		return SETTLE_MS;
	}

	/* A blind try could catch a panel just as it wakes, so there are few of them. */
	if (overdue)
		blind = silent || !search->tries++;
	else
		blind = silent && age_ms < ANSWER_MS;

	if (!overdue || blind || absent || !search->filler_left)
		panel->connected = goldelox_hail(panel, blind);
	if (panel->connected)
		return 0;

	/* Filler is lost while the cable is out, so after an image of our own it never ends. */
	if (overdue && !panel->reset && (search->filler_left || search->image_cut_short))
		goldelox_send_filler(panel);
	if (!overdue || (age_ms < ABSENT_AFTER_MS && (search->filler_left || !search->tries)))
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

	if (early_ms > 0)
		msleep(early_ms);
	while (ktime_ms_delta(ktime_get(), search->begun) < START_MS)
		if (goldelox_hail(panel, false))
			return true;
	return goldelox_hail(panel, true);
}

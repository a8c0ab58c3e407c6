// SPDX-License-Identifier: GPL-2.0
/*
 * The search for a device: its state, the pauses between tries, and saying that it is absent.
 * A driver's search callback is a switch on the state that makes one try.
 */
#include <linux/export.h>
#include <linux/minmax.h>

#include "internal.h"

/* No step is taken for @pause_ms. After %SEROLED_IDLE, none is until another state is entered. */
void seroled_search_enter(struct seroled_link *link, unsigned int state, unsigned int pause_ms)
{
	struct seroled_search *search = &link->search;

	search->state = state;
	search->tries = 0;
	search->deadline = KTIME_MAX;
	if (pause_ms != SEROLED_IDLE)
		search->deadline = ktime_add_ms(ktime_get(), pause_ms);
	if (state == SEROLED_CONNECTED)
		search->backoff_ms = 0;
}
EXPORT_SYMBOL_GPL(seroled_search_enter);

/* Like seroled_search_enter(), but the search's age starts again from 0. */
void seroled_search_begin(struct seroled_link *link, unsigned int state, unsigned int pause_ms)
{
	link->search.begun = ktime_get();
	link->search.backoff_ms = 0;
	seroled_search_enter(link, state, pause_ms);
}
EXPORT_SYMBOL_GPL(seroled_search_begin);

/* Pauses before the next try, for twice as long as the last time, within the driver's limits. */
void seroled_search_back_off(struct seroled_link *link)
{
	struct seroled_search *search = &link->search;

	search->backoff_ms = clamp(2 * search->backoff_ms, link->driver->min_backoff_ms,
				   link->driver->max_backoff_ms);
	search->deadline = ktime_add_ms(ktime_get(), search->backoff_ms);
}
EXPORT_SYMBOL_GPL(seroled_search_back_off);

/* Logs the message and sets the state. It does nothing if the device is absent already. */
void seroled_report_absent(struct seroled_link *link, const char *format, ...)
{
	va_list args;
	struct va_format message = { format, &args };

	if (seroled_state(link) == SEROLED_ABSENT)
		return;

	va_start(args, format);
	dev_warn(link->dev, "%pV", &message);
	va_end(args);
	seroled_set_state(link, SEROLED_ABSENT);
}
EXPORT_SYMBOL_GPL(seroled_report_absent);

/* For the driver's work to call and return, while the device is not connected. */
unsigned int seroled_search_step(struct seroled_link *link)
{
	ktime_t now = ktime_get();

	if (link->search.deadline == KTIME_MAX)
		return SEROLED_IDLE;
	if (ktime_before(now, link->search.deadline))
		return ktime_ms_delta(link->search.deadline, now) + 1;
	return link->driver->search(link);
}
EXPORT_SYMBOL_GPL(seroled_search_step);

/* For a driver that searches only when a user needs the device. */
void seroled_search_request(struct seroled_link *link)
{
	WRITE_ONCE(link->search.wanted, true);
	seroled_schedule(link);
}
EXPORT_SYMBOL_GPL(seroled_search_request);

/* Returns -EIO if the device is absent, and then asks for another search. */
int seroled_check_present(struct seroled_link *link)
{
	if (seroled_state(link) != SEROLED_ABSENT)
		return 0;
	seroled_search_request(link);
	return -EIO;
}
EXPORT_SYMBOL_GPL(seroled_check_present);

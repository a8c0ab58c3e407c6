// SPDX-License-Identifier: GPL-2.0
/*
 * What the user wants. Nothing is known of how the settings depend on each other, so they are
 * restored in the order of the user's writes.
 */
#include <linux/cleanup.h>

#include "wuxga.h"

#define WUXGA_ADVISED_THRESHOLD	3

static_assert(WUXGA_SETTINGS <= SEROLED_LOG_SETTINGS);

/* Records a value without waiting for the board. */
void wuxga_set(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value)
{
	lockdep_assert_held(&wuxga->lock);

	WRITE_ONCE(wuxga->link->search.wanted, true);
	wuxga->settings[id] = (struct wuxga_setting){ *value };
	seroled_log_write(&wuxga->log, id, seroled_changed(wuxga->link));
}

/* Records each OLED's luminance for a brightness, and returns the first OLED's. */
int wuxga_set_brightness(struct wuxga *wuxga, int level)
{
	int now[WUXGA_OLEDS] = { };
	bool tuned = false;
	unsigned int oled;

	guard(mutex)(&wuxga->lock);
	for (oled = 0; oled < wuxga->oleds; oled++) {
		unsigned int id = wuxga_id(oled, wuxga->luminance_register);

		now[oled] = wuxga->log.seq[id] ? wuxga->settings[id].value.n[0] :
						 READ_ONCE(wuxga->board_level[oled]);
		tuned |= !!wuxga->log.seq[id];
	}
	/* The board's own two values are not a match that the user made. */
	if (!tuned)
		now[0] = -ENODATA;

	seroled_ratio_scale(&wuxga->ratio, now, level, wuxga->luminance_max);
	for (oled = 0; oled < wuxga->oleds; oled++)
		wuxga_set(wuxga, wuxga_id(oled, wuxga->luminance_register),
			  &(struct wuxga_value){ { wuxga->ratio.scaled[oled] } });
	return wuxga->ratio.scaled[0];
}

/* Gives what the user has set, or -ENODATA. */
int wuxga_get(struct wuxga *wuxga, unsigned int id, struct wuxga_value *value)
{
	guard(mutex)(&wuxga->lock);
	if (wuxga->log.seq[id])
		*value = wuxga->settings[id].value;
	else if (id == WUXGA_THRESHOLD && wuxga->log.seq[WUXGA_AUTO_GAMMA])
		value->n[0] = WUXGA_ADVISED_THRESHOLD;	/* the command needs one */
	else
		return -ENODATA;
	return 0;
}

/* Records a value that the board already holds, unless a newer one waits to be sent. */
void wuxga_adopt(struct wuxga *wuxga, unsigned int id, const struct wuxga_value *value)
{
	guard(mutex)(&wuxga->lock);
	if (test_bit(id, wuxga->log.unsent))
		return;
	wuxga_set(wuxga, id, value);
	seroled_log_sent(&wuxga->log, id, wuxga->log.seq[id]);
}

/* The board may have lost its settings. */
void wuxga_resend_all(struct wuxga *wuxga)
{
	guard(mutex)(&wuxga->lock);
	seroled_log_resend_all(&wuxga->log, wuxga->link);
}

static bool wuxga_is_automatic(const struct wuxga *wuxga)
{
	return wuxga->settings[WUXGA_AUTO_GAMMA].value.n[0];
}

/* Whether the board should still hold a setting, and sending it alone would undo no other. */
static bool wuxga_can_heal(const struct wuxga *wuxga, unsigned int id)
{
	const u64 *seq = wuxga->log.seq;

	/* Skip a value that the board refused, unless it has kept that value before. */
	if (!seq[id] || (wuxga->settings[id].refused && !wuxga->settings[id].kept))
		return false;
	if (id >= WUXGA_AUTO_GAMMA || id % WUXGA_SLOTS < WUXGA_REGISTERS)
		return id != WUXGA_THRESHOLD;

	/* A system gamma, or automatic gamma, may replace the table. */
	if (wuxga_is_table(id))
		return seq[id] > seq[id - WUXGA_TABLE + WUXGA_GAMMA] && !wuxga_is_automatic(wuxga);
	return wuxga_is_automatic(wuxga) || seq[id] > seq[id - WUXGA_GAMMA + WUXGA_TABLE];
}

/* Moves @id on to the next such setting, and gives its value. */
bool wuxga_next_to_heal(struct wuxga *wuxga, unsigned int *id, struct wuxga_value *value)
{
	bool found = false;

	guard(mutex)(&wuxga->lock);
	for (unsigned int tries = 0; tries < WUXGA_SETTINGS && !found; tries++) {
		*id = (*id + 1) % WUXGA_SETTINGS;
		found = wuxga_can_heal(wuxga, *id);
	}
	*value = wuxga->settings[*id].value;
	return found;
}

/* Whether the user turned automatic gamma on after the change @seq. */
bool wuxga_automatic_since(struct wuxga *wuxga, u64 seq)
{
	guard(mutex)(&wuxga->lock);
	return wuxga->log.seq[WUXGA_AUTO_GAMMA] > seq && wuxga_is_automatic(wuxga);
}

/* Copies the round's next write, which stays in the round until it is finished. */
bool wuxga_next_job(struct wuxga *wuxga, struct wuxga_job *job)
{
	int id;

	guard(mutex)(&wuxga->lock);
	id = seroled_log_next(&wuxga->log);
	if (id < 0)
		return false;

	/* Turn automatic gamma off first: while it is on, the board overwrites the tables. */
	if (test_bit(WUXGA_AUTO_GAMMA, wuxga->log.round) && !wuxga_is_automatic(wuxga))
		id = WUXGA_AUTO_GAMMA;
	*job = (struct wuxga_job) {
		.id = id,
		.seq = wuxga->log.seq[id],
		.value = wuxga->settings[id].value,
	};
	return true;
}

void wuxga_finish_job(struct wuxga *wuxga, const struct wuxga_job *job)
{
	struct wuxga_setting *setting = &wuxga->settings[job->id];

	guard(mutex)(&wuxga->lock);
	seroled_log_sent(&wuxga->log, job->id, job->seq);
	if (wuxga->log.seq[job->id] != job->seq)
		return;
	setting->error = job->error;
	setting->refused = job->unstable || job->error == -EIO;
	setting->kept |= !job->unstable && !job->error;
}

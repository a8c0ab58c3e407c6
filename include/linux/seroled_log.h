/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The log of settings: which of them a device has yet to get, and in which order. The driver
 * keeps the values, and the lock.
 *
 * Settings are sent in rounds. A round has those that were unsent when it started, and goes in
 * the order of their last writes. So a stream of writes to one setting delays no other, and a
 * device that restarts gets its settings in the user's order.
 */
#ifndef _LINUX_SEROLED_LOG_H
#define _LINUX_SEROLED_LOG_H

#include <linux/bitmap.h>
#include <linux/seroled.h>

#define SEROLED_LOG_SETTINGS	72

/* Zeroed at first */
struct seroled_log {
	u64 seq[SEROLED_LOG_SETTINGS];	/* of each setting's last write; 0 if it has none */
	DECLARE_BITMAP(unsent, SEROLED_LOG_SETTINGS);
	DECLARE_BITMAP(round, SEROLED_LOG_SETTINGS);
	u64 round_seq;			/* the last change that the round includes */
};

void seroled_log_sent(struct seroled_log *log, unsigned int id, u64 seq);
bool seroled_log_start_round(struct seroled_log *log, struct seroled_link *link);
void seroled_log_resend_all(struct seroled_log *log, struct seroled_link *link);
int seroled_log_next(const struct seroled_log *log);

/* Has a setting sent in the next round, if it has been written. */
static inline void seroled_log_resend(struct seroled_log *log, unsigned int id)
{
	__assign_bit(id, log->unsent, log->seq[id]);
}

/* Takes a setting out of this round. It stays unsent. */
static inline void seroled_log_postpone(struct seroled_log *log, unsigned int id)
{
	__clear_bit(id, log->round);
}

/* Records a write. A @seq of 0 forgets the setting. */
static inline void seroled_log_write(struct seroled_log *log, unsigned int id, u64 seq)
{
	log->seq[id] = seq;
	seroled_log_resend(log, id);
	if (!seq)
		seroled_log_postpone(log, id);
}

#endif

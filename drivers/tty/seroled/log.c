// SPDX-License-Identifier: GPL-2.0
/* The log of settings; see <linux/seroled_log.h>. */
#include <linux/export.h>
#include <linux/seroled_log.h>

/* The write @seq has been sent. A later write to the same setting waits for the next round. */
void seroled_log_sent(struct seroled_log *log, unsigned int id, u64 seq)
{
	seroled_log_postpone(log, id);
	if (log->seq[id] == seq)
		__clear_bit(id, log->unsent);
}
EXPORT_SYMBOL_GPL(seroled_log_sent);

/*
 * Returns false if nothing has changed since the last round. When a round has ended, pass
 * &seroled_log.round_seq to seroled_applied().
 */
bool seroled_log_start_round(struct seroled_log *log, struct seroled_link *link)
{
	bitmap_copy(log->round, log->unsent, SEROLED_LOG_SETTINGS);
	log->round_seq = seroled_target_seq(link);
	return seroled_result(link, log->round_seq);
}
EXPORT_SYMBOL_GPL(seroled_log_start_round);

/* Starts a round with every setting, for a device that may have lost them. */
void seroled_log_resend_all(struct seroled_log *log, struct seroled_link *link)
{
	for (unsigned int id = 0; id < SEROLED_LOG_SETTINGS; id++)
		seroled_log_resend(log, id);
	seroled_invalidate(link);
	seroled_log_start_round(log, link);
}
EXPORT_SYMBOL_GPL(seroled_log_resend_all);

/* Returns the round's oldest write, or of several the lowest id; -ENOENT if the round has ended. */
int seroled_log_next(const struct seroled_log *log)
{
	int oldest = -ENOENT;
	unsigned int id;

	for_each_set_bit(id, log->round, SEROLED_LOG_SETTINGS)
		if (oldest < 0 || log->seq[id] < log->seq[oldest])
			oldest = id;
	return oldest;
}
EXPORT_SYMBOL_GPL(seroled_log_next);

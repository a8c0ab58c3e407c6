// SPDX-License-Identifier: GPL-2.0
/* The cache's attributes and statistics. */
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "reservation.h"

enum goldelox_mark_action { FIND_MARK, MARK_UNFORMATTED, MARK_ANY };

/* The input is a &struct goldelox_sectors, and @arg an &enum goldelox_mark_action. */
static int goldelox_run_mark(struct seroled_link *link, const struct seroled_request *request)
{
	const struct goldelox_sectors *sectors = request->in;
	struct goldelox *panel = link->priv;
	int ret;

	if (goldelox_speaks_spe(panel))
		return -EOPNOTSUPP;
	if (goldelox_program_may_run(panel))
		return -EBUSY;

	ret = goldelox_restart_card(panel);
	if (ret == -EREMOTEIO)
		return -ENOMEDIUM;
	if (!ret && request->arg == FIND_MARK)
		ret = goldelox_find_mark(panel, *sectors);
	else if (!ret)
		ret = goldelox_reserve(panel, *sectors, request->arg == MARK_ANY);
	return goldelox_request_result(panel, ret);
}

static int goldelox_request_mark(struct seroled_link *link, struct goldelox_sectors sectors,
				 enum goldelox_mark_action action)
{
	const struct seroled_request request = {
		.run = goldelox_run_mark,
		.arg = action,
		.in = &sectors,
		.in_len = sizeof(sectors),
	};

	return seroled_request_exec(link, &request);
}

/* Cuts @word off the end of @text, and returns whether it was there. */
static bool goldelox_cut_word(char *text, const char *word)
{
	char *space = strrchr(text, ' ');

	if (!space || strcmp(space + 1, word))
		return false;
	*space = '\0';
	return true;
}

static int goldelox_alloc_cache(struct goldelox *panel)
{
	struct goldelox_reservation *reservation = panel->reservation;

	guard(mutex)(&panel->lock);
	if (goldelox_model(panel)->protocol == &goldelox_spe)
		return -EOPNOTSUPP;
	if (!reservation->cache)
		reservation->cache = kvzalloc(goldelox_cache_size(), GFP_KERNEL);
	return reservation->cache ? 0 : -ENOMEM;
}

static int goldelox_sectors_store(struct seroled_link *link, unsigned int id, char *text)
{
	bool if_marked = goldelox_cut_word(text, "if-marked");
	bool overwrite = !if_marked && goldelox_cut_word(text, "overwrite-filesystem");
	struct goldelox *panel = link->priv;
	struct goldelox_sectors sectors;
	int ret;

	ret = seroled_parse_range(strim(text), GOLDELOX_MAX_SECTORS, &sectors.first,
				  &sectors.count);
	if (ret)
		return ret;

	if (!sectors.count) {
		guard(mutex)(&panel->lock);
		panel->reservation->on = false;
		seroled_changed(link);
		return 0;
	}

	ret = goldelox_alloc_cache(panel);
	if (!ret && if_marked)
		goldelox_use_sectors(panel, sectors);
	else if (!ret)
		ret = goldelox_request_mark(link, sectors, overwrite ? MARK_ANY : MARK_UNFORMATTED);
	return ret;
}

static ssize_t goldelox_sectors_show(struct seroled_link *link, unsigned int id, char *buf)
{
	struct goldelox *panel = link->priv;
	const struct goldelox_reservation *reservation = panel->reservation;

	guard(mutex)(&panel->lock);
	if (!reservation->on)
		return sysfs_emit(buf, "off\n");
	return sysfs_emit(buf, "%u %u\n", reservation->sectors.first, reservation->sectors.count);
}

static s64 goldelox_get_marked(struct seroled_link *link, unsigned int id)
{
	struct goldelox *panel = link->priv;
	struct goldelox_sectors sectors;
	int ret;

	scoped_guard(mutex, &panel->lock)
		sectors = panel->reservation->sectors;
	if (!sectors.count)
		return false;

	ret = goldelox_request_mark(link, sectors, FIND_MARK);
	if (ret && ret != -EREMOTEIO && ret != -ENOMEDIUM)
		return ret;
	return !ret;
}

const struct seroled_attribute goldelox_cache_attributes[] = {
	{ "card_cache", .show = goldelox_sectors_show, .store = goldelox_sectors_store },
	{ "card_marked", .get = goldelox_get_marked, .read_mode = 0400 },
	{ }
};

/* Returns the memory that the cache takes. Needs the lock. */
size_t goldelox_reservation_show_stats(struct goldelox *panel, struct seq_file *file)
{
	const struct goldelox_cache_stats *stats = &panel->reservation->stats;

	seq_printf(file, "cache_sectors: %u\n", stats->usable);
	seq_printf(file, "cache_entries: %u\n", stats->entries);
	seq_printf(file, "cache_sectors_written: %llu\n", stats->sectors_written);
	seq_printf(file, "cache_failures: %u\n", stats->failures);
	return panel->reservation->cache ? goldelox_cache_size() : 0;
}

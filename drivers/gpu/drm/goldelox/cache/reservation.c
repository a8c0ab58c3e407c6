// SPDX-License-Identifier: GPL-2.0
/* Connects the cache to the worker, and to the reserved sectors of the card. */
#include <linux/slab.h>
#include <linux/string.h>

#include "reservation.h"

static int goldelox_check_mark(void *context)
{
	struct goldelox *panel = context;

	return goldelox_compare_mark(panel, panel->reservation->in_use.first,
				     panel->reservation->mark);
}

/* Sectors that are past the card's end are left out, an eighth at a time. */
static int goldelox_start_cache(void *context, u32 first, unsigned int count)
{
	struct goldelox *panel = context;
	struct goldelox_reservation *reservation = panel->reservation;
	struct goldelox_card *card = goldelox_card(panel);
	int ret = goldelox_start_card(panel);

	if (ret)
		return ret;
	ret = goldelox_find_mark(panel, reservation->in_use);
	if (ret == -EREMOTEIO && !reservation->warned_unmarked)
		dev_warn(panel->link->dev, "card_cache leaves this card alone, since it was not reserved on it\n");
	reservation->warned_unmarked = ret == -EREMOTEIO;
	if (ret)
		return ret;
	memcpy(reservation->mark, card->low, sizeof(reservation->mark));

	for (; count; count = count * 7 / 8) {
		ret = goldelox_read_sector(panel, first + count - 1, card->high);
		if (!ret)
			ret = goldelox_check_sector(panel, first + count - 1);
		if (ret != -EREMOTEIO && ret != -ENOSPC)
			return ret ? ret : count;
	}
	return 0;
}

/* Starting the card would hide that it was taken out since the cache was filled. */
int goldelox_reservation_check_card(struct goldelox *panel)
{
	int ret;

	if (!goldelox_cache_in_use(panel->screen.encoder))
		return 0;
	ret = goldelox_read_sector(panel, 0, panel->card->low);
	if (ret)
		goldelox_cache_drop(panel->screen.encoder);
	return ret == -EREMOTEIO ? 0 : ret;
}

/* Gives the encoder the sectors, before each step of the worker. Needs the lock. */
void goldelox_reservation_update(struct goldelox *panel)
{
	struct goldelox_reservation *reservation = panel->reservation;
	struct goldelox_encoder *encoder = panel->screen.encoder;
	struct goldelox_sectors sectors = { };

	if (reservation->searches != panel->conn.searches)
		goldelox_cache_drop(encoder);
	reservation->searches = panel->conn.searches;

	if (reservation->on)
		sectors = reservation->sectors;
	/* The first sector holds the mark. */
	if (memcmp(&reservation->in_use, &sectors, sizeof(sectors)))
		goldelox_cache_use(encoder, reservation->cache, sectors.first + 1,
				   sectors.count ? sectors.count - 1 : 0);
	reservation->in_use = sectors;
	reservation->stats = goldelox_cache_stats(encoder);
}

bool goldelox_reservation_has_to_store(struct goldelox *panel)
{
	return goldelox_cache_has_to_store(panel->screen.encoder, ktime_get_seconds());
}

int goldelox_reservation_store(struct goldelox *panel)
{
	const struct goldelox_card_io io = {
		.panel = goldelox_io(panel),
		.start_card = goldelox_start_cache,
		.read_sector = goldelox_read_sector,
		.check_card = goldelox_check_mark,
	};
	int ret = goldelox_cache_store(panel->screen.encoder, &io, ktime_get_seconds());

	/* A store that reads back wrong has the screen repainted. */
	if (goldelox_encoder_shown(panel->screen.encoder) < panel->screen.seq)
		seroled_invalidate(panel->link);
	return ret;
}

int goldelox_reservation_recall(struct goldelox *panel, const struct goldelox_op *op)
{
	const struct goldelox_panel_io io = goldelox_io(panel);

	return goldelox_cache_recall(panel->screen.encoder, &io, op, ktime_get_seconds());
}

static void goldelox_reservation_free(void *data)
{
	struct goldelox_reservation *reservation = data;

	kvfree(reservation->cache);
}

int goldelox_reservation_init(struct goldelox *panel)
{
	struct device *dev = panel->link->dev;

	panel->reservation = devm_seroled_alloc(dev, sizeof(*panel->reservation));
	if (!panel->reservation)
		return -ENOMEM;
	return devm_add_action(dev, goldelox_reservation_free, panel->reservation);
}

// SPDX-License-Identifier: GPL-2.0
/* What comes before and after a user's command for the card. */
#include "../cache/reservation.h"
#include "card.h"

int goldelox_card_init(struct goldelox *panel)
{
	panel->card = devm_seroled_alloc(panel->link->dev, sizeof(*panel->card));
	if (!panel->card)
		return -ENOMEM;
	mutex_init(&panel->card->lock);
	return 0;
}

/* Passes a refusal on to the user. After any other error it reconnects, and returns -EIO. */
int goldelox_request_result(struct goldelox *panel, int ret)
{
	if (!ret || ret == -EREMOTEIO || ret == -EOPNOTSUPP || ret == -ENOSPC || ret == -EEXIST)
		return ret;
	goldelox_check_result(panel, ret);
	return -EIO;
}

/* Call before writing these sectors for a user. */
int goldelox_prepare_write(struct goldelox *panel, u32 first, u32 count)
{
	int ret = goldelox_check_sector(panel, first + count - 1);

	if (GOLDELOX_HAS_CACHE && !ret)
		ret = goldelox_reservation_end(panel, first, count);
	return ret;
}

/* Call before starting the card for a user. */
int goldelox_prepare_start(struct goldelox *panel)
{
	goldelox_forget_card(goldelox_card(panel));
	return GOLDELOX_HAS_CACHE ? goldelox_reservation_check_card(panel) : 0;
}

int goldelox_restart_card(struct goldelox *panel)
{
	int ret = goldelox_prepare_start(panel);

	return ret ? ret : goldelox_start_card(panel);
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the boards and their checksum. A readback request changes nothing, and
 * is answered only if its checksum is right.
 *
 * It is also the valid packet that keeps a new board out of manual mode. Each
 * eye gets it with every checksum, so that works even if no reply can reach us.
 */
#include "o5.h"

/* One lost packet must not hide a board. */
#define O5_MIN_ROUNDS	2
/* A board that was powered with the host may be deaf at first, but not for this long. */
#define O5_WINDOW_MS	4000

void o5_search_begin(struct o5 *o5)
{
	o5->answering = 0;
	o5->search_step = 0;
	o5->search_rounds = 0;
}

static void o5_search_ask(struct o5 *o5, enum o5_side side, enum o5_checksum checksum)
{
	struct o5_order request = { O5_READBACK, BIT(side) };
	unsigned long alike = o5_alike(&request, checksum) & o5->checksums;
	struct o5_reply reply;

	if (!alike || __ffs(alike) != checksum)
		return;

	/* The first reply could be noise, or a late one to the request before. */
	if (o5_read_back(o5->link, side, checksum, false, &reply) ||
	    o5_read_back(o5->link, side, checksum, true, &reply))
		return;

	WRITE_ONCE(o5->checksums, alike);
	o5->answering |= BIT(side);
	o5->search_rounds = 0;
}

/* Tries one checksum on one eye, and returns whether the search is over. */
bool o5_search_step(struct o5 *o5)
{
	enum o5_side side = o5->search_step % O5_SIDES;

	if (o5->fitted & ~o5->answering & BIT(side))
		o5_search_ask(o5, side, o5->search_step / O5_SIDES);
	if (o5->answering == o5->fitted)
		return true;

	o5->search_step = (o5->search_step + 1) % (O5_SIDES * O5_CHECKSUMS);
	if (o5->search_step || ++o5->search_rounds < O5_MIN_ROUNDS)
		return false;
	return o5->answering || ktime_ms_delta(ktime_get(), o5->started) > O5_WINDOW_MS;
}

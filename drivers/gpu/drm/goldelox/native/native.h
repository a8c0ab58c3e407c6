/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Users' own commands. node.c takes and checks them, run.c keeps the driver's state true around
 * each, and send.c sends it. parse.h says what a command does.
 */
#ifndef _GOLDELOX_NATIVE_H
#define _GOLDELOX_NATIVE_H

#include "../card/card.h"
#include "parse.h"

/* To one write of the node; guarded by the card's lock */
struct goldelox_replies {
	u8 *bytes;
	size_t len;
	loff_t read;
	bool privileged;	/* the writer was */
};

struct goldelox_native_node {
	struct goldelox_replies replies;	/* to the last file that only writes */

	/* Only the worker uses these. */
	bool address_known;	/* SGC's byte address, as native commands have left it */
	u32 address;
	unsigned int seeks;	/* goldelox_card.seeks when the panel last got that address */
	u64 shows_card_until;	/* goldelox_screen.times_exact reaches this */
};

/* run.c */
int goldelox_run_native(struct seroled_link *link, const struct seroled_request *request);

/* send.c */
int goldelox_sgc_set_address(struct goldelox *panel, u32 address);
int goldelox_native_send(struct goldelox *panel, const struct goldelox_native *native,
			 const u8 *command, u8 *reply);

#endif

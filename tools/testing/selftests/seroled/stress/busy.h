/* SPDX-License-Identifier: GPL-2.0 */
/* Programs that keep four devices busy without a pause, each through a file that stays open. */
#ifndef BUSY_H
#define BUSY_H

#include "rig.h"

/* Those before SYNC go through nodes, and the others through attributes. */
enum activity { FRAME, FLIP, CARD_COPY, BURN, KEYS, SYNC, O5_WRITE, WUXGA_WRITE, ACTIVITIES };

struct busy {
	struct rig rigs[KINDS];
	pid_t programs[ACTIVITIES];
};

/* Returns when every device is at work. */
void busy_start(struct busy *busy);
/* Waits until each device has taken more from its program. */
bool busy_goes_on(const struct busy *busy);
/* Waits for the programs to end. Returns how many did not, or not because of ENODEV. */
int busy_await_enodev(struct busy *busy);
/* Kills those before @end, and returns how many did not die. */
int busy_kill(struct busy *busy, enum activity end);
/* The emulators answer at once again. */
void busy_relax(const struct busy *busy);

#endif

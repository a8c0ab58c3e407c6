/* SPDX-License-Identifier: GPL-2.0 */
/* Writes to attributes, gathered so that all are checked before any is sent. */
#ifndef CHANGES_H
#define CHANGES_H

#include "device/device.h"
#include "settings/setting.h"

/**
 * struct change - one write
 * @attribute: where to
 * @value: what; %NULL for a step
 * @step: what to add to the value that the attribute has when it is written
 * @unless_held: it is a register, which is not written if the board holds @value already
 * @rank: for plan.c
 */
struct change {
	const struct attribute *attribute;
	char *value;
	double step;
	bool unless_held;
	int rank;
};

/* changes.c */
GArray *changes_new(void);
/* Returns NULL, or the problem with the attribute's name in it. */
char *changes_add(GArray *changes, struct device *device, const char *name, const char *text);
/* The same, but +5, 5+, 5- and 10%- are steps. */
char *changes_add_or_step(GArray *changes, struct device *device, const char *name,
			  const char *text);
/* Writes them. If that ends early, the message says how far it came. */
void changes_write(GArray *changes);
/* The same, and then fails unless the device answers, or says why it has not applied them. */
void changes_send(GArray *changes);

/* plan.c: the writes that apply a profile, whatever the order of its lines */
/* Adds those for one line, whose name setting_find() knows. Returns NULL or the problem. */
char *plan_add(struct device *device, const struct profile_entry *entry, GArray *changes);
void plan_order(struct device *device, GArray *changes);

#endif

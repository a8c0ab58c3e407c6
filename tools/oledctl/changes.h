/* SPDX-License-Identifier: GPL-2.0 */
/* Writes to attributes, gathered so that all are checked before any is sent. */
#ifndef CHANGES_H
#define CHANGES_H

#include "device.h"

struct change {
	const struct attribute *attribute;
	char *value;
};

GArray *changes_new(void);
/* Returns NULL, or the problem with the attribute's name in it. */
char *changes_add(GArray *changes, struct device *device, const char *name, const char *text);
void changes_send(GArray *changes);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* What the O5's tests share. */
#ifndef O5_H
#define O5_H

#include "device.h"

/* Waits until the driver has ended its search, and returns its state. */
const char *o5_settled(const struct device *device);
/* Unbinds, and puts the emulator's switches back. It leaves the settings. */
void o5_unbind(const struct device *device);
/* Binds, and returns the state after the search. */
const char *o5_bind(const struct device *device);
/* Both eyes' settings, as the emulator holds them. */
const char *o5_held(const struct device *device);
/* The errno of reading an attribute, or 0. */
int o5_read_error(const struct device *device, const char *attribute);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* An emulated Goldelox as the judge of what a target produces. No time passes for it. */
#ifndef FUZZ_PANEL_H
#define FUZZ_PANEL_H

#include "emulator/goldelox/goldelox.h"
#include "fuzz.h"

/* There is one panel. It is then ready for commands, and has the largest card, empty. */
struct emu *panel_reset(bool spe, int width, int height);
/* Sends what must be just one command. Returns the length of the reply, in &emu.output. */
size_t panel_command(struct emu *emu, const uint8_t *bytes, size_t len);
void panel_require_no_violation(const struct emu *emu);

#endif

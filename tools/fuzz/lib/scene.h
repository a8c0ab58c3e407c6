/* SPDX-License-Identifier: GPL-2.0 */
#ifndef FUZZ_SCENE_H
#define FUZZ_SCENE_H

#include "fuzz.h"
#include "gpu/drm/goldelox/encoder/op.h"

/* Takes a count, and then for each shape its kind, x, y, width, height and a word of colour. */
void scene_change(struct goldelox_frame *frame, int width, int height, struct input *input);

#endif

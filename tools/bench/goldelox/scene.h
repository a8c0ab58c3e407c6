/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SCENE_H
#define SCENE_H

#include <gpu/drm/goldelox/encoder/op.h>

struct scene {
	char name[32];
	struct goldelox_frame *frames;
	int count;
};

/* Loads every *.rgb565.xz in a directory, in order of name. Returns their number. */
int scenes_load(const char *directory, struct scene **scenes);
void scenes_free(struct scene *scenes, int count);

/* Frames in which every pixel is random. The caller frees scene->frames. */
void scene_noise(struct scene *scene, int count, unsigned int seed);

#endif

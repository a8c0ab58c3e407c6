// SPDX-License-Identifier: GPL-2.0
/* A scene's file is a run of raw frames, RGB565 little-endian, compressed with xz. */
#include <endian.h>
#include <err.h>
#include <glob.h>
#include <lzma.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scene.h"

#define SUFFIX		".rgb565.xz"
#define MOST_FRAMES	250
#define MOST_BYTES	(MOST_FRAMES * sizeof(struct goldelox_frame))

static void *allocate(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		err(EXIT_FAILURE, "scenes");
	return memory;
}

static void load(struct scene *scene, const char *path)
{
	size_t packed_len, packed_at = 0, len = 0;
	uint8_t *packed = allocate(MOST_BYTES);
	const char *name = basename(path);
	uint64_t memory_limit = UINT64_MAX;
	FILE *file = fopen(path, "rb");

	if (!file)
		err(EXIT_FAILURE, "%s", path);
	packed_len = fread(packed, 1, MOST_BYTES, file);
	fclose(file);

	scene->frames = allocate(MOST_BYTES);
	if (lzma_stream_buffer_decode(&memory_limit, 0, NULL, packed, &packed_at, packed_len,
				      (uint8_t *)scene->frames, &len, MOST_BYTES) != LZMA_OK ||
	    len % sizeof(*scene->frames) || len < 2 * sizeof(*scene->frames))
		errx(EXIT_FAILURE, "%s: not an xz file of 2 to %d frames", path, MOST_FRAMES);
	free(packed);

	scene->count = len / sizeof(*scene->frames);
	for (u16 *px = (u16 *)scene->frames; len; len -= sizeof(*px), px++)
		*px = le16toh(*px);
	snprintf(scene->name, sizeof(scene->name), "%.*s", (int)(strlen(name) - strlen(SUFFIX)),
		 name);
}

int scenes_load(const char *directory, struct scene **scenes)
{
	glob_t found;
	char *pattern;
	int count;

	if (asprintf(&pattern, "%s/*" SUFFIX, directory) < 0 || glob(pattern, 0, NULL, &found))
		errx(EXIT_FAILURE, "%s: no *" SUFFIX " here", directory);
	count = found.gl_pathc;
	*scenes = allocate(count * sizeof(**scenes));
	for (int i = 0; i < count; i++)
		load(&(*scenes)[i], found.gl_pathv[i]);
	globfree(&found);
	free(pattern);
	return count;
}

void scenes_free(struct scene *scenes, int count)
{
	for (int i = 0; i < count; i++)
		free(scenes[i].frames);
	free(scenes);
}

void scene_noise(struct scene *scene, int count, unsigned int seed)
{
	*scene = (struct scene){ "noise", allocate(count * sizeof(*scene->frames)), count };
	for (int i = 0; i < count; i++)
		for (int y = 0; y < GOLDELOX_HEIGHT; y++)
			for (int x = 0; x < GOLDELOX_WIDTH; x++)
				scene->frames[i].px[y][x] = rand_r(&seed) >> 8;
}

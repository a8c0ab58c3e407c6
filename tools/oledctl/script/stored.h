/* SPDX-License-Identifier: GPL-2.0 */
/* How images and animations lie on a Goldelox's card. Nothing here does I/O or ends the program. */
#ifndef SCRIPT_STORED_H
#define SCRIPT_STORED_H

#include "oledctl.h"

struct script_target;

/**
 * struct stored - an image or an animation, and its place on the screen
 * @sector: where it starts
 * @x: its left edge
 * @y: its top edge
 * @width: its width, or 0 if the user gave no size
 * @height: likewise
 * @delays_ms: an int for each frame of an animation, or %NULL for a still
 * @frames_sector: on SGC, where an animation's first frame is
 */
struct stored {
	long sector;
	int x;
	int y;
	int width;
	int height;
	GArray *delays_ms;
	long frames_sector;
};

/* Gives @len bytes from the start of @sector. */
typedef void stored_reader(void *context, long sector, uint8_t *bytes, size_t len);

/* Returns what is to be written at &stored.sector. Each frame is GBytes of big-endian RGB565. */
GByteArray *stored_pack(const struct script_target *target, const struct stored *image,
			const GPtrArray *frames);
/* Completes @image from what is at its sector. Returns NULL or a problem. */
char *stored_find(const struct script_target *target, struct stored *image, stored_reader *reader,
		  void *context);
/* Adds the commands that show one frame, or a still. On SPE, the card must have been started. */
void stored_show(const struct script_target *target, const struct stored *image, int frame,
		 GByteArray *bytes);

#define STORED_UNFINISHED	"the write that began at sector %ld was not finished; do it again"

/* A sector that stands in place of the first, while the others are being written. */
void stored_make_unfinished(uint8_t *sector);
/* Looks at the first 19 bytes. */
bool stored_is_unfinished(const uint8_t *start);

#endif

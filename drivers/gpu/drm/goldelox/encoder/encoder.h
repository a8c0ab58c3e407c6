/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The encoder: frames go in, and the drawing operations that take the least
 * modelled time come out.
 *
 * It does no I/O, takes no lock and allocates nothing, so the benchmark and the
 * property tests run the very code that the driver does.
 */
#ifndef _GOLDELOX_ENCODER_H
#define _GOLDELOX_ENCODER_H

#include <linux/kernel.h>

#include "op.h"

struct goldelox_encoder;

enum goldelox_direction {
	GOLDELOX_LEFT,
	GOLDELOX_RIGHT,
	GOLDELOX_UP,
	GOLDELOX_DOWN,
	GOLDELOX_DIRECTIONS
};

#define GOLDELOX_OCTANTS 8

enum goldelox_ties { GOLDELOX_TIES_UNKNOWN, GOLDELOX_TIES_BACK, GOLDELOX_TIES_ONWARD };

/**
 * struct goldelox_abilities - what a panel was seen to do right
 * @read: it reads pixels back; without this, nothing else is known
 * @fill: solid rectangles
 * @glyph: user characters, leaving their clear bits alone
 * @copy: a block that is copied onto itself in each direction
 * @line: in each octant, lines take the nearest pixels and break ties this way
 * @colours: how many entries of @palette are known
 * @palette: what each 8-bit colour becomes; an unknown entry narrows to another byte
 * @check_ms: the modelled time that finding out took
 */
struct goldelox_abilities {
	bool read;
	bool fill;
	bool glyph;
	bool copy[GOLDELOX_DIRECTIONS];
	enum goldelox_ties line[GOLDELOX_OCTANTS];
	unsigned int colours;
	u16 palette[U8_MAX + 1];
	unsigned int check_ms;
};

/**
 * struct goldelox_panel_io - how the self-check reaches a panel
 * @draw: returns 0, -EREMOTEIO if the panel refuses, or another error
 * @read: returns the pixel, or an error as @draw does
 * @context: their first argument
 */
struct goldelox_panel_io {
	int (*draw)(void *context, const struct goldelox_op *op,
		    const struct goldelox_frame *frame);
	int (*read)(void *context, unsigned int x, unsigned int y);
	void *context;
};

/* Set-up. The memory must be zeroed. Until a check has passed, only 16-bit images are used. */
size_t goldelox_encoder_size(void);
void goldelox_encoder_init(struct goldelox_encoder *encoder, const struct goldelox_timing *timing,
			   unsigned int baud, unsigned int width_px, unsigned int height_px);
int goldelox_encoder_check(struct goldelox_encoder *encoder, const struct goldelox_panel_io *io);
void goldelox_encoder_distrust(struct goldelox_encoder *encoder);
bool goldelox_encoder_check_shows(const struct goldelox_encoder *encoder);
const struct goldelox_abilities *goldelox_encoder_abilities(const struct goldelox_encoder *encoder);

/* Frames in, operations out. */
void goldelox_encoder_submit(struct goldelox_encoder *encoder, const struct goldelox_frame *frame,
			     struct goldelox_box damage, u64 number);
const struct goldelox_frame *goldelox_encoder_next(struct goldelox_encoder *encoder,
						   bool allow_coarse, struct goldelox_op *op);
u64 goldelox_encoder_shown(const struct goldelox_encoder *encoder);

/* What is on the glass. */
void goldelox_encoder_forget(struct goldelox_encoder *encoder);
void goldelox_encoder_forget_glyphs(struct goldelox_encoder *encoder);
int goldelox_encoder_landmark(struct goldelox_encoder *encoder, unsigned int *x, unsigned int *y);
const struct goldelox_frame *goldelox_encoder_repeat(struct goldelox_encoder *encoder,
						     struct goldelox_op *op);

#endif

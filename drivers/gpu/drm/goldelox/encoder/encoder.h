/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The encoder: frames go in, and the drawing operations that take the least
 * time come out.
 *
 * It does no I/O, takes no lock and allocates nothing, so the benchmark and the
 * property tests run the same code as the driver.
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

#define GOLDELOX_OCTANTS	8

enum goldelox_ties { GOLDELOX_TIES_UNKNOWN, GOLDELOX_TIES_BACK, GOLDELOX_TIES_ONWARD };

/**
 * struct goldelox_abilities - the drawing commands that passed the self-check
 * @read: pixels can be read back; if not, no other ability can be tested
 * @fill: solid rectangles
 * @glyph: user characters, leaving their clear bits alone
 * @copy: overlapping block copies, for each direction
 * @line: for each octant, how lines break ties; unknown if they miss the nearest pixels
 * @colours: how many entries of @palette are known
 * @palette: RGB565 of each 8-bit colour; entry i is valid only if it narrows back to i
 * @check_ms: the modelled duration of the self-check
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
 * struct goldelox_measured - what was measured
 * @reply_us: what every command takes besides its bytes and its drawing
 * @slowest_reply_us: the longest of the recent times whose median is @reply_us
 * @percent: each kind's drawing time, as a share of the model's
 */
struct goldelox_measured {
	u32 reply_us;
	u32 slowest_reply_us;
	u16 percent[GOLDELOX_OP_KINDS];
};

/**
 * struct goldelox_panel_io - how the self-check reaches a panel
 * @draw: returns 0, -EREMOTEIO if the panel refuses, or another error
 * @read: returns the pixel, or an error as @draw does
 * @context: passed to each function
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
bool goldelox_encoder_reads_back(struct goldelox_encoder *encoder,
				 const struct goldelox_panel_io *io);
void goldelox_encoder_distrust(struct goldelox_encoder *encoder);
bool goldelox_encoder_check_shows(const struct goldelox_encoder *encoder);
const struct goldelox_abilities *goldelox_encoder_abilities(const struct goldelox_encoder *encoder);

/* Measured costs */
void goldelox_encoder_timed(struct goldelox_encoder *encoder, const struct goldelox_op *op,
			    u32 took_us);
void goldelox_encoder_use_model(struct goldelox_encoder *encoder, bool use_model);
const struct goldelox_measured *goldelox_encoder_measured(const struct goldelox_encoder *encoder);

/* Frames in, operations out. */
void goldelox_encoder_submit(struct goldelox_encoder *encoder, const struct goldelox_frame *frame,
			     struct goldelox_box damage, u64 number);
const struct goldelox_frame *goldelox_encoder_next(struct goldelox_encoder *encoder,
						   bool allow_coarse, struct goldelox_op *op);
u64 goldelox_encoder_shown(const struct goldelox_encoder *encoder);

/* The shadow: the encoder's copy of the screen. */
void goldelox_encoder_forget(struct goldelox_encoder *encoder);
void goldelox_encoder_forget_glyphs(struct goldelox_encoder *encoder);
int goldelox_encoder_lit_pixel(struct goldelox_encoder *encoder, unsigned int *x, unsigned int *y);
unsigned int goldelox_encoder_repeats(const struct goldelox_encoder *encoder);
const struct goldelox_frame *goldelox_encoder_repeat(struct goldelox_encoder *encoder,
						     unsigned int halvings, struct goldelox_op *op);
void goldelox_encoder_repeated(struct goldelox_encoder *encoder, const struct goldelox_op *op);

#endif

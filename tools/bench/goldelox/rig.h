/* SPDX-License-Identifier: GPL-2.0 */
/* The driver's encoder and protocol, wired straight to an emulated panel. */
#ifndef RIG_H
#define RIG_H

#include <emulator/goldelox/goldelox.h>
#include <gpu/drm/goldelox/cache/cache.h>
#include <gpu/drm/goldelox/protocol/codec.h>

struct rig {
	struct emu *emu;
	const struct goldelox_codec *codec;
	struct goldelox_encoder *encoder;
	struct goldelox_cache *cache;
	struct goldelox_card_io io;
	struct goldelox_box screen;
	u32 now_s;
	bool plain;		/* send as the baselines do, with no guards */
	u64 number;
	bool fast_motion;
	long ops[GOLDELOX_OP_KINDS];
	double longest_ms;	/* of the commands so far */
	/* Optional; sees each drawing command before it is sent. */
	void (*watch)(struct rig *rig, const struct goldelox_parts *parts);
	long planning_ns;	/* CPU time spent in the encoder */
};

/* @switches are the emulator's, as "name=value name=value". A wrong reply ends the program. */
void rig_open(struct rig *rig, unsigned int baud, const char *switches);
void rig_close(struct rig *rig);
void rig_check(struct rig *rig);
void rig_reserve(struct rig *rig, u32 first, u32 count);

void rig_draw(struct rig *rig, const struct goldelox_op *op, const struct goldelox_frame *frame);
void rig_submit(struct rig *rig, const struct goldelox_frame *frame);
/* Sends one operation. Returns false if the encoder has none. */
bool rig_step(struct rig *rig);
void rig_show(struct rig *rig, const struct goldelox_frame *frame);
/* Lets the encoder fill its cache, as in idle time. Returns the milliseconds that this took. */
double rig_rest(struct rig *rig);

bool rig_shows_box(const struct rig *rig, const struct goldelox_frame *frame,
		   struct goldelox_box box);
bool rig_shows(const struct rig *rig, const struct goldelox_frame *frame);
u16 rig_pixel(const struct rig *rig, int x, int y);
double rig_ms(const struct rig *rig);

#endif

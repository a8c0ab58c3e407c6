/* SPDX-License-Identifier: GPL-2.0 */
/* One or two Tek Gear O5 boards on a shared line. */
#ifndef O5_H
#define O5_H

#include "../emu.h"

#define PACKET_BYTES	3
#define HISTORY_PACKETS	64

enum { RED, GREEN, BLUE, MONO, CHANNELS };
enum { LEFT, RIGHT, EYES };
enum { FITTED_BOTH, FITTED_LEFT, FITTED_RIGHT };
enum { CHECKSUM_SUM, CHECKSUM_XOR, CHECKSUM_NEG_SUM, CHECKSUM_NOT_SUM };
enum { LAYOUT_PLAIN, LAYOUT_SCRAMBLED, LAYOUT_TEXT, LAYOUT_COUNTED, LAYOUT_SHORT };

struct settings {
	long luminance;
	long vblack;
	long gain[CHANNELS];
	long offset[CHANNELS];
	long enable;
	long grayscale;
	long zoom;
};

struct board {
	struct settings now;
	struct settings saved;
	long first_packet_ms;	/* after power-up; 0 until one came in time */
};

/*
 * We may be run late, so a byte's time is known only to lie between two ticks.
 * Each limit is judged by the bounds that favour the host.
 */
struct line {
	int64_t ticks_ns[3];		/* the latest first */
	int64_t byte_after_ns;		/* the last byte came between these two; */
	int64_t byte_before_ns;		/* 0 until the next tick */
	int64_t gap_from_ns;		/* a gap that the next tick is to judge, or 0 */
	uint8_t packet[PACKET_BYTES];
	int len;
};

struct o5 {
	long checksum;
	long eyes;
	long replies;
	long layout;
	long all_sets_mono;
	long saves_all;
	long window_ms;
	long resync_ms;
	long checks_gap;
	long ignore;
	long mute_after;

	long packets;
	long bad_checksums;
	long partial_packets;
	long early_packets;
	long writes;
	long saves;
	long readbacks;

	struct board boards[EYES];
	struct line line;
	uint8_t history[HISTORY_PACKETS][PACKET_BYTES];
	int history_len;
};

extern const struct settings o5_factory;

void o5_load_saved(const struct o5 *o5, struct board *board);
void o5_take_packet(struct emu *emu, const uint8_t packet[PACKET_BYTES]);
void o5_take_byte(struct emu *emu, uint8_t byte);
void o5_tick(struct emu *emu);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The 4D Systems uOLED-160-GMD1. */
#ifndef EMU_GOLDELOX_H
#define EMU_GOLDELOX_H

#include "../emu.h"

#define GLASS_WIDTH		160
#define GLASS_HEIGHT		128
#define USER_CHARACTERS		32
#define ACK			0x06
#define NAK			0x15
/* An image's header, and pixels for the largest size that it can claim. */
#define LONGEST_COMMAND		(6 + 255 * 255 * 2)

/* What the manual leaves open. The first of each is the default. */
enum { LOCKED_U_ACK, LOCKED_U_NAK, LOCKED_U_SILENT };
enum { WIDEN_REPEAT, WIDEN_ZEROS, WIDEN_ONES };
enum { CLEAR_BITS_KEPT, CLEAR_BITS_BACKGROUND };
enum { LINE_NEAREST, LINE_TIES_BACK, LINE_FROM_LEFT, LINE_TRUNCATED };
enum { COPY_SMEARS, COPY_SAFE };

enum { LOCK_NONE, LOCK_RIGHT, LOCK_WRONG };

struct panel {
	/* Switches */
	long startup_ms;
	long guard_startup;
	long startup_noise;
	long first_ack_lost;
	long locked_u;
	long widen;
	long clear_bits;
	long line;
	long overlap;
	long refuse;

	/* State */
	long lock;
	long powered_up;
	long display_on;
	long contrast;
	long pen;
	long background;
	long commands;
	long naks;
	long power_downs;
	long card_writes;
	long seen_reads;
	long pending;
	long count[UINT8_MAX + 1];
	uint16_t glass[GLASS_HEIGHT][GLASS_WIDTH];
	uint8_t characters[USER_CHARACTERS][8];
	uint8_t command[LONGEST_COMMAND];
};

/* commands.c */
void goldelox_take_byte(struct emu *emu, uint8_t byte);

/* draw.c: each returns how many pixels it painted. Those off the glass are dropped. */
int draw_pixel(struct panel *panel, int x, int y, uint16_t colour);
int draw_box(struct panel *panel, int x1, int y1, int x2, int y2, uint16_t colour);
int draw_line(struct panel *panel, int x1, int y1, int x2, int y2, uint16_t colour);
int draw_character(struct panel *panel, int number, int x, int y, uint16_t colour);
int draw_copy(struct panel *panel, int from_x, int from_y, int x, int y, int width, int height);
uint16_t widen_colour(const struct panel *panel, uint8_t colour);

#endif

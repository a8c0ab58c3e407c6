/* SPDX-License-Identifier: GPL-2.0 */
/* The 4D Systems uOLED-160-GMD1 and its siblings, with either firmware: SGC or SPE. */
#ifndef EMU_GOLDELOX_H
#define EMU_GOLDELOX_H

#include "../emu.h"

/* The largest screen. A smaller one is its top left corner. */
#define SCREEN_WIDTH		160
#define SCREEN_HEIGHT		128
#define USER_CHARACTERS		32
#define FONTS			3
#define MAX_SCROLL_SPEED	7
#define SGC_MAX_CONTRAST	15
#define SPE_MAX_CONTRAST	16
#define SPE_CLOCK_HZ		3000000
#define CARD_SECTOR_BYTES	512
#define CARD_MAX_SECTORS	(1L << 24)
#define ACK			0x06
#define NAK			0x15
/* An image's header, and pixels for the largest size that it can claim. */
#define LONGEST_COMMAND		(6 + 255 * 255 * 2)

/* The timing model, as far as both protocols share it */
#define COMMAND_NS		(1 * EMU_MS)
#define FILL_PIXEL_NS		(2 * EMU_US)
#define DRAW_PIXEL_NS		(45 * EMU_US)
#define COPY_PIXEL_NS		(110 * EMU_US)
#define CARD_IMAGE_NS		(2 * EMU_MS)
#define CARD_PIXEL_NS		(5 * EMU_US)

enum { PROTOCOL_SGC, PROTOCOL_SPE };

/* Behaviour that the documents leave open. Each enum's first value is the default. */
enum { FIRMWARE_EARLY, FIRMWARE_LATER };
enum { PAST_END_NAK, PAST_END_WRAPS, PAST_END_4GIB };
enum { LOCKED_U_ACK, LOCKED_U_NAK, LOCKED_U_SILENT };
enum { WIDEN_REPEAT, WIDEN_ZEROS, WIDEN_ONES };
enum { CLEAR_BITS_KEPT, CLEAR_BITS_BACKGROUND };
enum { LINE_NEAREST, LINE_TIES_BACK, LINE_FROM_LEFT, LINE_TRUNCATED };
enum { COPY_SMEARS, COPY_SAFE };
enum { RUN_REPLY_AT_ONCE, RUN_REPLY_AT_END, RUN_REPLY_NEVER };
enum { WORDS_BIG_ENDIAN, WORDS_LITTLE_ENDIAN };

enum { LOCK_NONE, LOCK_RIGHT, LOCK_WRONG };

struct card {
	long inserted;
	long sectors;
	long fails;
	long past_end;
	long writes;
	long lowest;		/* of the sectors that were written */
	long highest;
	uint64_t noise;		/* decides what unwritten sectors hold; 0 for zeroes */
	void *written;		/* a tsearch() tree */
};

struct panel {
	/* Switches */
	long protocol;
	long size;
	long firmware;
	long splash;
	long read_ack;
	long result_word;
	long zero_hangs;
	long spe_version;
	long image_pause_ms;
	long draw_percent;
	long max_baud;
	long clean_baud;
	long startup_ms;
	long guard_startup;
	long startup_noise;
	long first_ack_lost;
	long locked_u;
	long widen;
	long clear_bits;
	long line;
	long overlap;
	long run_reply;
	long stop_reply;
	long follows_rate;
	long checks_rate;
	long word_order;
	long refuse;
	long drop_in_image;
	bool startup_given;
	int width;
	int height;

	/* State that survives a reset */
	struct card card;
	long commands;
	long naks;
	long power_ups;
	long power_downs;
	long seen_reads;
	long count[UINT16_MAX + 1];

	/* A reset clears everything from here on. */
	long lock;
	long rate;
	long hung;
	long asleep;
	long powered_up;
	long display_on;
	long contrast;
	long pen;
	long background;
	long font;
	long opaque;
	long text_colour;
	long text_background;
	long text_wide;
	long text_high;
	long text_x;
	long text_y;
	long orientation;
	long scrolling;
	long scroll_right;
	long scroll_speed;
	long saver_ms;
	long running;
	long last_register;
	long pending;

	bool understood;	/* the last byte came at the panel's rate */
	bool garbled;		/* part of the current command came at a wrong rate */
	bool may_overlap;	/* the host may send before this reply has left */
	bool swallow;		/* drop the next byte that comes too fast */
	const char *doing;	/* the present command's name */
	int64_t noise_ns;
	int64_t splash_ns;
	int64_t scroll_ns;
	int64_t rests_since_ns;

	bool card_ready;
	int64_t card_address;
	int unflushed;		/* SPE: bytes in @sector, which end at @card_address */
	uint8_t sector[CARD_SECTOR_BYTES];

	struct {
		int64_t address;
		int64_t due_ns;
		uint8_t counter;
	} program;

	uint16_t screen[SCREEN_HEIGHT][SCREEN_WIDTH];
	uint8_t characters[USER_CHARACTERS][8];
	uint8_t command[LONGEST_COMMAND];
};

static inline uint16_t word_at(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

/* Accounts for drawing that takes @ns in the model. */
static inline void take_time(struct emu *emu, int64_t ns)
{
	emu_spend(emu, ns * ((struct panel *)emu->state)->draw_percent / 100);
}

/* requests.c */
extern const struct emu_command panel_requests[];

/* wire.c */
void wire_receive(struct emu *emu, uint8_t byte);
size_t wire_transmit(struct emu *emu, uint8_t bytes[EMU_OUTPUT_BYTES], size_t len);
void wire_reply(struct emu *emu, uint8_t byte);

/* sgc.c, sgc_card.c */
void sgc_take_byte(struct emu *emu, uint8_t byte);
void sgc_step_program(struct emu *emu);

/* spe.c */
void spe_start(struct emu *emu);
void spe_take_byte(struct emu *emu, uint8_t byte);
bool spe_continues_set_rate(const struct panel *panel, uint8_t byte);

/* card.c: a read or write is done whole or not at all, and returns true if it was done. */
bool card_read(const struct card *card, int64_t address, uint8_t *bytes, size_t len);
bool card_write(struct card *card, int64_t address, const uint8_t *bytes, size_t len);
bool card_holds(const struct card *card, int64_t address, size_t len);
void card_forget(struct card *card);

/* draw.c: each draw_*() clips to the screen, and returns how many pixels it painted. */
uint16_t *screen_at(struct panel *panel, int x, int y);
bool check_area(struct emu *emu, int x, int y, int width, int height);
int turn_towards(const uint8_t *from, const uint8_t *to, int x, int y);
int draw_pixel(struct panel *panel, int x, int y, uint16_t colour);
int draw_box(struct panel *panel, int x1, int y1, int x2, int y2, uint16_t colour);
int draw_line(struct panel *panel, int x1, int y1, int x2, int y2, uint16_t colour);
int draw_polygon(struct panel *panel, const uint8_t *corners, int count, uint16_t colour);
int draw_triangle(struct panel *panel, const uint8_t *corners, uint16_t colour);
int draw_circle(struct panel *panel, int centre_x, int centre_y, int radius, uint16_t colour);
int draw_character(struct panel *panel, int number, int x, int y, uint16_t colour);
int draw_copy(struct panel *panel, int from_x, int from_y, int x, int y, int width, int height);
void scroll_sideways(struct panel *panel);
void scroll_away(struct panel *panel);
uint16_t widen_colour(const struct panel *panel, uint8_t colour);

/* fonts.c */
struct lettering {
	int font;
	int wide;		/* horizontal scale factor */
	int high;
	uint16_t colour;
	bool opaque;
};

int cell_width(const struct lettering *style);
int cell_height(const struct lettering *style);
int draw_glyph(struct panel *panel, const struct lettering *style, int x, int y, int glyph);
int draw_label(struct panel *panel, const struct lettering *style, int x, int y, const char *text);

#endif

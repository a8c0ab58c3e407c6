// SPDX-License-Identifier: GPL-2.0
/* SPE: commands and operands are big-endian words, and a reply is ACK and any result words. */
#include <string.h>

#include "goldelox.h"

#define START_BAUD		9600
#define SAVER_MS		5000
#define RATE_CHANGE_NS		(100 * EMU_MS)
#define IMAGE_PAUSE_NS		(2500 * EMU_US)

#define HANG			0x0000
#define IMAGE			0x000a
#define SET_RATE		0x000b
#define MOST_OPERANDS		5
#define IMAGE_HEADER_BYTES	10
#define NO_RESULT		(-1)

/* Made up, with bytes that look like an ACK and a NAK */
#define SPE_VERSION		0x0106
#define PMMC_VERSION		0x0215

enum { PEEK_GLASS_RIGHT = 132, PEEK_GLASS_BOTTOM, PEEK_VIEW_RIGHT = 159, PEEK_VIEW_BOTTOM };
enum { PORTRAIT = 2, ORIENTATIONS = 4 };

/**
 * struct command - one command
 * @code: its first word
 * @name: for the trace and for violations
 * @operands: how many words follow, without an image's pixels
 * @run: returns the result word, or NO_RESULT
 */
struct command {
	uint16_t code;
	const char *name;
	int operands;
	int (*run)(struct emu *emu, struct panel *panel, const uint16_t *words);
};

static int clear(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	memset(panel->glass, 0, sizeof(panel->glass));
	emu_spend(emu, FILL_PIXEL_NS * panel->width * panel->height);
	return NO_RESULT;
}

static int fill(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	if (check_area(emu, words[0], words[1], words[2] - words[0] + 1, words[3] - words[1] + 1))
		emu_spend(emu, FILL_PIXEL_NS *
			  draw_box(panel, words[0], words[1], words[2], words[3], words[4]));
	return NO_RESULT;
}

/* The vendor's demonstration lets a line run off the glass. */
static int line(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	check_area(emu, words[0], words[1], 1, 1);
	emu_spend(emu, DRAW_PIXEL_NS *
		  draw_line(panel, words[0], words[1], words[2], words[3], words[4]));
	return NO_RESULT;
}

static int put_pixel(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	check_area(emu, words[0], words[1], 1, 1);
	emu_spend(emu, DRAW_PIXEL_NS * draw_pixel(panel, words[0], words[1], words[2]));
	return NO_RESULT;
}

static int get_pixel(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	panel->seen_reads += panel->display_on;
	if (!check_area(emu, words[0], words[1], 1, 1))
		return 0;
	return *glass_at(panel, words[0], words[1]);
}

/* The pixels were painted as they came. */
static int end_image(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	if (panel->rate > START_BAUD)
		emu_spend(emu, IMAGE_PAUSE_NS);
	return NO_RESULT;
}

static int set_contrast(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	if (words[0] > SPE_MAX_CONTRAST)
		emu_violation(emu, "contrast %d is out of range", words[0]);
	panel->contrast = words[0];
	panel->display_on = !!words[0];
	panel->powered_up = !!words[0];
	panel->power_downs += !words[0];
	return NO_RESULT;
}

static int set_orientation(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	if (words[0] >= ORIENTATIONS)
		emu_violation(emu, "%d is no orientation", words[0]);
	panel->orientation = words[0] % ORIENTATIONS;
	return NO_RESULT;
}

static int set_saver(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	panel->saver_ms = words[0];
	return NO_RESULT;
}

static int set_rate(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	if (panel->follows_rate) {
		panel->rate = SPE_CLOCK_HZ / (words[0] + 1);
		emu->baud = panel->rate;
	}
	panel->understood = false;
	emu_pause(emu, RATE_CHANGE_NS);
	return NO_RESULT;
}

static const char *model_name(const struct panel *panel)
{
	static const char *const names[] = { "uOLED-160-G2", "uOLED-128-G2", "uOLED-96-G2" };

	return names[panel->size];
}

/* The name itself follows the result. */
static int get_model(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	return strlen(model_name(panel));
}

static int get_version(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	return SPE_VERSION;
}

static int get_pmmc(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	return PMMC_VERSION;
}

static int peek(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	bool portrait = panel->orientation >= PORTRAIT;

	switch (words[0]) {
	case PEEK_GLASS_RIGHT:
		return panel->width - 1;
	case PEEK_GLASS_BOTTOM:
		return panel->height - 1;
	case PEEK_VIEW_RIGHT:
		return (portrait ? panel->height : panel->width) - 1;
	case PEEK_VIEW_BOTTOM:
		return (portrait ? panel->width : panel->height) - 1;
	default:
		emu_violation(emu, "the byte at %d is not emulated", words[0]);
		return 0;
	}
}

static int start_card(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	panel->unflushed = 0;
	panel->card_ready = panel->card.inserted;
	return panel->card_ready;
}

/* A sector that was begun and not flushed is dropped. */
static int set_address(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	panel->unflushed = 0;
	panel->card_address = (int64_t)words[0] << 16 | words[1];
	return NO_RESULT;
}

static int set_sector(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	set_address(emu, panel, words);
	panel->card_address *= CARD_SECTOR_BYTES;
	return NO_RESULT;
}

/* A read has no way to report a failure. */
static int read_byte(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	uint8_t byte = 0xff;

	if (panel->unflushed)
		emu_violation(emu, "the card was read in the middle of a write");
	panel->unflushed = 0;
	if (panel->card_ready)
		card_read(&panel->card, panel->card_address++, &byte, 1);
	return byte;
}

static uint16_t card_order(const struct panel *panel, uint16_t word)
{
	return panel->word_order == WORDS_BIG_ENDIAN ? word : __builtin_bswap16(word);
}

static int read_word(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	int first = read_byte(emu, panel, words);

	return card_order(panel, first << 8 | read_byte(emu, panel, words));
}

/* The card takes whole sectors: what was not written of this one becomes FF. */
static int flush(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	int64_t start = panel->card_address - panel->unflushed;

	if (!panel->unflushed)
		return panel->card_ready && !panel->card.fails;
	memset(panel->sector + panel->unflushed, 0xff, CARD_SECTOR_BYTES - panel->unflushed);
	panel->unflushed = 0;
	panel->card_address = start + CARD_SECTOR_BYTES;
	return panel->card_ready &&
	       card_write(&panel->card, start, panel->sector, CARD_SECTOR_BYTES);
}

static int write_byte(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	if (!panel->card_ready || panel->card.fails ||
	    panel->card_address / CARD_SECTOR_BYTES >= panel->card.sectors)
		return false;
	if (panel->card_address % CARD_SECTOR_BYTES != panel->unflushed) {
		emu_violation(emu, "a write began in the middle of a sector");
		panel->card_address -= panel->card_address % CARD_SECTOR_BYTES;
	}
	panel->sector[panel->unflushed++] = words[0];
	panel->card_address++;
	return panel->unflushed < CARD_SECTOR_BYTES || flush(emu, panel, words);
}

static int write_word(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	uint16_t second = card_order(panel, words[0]), first = second >> 8;

	return write_byte(emu, panel, &first) && write_byte(emu, panel, &second);
}

/* On the card are its width and height as words, its bits a pixel, a spare byte, and pixels. */
static int show_stored_image(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	uint8_t header[6], pixel[2];
	int width, height, bytes;

	if (!panel->card_ready || !card_read(&panel->card, panel->card_address, header, 6))
		return NO_RESULT;
	width = word_at(header);
	height = word_at(header + 2);
	bytes = header[4] / 8;
	if (header[4] != 8 && header[4] != 16) {
		emu_violation(emu, "the card holds no image at that address");
		return NO_RESULT;
	}
	if (!check_area(emu, words[0], words[1], width, height))
		return NO_RESULT;

	for (int i = 0; i < width * height; i++)
		if (card_read(&panel->card, panel->card_address + 6 + i * bytes, pixel, bytes))
			draw_pixel(panel, words[0] + i % width, words[1] + i / width,
				   bytes == 1 ? widen_colour(panel, *pixel) : word_at(pixel));
	emu_spend(emu, DRAW_PIXEL_NS * width * height);
	return NO_RESULT;
}

static const struct command commands[] = {
	{ 0x0007, "model", 0, get_model },
	{ 0x0008, "SPE version", 0, get_version },
	{ 0x0009, "PmmC version", 0, get_pmmc },
	{ IMAGE, "image", 4, end_image },
	{ SET_RATE, "set rate", 1, set_rate },
	{ 0x000c, "screen saver", 1, set_saver },
	{ 0xff66, "contrast", 1, set_contrast },
	{ 0xff68, "orientation", 1, set_orientation },
	{ 0xffb1, "start card", 0, start_card },
	{ 0xffb2, "flush card", 0, flush },
	{ 0xffb3, "image from card", 2, show_stored_image },
	{ 0xffb4, "write word", 1, write_word },
	{ 0xffb5, "write byte", 1, write_byte },
	{ 0xffb6, "read word", 0, read_word },
	{ 0xffb7, "read byte", 0, read_byte },
	{ 0xffb8, "card sector", 2, set_sector },
	{ 0xffb9, "card address", 2, set_address },
	{ 0xffca, "get pixel", 2, get_pixel },
	{ 0xffcb, "put pixel", 3, put_pixel },
	{ 0xffce, "filled rectangle", 5, fill },
	{ 0xffd2, "line", 5, line },
	{ 0xffd7, "clear", 0, clear },
	{ 0xfff6, "peek byte", 1, peek },
};

static const struct command *find(uint16_t code)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (commands[i].code == code)
			return &commands[i];
	return NULL;
}

/* A real module has more commands in these ranges, and would not answer NAK to them. */
static bool may_be_a_command(uint16_t code)
{
	return code <= 0x000e || (code >= 0xff65 && code <= 0xff7f) ||
	       (code >= 0xffb1 && code <= 0xfffe);
}

static void take_unknown(struct emu *emu, struct panel *panel, uint16_t code)
{
	if (code == HANG) {
		emu_violation(emu, "the word 0000 has hung the panel");
		panel->hung = true;
		return;
	}
	if (may_be_a_command(code) && !panel->garbled)
		emu_violation(emu, "command %04x is not emulated", code);
	emu_trace(emu, "%04x is no command", code);
	panel->naks++;
	wire_reply(emu, NAK);
	/* A host that is getting in step cannot know which byte ends a word. */
	panel->may_overlap = true;
}

static void run(struct emu *emu, struct panel *panel, const struct command *command)
{
	char operands[5 * MOST_OPERANDS + 1] = "";
	uint16_t words[MOST_OPERANDS];
	int result;

	for (int i = 0; i < command->operands; i++) {
		words[i] = word_at(panel->command + 2 + 2 * i);
		sprintf(operands + 5 * i, " %04x", words[i]);
	}
	emu_trace(emu, "%s%s", command->name, operands);
	panel->count[command->code]++;
	if (panel->refuse == command->code) {
		panel->naks++;
		wire_reply(emu, NAK);
		return;
	}

	result = command->run(emu, panel, words);
	wire_reply(emu, ACK);
	if (result != NO_RESULT)
		emu_send(emu, (uint8_t []){ result >> 8, result }, 2);
	if (command->run == get_model)
		emu_send(emu, model_name(panel), result);
}

/* An image can claim 8 GB, so only its latest pixel is kept. Says whether it is whole. */
static bool take_image(struct emu *emu, struct panel *panel)
{
	const uint8_t *header = panel->command;
	int x = word_at(header + 2), y = word_at(header + 4);
	int width = word_at(header + 6), height = word_at(header + 8);
	long bytes = panel->pending - IMAGE_HEADER_BYTES, last = bytes / 2 - 1;

	if (!bytes)
		check_area(emu, x, y, width, height);
	else if (bytes % 2 == 0 && panel->refuse != IMAGE)
		draw_pixel(panel, x + last % width, y + last / width,
			   word_at(header + IMAGE_HEADER_BYTES));
	return bytes == 2LL * width * height;
}

void spe_take_byte(struct emu *emu, uint8_t byte)
{
	struct panel *panel = emu->state;
	const struct command *command;
	long at = panel->pending++;

	panel->command[at < IMAGE_HEADER_BYTES ? at : IMAGE_HEADER_BYTES + at % 2] = byte;
	panel->rests_since_ns = emu->now_ns;
	panel->scrolling = false;
	if (panel->pending < 2)
		return;

	command = find(word_at(panel->command));
	if (command) {
		panel->doing = command->name;
		if (panel->pending < 2 + 2 * command->operands ||
		    (command->code == IMAGE && !take_image(emu, panel)))
			return;
	}

	panel->pending = 0;
	panel->commands++;
	emu_spend(emu, COMMAND_NS);
	if (command)
		run(emu, panel, command);
	else
		take_unknown(emu, panel, word_at(panel->command));
}

bool spe_continues_set_rate(const struct panel *panel, uint8_t byte)
{
	if (panel->protocol != PROTOCOL_SPE)
		return false;
	if (!panel->pending)
		return byte == SET_RATE >> 8;
	return (panel->command[0] << 8 | (panel->pending == 1 ? byte : panel->command[1])) ==
	       SET_RATE;
}

void spe_start(struct emu *emu)
{
	const struct lettering style = { 0, 1, 1, 0x07e0 };
	struct panel *panel = emu->state;

	panel->rate = START_BAUD;
	emu->baud = START_BAUD;
	panel->saver_ms = SAVER_MS;
	panel->scroll_speed = MAX_SCROLL_SPEED;
	panel->rests_since_ns = emu->now_ns + panel->startup_ms * EMU_MS;
	draw_label(panel, &style, 0, 0, model_name(panel));
}

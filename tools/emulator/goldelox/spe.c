// SPDX-License-Identifier: GPL-2.0
/* SPE: commands and operands are big-endian words, and a reply is ACK and any result words. */
#include <string.h>

#include "spe.h"

#define START_BAUD		9600
#define SAVER_MS		5000
#define RATE_CHANGE_NS		(100 * EMU_MS)

#define HANG			0x0000
#define IMAGE			0x000a
#define SET_RATE		0x000b
#define MOST_OPERANDS		7
#define IMAGE_HEADER_BYTES	10

/* Made up, with bytes that look like an ACK and a NAK */
#define PMMC_VERSION		0x0215

enum { PEEK_SCREEN_RIGHT = 132, PEEK_SCREEN_BOTTOM, PEEK_VIEW_RIGHT = 159, PEEK_VIEW_BOTTOM };
enum { PORTRAIT = 2, ORIENTATIONS = 4 };

int spe_set_mode(const struct panel *panel, long *mode, uint16_t value)
{
	int old = *mode;

	*mode = value;
	return panel->result_word ? old : NO_RESULT;
}

/* Keeps only the latest pixel, as a header can claim 8 GB. Returns true at the image's end. */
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

/* The pixels were painted as they came. */
static int end_image(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	if (panel->rate > START_BAUD)
		emu_spend(emu, panel->image_pause_ms * EMU_MS);
	return NO_RESULT;
}

static int set_contrast(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	int old = panel->contrast;

	if (words[0] > SPE_MAX_CONTRAST)
		emu_violation(emu, "contrast %d is out of range", words[0]);
	panel->contrast = words[0];
	panel->display_on = !!words[0];
	panel->powered_up = !!words[0];
	panel->power_downs += !words[0];
	return panel->result_word ? old : NO_RESULT;
}

static int set_orientation(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	int old = panel->orientation;

	if (words[0] >= ORIENTATIONS)
		emu_violation(emu, "%d is no orientation", words[0]);
	panel->orientation = words[0] % ORIENTATIONS;
	return panel->result_word ? old : NO_RESULT;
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

/* The result is the name's length, and the name follows it. */
static int get_model(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	return strlen(model_name(panel));
}

static int get_version(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	return panel->spe_version;
}

static int get_pmmc(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	return PMMC_VERSION;
}

static int peek(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	bool portrait = panel->orientation >= PORTRAIT;

	switch (words[0]) {
	case PEEK_SCREEN_RIGHT:
		return panel->width - 1;
	case PEEK_SCREEN_BOTTOM:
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

static int poke(struct emu *emu, struct panel *panel, const uint16_t *words)
{
	emu_violation(emu, "the firmware's memory at %d was overwritten", words[0]);
	return NO_RESULT;
}

static const struct spe_command control_commands[] = {
	{ 0x0007, "model", 0, get_model },
	{ 0x0008, "SPE version", 0, get_version },
	{ 0x0009, "PmmC version", 0, get_pmmc },
	{ IMAGE, "image", 4, end_image, take_image },
	{ SET_RATE, "set rate", 1, set_rate },
	{ 0x000c, "screen saver", 1, set_saver },
	{ 0xff66, "contrast", 1, set_contrast },
	{ 0xff68, "orientation", 1, set_orientation },
	{ 0xfff3, "poke byte", 2, poke },
	{ 0xfff4, "poke word", 2, poke },
	{ 0xfff6, "peek byte", 1, peek },
	{ }
};

static const struct spe_command *find(uint16_t code)
{
	static const struct spe_command *const tables[] = {
		control_commands, spe_shape_commands, spe_text_commands, spe_card_commands,
	};

	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct spe_command *row = tables[i]; row->name; row++)
			if (row->code == code)
				return row;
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
	if (code == HANG && panel->zero_hangs) {
		emu_violation(emu, "the word 0000 has hung the panel");
		panel->hung = true;
		return;
	}
	if (may_be_a_command(code) && !panel->garbled)
		emu_violation(emu, "command %04x is not emulated", code);
	emu_trace(emu, "%04x is no command", code);
	panel->naks++;
	wire_reply(emu, NAK);
	/* A host that is resynchronising cannot know which byte ends a word. */
	panel->may_overlap = true;
}

static void run(struct emu *emu, struct panel *panel, const struct spe_command *command)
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

void spe_take_byte(struct emu *emu, uint8_t byte)
{
	struct panel *panel = emu->state;
	const struct spe_command *command;
	long at = panel->pending;

	if (at >= 2 && at + 1 == panel->drop_in_image && word_at(panel->command) == IMAGE) {
		panel->drop_in_image = 0;
		return;
	}
	panel->pending++;
	if (at > IMAGE_HEADER_BYTES && word_at(panel->command) == IMAGE)
		at = IMAGE_HEADER_BYTES + at % 2;
	panel->command[at] = byte;
	panel->rests_since_ns = emu->now_ns;
	panel->scrolling = false;
	if (panel->pending < 2)
		return;

	command = find(word_at(panel->command));
	if (command) {
		panel->doing = command->name;
		if (panel->pending < 2 + 2 * command->operands ||
		    (command->is_whole && !command->is_whole(emu, panel)))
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
	panel->text_colour = style.colour;
	spe_reset_text(panel);
	panel->saver_ms = SAVER_MS;
	panel->scroll_speed = MAX_SCROLL_SPEED;
	panel->rests_since_ns = emu->now_ns + panel->startup_ms * EMU_MS;
	draw_label(panel, &style, 0, 0, model_name(panel));
}

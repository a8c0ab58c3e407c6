// SPDX-License-Identifier: GPL-2.0
/* The SGC command set: each command's length, its effect and its modelled time. */
#include <string.h>

#include "goldelox.h"

#define COMMAND_NS		(1 * EMU_MS)
#define FILL_PIXEL_NS		(2 * EMU_US)
#define COPY_PIXEL_NS		(110 * EMU_US)
#define DRAW_PIXEL_NS		(45 * EMU_US)
#define BACKGROUND_NS		(1800 * EMU_MS)

#define LONGEST_STRING		256
#define NO_REPLY		(-1)

/**
 * struct command - one row of the manual
 * @code: its one or two leading bytes
 * @name: for the trace and for violations
 * @length: its bytes up to any part of variable length
 * @run: returns ACK, NAK, or NO_REPLY once it has sent data; %NULL if not emulated
 * @rest: optional; the length of the variable part, as far as the bytes so far tell
 */
struct command {
	const char *code;
	const char *name;
	long length;
	int (*run)(struct emu *emu, struct panel *panel, const uint8_t *bytes);
	long (*rest)(const uint8_t *bytes, long fixed, long have);
};

static uint16_t colour_at(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

/* The manual gives each coordinate a range, and does not say what happens beyond it. */
static void check_area(struct emu *emu, int x, int y, int width, int height)
{
	const struct panel *panel = emu->state;

	if (width < 1 || height < 1 || x + width > GLASS_WIDTH || y + height > GLASS_HEIGHT)
		emu_violation(emu, "'%c' at %d,%d of size %dx%d is not on the glass",
			      panel->command[0], x, y, width, height);
}

static int set_within(long *setting, uint8_t value, uint8_t max)
{
	if (value > max)
		return NAK;
	*setting = value;
	return ACK;
}

static int add_character(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	if (bytes[1] >= USER_CHARACTERS)
		return NAK;
	memcpy(panel->characters[bytes[1]], bytes + 2, 8);
	return ACK;
}

static int show_character(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	if (bytes[1] >= USER_CHARACTERS)
		return NAK;
	check_area(emu, bytes[2], bytes[3], 8, 8);
	emu_spend(emu, DRAW_PIXEL_NS *
		  draw_character(panel, bytes[1], bytes[2], bytes[3], colour_at(bytes + 4)));
	return ACK;
}

static int set_background(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	for (int y = 0; y < GLASS_HEIGHT; y++)
		for (int x = 0; x < GLASS_WIDTH; x++)
			if (panel->glass[y][x] == panel->background)
				panel->glass[y][x] = colour_at(bytes + 1);
	panel->background = colour_at(bytes + 1);
	emu_spend(emu, BACKGROUND_NS);
	return ACK;
}

static int copy_block(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	check_area(emu, bytes[1], bytes[2], bytes[5], bytes[6]);
	check_area(emu, bytes[3], bytes[4], bytes[5], bytes[6]);
	emu_spend(emu, COPY_PIXEL_NS *
		  draw_copy(panel, bytes[1], bytes[2], bytes[3], bytes[4], bytes[5], bytes[6]));
	return ACK;
}

static int erase(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	emu_spend(emu, FILL_PIXEL_NS *
		  draw_box(panel, 0, 0, GLASS_WIDTH - 1, GLASS_HEIGHT - 1, panel->background));
	return ACK;
}

static long image_rest(const uint8_t *bytes, long fixed, long have)
{
	return bytes[5] == 8 || bytes[5] == 16 ? bytes[3] * bytes[4] * bytes[5] / 8 : 0;
}

static int show_image(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	const uint8_t *next = bytes + 6;

	if (bytes[5] != 8 && bytes[5] != 16)
		return NAK;
	check_area(emu, bytes[1], bytes[2], bytes[3], bytes[4]);
	for (int y = 0; y < bytes[4]; y++)
		for (int x = 0; x < bytes[3]; x++, next += bytes[5] / 8)
			draw_pixel(panel, bytes[1] + x, bytes[2] + y,
				   bytes[5] == 8 ? widen_colour(panel, *next) : colour_at(next));
	return ACK;
}

static int line(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	check_area(emu, bytes[1], bytes[2], 1, 1);
	check_area(emu, bytes[3], bytes[4], 1, 1);
	emu_spend(emu, DRAW_PIXEL_NS *
		  draw_line(panel, bytes[1], bytes[2], bytes[3], bytes[4], colour_at(bytes + 5)));
	return ACK;
}

static int put_pixel(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	check_area(emu, bytes[1], bytes[2], 1, 1);
	emu_spend(emu, DRAW_PIXEL_NS * draw_pixel(panel, bytes[1], bytes[2], colour_at(bytes + 3)));
	return ACK;
}

static int set_pen(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	return set_within(&panel->pen, bytes[1], 1);
}

static int read_pixel(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	uint16_t colour;

	if (bytes[1] >= GLASS_WIDTH || bytes[2] >= GLASS_HEIGHT)
		return NAK;
	colour = panel->glass[bytes[2]][bytes[1]];
	panel->seen_reads += panel->display_on && panel->powered_up;
	emu_send(emu, (uint8_t []){ colour >> 8, colour }, 2);
	return NO_REPLY;
}

static int rectangle(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	int x1 = bytes[1], y1 = bytes[2], x2 = bytes[3], y2 = bytes[4];
	uint16_t colour = colour_at(bytes + 5);

	check_area(emu, x1, y1, x2 - x1 + 1, y2 - y1 + 1);
	if (panel->pen)
		emu_spend(emu, DRAW_PIXEL_NS * (draw_box(panel, x1, y1, x2, y1, colour) +
						draw_box(panel, x1, y2, x2, y2, colour) +
						draw_box(panel, x1, y1 + 1, x1, y2 - 1, colour) +
						draw_box(panel, x2, y1 + 1, x2, y2 - 1, colour)));
	else
		emu_spend(emu, FILL_PIXEL_NS * draw_box(panel, x1, y1, x2, y2, colour));
	return ACK;
}

/* These settings change only text, which is not drawn. */
static int set_font(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	return bytes[1] <= 2 ? ACK : NAK;
}

static int set_opaque(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	return bytes[1] <= 1 ? ACK : NAK;
}

static int control_display(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	switch (bytes[1]) {
	case 0:
		return ACK;
	case 1:
		return set_within(&panel->display_on, bytes[2], 1);
	case 2:
		return set_within(&panel->contrast, bytes[2], 15);
	case 3:
		panel->power_downs += !bytes[2];
		return set_within(&panel->powered_up, bytes[2], 1);
	default:
		return NAK;
	}
}

static int report_version(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	/* An OLED of 160 by 128. Its made-up revisions look like an ACK and a NAK. */
	static const uint8_t reply[] = { 0x00, ACK, NAK, 0x60, 0x28 };

	if (bytes[1] > 1)
		return NAK;
	if (bytes[1])
		emu_violation(emu, "version on the screen is not emulated");
	emu_send(emu, reply, sizeof(reply));
	return NO_REPLY;
}

static int auto_baud_again(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	if (panel->locked_u != LOCKED_U_SILENT)
		emu_send(emu, &(uint8_t){ panel->locked_u == LOCKED_U_ACK ? ACK : NAK }, 1);
	return NO_REPLY;
}

/* The slot is empty, but an attempt is counted. */
static int write_card(struct emu *emu, struct panel *panel, const uint8_t *bytes)
{
	panel->card_writes++;
	return NAK;
}

static long string_rest(const uint8_t *bytes, long fixed, long have)
{
	bool ended = have > fixed && (!bytes[have - 1] || have - fixed > LONGEST_STRING);

	return have - fixed + !ended;
}

static long polygon_rest(const uint8_t *bytes, long fixed, long have)
{
	return bytes[1] >= 3 && bytes[1] <= 7 ? 2 * bytes[1] + 2 : 0;
}

static const struct command commands[] = {
	{ "A", "add character", 10, add_character },
	{ "B", "background", 3, set_background },
	{ "b", "button", 11, NULL, string_rest },
	{ "C", "circle", 6 },
	{ "c", "copy", 7, copy_block },
	{ "D", "show character", 6, show_character },
	{ "E", "erase", 1, erase },
	{ "F", "font", 2, set_font },
	{ "G", "triangle", 9 },
	{ "g", "polygon", 2, NULL, polygon_rest },
	{ "I", "image", 6, show_image, image_rest },
	{ "L", "line", 7, line },
	{ "O", "opaque text", 2, set_opaque },
	{ "P", "put pixel", 5, put_pixel },
	{ "p", "pen", 2, set_pen },
	{ "R", "read pixel", 3, read_pixel },
	{ "r", "rectangle", 7, rectangle },
	{ "S", "string at a pixel", 8, NULL, string_rest },
	{ "s", "string at a cell", 6, NULL, string_rest },
	{ "T", "character at a cell", 6 },
	{ "t", "character at a pixel", 8 },
	{ "U", "auto-baud", 1, auto_baud_again },
	{ "V", "version", 2, report_version },
	{ "Y", "display control", 3, control_display },
	{ "$S", "scroll", 4 },
	{ "$W", "write register", 4 },
	{ "@A", "card address", 6 },
	{ "@C", "screen to card", 9, write_card },
	{ "@I", "image from card", 10 },
	{ "@i", "start card", 2 },
	{ "@O", "object from card", 6 },
	{ "@P", "run from card", 6 },
	{ "@R", "read sector", 5 },
	{ "@r", "read byte", 2 },
	{ "@W", "write sector", 517, write_card },
	{ "@w", "write byte", 3, write_card },
};

/* With only the first of two code bytes in, any command that starts so will do. */
static const struct command *find(const struct panel *panel)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		const char *code = commands[i].code;

		if (code[0] == panel->command[0] &&
		    (!code[1] || panel->pending == 1 || code[1] == panel->command[1]))
			return &commands[i];
	}
	return NULL;
}

static void trace(struct emu *emu, const struct command *command, const struct panel *panel)
{
	char operands[3 * 10 + 1] = "";

	for (long i = 1; emu->trace && i < command->length && i <= 10; i++)
		sprintf(operands + 3 * (i - 1), " %02x", panel->command[i]);
	emu_trace(emu, "%s%s", command->name, operands);
}

static int run(struct emu *emu, struct panel *panel, const struct command *command)
{
	int reply;

	if (!command) {
		emu_violation(emu, "%02x is no command", panel->command[0]);
		return NAK;
	}

	trace(emu, command, panel);
	panel->count[panel->command[0]]++;
	if (panel->refuse == panel->command[0])
		return NAK;
	if (!command->run) {
		emu_violation(emu, "%s is not emulated", command->name);
		return NAK;
	}

	reply = command->run(emu, panel, panel->command);
	if (reply == NAK)
		emu_violation(emu, "%s cannot be done with these operands", command->name);
	return reply;
}

/* A byte for a panel that is locked to the host's rate. */
void goldelox_take_byte(struct emu *emu, uint8_t byte)
{
	struct panel *panel = emu->state;
	const struct command *command;
	long length = 1;
	int reply;

	panel->command[panel->pending++] = byte;
	command = find(panel);
	if (command)
		length = command->length;
	if (command && command->rest && panel->pending >= length)
		length += command->rest(panel->command, length, panel->pending);
	if (panel->pending < length)
		return;

	panel->pending = 0;
	panel->commands++;
	emu_spend(emu, COMMAND_NS);
	reply = run(emu, panel, command);
	panel->naks += reply == NAK;
	if (reply != NO_REPLY)
		emu_send(emu, &(uint8_t){ reply }, 1);
}

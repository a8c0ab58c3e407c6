// SPDX-License-Identifier: GPL-2.0
/* The panel's life: start-up, auto-baud, loss of power, and what a viewer sees. */
#include <stdlib.h>
#include <string.h>

#include "goldelox.h"

#define SETTLE_NS	(500 * EMU_MS)
#define NOISE_NS	(100 * EMU_MS)
#define MAX_CONTRAST	15

#define AT(member)	offsetof(struct panel, member)

static const struct emu_field fields[] = {
	{ "startup_ms", AT(startup_ms), 60000, NULL, "how long it is deaf after power-up" },
	{ "guard_startup", AT(guard_startup), 1, NULL,
	  "a byte in the first 500 ms is a violation" },
	{ "startup_noise", AT(startup_noise), 1, NULL, "it sends garbage while it starts" },
	{ "first_ack_lost", AT(first_ack_lost), 1, NULL, "the U that locks it gets no ACK" },
	{ "locked_u", AT(locked_u), 0, EMU_WORDS("ack", "nak", "silent"),
	  "answer to a later U" },
	{ "widen", AT(widen), 0, EMU_WORDS("repeat", "zeros", "ones"),
	  "what fills the low bits of 8-bit colours" },
	{ "clear_bits", AT(clear_bits), 0, EMU_WORDS("kept", "background"),
	  "what a user character's clear bits become" },
	{ "line", AT(line), 0, EMU_WORDS("nearest", "ties-back", "from-left", "truncated"),
	  "pixels of a sloping line" },
	{ "overlap", AT(overlap), 0, EMU_WORDS("smears", "safe"),
	  "a copy down or right onto itself" },
	{ "refuse", AT(refuse), UINT8_MAX, NULL, "answer NAK to the command with this code" },
	{ "lock", AT(lock), 0, EMU_WORDS("none", "right", "wrong"),
	  "the rate that it has locked to" },
	{ "powered_up", AT(powered_up), 1, NULL, "its voltage boosters run" },
	{ "display_on", AT(display_on), 1, NULL, "the display is on" },
	{ "contrast", AT(contrast), MAX_CONTRAST, NULL, "contrast" },
	{ "pen", AT(pen), 1, NULL, "shapes are outlines" },
	{ "background", AT(background), UINT16_MAX, NULL, "background colour" },
	{ "pending", AT(pending), 0, NULL, "bytes of a half-sent command" },
	{ "commands", AT(commands), 0, NULL, "commands so far" },
	{ "naks", AT(naks), 0, NULL, "commands refused" },
	{ "power_downs", AT(power_downs), 0, NULL, "power-down commands" },
	{ "card_writes", AT(card_writes), 0, NULL, "attempts to write the card" },
	{ "seen_reads", AT(seen_reads), 0, NULL, "pixels read while the display was lit" },
	{ }
};

static void init(struct emu *emu)
{
	struct panel *panel = emu->state;

	panel->startup_ms = 2000;
}

static void start(struct emu *emu)
{
	struct panel *panel = emu->state;

	panel->lock = LOCK_NONE;
	panel->powered_up = true;
	panel->display_on = true;
	panel->contrast = MAX_CONTRAST;
	panel->background = 0;
	panel->pending = 0;
	/* The manual gives these two no initial value, so they get awkward ones. */
	panel->pen = 1;
	memset(panel->characters, 0xa5, sizeof(panel->characters));
	memset(panel->glass, 0, sizeof(panel->glass));
	if (panel->startup_noise)
		emu->timer_ns = emu->now_ns + NOISE_NS;
}

static void send_noise(struct emu *emu)
{
	static const uint8_t noise[] = { ACK, 0x00, 0xfe, NAK };

	emu_send(emu, noise, sizeof(noise));
}

static void power_lost(struct emu *emu)
{
	struct panel *panel = emu->state;

	if (panel->powered_up && !emu->reset)
		emu_violation(emu, "power was cut without the power-down command");
}

static void lock_on(struct emu *emu, struct panel *panel, uint8_t byte)
{
	int64_t age_ns = emu->now_ns - emu->started_ns;

	if (panel->guard_startup && age_ns < SETTLE_NS)
		emu_violation(emu, "a byte came within 500 ms of power-up");
	if (age_ns < panel->startup_ms * EMU_MS)
		return;

	if (byte != 'U') {
		panel->lock = LOCK_WRONG;
		emu_violation(emu, "the first byte was %02x, not U: locked to a wrong rate", byte);
		return;
	}
	emu_trace(emu, "locked");
	panel->lock = LOCK_RIGHT;
	emu_spend(emu, EMU_MS);
	if (!panel->first_ack_lost)
		emu_send(emu, &(uint8_t){ ACK }, 1);
}

static void receive(struct emu *emu, uint8_t byte)
{
	struct panel *panel = emu->state;

	if (panel->lock == LOCK_NONE)
		lock_on(emu, panel, byte);
	else if (panel->lock == LOCK_RIGHT && emu->output_len)
		emu_violation(emu, "a command was sent before the last one's reply");
	else if (panel->lock == LOCK_RIGHT)
		goldelox_take_byte(emu, byte);
}

/* Contrast is left out, so that a picture can be compared exactly. */
static void picture(struct emu *emu, int *width, int *height, uint32_t *rgb)
{
	const struct panel *panel = emu->state;

	*width = GLASS_WIDTH;
	*height = GLASS_HEIGHT;
	if (!rgb || !panel->powered_up || !panel->display_on)
		return;

	for (int y = 0; y < GLASS_HEIGHT; y++) {
		for (int x = 0; x < GLASS_WIDTH; x++) {
			int colour = panel->glass[y][x];
			int red = colour >> 11, green = colour >> 5 & 63, blue = colour & 31;

			*rgb++ = (red * 33 / 4) << 16 | (green * 65 / 16) << 8 | blue * 33 / 4;
		}
	}
}

static const char *count(struct emu *emu, char **argv, FILE *out)
{
	const struct panel *panel = emu->state;

	if (argv[0][1])
		return "a command's code is one letter";
	fprintf(out, "%ld", panel->count[(uint8_t)argv[0][0]]);
	return NULL;
}

/* Leaves the panel as a host that crashed would: locked, and waiting for more pixels. */
static const char *interrupt_image(struct emu *emu, char **argv, FILE *out)
{
	struct panel *panel = emu->state;
	long rows;

	if (!emu_parse_number(argv[0], GLASS_HEIGHT, &rows) || !rows)
		return "the image has 1 to 128 rows";
	memcpy(panel->command, (uint8_t []){ 'I', 0, 0, GLASS_WIDTH, rows, 16 }, 6);
	panel->pending = 6;
	panel->lock = LOCK_RIGHT;
	return NULL;
}

static const char *scribble(struct emu *emu, char **argv, FILE *out)
{
	draw_line(emu->state, 0, GLASS_HEIGHT - 1, GLASS_WIDTH - 1, 0, 0xf81f);
	return NULL;
}

static const struct emu_command commands[] = {
	{ "count", "LETTER: how many commands with that code came", 1, count },
	{ "scribble", "spoil the picture with a line", 0, scribble },
	{ "interrupt", "ROWS: be in the middle of an image that high", 1, interrupt_image },
	{ }
};

static const struct emu_model goldelox = {
	.name = "goldelox",
	.baud = 115200,
	.state_size = sizeof(struct panel),
	.fields = fields,
	.commands = commands,
	.init = init,
	.start = start,
	.power_lost = power_lost,
	.receive = receive,
	.timer = send_noise,
	.picture = picture,
};

EMU_REGISTER(goldelox);

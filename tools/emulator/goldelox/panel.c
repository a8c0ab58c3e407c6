// SPDX-License-Identifier: GPL-2.0
/* The panel's start-up, timers, loss of power and visible picture. */
#include <string.h>

#include "goldelox.h"

#define SGC_STARTUP_MS	2000
#define SPE_STARTUP_MS	3000
#define SPE_VERSION		0x0106
#define IMAGE_PAUSE_MS	10
#define SPLASH_NS	(5 * EMU_S)
#define NOISE_NS	(100 * EMU_MS)
#define SCROLL_TICK_NS	(20 * EMU_MS)
#define CARD_SECTORS	2048

#define AT(member)	offsetof(struct panel, member)

static const struct emu_field fields[] = {
	{ "protocol", AT(protocol), 0, EMU_WORDS("sgc", "spe"), "its firmware" },
	{ "size", AT(size), 0, EMU_WORDS("160x128", "128x128", "96x64"), "its screen" },
	{ "firmware", AT(firmware), 0, EMU_WORDS("early", "later"),
	  "later SGC has no $ commands, and eight others" },
	{ "splash", AT(splash), 1, NULL, "SGC draws a splash screen after 5 s without U" },
	{ "read_ack", AT(read_ack), 1, NULL, "R answers with an ACK before the colour" },
	{ "result_word", AT(result_word), 1, NULL, "SPE's settings answer with their old value" },
	{ "spe_version", AT(spe_version), UINT16_MAX, NULL, "the revision that SPE reports" },
	{ "zero_hangs", AT(zero_hangs), 1, NULL, "the word 0000 hangs SPE, as revision 1.2" },
	{ "image_pause_ms", AT(image_pause_ms), 1000, NULL, "SPE's time after an image's header" },
	{ "draw_percent", AT(draw_percent), 10000, NULL,
	  "drawing time, as a share of the model's" },
	{ "max_baud", AT(max_baud), SPE_CLOCK_HZ, NULL, "it hears nothing faster; 0 is no limit" },
	{ "clean_baud", AT(clean_baud), SPE_CLOCK_HZ, NULL,
	  "above this, every 50th byte from the host is changed" },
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
	{ "run_reply", AT(run_reply), 0, EMU_WORDS("at-once", "at-end", "never"),
	  "when @P is answered" },
	{ "stop_reply", AT(stop_reply), 1, NULL, "the 0C that stops a program is answered" },
	{ "follows_rate", AT(follows_rate), 1, NULL, "SPE's set-rate has an effect" },
	{ "checks_rate", AT(checks_rate), 1, NULL, "a host at another rate is not understood" },
	{ "word_order", AT(word_order), 0, EMU_WORDS("big", "little"),
	  "how SPE keeps a word on the card" },
	{ "card", AT(card.inserted), 1, NULL, "a card is in the slot" },
	{ "card_sectors", AT(card.sectors), CARD_MAX_SECTORS, NULL, "its size" },
	{ "card_fails", AT(card.fails), 1, NULL, "it refuses writes" },
	{ "past_end", AT(card.past_end), 0, EMU_WORDS("nak", "wraps", "4gib"),
	  "addresses wrap never, at a power of two, or at 4 GiB" },
	{ "refuse", AT(refuse), UINT16_MAX, NULL, "answer NAK to the command with this code" },
	{ "drop_in_image", AT(drop_in_image), 10, NULL,
	  "lose this byte, 3 to 10, of the next SPE image's header" },
	{ "lock", AT(lock), 0, EMU_WORDS("none", "right", "wrong"),
	  "the rate that it has locked to" },
	{ "rate", AT(rate), SPE_CLOCK_HZ, NULL, "its present rate; 0 if that is not known" },
	{ "hung", AT(hung), 1, NULL, "SPE has stopped until the next reset" },
	{ "asleep", AT(asleep), 0, NULL, "SGC sleeps until the next byte" },
	{ "powered_up", AT(powered_up), 1, NULL, "its voltage boosters run" },
	{ "display_on", AT(display_on), 1, NULL, "the display is on" },
	{ "contrast", AT(contrast), SPE_MAX_CONTRAST, NULL, "contrast" },
	{ "pen", AT(pen), 1, NULL, "shapes are outlines" },
	{ "background", AT(background), UINT16_MAX, NULL, "background colour" },
	{ "font", AT(font), FONTS - 1, NULL, "font of single characters" },
	{ "opaque", AT(opaque), 1, NULL, "text hides what is behind it" },
	{ "orientation", AT(orientation), 3, NULL, "SPE's screen mode" },
	{ "scrolling", AT(scrolling), 1, NULL, "the picture moves" },
	{ "scroll_right", AT(scroll_right), 1, NULL, "to the right" },
	{ "scroll_speed", AT(scroll_speed), MAX_SCROLL_SPEED, NULL, "how fast" },
	{ "saver_ms", AT(saver_ms), UINT16_MAX, NULL, "rest before SPE's screen saver; 0 is off" },
	{ "running", AT(running), 0, NULL, "a program runs from the card" },
	{ "last_register", AT(last_register), 0, NULL, "the last $W, as register << 8 | data" },
	{ "pending", AT(pending), 0, NULL, "bytes of a half-sent command" },
	{ "commands", AT(commands), 0, NULL, "commands so far" },
	{ "naks", AT(naks), 0, NULL, "commands refused" },
	{ "power_ups", AT(power_ups), 0, NULL, "SGC's power-up commands" },
	{ "power_downs", AT(power_downs), 0, NULL, "power-down commands" },
	{ "card_writes", AT(card.writes), 0, NULL, "sectors and single bytes written" },
	{ "card_lowest", AT(card.lowest), 0, NULL, "the lowest sector written" },
	{ "card_highest", AT(card.highest), 0, NULL, "the highest" },
	{ "seen_reads", AT(seen_reads), 0, NULL, "pixels read while the display was lit" },
	{ }
};

static void fit_screen(struct panel *panel)
{
	static const int sizes[][2] = { { 160, 128 }, { 128, 128 }, { 96, 64 } };

	panel->width = sizes[panel->size][0];
	panel->height = sizes[panel->size][1];
}

static void init(struct emu *emu)
{
	struct panel *panel = emu->state;

	panel->startup_ms = SGC_STARTUP_MS;
	panel->splash = true;
	panel->zero_hangs = true;
	panel->spe_version = SPE_VERSION;
	panel->image_pause_ms = IMAGE_PAUSE_MS;
	panel->draw_percent = 100;
	panel->stop_reply = true;
	panel->follows_rate = true;
	panel->checks_rate = true;
	panel->card.inserted = true;
	panel->card.sectors = CARD_SECTORS;
	fit_screen(panel);
}

static void destroy(struct emu *emu)
{
	struct panel *panel = emu->state;

	card_forget(&panel->card);
}

static int64_t saver_due_ns(const struct panel *panel)
{
	if (!panel->saver_ms || panel->scrolling || panel->hung)
		return EMU_NEVER;
	return panel->rests_since_ns + panel->saver_ms * EMU_MS;
}

static void set_timer(struct emu *emu, const struct panel *panel)
{
	const int64_t due_ns[] = {
		panel->noise_ns,
		panel->splash_ns,
		saver_due_ns(panel),
		panel->scrolling ? panel->scroll_ns : EMU_NEVER,
		panel->running ? panel->program.due_ns : EMU_NEVER,
	};

	emu->timer_ns = EMU_NEVER;
	for (size_t i = 0; i < ARRAY_SIZE(due_ns); i++)
		if (due_ns[i] < emu->timer_ns)
			emu->timer_ns = due_ns[i];
}

static void start(struct emu *emu)
{
	struct panel *panel = emu->state;

	memset(&panel->lock, 0, sizeof(*panel) - AT(lock));
	panel->powered_up = true;
	panel->display_on = true;
	panel->contrast = SGC_MAX_CONTRAST;
	/* The manual gives these two no initial value. Use values that expose a host's guess. */
	panel->pen = 1;
	memset(panel->characters, 0xa5, sizeof(panel->characters));
	panel->noise_ns = panel->startup_noise ? emu->now_ns + NOISE_NS : EMU_NEVER;
	panel->splash_ns = emu->now_ns + SPLASH_NS;

	emu->own_baud = panel->protocol == PROTOCOL_SPE;
	panel->card_ready = panel->card.inserted && panel->protocol == PROTOCOL_SGC;
	if (panel->protocol == PROTOCOL_SPE)
		spe_start(emu);
	set_timer(emu, panel);
}

static void field_set(struct emu *emu, const long *field)
{
	struct panel *panel = emu->state;

	panel->startup_given |= field == &panel->startup_ms;
	if (!panel->startup_given)
		panel->startup_ms = panel->protocol == PROTOCOL_SPE ? SPE_STARTUP_MS :
								      SGC_STARTUP_MS;
	panel->card_ready &= panel->card.inserted;
	fit_screen(panel);
	if (field == &panel->rate && panel->rate && emu->own_baud)
		emu->baud = panel->rate;
	if (!emu->supply || emu->reset)
		return;

	/* A change of protocol or size stands for swapping the module. */
	if (field == &panel->protocol || field == &panel->size) {
		emu_set_lines(emu, true, true);
		emu_set_lines(emu, true, false);
	}
	set_timer(emu, panel);
}

static void draw_splash(struct panel *panel)
{
	const struct lettering style = { 1, 1, 1, 0xffff };

	draw_box(panel, 0, 0, panel->width - 1, panel->height - 1, 0x0010);
	draw_label(panel, &style, 8, 24, "Goldelox");
}

static void timer(struct emu *emu)
{
	static const uint8_t noise[] = { ACK, 0x00, 0xfe, NAK };
	struct panel *panel = emu->state;

	if (panel->noise_ns <= emu->now_ns) {
		panel->noise_ns = EMU_NEVER;
		emu_send(emu, noise, sizeof(noise));
	}
	if (panel->splash_ns <= emu->now_ns) {
		panel->splash_ns = EMU_NEVER;
		if (panel->splash && panel->protocol == PROTOCOL_SGC && panel->lock == LOCK_NONE)
			draw_splash(panel);
	}
	while (panel->running && panel->program.due_ns <= emu->now_ns)
		sgc_step_program(emu);
	if (saver_due_ns(panel) <= emu->now_ns)
		panel->scrolling = true;
	if (panel->scrolling && panel->scroll_ns <= emu->now_ns) {
		(panel->protocol == PROTOCOL_SPE ? scroll_away : scroll_sideways)(panel);
		panel->scroll_ns = emu->now_ns +
				   (MAX_SCROLL_SPEED + 1 - panel->scroll_speed) * SCROLL_TICK_NS;
	}
	set_timer(emu, panel);
}

static void power_lost(struct emu *emu)
{
	struct panel *panel = emu->state;

	if (panel->powered_up && !emu->reset)
		emu_violation(emu, "power was cut %s", panel->protocol == PROTOCOL_SPE ?
			      "with the display on" : "without the power-down command");
}

static void receive(struct emu *emu, uint8_t byte)
{
	wire_receive(emu, byte);
	set_timer(emu, emu->state);
}

/* Contrast is left out, so that a picture can be compared exactly. */
static void picture(struct emu *emu, int *width, int *height, uint32_t *rgb)
{
	const struct panel *panel = emu->state;

	*width = panel->width;
	*height = panel->height;
	if (!rgb || !panel->powered_up || !panel->display_on)
		return;

	for (int y = 0; y < panel->height; y++) {
		for (int x = 0; x < panel->width; x++) {
			int colour = panel->screen[y][x];
			int red = colour >> 11, green = colour >> 5 & 63, blue = colour & 31;

			*rgb++ = (red * 33 / 4) << 16 | (green * 65 / 16) << 8 | blue * 33 / 4;
		}
	}
}

static const struct emu_model goldelox = {
	.name = "goldelox",
	.baud = 115200,
	.state_size = sizeof(struct panel),
	.fields = fields,
	.commands = panel_requests,
	.init = init,
	.destroy = destroy,
	.field_set = field_set,
	.start = start,
	.power_lost = power_lost,
	.receive = receive,
	.transmit = wire_transmit,
	.timer = timer,
	.picture = picture,
};

EMU_REGISTER(goldelox);

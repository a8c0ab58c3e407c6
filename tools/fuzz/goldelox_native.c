// SPDX-License-Identifier: GPL-2.0
/* The input is a write to the command node. The panel must do what the parser predicts. */
#include "gpu/drm/goldelox/native/parse.h"
#include "panel.h"

static void read_settings(const struct panel *panel, long values[GOLDELOX_SETTINGS])
{
	values[GOLDELOX_POWER] = panel->powered_up;
	values[GOLDELOX_SCROLL_SPEED] = panel->scroll_speed;
	values[GOLDELOX_SCROLL_RIGHT] = panel->scroll_right;
	values[GOLDELOX_SCROLL] = panel->scrolling;
	values[GOLDELOX_CONTRAST] = panel->contrast;
	values[GOLDELOX_DISPLAY] = panel->display_on;
}

/* Parses a copy of exactly @len bytes, so that ASan catches a read past the end. */
static size_t parse_exact(const uint8_t *bytes, size_t len)
{
	uint8_t *copy = memcpy(malloc(len), bytes, len);
	struct goldelox_native native;
	bool whole = goldelox_native_parse(copy, len, &native);

	free(copy);
	return whole ? native.len : 0;
}

/* On SPE, nothing that is accepted may write the card or change what a frame depends on. */
static void run_spe(struct emu *emu, const uint8_t *bytes, const struct goldelox_native *native)
{
	static uint16_t screen[SCREEN_HEIGHT][SCREEN_WIDTH];
	struct panel *panel = emu->state;
	long contrast = panel->contrast, rate = panel->rate, saver_ms = panel->saver_ms;

	if (native->setting != GOLDELOX_SETTINGS)
		contrast = native->flags & GOLDELOX_NATIVE_LIGHTS ? native->value + 1 : 0;
	memcpy(screen, panel->screen, sizeof(screen));

	REQUIRE(panel_command(emu, bytes, native->len) == (native->data_len ?: 1));
	REQUIRE(*emu->output == ACK && !panel->hung);
	REQUIRE(native->flags & GOLDELOX_NATIVE_DRAWS ||
		!memcmp(screen, panel->screen, sizeof(screen)));
	REQUIRE(!panel->card.written && !panel->unflushed && !panel->orientation);
	REQUIRE(panel->contrast == contrast && panel->rate == rate && panel->saver_ms == saver_ms);
}

static void run_sgc(struct emu *emu, const uint8_t *bytes, const struct goldelox_native *native)
{
	long expected[GOLDELOX_SETTINGS] = { }, settings[GOLDELOX_SETTINGS] = { };
	static uint16_t screen[SCREEN_HEIGHT][SCREEN_WIDTH];
	struct panel *panel = emu->state;
	long naks = panel->naks, writes = panel->card.writes;
	bool draws = native->flags & GOLDELOX_NATIVE_DRAWS;
	size_t reply_len;

	/* The driver sends the operands only to firmware that has the command. */
	panel->firmware = native->flags & GOLDELOX_NATIVE_OPTIONAL && *bytes != '$';
	read_settings(panel, expected);
	if (native->setting != GOLDELOX_SETTINGS)
		expected[native->setting] = native->value;
	if (!draws)
		memcpy(screen, panel->screen, sizeof(screen));

	reply_len = panel_command(emu, bytes, native->len);
	read_settings(panel, settings);

	REQUIRE(panel->asleep ||
		reply_len == (panel->naks == naks ? native->data_len ?: 1 : 1));
	REQUIRE(draws || !memcmp(screen, panel->screen, sizeof(screen)));
	/* Only this flag stops an unprivileged user from writing the card. */
	REQUIRE(native->flags & GOLDELOX_NATIVE_WRITES_CARD || panel->card.writes == writes);
	REQUIRE(native->flags & GOLDELOX_NATIVE_RUNS || !panel->running);
	REQUIRE(native->flags & GOLDELOX_NATIVE_FROM_CARD ||
		!memcmp(settings, expected, sizeof(settings)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	bool spe = size && (!*data || *data == UINT8_MAX);
	struct emu *emu = panel_reset(spe, SCREEN_WIDTH, SCREEN_HEIGHT);
	struct panel *panel = emu->state;
	struct goldelox_native native;

	for (; goldelox_native_parse(data, size, &native); data += native.len, size -= native.len) {
		REQUIRE(native.len && native.len <= size && native.len <= GOLDELOX_LONGEST);
		REQUIRE(parse_exact(data, native.len) == native.len);
		REQUIRE(!parse_exact(data, native.len - 1));
		if (spe != !!(native.flags & GOLDELOX_NATIVE_SPE))
			break;
		(spe ? run_spe : run_sgc)(emu, data, &native);
		panel->running = false;
		panel->asleep = false;
	}
	return 0;
}

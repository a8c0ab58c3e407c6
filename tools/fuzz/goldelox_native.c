// SPDX-License-Identifier: GPL-2.0
/* The input is a write to the command node. The panel must do just what the checker foresees. */
#include "gpu/drm/goldelox/protocol/native.h"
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

/* In memory of just this length, where reading past the end is caught. */
static size_t length_alone(const uint8_t *bytes, size_t len)
{
	uint8_t *copy = memcpy(malloc(len), bytes, len);
	struct goldelox_native native;
	bool whole = goldelox_native_parse(copy, len, &native);

	free(copy);
	return whole ? native.len : 0;
}

static void run(struct emu *emu, const uint8_t *bytes, const struct goldelox_native *native)
{
	long foreseen[GOLDELOX_SETTINGS] = { }, settings[GOLDELOX_SETTINGS] = { };
	static uint16_t glass[GLASS_HEIGHT][GLASS_WIDTH];
	const struct panel *panel = emu->state;
	long naks = panel->naks, writes = panel->card.writes;
	bool draws = native->flags & GOLDELOX_NATIVE_DRAWS;
	size_t reply_len;

	read_settings(panel, foreseen);
	if (native->setting != GOLDELOX_SETTINGS)
		foreseen[native->setting] = native->value;
	if (!draws)
		memcpy(glass, panel->glass, sizeof(glass));

	reply_len = panel_command(emu, bytes, native->len);
	read_settings(panel, settings);

	REQUIRE(reply_len == (panel->naks == naks ? native->data_len ?: 1 : 1));
	REQUIRE(draws || !memcmp(glass, panel->glass, sizeof(glass)));
	/* This flag is all that keeps the card from a user without privilege. */
	REQUIRE(native->flags & GOLDELOX_NATIVE_WRITES_CARD || panel->card.writes == writes);
	REQUIRE(native->flags & GOLDELOX_NATIVE_RUNS || !panel->running);
	REQUIRE(native->flags & GOLDELOX_NATIVE_FROM_CARD ||
		!memcmp(settings, foreseen, sizeof(settings)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct emu *emu = panel_reset(false, GLASS_WIDTH, GLASS_HEIGHT);
	struct panel *panel = emu->state;
	struct goldelox_native native;

	for (; goldelox_native_parse(data, size, &native); data += native.len, size -= native.len) {
		REQUIRE(native.len && native.len <= size && native.len <= GOLDELOX_LONGEST);
		REQUIRE(length_alone(data, native.len) == native.len);
		REQUIRE(!length_alone(data, native.len - 1));
		run(emu, data, &native);
		panel->running = false;
	}
	return 0;
}

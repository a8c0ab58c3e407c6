// SPDX-License-Identifier: GPL-2.0
/* The driver's table of native commands, against the emulator's own reading of the manual. */
#include "harness.h"
#include "emulator/goldelox/goldelox.h"
#include "gpu/drm/goldelox/native/parse.h"

#define PARSES(...) \
	goldelox_native_parse((u8 []){ __VA_ARGS__ }, sizeof((u8 []){ __VA_ARGS__ }), &native)

static struct goldelox_native native;
static u8 bytes[GOLDELOX_LONGEST];

static struct emu *locked_panel(void)
{
	struct emu *emu = emu_create("goldelox");

	emu_set(emu, "startup_ms", "0");
	emu_power_on(emu);
	emu_set(emu, "lock", "right");
	return emu;
}

TEST(whatever_is_accepted_is_exactly_one_command_to_the_panel)
{
	bool seen[256][256] = { };
	unsigned int seed = 1;
	int kinds = 0;

	/* The operands are random, and the emulator would say so each time. */
	ASSERT_NE(NULL, freopen("/dev/null", "w", stderr));
	for (int code = 0; code < 0x80 * 0x80 * 8; code++) {
		u8 first = code >> 7 & 0x7f, second = code & 0x7f;
		bool two = first == '@' || first == '$';
		struct panel *panel;
		struct emu *emu;

		if (!first || (!two && second > 8))
			continue;
		for (int i = 0; i < 40; i++)
			bytes[i] = rand_r(&seed) % 20;
		bytes[0] = first;
		bytes[1] = second;
		bytes[5] = code & 1 << 14 ? 16 : bytes[5];
		if (!goldelox_native_parse(bytes, sizeof(bytes), &native))
			continue;
		kinds += !seen[first][two ? second : 0];
		seen[first][two ? second : 0] = true;
		EXPECT_FALSE(goldelox_native_parse(bytes, native.len - 1, &(typeof(native)){ }));

		emu = locked_panel();
		panel = emu->state;
		panel->firmware = native.flags & GOLDELOX_NATIVE_OPTIONAL && first != '$';
		emu_feed(emu, bytes, native.len - 1);
		EXPECT_EQ(native.len - 1, panel->pending);
		emu_feed(emu, bytes + native.len - 1, 1);
		EXPECT_EQ(0, panel->pending);
		EXPECT_TRUE(panel->naks || panel->asleep ||
			    emu->output_len == (native.data_len ?: 1));
		emu_destroy(emu);
	}
	/* The manual's 41, less the five that only a card can hold, and later firmware's 8. */
	EXPECT_EQ(44, kinds);
}

TEST(whatever_spe_accepts_is_one_command_and_none_can_do_harm)
{
	/* Rate, screen saver, the modes that a frame depends on, card writes and pokes */
	static const u16 left_out[] = {
		0x0000, 0x000b, 0x000c, 0xff65, 0xff67, 0xff68, 0xff6a, 0xff6c, 0xffd8, 0xffb2,
		0xffb4, 0xffb5, 0xfff3, 0xfff4,
	};
	int kinds = 0;

	for (int i = 0; i < 40; i++)
		bytes[i] = i % 2 * 3;
	for (int code = -0x100; code < 0x100; code++) {
		struct emu *emu;

		bytes[0] = code >> 8;
		bytes[1] = code;
		if (!goldelox_native_parse(bytes, sizeof(bytes), &native))
			continue;
		kinds++;
		for (size_t i = 0; i < ARRAY_SIZE(left_out); i++)
			EXPECT_NE(left_out[i], (u16)code);
		EXPECT_TRUE(native.flags & GOLDELOX_NATIVE_SPE);
		EXPECT_FALSE(goldelox_native_parse(bytes, native.len - 1, &(typeof(native)){ }));

		emu = locked_panel();
		emu_set(emu, "protocol", "spe");
		emu_feed(emu, bytes, native.len - 1);
		EXPECT_EQ(0, emu->output_len);
		emu_feed(emu, bytes + native.len - 1, 1);
		EXPECT_EQ(native.data_len ?: 1, emu->output_len);
		EXPECT_EQ(ACK, *emu->output);
		emu_destroy(emu);
	}
	EXPECT_EQ(30, kinds);
}

TEST(spe_commands_whose_length_is_in_doubt_are_refused)
{
	EXPECT_FALSE(PARSES(0x00, 0x0a, 0, 0, 0, 0, 0, 0, 0, 1));
	EXPECT_FALSE(PARSES(0x00, 0x0a, 0, 0, 0, 0, 0x80, 0, 0, 2));
	EXPECT_FALSE(PARSES(0x00, 0x04, 0, 1, 0, 0, 0, 0, 0, 0));
	EXPECT_FALSE(PARSES(0x00, 0x06, 0xff, 0xb4, 0));
	EXPECT_FALSE(PARSES(0xff, 0x66, 0, 17));

	memset(bytes, 'a', sizeof(bytes));
	GOLDELOX_PUT(bytes, 0x00, 0x06);
	bytes[2 + 256] = 0;
	EXPECT_FALSE(goldelox_native_parse(bytes, sizeof(bytes), &native));
	bytes[2 + 255] = 0;
	EXPECT_TRUE(goldelox_native_parse(bytes, sizeof(bytes), &native));
}

TEST(commands_whose_length_is_in_doubt_are_refused)
{
	EXPECT_FALSE(PARSES('I', 0, 0, 1, 1, 24, 0, 0, 0));
	EXPECT_FALSE(PARSES('I', 0, 0, 0, 1, 16));
	EXPECT_FALSE(PARSES('g', 2, 0, 0, 1, 1, 0, 0));
	EXPECT_FALSE(PARSES('s', 0, 0, 0, 0, 0, 'a'));
	EXPECT_FALSE(PARSES(0x07, 0, 1));
	EXPECT_FALSE(PARSES('U'));

	memset(bytes, 'a', sizeof(bytes));
	bytes[0] = 's';
	bytes[6 + 257] = 0;
	EXPECT_FALSE(goldelox_native_parse(bytes, sizeof(bytes), &native));
	bytes[6 + 256] = 0;
	EXPECT_TRUE(goldelox_native_parse(bytes, sizeof(bytes), &native));
}

TEST(settings_are_recognised_only_within_their_range)
{
	ASSERT_TRUE(PARSES('Y', 2, 15));
	EXPECT_EQ(GOLDELOX_CONTRAST, native.setting);
	EXPECT_EQ(15, native.value);
	ASSERT_TRUE(PARSES('$', 'S', 2, 7));
	EXPECT_EQ(GOLDELOX_SCROLL_SPEED, native.setting);
	ASSERT_TRUE(PARSES('Y', 2, 16));
	EXPECT_EQ(GOLDELOX_SETTINGS, native.setting);
	ASSERT_TRUE(PARSES('p', 0));
	EXPECT_EQ(GOLDELOX_SETTINGS, native.setting);
}

TEST_HARNESS_MAIN

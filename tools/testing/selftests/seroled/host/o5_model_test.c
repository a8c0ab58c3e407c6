// SPDX-License-Identifier: GPL-2.0
/* The emulated O5 is as strict as its document, and does not blame the host for being run late. */
#include "harness.h"
#include "emulator/o5/o5.h"

#define SEND(...) \
	emu_feed(emu, (uint8_t []){ __VA_ARGS__ }, sizeof((uint8_t []){ __VA_ARGS__ }))

static struct emu *emu;
static struct o5 *o5;

static void pass_ms(int ms)
{
	while (ms--)
		emu_advance(emu, emu->now_ns + EMU_MS);
}

FIXTURE(model) {
};

FIXTURE_SETUP(model)
{
	emu = emu_create("o5");
	o5 = emu->state;
	emu_advance(emu, EMU_S);
	emu_power_on(emu);
	pass_ms(900);
}

FIXTURE_TEARDOWN(model)
{
	emu_destroy(emu);
}

TEST_F(model, only_an_eye_that_got_a_valid_packet_in_its_window_goes_on_listening)
{
	SEND(0x03, 1, 0x04);
	pass_ms(200);
	SEND(0x03, 2, 0x00);
	pass_ms(200);
	ASSERT_EQ(192, o5->boards[LEFT].now.luminance);
	SEND(0x02, 3, 0x05);
	pass_ms(3000);
	SEND(0x03, 4, 0x07);
	ASSERT_EQ(4, o5->boards[LEFT].now.luminance);
	ASSERT_EQ(192, o5->boards[RIGHT].now.luminance);
}

TEST_F(model, a_short_gap_is_a_violation_and_20_ms_is_none)
{
	pass_ms(200);
	for (int i = 0; i < 3; i++) {
		SEND(0x03, 1, 0x04);
		pass_ms(20);
	}
	ASSERT_EQ(0, emu->violations);
	SEND(0x03, 1, 0x04);
	pass_ms(15);
	SEND(0x03, 1, 0x04);
	pass_ms(500);
	ASSERT_EQ(1, emu->violations);
	SEND(0x03, 1, 0x04, 0x03, 1, 0x04);
	pass_ms(1);
	ASSERT_EQ(2, emu->violations);
}

TEST_F(model, packets_that_piled_up_while_it_was_not_run_are_no_violation)
{
	pass_ms(200);
	emu_advance(emu, emu->now_ns + 30 * EMU_MS);
	SEND(0x03, 1, 0x04, 0x03, 2, 0x05);
	pass_ms(5);
	ASSERT_EQ(2, o5->writes);
	ASSERT_EQ(0, emu->violations);
}

TEST_F(model, silence_drops_half_a_packet)
{
	pass_ms(200);
	SEND(0x03, 1);
	pass_ms(25);
	SEND(0x03, 2, 0x05);
	ASSERT_EQ(2, o5->boards[RIGHT].now.luminance);
	ASSERT_EQ(1, o5->partial_packets);
}

TEST_F(model, what_the_document_reserves_is_a_violation_and_has_no_effect)
{
	static const uint8_t reserved[][2] = {
		{ 0x00, 1 }, { 0x1f, 0 }, { 0x43, 1 }, { 0x0b, 128 }, { 0x0f, 6 }, { 0x13, 1 },
		{ 0x17, 2 }, { 0x16, 3 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(reserved); i++) {
		pass_ms(200);
		SEND(reserved[i][0], reserved[i][1], reserved[i][0] + reserved[i][1]);
		ASSERT_EQ(i + 1, emu->violations);
	}
	ASSERT_EQ(0, o5->writes + o5->readbacks);
}

TEST_HARNESS_MAIN

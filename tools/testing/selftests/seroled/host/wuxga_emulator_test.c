// SPDX-License-Identifier: GPL-2.0
/* The emulated WUXGA board against its documents, so that its verdicts can be trusted. */
#include <string.h>

#include "emulator/wuxga/wuxga.h"
#include "harness.h"

#define SEND(emu, text)	emu_feed(emu, (const uint8_t *)(text), sizeof(text) - 1)

/* Lets a second pass, and returns what the board said. */
static const char *listen_to(struct emu *emu)
{
	static uint8_t said[2 * EMU_OUTPUT_BYTES];
	size_t len = 0;

	for (int ms = 0; ms < 1000; ms++) {
		emu_advance(emu, emu->now_ns + EMU_MS);
		len += emu_take_output(emu, said + len);
	}
	said[len] = '\0';
	return (const char *)said;
}

FIXTURE(board) {
	struct emu *emu;
	struct board *state;
};

FIXTURE_SETUP(board)
{
	self->emu = emu_create("wuxga");
	self->state = self->emu->state;
	emu_power_on(self->emu);
	ASSERT_STREQ("OLEDDONE\n\rI\n\r", listen_to(self->emu));
}

FIXTURE_TEARDOWN(board)
{
	emu_destroy(self->emu);
}

TEST_F(board, takes_the_documents_examples)
{
	SEND(self->emu, "DMDH\x02J\x20WDMDH\x02r");
	EXPECT_STREQ("\x20\n\r", listen_to(self->emu));
	EXPECT_EQ(0, self->emu->violations);
}

TEST_F(board, revision_a_refuses_the_trailing_m)
{
	SEND(self->emu, "DMDH\x02J\x20WM");
	EXPECT_EQ(1, self->emu->violations);
}

TEST_F(board, revision_b_demands_the_trailing_m)
{
	emu_set(self->emu, "revision", "b");
	SEND(self->emu, "DMDH\x02J\x20WMDMDH\x02J\x20W");
	EXPECT_EQ(0, self->emu->violations);
	SEND(self->emu, "D");
	EXPECT_EQ(1, self->emu->violations);
}

TEST_F(board, each_coefficient_must_be_awaited)
{
	SEND(self->emu, "FMH\x00NH");
	EXPECT_EQ(1, self->emu->violations);
}

TEST_F(board, a_byte_without_video_is_a_violation)
{
	emu_set(self->emu, "video", "0");
	EXPECT_STREQ("NO VID\n\r", listen_to(self->emu));
	SEND(self->emu, "D");
	EXPECT_EQ(1, self->emu->violations);
}

TEST_F(board, a_lost_byte_turns_an_operand_into_a_command)
{
	SEND(self->emu, "DMDH\x02J\x20W");
	/* A write of 'W' to register 3 that has lost its J. */
	SEND(self->emu, "DMDH\x03WW");
	EXPECT_EQ(0x20, self->state->oleds[0].registers[3]);
}

TEST_HARNESS_MAIN

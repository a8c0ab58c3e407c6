// SPDX-License-Identifier: GPL-2.0
/* The parser behind the DRPC100's text node. */
#include <linux/kernel.h>
#include <string.h>

#include "gpu/drm/drpc100/text.h"
#include "harness.h"

#define FULL_LINE "123456789012345678901"

/* Feeds it a byte at a time. Returns the rows without their last spaces, each ended by |. */
static const char *screen_after(const char *input)
{
	static char rows[DRPC100_ROWS * (DRPC100_COLUMNS + 1) + 1];
	struct drpc100_parser parser = { };
	struct drpc100_text text = { };
	char *next = rows;

	drpc100_text_clear(&text);
	while (*input)
		drpc100_text_write(&text, &parser, (const u8 *)input++, 1);
	drpc100_text_finish(&text, &parser);

	for (int row = 0; row < DRPC100_ROWS; row++) {
		for (int column = 0; column < DRPC100_COLUMNS; column++) {
			u8 code = text.grid.code[row][column];

			*next++ = code == DRPC100_DEGREE ? 'o' : code == DRPC100_DOT ? '*' : code;
		}
		while (next > rows && next[-1] == ' ')
			next--;
		*next++ = '|';
	}
	*next = '\0';
	return rows;
}

TEST(control_codes_work_as_on_dev_lcd)
{
	EXPECT_STREQ("new||||||||", screen_after("old\ntext\fnew"));
	EXPECT_STREQ("new||||||||", screen_after("old\ntext\033[2Jnew"));
	EXPECT_STREQ("new||||||||", screen_after("old\ntext\033[LInew"));
	EXPECT_STREQ("Xbc|d|||||||", screen_after("abc\nd\033[HX"));
	EXPECT_STREQ("ab||||||||", screen_after("abcdef\033[Lx2;\033[Lk"));
	EXPECT_STREQ("a||||||||", screen_after("\babc\b\b"));
	EXPECT_STREQ("a b||||||||", screen_after("a\tb"));
	EXPECT_STREQ("Xbc||||||||", screen_after("abc\rX"));
	EXPECT_STREQ("X|Y|||||||", screen_after("abc\rX\nY"));
	EXPECT_STREQ("aX Y||||||||", screen_after("ab\033[LlX\033[LrY"));
}

TEST(cr_lf_keeps_its_line)
{
	EXPECT_STREQ("one|two|||||||", screen_after("one\r\ntwo\r\n"));
}

TEST(a_byte_order_mark_is_dropped)
{
	EXPECT_STREQ("one||||||||", screen_after("\xef\xbb\xbfone"));
}

TEST(go_to_stays_on_the_screen)
{
	EXPECT_STREQ("||   X||||||", screen_after("\033[Lx3y2;X"));
	EXPECT_STREQ("ab|  X|||||||", screen_after("ab\033[Ly1;X"));
	EXPECT_STREQ("|||||||                    X|", screen_after("\033[Ly99999999999x21;X"));
	EXPECT_STREQ("aX||||||||", screen_after("a\033[Lxy1;\033[Lx5z1;X"));
}

TEST(lines_wrap_and_the_screen_scrolls)
{
	EXPECT_STREQ(FULL_LINE "|x|||||||", screen_after(FULL_LINE "x"));
	EXPECT_STREQ(FULL_LINE "|x|||||||", screen_after(FULL_LINE "\nx"));
	EXPECT_STREQ("a|||||||" FULL_LINE "|", screen_after("a\033[Lx0y7;" FULL_LINE));
	EXPECT_STREQ("2|3|4|5|6|7|8|9|", screen_after("1\n2\n3\n4\n5\n6\n7\n8\n9"));
}

TEST(symbols_map_to_the_panels_own)
{
	EXPECT_STREQ("o***\x5c\x7e\x7f||||||||", screen_after("°·•●¥→←"));
}

TEST(anything_else_is_one_question_mark)
{
	static const char *const others[] = {
		"é", "€", "😀", "\\", "~", "\x7f", "\x05", "\xee", "\xfc", "\x80", "\xe2\x86",
		"\xc0\xaf", "\xe0\x82\xb0", "\xf0\x90\x82\xb0", "\033",
	};
	char input[16];

	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		snprintf(input, sizeof(input), "a%sz%s", others[i], others[i]);
		EXPECT_STREQ("a?z?||||||||", screen_after(input));
	}
}

TEST(sequences_without_meaning_here_are_dropped)
{
	EXPECT_STREQ("abcd||||||||", screen_after("a\033[L+b\033[1;31mc\033[LG0011223344556677;d"));
	EXPECT_STREQ("a|b|||||||", screen_after("a\033[Lx1\nb"));
	EXPECT_STREQ("ab||||||||", screen_after("a\033[Lx12345678901234567890b"));
}

TEST(no_input_leaves_a_code_that_the_panel_lacks)
{
	static const char likely[] = "\033\033[[LLxy0129;;kG\n\b\xc2\xb0\xe2";
	struct drpc100_parser parser = { };
	struct drpc100_text text = { };

	drpc100_text_clear(&text);
	for (int i = 0; i < 300000; i++) {
		u8 byte = rand() % 4 ? likely[rand() % sizeof(likely)] : rand();

		drpc100_text_write(&text, &parser, &byte, 1);
		ASSERT_LT(text.row, DRPC100_ROWS);
		ASSERT_LE(text.column, DRPC100_COLUMNS);
		for (int column = 0; column < DRPC100_COLUMNS; column++) {
			u8 code = text.grid.code[text.row][column];

			ASSERT_TRUE(code <= DRPC100_DOT || (code >= ' ' && code < DRPC100_CODES));
		}
	}
}

TEST_HARNESS_MAIN

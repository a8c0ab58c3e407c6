// SPDX-License-Identifier: GPL-2.0
/* The WUXGA driver's parser takes a byte at a time, so every split is covered by each case. */
#include <string.h>

#include "harness.h"
#include "video/backlight/mra_wuxga/parser.h"

#define NO_VIDEO	"NO VID\n\r"
#define BANNER		"OLEDDONE\n\rI\n\r"

/* Every byte that has a meaning on this line, and two that have none. */
static const u8 awkward[] = "NO VIDLE!\n\r\xff";

struct tally {
	int count[WUXGA_ANNOUNCED + 1];
	enum wuxga_event last;
};

static struct tally feed(struct wuxga_parser *parser, const void *bytes, size_t len)
{
	struct tally tally = { };

	for (size_t i = 0; i < len; i++) {
		enum wuxga_event event = wuxga_parser_feed(parser, ((const u8 *)bytes)[i]);

		tally.count[event]++;
		tally.last = event ?: tally.last;
	}
	return tally;
}

static struct tally feed_text(struct wuxga_parser *parser, const char *text)
{
	return feed(parser, text, strlen(text));
}

static bool delivers(struct wuxga_parser *parser, const void *data, size_t len)
{
	wuxga_parser_expect(parser, len);
	return !feed(parser, data, len).last && !wuxga_parser_feed(parser, '\n') &&
	       wuxga_parser_feed(parser, '\r') == WUXGA_REPLY && !memcmp(parser->reply, data, len);
}

/* Tries every order that keeps the reply's bytes in theirs, and the message's in theirs. */
static int misread_mixes(const void *data, size_t len, const char *message, enum wuxga_event event)
{
	size_t total = len + 2 + strlen(message);
	u8 reply[WUXGA_MAX_REPLY + 2], mix[32];
	int misread = 0;

	memcpy(reply, data, len);
	memcpy(reply + len, "\n\r", 2);
	for (unsigned int places = 0; places < 1U << total; places++) {
		struct wuxga_parser parser = { };
		size_t r = 0, m = 0;
		struct tally tally;

		if (__builtin_popcount(places) != len + 2)
			continue;
		for (size_t i = 0; i < total; i++)
			mix[i] = places >> i & 1 ? reply[r++] : message[m++];

		wuxga_parser_expect(&parser, len);
		tally = feed(&parser, mix, total);
		/* A reply may be dropped, as the board restarts, but only after the fact. */
		misread += tally.last != event || !delivers(&parser, data, len) ||
			   (event != WUXGA_VIDEO_LOST && tally.count[WUXGA_VIDEO_LOST]);
	}
	return misread;
}

TEST(every_value_is_delivered)
{
	struct wuxga_parser parser = { };

	for (unsigned int value = 0; value <= 0xffff; value++) {
		const u8 data[] = { value >> 8, value };

		ASSERT_TRUE(delivers(&parser, data, 2));
		ASSERT_TRUE(delivers(&parser, data + 1, 1));
	}
	EXPECT_TRUE(delivers(&parser, "!SLEEP", 6));
	EXPECT_TRUE(delivers(&parser, "!WAKE", 5));
}

TEST(data_that_spells_a_message_is_data)
{
	const char text[] = NO_VIDEO BANNER;
	struct wuxga_parser parser = { };

	for (size_t len = 1; len <= 2; len++)
		for (size_t i = 0; i + len < sizeof(text); i += len)
			ASSERT_TRUE(delivers(&parser, text + i, len));
}

TEST(messages_survive_every_interleaving)
{
	const char *const messages[] = { NO_VIDEO, BANNER };
	const enum wuxga_event events[] = { WUXGA_VIDEO_LOST, WUXGA_ANNOUNCED };

	for (int m = 0; m < 2; m++) {
		for (size_t i = 0; i < sizeof(awkward); i++) {
			ASSERT_EQ(0, misread_mixes(&awkward[i], 1, messages[m], events[m]));
			for (size_t j = 0; j < sizeof(awkward); j++) {
				const u8 data[] = { awkward[i], awkward[j] };

				ASSERT_EQ(0, misread_mixes(data, 2, messages[m], events[m]));
			}
		}
		EXPECT_EQ(0, misread_mixes("!SLEEP", 6, messages[m], events[m]));
		EXPECT_EQ(0, misread_mixes("!WAKE", 5, messages[m], events[m]));
	}
}

TEST(a_message_inside_a_reply_never_yields_a_wrong_value)
{
	for (unsigned int value = 0; value <= 0xffff; value++) {
		const u8 reply[] = { value >> 8, value, '\n', '\r' };

		for (size_t cut = 0; cut < sizeof(reply); cut++) {
			struct wuxga_parser parser = { };

			wuxga_parser_expect(&parser, 2);
			ASSERT_EQ(0, feed(&parser, reply, cut).last);
			ASSERT_EQ(0, feed_text(&parser, NO_VIDEO).count[WUXGA_REPLY]);
			ASSERT_EQ(0, feed(&parser, reply + cut, sizeof(reply) - cut).last);
		}
	}
}

TEST(a_message_may_straddle_a_command)
{
	for (size_t cut = 1; cut < strlen("NO VID"); cut++) {
		struct wuxga_parser parser = { };

		feed(&parser, NO_VIDEO, cut);
		ASSERT_TRUE(delivers(&parser, "\x12\x34", 2));
		ASSERT_EQ(WUXGA_VIDEO_LOST, feed_text(&parser, &NO_VIDEO[cut]).last);
	}
}

TEST(a_late_0x49_is_no_announcement)
{
	struct wuxga_parser parser = { };

	wuxga_parser_expect(&parser, 1);
	EXPECT_EQ(WUXGA_VIDEO_LOST, feed_text(&parser, NO_VIDEO "I\n\r").last);
}

TEST(a_damaged_announcement_still_shows_a_restart)
{
	for (size_t lost = 0; lost < strlen(BANNER); lost++) {
		struct wuxga_parser parser = { };
		int seen = feed(&parser, BANNER, lost).count[WUXGA_RESTARTED];

		ASSERT_NE(0, seen + feed_text(&parser, &BANNER[lost + 1]).count[WUXGA_RESTARTED]);
	}
}

TEST(a_reply_of_the_wrong_length_is_dropped)
{
	struct wuxga_parser parser = { };

	wuxga_parser_expect(&parser, 2);
	EXPECT_EQ(0, feed_text(&parser, "a\n\r").last);
	wuxga_parser_expect(&parser, 2);
	EXPECT_EQ(0, feed_text(&parser, "aab\n\r").last);
}

TEST(noise_leaves_it_in_step)
{
	struct wuxga_parser parser = { };
	unsigned int seed = 1;

	for (int round = 0; round < 20000; round++) {
		wuxga_parser_expect(&parser, rand_r(&seed) % (WUXGA_MAX_REPLY + 1));
		for (int i = rand_r(&seed) % 40; i; i--)
			wuxga_parser_feed(&parser, awkward[rand_r(&seed) % sizeof(awkward)]);
		ASSERT_TRUE(delivers(&parser, "ab", 2));
	}
}

TEST_HARNESS_MAIN

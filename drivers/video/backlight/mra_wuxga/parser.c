// SPDX-License-Identifier: GPL-2.0
/*
 * A reply holds raw bytes, so it is delimited by its length and not by a line end. It is
 * accepted only if it arrives unbroken, with nothing before it. The board's own messages can
 * arrive at any time and are longer than any reply's data, so they are matched even with other
 * bytes mixed in. Every message means that the board restarts, so a message cancels the
 * expected reply.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "parser.h"

#define WUXGA_LINE_END		"\n\r"
#define WUXGA_LINE_END_LEN	(sizeof(WUXGA_LINE_END) - 1)

static const struct {
	const char *text;
	enum wuxga_event event;
} wuxga_messages[] = {
	/* Match only the end of NO VID: "NO" can be taken for a coefficient. */
	{ " VID", WUXGA_VIDEO_LOST },
	/* Accept either half of OLEDDONE, so that one bad byte cannot leave us in no-video. */
	{ "OLED", WUXGA_RESTARTED },
	{ "DONE", WUXGA_RESTARTED },
	{ "I" WUXGA_LINE_END, WUXGA_ANNOUNCED },
};

/**
 * wuxga_parser_expect - a command is about to be sent
 * @parser: the parser
 * @reply_len: the length of its reply without the line end, at most
 *	%WUXGA_MAX_REPLY; 0 if there is none
 */
void wuxga_parser_expect(struct wuxga_parser *parser, size_t reply_len)
{
	parser->reply_len = reply_len;
	parser->fresh = 0;
	parser->announcing = false;
}

static bool wuxga_window_matches(const struct wuxga_parser *parser, const char *text)
{
	for (size_t i = 0; i < parser->len && *text; i++)
		if (parser->window[i] == (u8)*text)
			text++;
	return !*text;
}

static enum wuxga_event wuxga_take_message(struct wuxga_parser *parser)
{
	for (size_t i = 0; i < ARRAY_SIZE(wuxga_messages); i++) {
		enum wuxga_event event = wuxga_messages[i].event;

		/* Outside an announcement, this line is a register that reads 0x49. */
		if (event == WUXGA_ANNOUNCED && !parser->announcing)
			continue;
		if (!wuxga_window_matches(parser, wuxga_messages[i].text))
			continue;

		parser->len = 0;
		parser->reply_len = 0;
		parser->announcing = event == WUXGA_RESTARTED;
		return event;
	}
	return WUXGA_NOTHING;
}

static enum wuxga_event wuxga_take_reply(struct wuxga_parser *parser)
{
	size_t len = parser->reply_len;
	const u8 *reply;

	if (!len || ++parser->fresh < len + WUXGA_LINE_END_LEN)
		return WUXGA_NOTHING;

	parser->reply_len = 0;
	reply = parser->window + parser->len - parser->fresh;
	if (memcmp(reply + len, WUXGA_LINE_END, WUXGA_LINE_END_LEN))
		return WUXGA_NOTHING;

	/* Remove the reply from the window, so that several replies cannot form a message. */
	memcpy(parser->reply, reply, len);
	parser->len -= parser->fresh;
	return WUXGA_REPLY;
}

/**
 * wuxga_parser_feed - take one byte from the board
 * @parser: the parser
 * @byte: the byte
 *
 * Return: the event that the byte completes, or %WUXGA_NOTHING.
 */
enum wuxga_event wuxga_parser_feed(struct wuxga_parser *parser, u8 byte)
{
	enum wuxga_event event;

	if (parser->len == sizeof(parser->window))
		memmove(parser->window, parser->window + 1, --parser->len);
	parser->window[parser->len++] = byte;

	event = wuxga_take_message(parser);
	return event == WUXGA_NOTHING ? wuxga_take_reply(parser) : event;
}

// SPDX-License-Identifier: GPL-2.0
/* The DRPC100's self-test. It shows only text and a stored page, so it needs no burn. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "selftest/selftest.h"

#define STRING		0x04
#define BURN		0x05
#define SPECIAL		0x07
#define STRING_HEADER	4
#define SHOW		0x06
#define CLEAR		0xfc
#define GET_ID		0xfd

/* What the screen showed: a page, the text node, both, or else the framebuffer. */
static const char *old_page;
static bool showed_text;

/* The driver keeps the text node's screen, and any write shows it. This one changes nothing. */
static void show_text(struct selftest *test)
{
	static const char nothing[] = "\033[0m";
	const char *node = device_node(test->device, "*-text");
	int fd = open(node ?: "", O_WRONLY | O_CLOEXEC);

	if (fd < 0 || write(fd, nothing, strlen(nothing)) < 0)
		test_fail(test, "the text node: %s", device_explain(test->device, errno));
	if (fd >= 0)
		close(fd);
	test_try(test, "sync", "1");
}

static void keep_screen(struct selftest *test)
{
	const char *source = test_get(test, "source") ?: "";

	showed_text = g_str_has_prefix(source, "text");
	old_page = strcmp(source, "none") ? test_get(test, "show_page") : "0";
	test_keep_picture(test);
	test_keep(test, "dither");
	test_keep(test, "console_keys");
	test_keep(test, "cache_trust");
	test_keep(test, "cache_pages");
	test_keep(test, "burns_per_hour");
	test_set(test, "burns_per_hour", "0");
}

static void prepare(struct selftest *test)
{
	const char *source = test_get(test, "source") ?: "";

	if (test->restart && !test->destructive && g_str_has_prefix(source, "text"))
		fail("%s: --restart would lose the text on it; add --destructive to allow that",
		     test->device->label);
	if (!strcmp(device_state(test->device), "ready"))
		keep_screen(test);
}

static void put_row(struct picture *picture, int row, const char *text)
{
	for (int i = 0; text[i]; i++)
		lettering_put(picture, i * GLYPH_WIDTH, row * GLYPH_HEIGHT, text[i], 1, WHITE);
}

static void probe(struct selftest *test)
{
	struct picture *picture;

	if (!test_await(test, "ready"))
		return;
	if (!test->picture)
		keep_screen(test);

	/* Healing may repeat the user's text until a page has replaced it. */
	test_set(test, "show_page", "0");
	test_step(test, "picture");
	for (int i = 0; i < 3; i++)
		test_set(test, "show_page", "0");
	picture = picture_new(&test->panel.canvas);
	/* One fault can turn text in rows 0, 1 and 5 into a write to the flash. */
	put_row(picture, 2, "<- left edge");
	put_row(picture, 4, "seroled self-test");
	put_row(picture, 7, "[x]");
	if (test_show(test, picture)) {
		test_ask(test, "grid", "Are there three lines of text, starting at the left edge?");
		test_ask(test, "brackets", "Is the last line [x], and not ]x[?");
	}

	if (test->restart && test_step(test, "restart") && test_rebind(test))
		test_set(test, "burns_per_hour", "0");
}

static void restore(struct selftest *test)
{
	if (!test->picture)
		return;
	if (old_page)
		test_set(test, "show_page", old_page);
	if (showed_text)
		show_text(test);
	else
		test_try(test, "sync", "1");
}

static void analyse_text(struct findings *findings)
{
	GPtrArray *strings = recording_find(findings->recording, "picture", FIELDS(STRING));
	const char *answer = recording_note(findings->recording, "brackets");
	const struct exchange *longest = NULL;
	int first_bracket = 0;

	for (size_t i = 0; i < strings->len; i++) {
		const struct exchange *one = strings->pdata[i];

		if (one->rx->len && (!longest || one->tx->len > longest->tx->len))
			longest = one;
		for (size_t at = STRING_HEADER; at < one->tx->len && !first_bracket; at++)
			if (one->tx->data[at] == '[' || one->tx->data[at] == ']')
				first_bracket = one->tx->data[at];
	}
	if (!longest) {
		found_open(findings, "text", "none was sent: it is turned, blanked or in use");
		return;
	}

	found(findings, "text and stored pages are acknowledged");
	found_time(findings, g_strdup_printf("text, %d characters",
					     (int)longest->tx->len - STRING_HEADER), longest, 0);
	/* With iei,swap-brackets, the driver has sent them swapped. */
	if (*answer && first_bracket)
		found_either(findings, "swapped_brackets",
			     (first_bracket == '[') != !strcmp(answer, "yes"),
			     "[ and ] are swapped; it needs iei,swap-brackets",
			     "[ and ] are not swapped; it must not have iei,swap-brackets");
	else
		found_open(findings, "swapped_brackets", "nobody looked");
	found_by_eye(findings, "grid", "text starts at the left edge");
}

static void analyse(struct findings *findings)
{
	const struct recording *recording = findings->recording;
	GPtrArray *shows = recording_find(recording, "picture", FIELDS(SHOW));
	const struct exchange *clear = recording_last(recording, "picture", FIELDS(CLEAR));
	GPtrArray *ids = recording_find(recording, NULL, FIELDS(GET_ID));
	const struct exchange *id = NULL;

	/* The driver may send its next command before a second answer has come. */
	for (size_t i = 0; i < ids->len; i++)
		if (!id || ((struct exchange *)ids->pdata[i])->rx->len > id->rx->len)
			id = ids->pdata[i];
	if (id && id->rx->len) {
		found_number(findings, "id", *id->rx->data, "its answer to Get ID");
		found_either(findings, "id_twice", id->rx->len > 1, "that answer comes twice",
			     "that answer comes once");
	} else {
		found_open(findings, "id, id_twice", "need --restart");
	}
	if (!shows->len)
		return;

	found_reply_time(findings, shows, 0);
	if (clear && clear->rx->len)
		found_time(findings, "clear", clear, 0);
	analyse_text(findings);
	found_timeouts(findings, "picture");
	found_open(findings, "text over a picture, erasing the shown page, endurance",
		   "need a burn, and a page cannot be read to put it back");
	found_open(findings, "timeout_ms", "the driver never leaves a command half sent");
}

static enum privacy privacy(const struct exchange *exchange)
{
	int code = exchange->tx->len ? *exchange->tx->data : 0;

	if (code == BURN || (exchange_shows_user(exchange) && (code == STRING || code == SPECIAL)))
		return PRIVACY_DROP;
	return PRIVACY_KEEP;
}

const struct selftest_kind drpc100_selftest = {
	.driver = &drpc100,
	.model = "drpc100",
	.prepare = prepare,
	.probe = probe,
	.restore = restore,
	.analyse = analyse,
	.privacy = privacy,
};

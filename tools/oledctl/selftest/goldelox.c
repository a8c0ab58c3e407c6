// SPDX-License-Identifier: GPL-2.0
/* The Goldelox's self-test: what both protocols share, and SPE's replies. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "selftest/goldelox.h"

#define SPE_START_BAUD	9600
#define NOISE_PX	16

static void fill(struct picture *picture, uint32_t rgb)
{
	for (int i = 0; i < picture->canvas.width * picture->canvas.height; i++)
		picture->rgb[i] = rgb;
}

/* Three bars, and a patch that can only be sent as an image. */
static void draw_bars(struct picture *picture)
{
	int width = picture->canvas.width;

	for (int y = 0; y < picture->canvas.height; y++)
		for (int x = 0; x < width; x++)
			picture->rgb[y * width + x] = x < NOISE_PX && y < NOISE_PX ?
				(y * NOISE_PX + x + 1) * 0x9e3779U & WHITE :
				0xff0000U >> 8 * (3 * x / width);
}

static void set_brightness(struct selftest *test, const char *level)
{
	test_set(test, "brightness", level);
	test_set(test, "sync", "1");
}

static void probe_picture(struct selftest *test)
{
	struct picture *picture = picture_new(&test->panel.canvas);
	long sent_before = test_count(test, "tx_bytes");

	/* The first covers the user's picture, and is not recorded. A replay needs the second. */
	fill(picture, 0x486828);
	test_show(test, picture);
	test_step_lengths(test, "cover");
	fill(picture, 0x284868);
	test_show(test, picture);
	set_brightness(test, "14");
	set_brightness(test, "15");

	test_step(test, "picture");
	for (int i = 1; i <= 3; i++) {
		fill(picture, 0x181818 * i);
		test_show(test, picture);
	}
	draw_bars(picture);
	test_show(test, picture);
	if (test_count(test, "tx_bytes") - sent_before < NOISE_PX * NOISE_PX)
		test_fail(test, "nothing was drawn: it is blanked, or another program has it");
	test_ask(test, "bars", "Are there three bars: red, green and blue, from the left?");
	set_brightness(test, "2");
	test_ask(test, "dimmer", "Are they dimmer now, and still lit?");
	set_brightness(test, "15");
}

static void describe(struct selftest *test)
{
	g_autofree char *path = g_strdup_printf("/sys/kernel/debug/seroled/%s/self_check",
						test->device->name);
	char *check = sysfs_read(path);

	for (const char *const *name = WORDS("protocol", "size", "version"); *name; name++)
		test_info(test, *name, test_get(test, *name));
	if (check)
		test_info(test, "self_check",
			  g_strjoinv("=", g_strsplit(g_strdelimit(check, "\n", ' '), ": ", -1)));
}

static void prepare(struct selftest *test)
{
	const char *source = test_get(test, "source");

	if (!test->destructive && source && strcmp(source, "framebuffer"))
		fail("%s: its %s cannot be put back; add --destructive to test it anyway",
		     test->device->label,
		     strcmp(source, "native") ? "running program" : "native drawing");
}

static void probe(struct selftest *test)
{
	const char *cache;
	int fd = -1;

	test_await(test, "ready");
	describe(test);
	if (!test_goes_on(test))
		return;

	test_keep_picture(test);
	for (const char *const *name = WORDS("brightness", "bl_power", "fast_motion", "idle_dim",
					     "costs", "scroll_speed", "scroll");
	     *name; name++)
		test_keep(test, *name);
	/* The cache would write the test's pictures to the card. */
	cache = test_get(test, "card_cache");
	if (cache && strcmp(cache, "off")) {
		test_keep_value(test, "card_cache", g_strconcat(cache, " if-marked", NULL));
		test_set(test, "card_cache", "off");
	}
	test_set(test, "bl_power", "0");
	probe_picture(test);

	if (test_goes_on(test) && !g_strcmp0(test_get(test, "protocol"), "sgc")) {
		fd = device_open(test->device, "*-cmd", O_RDWR);
		sgc_probe(test, fd);
	}
	card_probe(test, fd);
	if (fd >= 0)
		close(fd);

	if (test->restart && test_step(test, "restart"))
		test_rebind(test);
}

/* The picture must arrive first, since a new frame ends scrolling. */
static void restore(struct selftest *test)
{
	if (test->picture)
		test_try(test, "sync", "1");
}

/* SPE draws only what the driver chooses, so this rests on the driver's self-check. */
static void analyse_self_check(struct findings *findings)
{
	const char *check = recording_info(findings->recording, "self_check");

	if (strstr(check, "read=yes"))
		found(findings, "pixels read back as written, in the driver's self-check");
	if (strstr(check, "line_ties=oooooooo"))
		found_switch(findings, "line", "nearest", "a line's ties go towards its end");
	else if (strstr(check, "line_ties=bbbbbbbb"))
		found_switch(findings, "line", "ties-back", "a line's ties go towards its start");
	else if (strstr(check, "line_ties=obobobob"))
		found_switch(findings, "line", "from-left", "a line is drawn from its left end");
	else
		found_open(findings, "line", "it may be truncated, or the self-check left it out");
}

static void analyse_spe(struct findings *findings)
{
	const struct recording *recording = findings->recording;
	const struct exchange *contrast = recording_last(recording, "picture",
							 FIELDS(SPE_CONTRAST));

	if (is_acked(contrast)) {
		found_either(findings, "result_word", contrast->rx->len > 1,
			     "contrast is answered with a word after the ACK",
			     "contrast is answered with an ACK alone");
		if (contrast->baud != SPE_START_BAUD ||
		    recording_last(recording, "restart", FIELDS(SPE_SET_RATE)))
			found_either(findings, "follows_rate", contrast->baud != SPE_START_BAUD,
				     "it changes its rate when told to", "it stays at 9600 baud");
		else
			found_open(findings, "follows_rate", "needs --restart, and a higher rate");
	}
	analyse_self_check(findings);
	found_open(findings, "image_pause_ms", "the driver's pause is fixed");
	found_open(findings, "zero_hangs", "trying it could hang the panel");
}

static const struct exchange *first_answered(const GPtrArray *tries)
{
	const struct exchange *last = tries->len ? tries->pdata[tries->len - 1] : NULL;

	for (size_t i = 0; last && last->started_us && i < tries->len; i++) {
		const struct exchange *one = tries->pdata[i];

		if (one->started_us == last->started_us && (is_acked(one) || is_refused(one)))
			return one;
	}
	return NULL;
}

/* The panel woke between two of the driver's tries at its rate. SPE answers the second byte. */
static void analyse_start(struct findings *findings, bool spe)
{
	GPtrArray *tries = recording_find(findings->recording, "restart", FIELDS('U'));
	const struct exchange *answered = first_answered(tries);
	int64_t times_us[3] = { };

	if (!answered) {
		found_open(findings, "startup_ms", "needs --restart, and a reset or power-supply");
		return;
	}
	for (size_t i = 0; i < tries->len; i++) {
		const struct exchange *one = tries->pdata[i];

		if (one->started_us != answered->started_us || one->baud != answered->baud ||
		    one->sent_us > answered->sent_us)
			continue;
		memmove(times_us + 1, times_us, sizeof(times_us) - sizeof(*times_us));
		times_us[0] = one->sent_us - one->started_us;
	}
	if (times_us[spe + 1])
		found_number(findings, "startup_ms", (times_us[spe] + times_us[spe + 1]) / 2000,
			     "roughly how long it takes to start");
	else
		found_number(findings, "startup_ms", 0, "it is up by the driver's first try");
}

static void analyse(struct findings *findings)
{
	const struct recording *recording = findings->recording;
	const char *protocol = recording_info(recording, "protocol");
	const char *size = recording_info(recording, "size");
	const struct exchange *first;
	bool spe = !strcmp(protocol, "spe");

	if (!*protocol || !recording->exchanges->len)
		return;
	first = recording->exchanges->pdata[0];
	g_string_append_printf(findings->state, "state lock=right\nstate rate=%ld\nstate %s=0\n",
			       first->baud, spe ? "saver_ms" : "pen");

	found_switch(findings, "protocol", protocol, "its firmware");
	if (g_strv_contains(WORDS("160x128", "128x128", "96x64"), size))
		found_switch(findings, "size", size, "its screen");
	(spe ? analyse_spe : sgc_analyse)(findings);
	card_analyse(findings, spe);
	analyse_start(findings, spe);
	times_analyse(findings, spe);
	found_timeouts(findings, "picture");
	found_by_eye(findings, "bars", "the colours and the direction are right");
	found_by_eye(findings, "dimmer", "a low contrast dims the picture");
	found_open(findings, spe ? "a black screen at power-up" :
		   "splash, first_ack_lost, a black screen at power-up",
		   "the driver takes over too soon");
}

static bool starts_with(const struct exchange *exchange, const int64_t *fields)
{
	g_autoptr(GByteArray) code = g_byte_array_new();

	script_append(code, fields);
	return exchange->tx->len >= code->len && !memcmp(exchange->tx->data, code->data, code->len);
}

/* The commands that find a panel and set it up. They say nothing of its picture. */
static bool is_setup(const struct exchange *exchange)
{
	static const uint16_t words[] = { 0x0008, 0x0009, 0x000b, 0x000c, 0xff66, 0xff68, 0xfff6 };

	if (!exchange->tx->len)
		return false;
	for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
		if (starts_with(exchange, FIELDS(BYTES_16(words[i]))))
			return true;
	return *exchange->tx->data && strchr("UVXYp$\x0c", *exchange->tx->data);
}

static enum privacy privacy(const struct exchange *exchange)
{
	if ((exchange_shows_user(exchange) && !is_setup(exchange)) ||
	    !strcmp(exchange->step, "card-restore"))
		return PRIVACY_DROP;
	if (exchange->rx->len > 1 &&
	    (starts_with(exchange, FIELDS('@', 'R')) ||
	     starts_with(exchange, FIELDS(SPE_READ_WORD)) ||
	     starts_with(exchange, FIELDS(SPE_READ_BYTE))))
		return PRIVACY_HIDE_REPLY;
	return PRIVACY_KEEP;
}

const struct selftest_kind goldelox_selftest = {
	.driver = &goldelox,
	.model = "goldelox",
	.prepare = prepare,
	.probe = probe,
	.restore = restore,
	.analyse = analyse,
	.privacy = privacy,
	.conclude = card_conclude,
};

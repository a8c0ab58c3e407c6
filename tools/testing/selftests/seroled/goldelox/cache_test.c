// SPDX-License-Identifier: GPL-2.0
/* card_cache, through the driver. host/goldelox_cache_test.c has the encoder's side. */
#include <fcntl.h>

#include "harness.h"
#include "panel.h"

#define FIRST	500
#define COUNT	100

static struct picture pages[2];

static long stat(const struct device *panel, const char *name)
{
	return atol(panel_debug(panel, "stats", name));
}

/* Shows the pages in turn until the card holds both. */
static bool fills(const struct device *panel)
{
	int page = 0;

	return WAIT_FOR(stat(panel, "cache_entries") == 2 || panel_show(panel, &pages[page ^= 1]) ||
			(sleep_ms(300), false)) && stat(panel, "cache_entries") == 2;
}

/* Returns the bytes that both pages took, or a huge number if one was wrong. */
static long bytes_for_both(const struct device *panel)
{
	long bytes = emu_get(panel, "bytes_in");

	if (panel_show(panel, &pages[0]) || panel_show(panel, &pages[1]) ||
	    panel_show(panel, &pages[0]))
		return LONG_MAX;
	return emu_get(panel, "bytes_in") - bytes;
}

FIXTURE(cache) {
	struct device panel;
};

FIXTURE_SETUP(cache)
{
	panel_open(&self->panel, "panel");
	for (int i = 0; i < 2; i++) {
		picture_init(&pages[i], WIDTH, HEIGHT, 0);
		draw_noise(&pages[i], 16, 8, 64, 32, i + 1);
	}
	emu_set(&self->panel, "card_sectors", 2048);
	emu_ask(&self->panel, "card-fill 1");
	ASSERT_EQ(0, panel_show(&self->panel, &pages[0]));
	ASSERT_EQ(0, device_write(&self->panel, "costs", "model\r\n"));
	ASSERT_EQ(0, device_write(&self->panel, "card_cache", format("%d %d\r\n", FIRST, COUNT)));
}

FIXTURE_TEARDOWN(cache)
{
	device_write(&self->panel, "card_cache", "off");
	device_write(&self->panel, "costs", "measured");
	emu_set(&self->panel, "card", 1);
	panel_sync(&self->panel);
}

TEST_F(cache, takes_a_range_or_off)
{
	static const char *const bad[] = { "5", "5 0", "5 6 7", "-1 5", "16777215 2", "on", "5 x" };

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_GT(0, device_write(&self->panel, "card_cache", bad[i]));
	EXPECT_STREQ("500 100", device_read(&self->panel, "card_cache"));
	EXPECT_LT(stat(&self->panel, "memory_bytes"), 2 << 20);
	ASSERT_EQ(0, device_write(&self->panel, "card_cache", "off\r\n"));
	EXPECT_STREQ("off", device_read(&self->panel, "card_cache"));
}

TEST_F(cache, pages_come_from_the_card_and_stay_exact_whatever_happens_to_it)
{
	static const uint8_t junk[SECTOR] = { 1, 2, 3 };
	const struct device *panel = &self->panel;

	for (int event = 0; event < 4; event++) {
		int card;

		ASSERT_TRUE(fills(panel))
			TH_LOG("before event %d", event);
		EXPECT_LT(bytes_for_both(panel), 200);
		EXPECT_LE(FIRST, emu_get(panel, "card_lowest"));
		EXPECT_GT(FIRST + COUNT, emu_get(panel, "card_highest"));

		card = panel_node(panel, "card", O_RDWR);
		if (event == 0) {
			ASSERT_EQ(SECTOR, pwrite(card, junk, SECTOR, (FIRST + 3) * SECTOR));
		} else if (event == 1) {
			emu_ask(panel, "card-fill 2");
		} else if (event == 2) {
			/* The node starts the card again, which must not hide that it was out. */
			emu_set(panel, "card", 0);
			emu_set(panel, "card", 1);
			ASSERT_EQ(1, read(card, &(char){ 0 }, 1));
			EXPECT_TRUE(WAIT_FOR(!stat(panel, "cache_entries")));
		} else {
			ASSERT_EQ(0, suspend_and_resume());
		}
		close(card);
		EXPECT_LT(bytes_for_both(panel), LONG_MAX);
		if (event < 2)
			ASSERT_EQ(0, device_write(panel, "card_cache", "500 100"));
	}
}

/* Shows the pages in turn until the cache has given up on the card. */
static bool gives_up(const struct device *panel)
{
	long failures = stat(panel, "cache_failures");
	int page = 0;

	return WAIT_FOR(stat(panel, "cache_failures") > failures + 1 ||
			stat(panel, "cache_entries") == 2 ||
			panel_show(panel, &pages[page ^= 1]) || (sleep_ms(300), false));
}

TEST_F(cache, a_card_that_is_swapped_in_is_not_written)
{
	const struct device *panel = &self->panel;
	long writes;

	ASSERT_TRUE(fills(panel));
	emu_ask(panel, "card-fill 3");
	writes = emu_get(panel, "card_writes");
	ASSERT_TRUE(WAIT_FOR(!stat(panel, "cache_entries") || bytes_for_both(panel) == LONG_MAX));
	ASSERT_TRUE(gives_up(panel));
	EXPECT_EQ(writes, emu_get(panel, "card_writes"));
	EXPECT_STREQ("0", device_read(panel, "card_marked"));
}

TEST_F(cache, a_later_write_ends_the_reservation_for_good)
{
	static const uint8_t byte_write[] = { '@', 'A', 0, 4, 0, 0, '@', 'w', 7 };
	static const uint8_t data[SECTOR] = { 1, 2, 3 };
	const struct device *panel = &self->panel;
	int card = panel_node(panel, "card", O_RDWR), fd;
	long writes;

	ASSERT_EQ(SECTOR, pwrite(card, data, SECTOR, (FIRST + COUNT) * SECTOR));
	EXPECT_STREQ("500 100", device_read(panel, "card_cache"));
	ASSERT_EQ(0, device_write(panel, "card_cache", "off"));
	ASSERT_EQ(SECTOR, pwrite(card, data, SECTOR, (FIRST + 1) * SECTOR));
	close(card);

	writes = emu_get(panel, "card_writes");
	ASSERT_EQ(0, device_write(panel, "card_cache", "500 100 if-marked"));
	ASSERT_TRUE(gives_up(panel));
	EXPECT_EQ(writes, emu_get(panel, "card_writes"));

	ASSERT_EQ(0, device_write(panel, "card_cache", "500 100"));
	fd = panel_node(panel, "cmd", O_WRONLY);
	ASSERT_EQ(sizeof(byte_write), write(fd, byte_write, sizeof(byte_write)));
	close(fd);
	EXPECT_STREQ("off", device_read(panel, "card_cache"));
	EXPECT_EQ(0, strncmp("07", emu_ask(panel, "sector 512"), 2));
}

TEST_F(cache, the_reserved_card_is_used_again_after_a_reboot)
{
	const struct device *panel = &self->panel;

	ASSERT_EQ(0, device_unbind(panel));
	ASSERT_EQ(0, device_bind(panel));
	ASSERT_EQ(0, device_write(panel, "card_cache", "500 100 if-marked"));
	panel_open(&self->panel, "panel");
	ASSERT_EQ(0, device_write(panel, "costs", "model"));
	EXPECT_TRUE(fills(panel));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Panels that are missing, half set up, or at the end of a bad cable. */
#include <sys/wait.h>

#include "front.h"
#include "harness.h"

#define HEAL_MS	"/sys/module/seroled/parameters/heal_ms"

static struct picture picture;

FIXTURE(faults) {
	struct device panel;
	long wear[PAGES];
};

FIXTURE_SETUP(faults)
{
	front_open(&self->panel, "front");
	front_wear(&self->panel, self->wear);
	draw_noise(&picture, 1);
}

FIXTURE_TEARDOWN(faults)
{
}

/* Counts the new erases of pages outside the cache. */
static long strays(FIXTURE_DATA(faults) * self)
{
	long wear[PAGES], count = 0;

	front_wear(&self->panel, wear);
	for (int page = 0; page < PAGES; page++)
		if (page < CACHE_FIRST || page >= CACHE_FIRST + CACHE_PAGES)
			count += wear[page] - self->wear[page];
	return count;
}

TEST_F(faults, another_device_is_not_taken_for_the_panel)
{
	emu_set(&self->panel, "id", 0x45);
	ASSERT_EQ(0, device_unbind(&self->panel));
	ASSERT_EQ(0, device_bind(&self->panel));
	ASSERT_EQ(0, write_file(front_node(&self->panel, "text"), "found"));
	EXPECT_EQ(-EIO, front_sync(&self->panel));
	EXPECT_STREQ("absent", device_read(&self->panel, "state"));
	EXPECT_EQ(-EIO, front_burn(&self->panel, 0, picture.rgb, PAGE_BYTES));
	EXPECT_STRNE("found", front_text(&self->panel));

	emu_set(&self->panel, "id", 0x44);
	EXPECT_TRUE(WAIT_FOR(!strcmp("found", front_text(&self->panel))));
	EXPECT_EQ(0, strays(self));
}

TEST_F(faults, a_panel_that_comes_back_gets_its_text_again)
{
	front_echo(&self->panel, "before\n");
	emu_set(&self->panel, "supply", 0);
	ASSERT_EQ(0, write_file(front_node(&self->panel, "text"), "after"));
	EXPECT_TRUE(WAIT_FOR(device_reads(&self->panel, "state", "absent")));
	emu_set(&self->panel, "supply", 1);
	EXPECT_TRUE(WAIT_FOR(!strcmp("before\\nafter", front_text(&self->panel))));
}

TEST_F(faults, an_erase_that_loses_its_last_byte_hits_no_other_page)
{
	emu_set(&self->panel, "drop_in", 3);
	ASSERT_EQ(-EIO, front_burn(&self->panel, 7 * PAGE_BYTES, picture.rgb, PAGE_BYTES));
	front_echo(&self->panel, "in step");
	EXPECT_EQ(1, strays(self));
	front_wear(&self->panel, self->wear);
	EXPECT_EQ(1, self->wear[7]);
}

/* Without its first byte, the command for the start of row 5 burns the page of its length. */
TEST_F(faults, text_that_becomes_a_burn_spoils_only_a_few_bytes)
{
	char before[2 * PAGE_BYTES + 1];
	const char *after;
	int spoilt = 0;
	long bytes;

	front_echo(&self->panel, "\f");
	memcpy(before, emu_ask(&self->panel, "flash 3"), sizeof(before));
	bytes = emu_get(&self->panel, "bytes_in");
	emu_set(&self->panel, "drop_in", 1);
	ASSERT_EQ(0, write_file(front_node(&self->panel, "text"), "\n\n\n\n\nabc"));
	/* All the filler takes most of a minute, which is too near the limit of one wait. */
	for (int part = 1; part <= 4; part++)
		ASSERT_TRUE(WAIT_FOR(emu_get(&self->panel, "bytes_in") >= bytes + part * 256));
	ASSERT_TRUE(WAIT_FOR(!strcmp("\\n\\n\\n\\n\\nabc", front_text(&self->panel))));
	after = emu_ask(&self->panel, "flash 3");
	for (int i = 0; i < 2 * PAGE_BYTES; i += 2)
		spoilt += !!memcmp(before + i, after + i, 2);
	EXPECT_GT(spoilt, 0);
	EXPECT_LE(spoilt, 3 + 8);
	emu_ask(&self->panel, "forgive");
}

TEST_F(faults, a_blinking_character_does_not_keep_the_rest_from_healing)
{
	int64_t deadline_ms = clock_ms() + WAIT_LIMIT_MS;
	bool healed = false;

	front_echo(&self->panel, "\f\n\nwhole\n\n\n\n\n_");
	emu_set(&self->panel, "supply", 0);
	emu_set(&self->panel, "supply", 1);
	/* The frames never pause, so there is always one to send. */
	ASSERT_EQ(0, write_file(HEAL_MS, "300"));
	emu_set(&self->panel, "realtime", 1);
	for (int i = 0; !healed && clock_ms() < deadline_ms; i++) {
		write_file(front_node(&self->panel, "text"), format("\r%021d", i % 9 * 1111111));
		healed = strstr(front_text(&self->panel), "whole");
	}
	ASSERT_EQ(0, write_file(HEAL_MS, "0"));
	EXPECT_TRUE(healed);
}

TEST_F(faults, a_burn_that_is_answered_wrongly_is_not_trusted)
{
	long erases = emu_get(&self->panel, "erases");

	emu_set(&self->panel, "garble_out", 2);
	front_show(&self->panel, &picture);
	EXPECT_EQ(0, screen_differences(&self->panel, &picture));
	EXPECT_EQ(erases + 2, emu_get(&self->panel, "erases"));
	EXPECT_EQ(0, strays(self));
}

/* A fault on the way to the panel is left to the image, where it cannot make up a command. */
TEST_F(faults, a_picture_comes_right_after_each_kind_of_fault)
{
	static const char *const kinds[] = {
		"drop-out", "add-out", "change-out", "late", "twice", "nak", "never", "babble",
	};

	ASSERT_EQ(0, device_write(&self->panel, "burns_per_hour", "3600"));
	for (int i = 0; i <= ARRAY_SIZE(kinds); i++) {
		if (i < ARRAY_SIZE(kinds)) {
			emu_ask(&self->panel, "set fault %s", kinds[i]);
			emu_set(&self->panel, "fault_seed", i + 1);
			emu_set(&self->panel, "faults_left", 1);
		} else {
			emu_set(&self->panel, "drop_in", 500);
		}
		draw_noise(&picture, i);
		fbdev_show(&self->panel, &picture);
		ASSERT_TRUE(WAIT_FOR(!emu_get(&self->panel, "faults_left") &&
				     !emu_get(&self->panel, "fault_lasting")));
		ASSERT_TRUE(WAIT_FOR(!front_sync(&self->panel) &&
				     screen_shows(&self->panel, &picture)));
	}
	EXPECT_EQ(0, emu_get(&self->panel, "drop_in"));
	EXPECT_EQ(0, strays(self));
	/* Filler is no command. */
	emu_ask(&self->panel, "forgive");
}

TEST_F(faults, a_resume_restores_the_picture_without_a_burn)
{
	long erases;

	front_show(&self->panel, &picture);
	erases = emu_get(&self->panel, "erases");
	emu_set(&self->panel, "supply", 0);
	emu_set(&self->panel, "supply", 1);
	ASSERT_EQ(0, suspend_and_resume());
	ASSERT_EQ(0, front_sync(&self->panel));
	EXPECT_EQ(0, screen_differences(&self->panel, &picture));
	EXPECT_EQ(erases, emu_get(&self->panel, "erases"));
}

TEST_F(faults, unbinding_ends_a_sync_that_waits_for_the_budget)
{
	int status, fd;
	pid_t child;

	ASSERT_EQ(0, device_write(&self->panel, "burns_per_hour", "1"));
	front_show(&self->panel, &picture);
	draw_noise(&picture, 2);
	fbdev_show(&self->panel, &picture);

	fd = open(device_path(&self->panel, "sync"), O_WRONLY);
	child = fork();
	if (!child)
		_exit(write(fd, "1", 1) < 0 ? errno : 0);
	EXPECT_TRUE(WAIT_FOR(strstr(read_file(format("/proc/%d/stack", child)), "seroled_sync")));
	ASSERT_EQ(0, device_unbind(&self->panel));
	ASSERT_EQ(child, waitpid(child, &status, 0));
	EXPECT_EQ(ENODEV, WEXITSTATUS(status));
	ASSERT_EQ(0, device_bind(&self->panel));
}

TEST(without_a_range_text_works_and_pictures_get_one_log_line)
{
	struct device panel;
	int log;

	front_open(&panel, "bare");
	log = kernel_log_open();
	picture_init(&picture, WIDTH, HEIGHT, 0);
	draw_text(&picture, 0, 0, "[ok]", WHITE);
	front_show(&panel, &picture);
	EXPECT_STREQ("[ok]", front_text(&panel));
	EXPECT_EQ(0, kernel_log_count(log, "drpc100", "oledctl set cache_pages"));

	for (int i = 0; i < 3; i++) {
		draw_noise(&picture, i);
		draw_text(&picture, 0, 0, format("%d", i), WHITE);
		fbdev_show(&panel, &picture);
		EXPECT_EQ(-ENOSPC, front_sync(&panel));
		EXPECT_STREQ(format("%d", i), front_text(&panel));
	}
	EXPECT_EQ(1, kernel_log_count(log, "drpc100", "oledctl set cache_pages"));
	EXPECT_EQ(0, emu_get(&panel, "erases"));
}

TEST_HARNESS_MAIN

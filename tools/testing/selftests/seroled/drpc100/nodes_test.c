// SPDX-License-Identifier: GPL-2.0
/* The text node, stored pages, and who owns the screen. */
#include <signal.h>
#include <sys/time.h>

#include "front.h"
#include "harness.h"

static struct picture picture, stored;
static uint8_t images[2][PAGE_BYTES];

FIXTURE(nodes) {
	struct device panel;
};

FIXTURE_SETUP(nodes)
{
	front_open(&self->panel, "front");
	draw_noise(&picture, 1);
	for (int i = 0; i < 2 * PAGE_BYTES; i++)
		images[i / PAGE_BYTES][i % PAGE_BYTES] = rand();
}

FIXTURE_TEARDOWN(nodes)
{
}

TEST_F(nodes, text_stays_after_its_writer_has_left)
{
	struct kms kms;

	front_show(&self->panel, &picture);
	ASSERT_EQ(0, write_file(front_node(&self->panel, "text"), "hello\n"));
	EXPECT_TRUE(WAIT_FOR(!strcmp("hello", front_text(&self->panel))));
	kms_open(&kms, &self->panel);
	kms_close(&kms);
	front_echo(&self->panel, "world\n");
	EXPECT_STREQ("hello\\nworld", front_text(&self->panel));
	EXPECT_EQ(-1, emu_get(&self->panel, "page"));

	front_show(&self->panel, &picture);
	EXPECT_EQ(0, screen_differences(&self->panel, &picture));
}

TEST_F(nodes, only_changed_text_is_sent)
{
	front_echo(&self->panel, "\fuptime\n12 days");
	EXPECT_EQ(0, front_echo(&self->panel, "\fuptime\n12 days"));
	EXPECT_EQ(4 + 1, front_echo(&self->panel, "\fuptime\n13 days"));
	EXPECT_EQ(4 + 1, front_echo(&self->panel, "\033[Lx0y0;U"));
	EXPECT_STREQ("Uptime\\n13 days", front_text(&self->panel));
}

TEST_F(nodes, text_wraps_scrolls_and_takes_utf8)
{
	front_echo(&self->panel, "1\n2\n3\n4\n5\n6\n7\n21°C • ¥5 ←→ [éЖ\\~] wraps");
	EXPECT_STREQ("2\\n3\\n4\\n5\\n6\\n7\\n21°C • ¥5 ←→ [e???] w\\nraps",
		     front_text(&self->panel));
}

TEST_F(nodes, no_byte_of_text_becomes_a_command)
{
	long erases = emu_get(&self->panel, "erases"), shows = emu_get(&self->panel, "shows");
	int fd = open(front_node(&self->panel, "text"), O_WRONLY);
	uint8_t bytes[32];

	for (int base = 0; base < 256; base += sizeof(bytes)) {
		for (int i = 0; i < sizeof(bytes); i++)
			bytes[i] = base + i;
		ASSERT_EQ(sizeof(bytes), write(fd, bytes, sizeof(bytes)));
		ASSERT_EQ(0, fsync(fd));
	}
	ASSERT_EQ(6, write(fd, "\f\x05\x01\x00\x06\xe9", 6));
	close(fd);
	ASSERT_EQ(0, front_sync(&self->panel));
	EXPECT_STREQ("?????", front_text(&self->panel));
	EXPECT_EQ(erases, emu_get(&self->panel, "erases"));
	EXPECT_EQ(shows, emu_get(&self->panel, "shows"));
	EXPECT_EQ(0, emu_get(&self->panel, "violations"));
}

TEST_F(nodes, the_framebuffer_waits_while_the_text_node_is_open)
{
	int fd = open(front_node(&self->panel, "text"), O_WRONLY);

	ASSERT_EQ(4, write(fd, "mine", 4));
	fbdev_show(&self->panel, &picture);
	EXPECT_EQ(-EBUSY, front_sync(&self->panel));
	EXPECT_STREQ("mine", front_text(&self->panel));
	close(fd);
	EXPECT_TRUE(WAIT_FOR(screen_shows(&self->panel, &picture)));
}

TEST_F(nodes, a_page_is_shown_until_the_framebuffer_changes)
{
	front_show(&self->panel, &picture);
	ASSERT_EQ(0, device_write(&self->panel, "show_page", "0x1ff"));
	front_page(&self->panel, 511, &stored);
	EXPECT_EQ(0, screen_differences(&self->panel, &stored));
	EXPECT_STREQ("511", device_read(&self->panel, "show_page"));

	EXPECT_EQ(3, front_show(&self->panel, &picture));
	EXPECT_EQ(0, screen_differences(&self->panel, &picture));
	EXPECT_EQ(NULL, device_read(&self->panel, "show_page"));
	EXPECT_EQ(ENODATA, errno);
}

TEST_F(nodes, text_goes_over_a_picture_or_a_page_without_a_burn)
{
	long erases;

	front_show(&self->panel, &picture);
	erases = emu_get(&self->panel, "erases");
	EXPECT_EQ(4 + 4, front_echo(&self->panel, "\033[Lo\033[3;2H9:59"));
	EXPECT_STREQ("\\n\\n 9:59", front_text(&self->panel));
	copy_cells(&picture, &self->panel, 2, 1, 4);
	EXPECT_EQ(0, screen_differences(&self->panel, &picture));

	ASSERT_EQ(0, device_write(&self->panel, "show_page", "77"));
	front_echo(&self->panel, "\033[Lo\033[8;1Hlonger");
	front_echo(&self->panel, "\033[Lo\033[8;1Hok");
	EXPECT_STREQ("text-on-page", device_read(&self->panel, "source"));
	front_page(&self->panel, 77, &stored);
	copy_cells(&stored, &self->panel, 7, 0, 2);
	EXPECT_EQ(0, screen_differences(&self->panel, &stored));
	EXPECT_NE(NULL, strstr(front_text(&self->panel), "ok"));
	EXPECT_EQ(erases, emu_get(&self->panel, "erases"));
}

/* Reads or writes the whole index, a few bytes at a time. Returns its length. */
static long copy_index(const struct device *device, int mode, char *index, long len)
{
	int fd = open(front_node(device, "cache"), mode);
	long done = 0, step;

	do {
		step = len - done < 700 ? len - done : 700;
		step = mode == O_RDONLY ? read(fd, index + done, step) :
					  write(fd, index + done, step);
		done += step;
	} while (step > 0);
	close(fd);
	return step < 0 ? -1 : done;
}

/* Burns a page of the cache, which must not be reserved meanwhile. */
static int burn_unreserved(const struct device *panel, long page)
{
	int ret = device_write(panel, "cache_pages", "off");

	if (!ret && front_burn(panel, page * PAGE_BYTES, images, PAGE_BYTES) != PAGE_BYTES)
		ret = -1;
	if (!ret)
		ret = device_write(panel, "cache_pages", format("%d %d", CACHE_FIRST, CACHE_PAGES));
	return ret;
}

TEST_F(nodes, a_restored_index_saves_a_burn_and_is_not_wrong_for_good)
{
	static char index[CACHE_PAGES * 2 * PAGE_BYTES];
	long page, len, erases;

	front_show(&self->panel, &picture);
	page = emu_get(&self->panel, "page");
	len = copy_index(&self->panel, O_RDONLY, index, sizeof(index));
	/* Now it is as good as another panel. */
	ASSERT_EQ(0, burn_unreserved(&self->panel, page));
	ASSERT_EQ(len, copy_index(&self->panel, O_WRONLY, index, len));
	EXPECT_EQ(0, copy_index(&self->panel, O_RDONLY, index + len, len));

	front_open(&self->panel, "front");
	erases = emu_get(&self->panel, "erases");
	EXPECT_EQ(-1, copy_index(&self->panel, O_WRONLY, (char *)images, sizeof(images)));
	ASSERT_EQ(len, copy_index(&self->panel, O_WRONLY, index, len));
	EXPECT_EQ(3, front_show(&self->panel, &picture));
	EXPECT_EQ(page, emu_get(&self->panel, "page"));
	EXPECT_NE(0, screen_differences(&self->panel, &picture));

	ASSERT_EQ(0, device_write(&self->panel, "cache_trust", "1"));
	EXPECT_TRUE(WAIT_FOR(screen_shows(&self->panel, &picture)));
	EXPECT_EQ(CACHE_FIRST + (page + 1 - CACHE_FIRST) % CACHE_PAGES,
		  emu_get(&self->panel, "page"));
	EXPECT_EQ(erases + 1, emu_get(&self->panel, "erases"));
}

TEST_F(nodes, any_page_that_is_not_reserved_can_be_burnt)
{
	static const int pages[] = { 0, 255, 510 };
	long erases = emu_get(&self->panel, "erases");

	EXPECT_EQ(-EBUSY, front_burn(&self->panel, (CACHE_FIRST - 1) * PAGE_BYTES, images,
				     sizeof(images)));
	ASSERT_EQ(0, device_write(&self->panel, "cache_pages", "off"));
	for (int i = 0; i < 3; i++) {
		ASSERT_EQ(sizeof(images),
			  front_burn(&self->panel, pages[i] * PAGE_BYTES, images, sizeof(images)));
		ASSERT_EQ(0, device_write(&self->panel, "show_page", format("%d", pages[i])));
		draw_image(&picture, images[0]);
		EXPECT_EQ(0, screen_differences(&self->panel, &picture));
		front_page(&self->panel, pages[i] + 1, &stored);
		draw_image(&picture, images[1]);
		EXPECT_EQ(0, memcmp(&picture, &stored, sizeof(picture)));
	}
	EXPECT_EQ(erases + 6, emu_get(&self->panel, "erases"));
}

static void ignore_signal(int number)
{
}

/* In real time, which also shows that the driver waits as long as a burn takes. */
TEST_F(nodes, a_writer_with_a_timer_burns_its_page_once)
{
	struct sigaction action = { .sa_handler = ignore_signal, .sa_flags = SA_RESTART };
	struct itimerval timer = { .it_interval.tv_sec = 2, .it_value.tv_sec = 2 };
	long erases = emu_get(&self->panel, "erases");

	emu_set(&self->panel, "realtime", 1);
	ASSERT_EQ(0, sigaction(SIGALRM, &action, NULL));
	ASSERT_EQ(0, setitimer(ITIMER_REAL, &timer, NULL));
	EXPECT_EQ(PAGE_BYTES, front_burn(&self->panel, 9 * PAGE_BYTES, images, PAGE_BYTES));
	ASSERT_EQ(0, setitimer(ITIMER_REAL, &(struct itimerval){ }, NULL));
	EXPECT_EQ(erases + 1, emu_get(&self->panel, "erases"));
}

TEST_F(nodes, bad_input_is_refused_before_anything_is_sent)
{
	long bytes = emu_get(&self->panel, "bytes_in");

	EXPECT_EQ(-EINVAL, front_burn(&self->panel, PAGE_BYTES, images, PAGE_BYTES - 1));
	EXPECT_EQ(-EINVAL, front_burn(&self->panel, PAGE_BYTES, images, PAGE_BYTES + 1));
	EXPECT_EQ(-EINVAL, front_burn(&self->panel, 512, images, PAGE_BYTES));
	EXPECT_EQ(-ENOSPC, front_burn(&self->panel, 512 * PAGE_BYTES, images, PAGE_BYTES));
	EXPECT_EQ(-ENOSPC, front_burn(&self->panel, 511 * PAGE_BYTES, images, sizeof(images)));
	EXPECT_EQ(-EFAULT, front_burn(&self->panel, PAGE_BYTES, NULL, PAGE_BYTES));
	EXPECT_EQ(-1, open(front_node(&self->panel, "pages"), O_WRONLY | O_APPEND));
	EXPECT_EQ(-ERANGE, device_write(&self->panel, "show_page", "512"));
	EXPECT_EQ(-EINVAL, device_write(&self->panel, "show_page", "-1"));
	EXPECT_EQ(-ERANGE, device_write(&self->panel, "dither", "2"));
	EXPECT_EQ(-EINVAL, device_write(&self->panel, "burns_per_hour", "many"));
	ASSERT_EQ(0, front_sync(&self->panel));
	EXPECT_EQ(bytes, emu_get(&self->panel, "bytes_in"));
}

TEST_F(nodes, the_cache_never_shows_a_page_that_was_overwritten)
{
	long page;

	front_show(&self->panel, &picture);
	page = emu_get(&self->panel, "page");
	ASSERT_EQ(0, burn_unreserved(&self->panel, page));
	front_echo(&self->panel, "in between");
	front_show(&self->panel, &picture);
	EXPECT_EQ(0, screen_differences(&self->panel, &picture));
	EXPECT_NE(page, emu_get(&self->panel, "page"));
}

TEST_F(nodes, open_files_outlive_the_device)
{
	int text = open(front_node(&self->panel, "text"), O_WRONLY);
	int pages = open(front_node(&self->panel, "pages"), O_WRONLY);
	struct kms_buffer buffer;
	struct kms kms;

	kms_open(&kms, &self->panel);
	kms_create_buffer(&kms, &buffer, &picture, 32);
	ASSERT_EQ(0, device_unbind(&self->panel));
	EXPECT_EQ(-ENODEV, kms_set_mode(&kms, &buffer, 0, 0));
	EXPECT_EQ(ENODEV, write(text, "x", 1) < 0 ? errno : 0);
	EXPECT_EQ(ENODEV, fsync(text) ? errno : 0);
	EXPECT_EQ(ENODEV, write(pages, images, PAGE_BYTES) < 0 ? errno : 0);
	ASSERT_EQ(0, device_bind(&self->panel));
	close(text);
	close(pages);
	kms_close(&kms);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* The keys. */
#include <linux/input.h>
#include <poll.h>

#include "front.h"
#include "harness.h"

FIXTURE(keys) {
	struct device panel;
	int fd;
};

FIXTURE_SETUP(keys)
{
	front_open(&self->panel, "front");
	self->fd = open(device_node(&self->panel, "input/input*/event*"), O_RDONLY);
	ASSERT_GE(self->fd, 0);
}

FIXTURE_TEARDOWN(keys)
{
	static const char *const names[] = { "esc", "enter", "down", "up" };

	emu_set(&self->panel, "restless_keys", 0);
	for (int i = 0; i < 4; i++)
		emu_ask(&self->panel, "key %s 0", names[i]);
}

/* Returns the key's code for a press, its negative for a release, and 0 if none comes. */
static int next_key(int fd)
{
	struct pollfd ready = { fd, POLLIN };
	struct input_event event;

	while (poll(&ready, 1, WAIT_LIMIT_MS) > 0 && read(fd, &event, sizeof(event)) > 0)
		if (event.type == EV_KEY)
			return event.value ? event.code : -event.code;
	return 0;
}

/* The emulator's restless keys count through the Gray code, so each report names one change. */
static int restless_key(long report)
{
	static const int codes[] = { KEY_ESC, KEY_ENTER, KEY_DOWN, KEY_UP };
	int step = report % 16, bit = step ? __builtin_ctz(step) : 3;

	return (step ^ step >> 1) >> bit & 1 ? codes[bit] : -codes[bit];
}

TEST_F(keys, none_is_lost_within_a_burn_or_ahead_of_a_reply)
{
	long reports = emu_get(&self->panel, "key_reports");
	long erases = emu_get(&self->panel, "erases");
	static struct picture picture;

	ASSERT_EQ(0, reports);
	emu_set(&self->panel, "restless_keys", 1);
	for (int i = 0; i < 3; i++) {
		draw_noise(&picture, i);
		front_show(&self->panel, &picture);
		EXPECT_EQ(0, screen_differences(&self->panel, &picture));
		for (long sent = emu_get(&self->panel, "key_reports"); reports < sent;)
			ASSERT_EQ(restless_key(++reports), next_key(self->fd));
	}
	EXPECT_EQ(3 * (4 + 3), reports);
	EXPECT_EQ(erases + 3, emu_get(&self->panel, "erases"));
}

TEST_F(keys, several_can_be_down_while_a_burn_is_unanswered)
{
	long burns = emu_get(&self->panel, "burns");
	static struct picture picture;

	emu_set(&self->panel, "withhold_burn", 1);
	draw_noise(&picture, 1);
	fbdev_show(&self->panel, &picture);
	ASSERT_TRUE(WAIT_FOR(emu_get(&self->panel, "burns") > burns));

	emu_ask(&self->panel, "key up 1");
	emu_ask(&self->panel, "key esc 1");
	emu_ask(&self->panel, "key up 0");
	EXPECT_EQ(KEY_UP, next_key(self->fd));
	EXPECT_EQ(KEY_ESC, next_key(self->fd));
	EXPECT_EQ(-KEY_UP, next_key(self->fd));

	emu_set(&self->panel, "withhold_burn", 0);
	EXPECT_TRUE(WAIT_FOR(screen_shows(&self->panel, &picture)));
	EXPECT_EQ(burns + 1, emu_get(&self->panel, "burns"));
}

TEST_F(keys, another_devices_bytes_are_not_keys)
{
	emu_set(&self->panel, "id", 0x45);
	ASSERT_EQ(0, suspend_and_resume());
	ASSERT_TRUE(WAIT_FOR(device_reads(&self->panel, "state", "absent")));
	emu_ask(&self->panel, "key enter 1");
	emu_ask(&self->panel, "key enter 0");

	emu_set(&self->panel, "id", 0x44);
	ASSERT_TRUE(WAIT_FOR(device_reads(&self->panel, "state", "ready")));
	emu_ask(&self->panel, "key up 1");
	EXPECT_EQ(KEY_UP, next_key(self->fd));
}

TEST_F(keys, nothing_is_a_key_while_the_panel_answers_no_command)
{
	static struct picture picture;
	long received;

	emu_set(&self->panel, "withhold_burn", 1);
	draw_noise(&picture, 7);
	fbdev_show(&self->panel, &picture);
	ASSERT_TRUE(WAIT_FOR(device_reads(&self->panel, "state", "absent")));
	received = atol(device_read(&self->panel, "link/rx_bytes"));
	emu_ask(&self->panel, "key enter 1");
	emu_ask(&self->panel, "key enter 0");
	ASSERT_TRUE(WAIT_FOR(atol(device_read(&self->panel, "link/rx_bytes")) >= received + 2));

	emu_set(&self->panel, "withhold_burn", 0);
	ASSERT_TRUE(WAIT_FOR(screen_shows(&self->panel, &picture)));
	ASSERT_TRUE(WAIT_FOR(device_reads(&self->panel, "state", "ready")));
	emu_ask(&self->panel, "key down 1");
	EXPECT_EQ(KEY_DOWN, next_key(self->fd));
}

TEST_F(keys, nothing_is_a_key_until_the_panel_has_named_itself)
{
	long reports = emu_get(&self->panel, "key_reports");

	close(self->fd);
	ASSERT_EQ(0, device_unbind(&self->panel));
	emu_set(&self->panel, "id", 0x45);
	ASSERT_EQ(0, device_bind(&self->panel));
	self->fd = open(device_node(&self->panel, "input/input*/event*"), O_RDONLY);
	emu_ask(&self->panel, "key enter 1");
	emu_ask(&self->panel, "key enter 0");
	ASSERT_EQ(reports + 2, emu_get(&self->panel, "key_reports"));

	emu_set(&self->panel, "id", 0x44);
	ASSERT_TRUE(WAIT_FOR(device_reads(&self->panel, "state", "ready")));
	emu_ask(&self->panel, "key up 1");
	EXPECT_EQ(KEY_UP, next_key(self->fd));
}

TEST_HARNESS_MAIN

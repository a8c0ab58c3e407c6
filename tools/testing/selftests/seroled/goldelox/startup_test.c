// SPDX-License-Identifier: GPL-2.0
/* The driver finds the panel in whatever state it is. */
#include <fcntl.h>
#include <glob.h>
#include <linux/netlink.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>

#include "harness.h"
#include "panel.h"

static struct picture picture;

FIXTURE(startup) {
	struct device wired;
	struct device bare;
};

FIXTURE_SETUP(startup)
{
	panel_open(&self->wired, "wired");
	panel_open(&self->bare, "bare");
	draw_mixture(&picture, WIDTH, HEIGHT, 1);
}

FIXTURE_TEARDOWN(startup)
{
	emu_set(&self->bare, "connected", 1);
}

TEST_F(startup, supply_and_reset_bring_up_a_noisy_panel)
{
	EXPECT_EQ(0, panel_show(&self->wired, &picture));
	EXPECT_EQ(0, emu_get(&self->wired, "violations"));
}

TEST_F(startup, self_check_is_out_of_sight)
{
	long seen_reads;

	ASSERT_EQ(0, device_unbind(&self->bare));
	seen_reads = emu_get(&self->bare, "seen_reads");
	ASSERT_EQ(0, device_bind(&self->bare));
	ASSERT_EQ(0, panel_sync(&self->bare));

	picture_init(&picture, WIDTH, HEIGHT, 0);
	EXPECT_EQ(0, screen_differences(&self->bare, &picture));
	EXPECT_EQ(seen_reads, emu_get(&self->bare, "seen_reads"));
	EXPECT_STREQ("256", panel_debug(&self->bare, "self_check", "image8_colours"));
}

TEST_F(startup, supply_goes_off_only_after_the_power_down)
{
	ASSERT_EQ(0, device_unbind(&self->wired));
	EXPECT_TRUE(WAIT_FOR(!emu_get(&self->wired, "supply")));

	/* Also while the panel is still starting. */
	ASSERT_EQ(0, device_bind(&self->wired));
	ASSERT_TRUE(WAIT_FOR(emu_get(&self->wired, "supply")));
	ASSERT_EQ(0, device_unbind(&self->wired));
	EXPECT_TRUE(WAIT_FOR(!emu_get(&self->wired, "supply")));
	EXPECT_EQ(0, emu_get(&self->wired, "violations"));
	ASSERT_EQ(0, device_bind(&self->wired));
}

TEST_F(startup, resume_repaints_a_panel_that_was_without_supply)
{
	long starts = emu_get(&self->wired, "starts");

	ASSERT_EQ(0, panel_show(&self->wired, &picture));
	ASSERT_EQ(0, suspend_and_resume());
	ASSERT_EQ(0, panel_sync(&self->wired));
	EXPECT_GT(emu_get(&self->wired, "starts"), starts);
	EXPECT_EQ(0, screen_differences(&self->wired, &picture));
}

TEST_F(startup, reset_cures_a_wrong_rate)
{
	ASSERT_EQ(0, panel_show(&self->wired, &picture));
	emu_ask(&self->wired, "set lock wrong");
	draw_mixture(&picture, WIDTH, HEIGHT, 2);
	fbdev_show(&self->wired, &picture);
	EXPECT_TRUE(WAIT_FOR(screen_shows(&self->wired, &picture)));
}

TEST_F(startup, locked_panel_is_found_whatever_it_answers_to_u)
{
	static const char *const answers[] = { "silent", "nak", "ack" };

	for (size_t i = 0; i < ARRAY_SIZE(answers); i++) {
		ASSERT_EQ(0, device_unbind(&self->bare));
		ASSERT_EQ(0, emu_get(&self->bare, "powered_up"));
		emu_ask(&self->bare, "set locked_u %s", answers[i]);
		ASSERT_EQ(0, device_bind(&self->bare));
		EXPECT_EQ(0, panel_show(&self->bare, &picture));
	}
}

TEST_F(startup, image_left_half_sent_by_a_crash_is_finished)
{
	ASSERT_EQ(0, device_unbind(&self->bare));
	emu_ask(&self->bare, "interrupt 40");
	ASSERT_EQ(0, device_bind(&self->bare));
	fbdev_show(&self->bare, &picture);
	EXPECT_TRUE(WAIT_FOR(screen_shows(&self->bare, &picture)));
	EXPECT_EQ(0, emu_get(&self->bare, "card_writes"));

	/* Nobody knows where the image ends, so filler is bound to run past that. */
	emu_ask(&self->bare, "forgive");
}

static int open_uevents(void)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);

	return bind(fd, (struct sockaddr *)&address, sizeof(address)) ? -1 : fd;
}

static bool uevent_came(int fd, const char *variable)
{
	char event[2048];
	ssize_t len;

	while ((len = read(fd, event, sizeof(event))) > 0)
		if (memmem(event, len, variable, strlen(variable) + 1))
			return true;
	return false;
}

TEST_F(startup, missing_panel_is_absent_and_then_picked_up)
{
	struct pollfd state = { .events = POLLPRI };
	int log = kernel_log_open(), uevents;
	char text[16];
	long bytes;

	ASSERT_EQ(0, device_unbind(&self->bare));
	emu_set(&self->bare, "supply", 0);
	ASSERT_EQ(0, device_bind(&self->bare));
	EXPECT_STREQ("starting", device_read(&self->bare, "state"));

	fbdev_show(&self->bare, &picture);
	EXPECT_EQ(-EIO, panel_sync(&self->bare));
	EXPECT_STREQ("absent", device_read(&self->bare, "state"));
	EXPECT_EQ(NULL, device_read(&self->bare, "version"));
	EXPECT_EQ(ENODATA, errno);

	bytes = emu_get(&self->bare, "bytes_in");
	ASSERT_TRUE(WAIT_FOR(emu_get(&self->bare, "bytes_in") >= bytes + 2));
	EXPECT_EQ(1, kernel_log_count(log, "no answer at 115200 baud", "check TX and RX"));

	uevents = open_uevents();
	state.fd = open(device_path(&self->bare, "state"), O_RDONLY);
	ASSERT_GT(read(state.fd, text, sizeof(text)), 0);
	emu_set(&self->bare, "supply", 1);
	EXPECT_EQ(1, poll(&state, 1, WAIT_LIMIT_MS));
	EXPECT_TRUE(WAIT_FOR(uevent_came(uevents, "SEROLED_STATE=ready")));
	EXPECT_TRUE(WAIT_FOR(screen_shows(&self->bare, &picture)));
}

TEST(absurd_properties_fail_the_probe_by_name)
{
	int log = kernel_log_open();
	glob_t backlights;

	lseek(log, 0, SEEK_SET);
	EXPECT_LE(1, kernel_log_count(log, "goldelox", "rotation must be 0, 90, 180 or 270"));
	lseek(log, 0, SEEK_SET);
	EXPECT_LE(1, kernel_log_count(log, "goldelox",
				      "current-speed must be a number from 300 to 256000"));

	/* Serdev probes all four at once, so the good two may have any numbers. */
	ASSERT_EQ(0, glob("/sys/class/backlight/goldelox-*", 0, NULL, &backlights));
	EXPECT_EQ(2, backlights.gl_pathc);
	globfree(&backlights);
}

TEST_HARNESS_MAIN

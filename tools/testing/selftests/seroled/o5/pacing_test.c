// SPDX-License-Identifier: GPL-2.0
/* The silence between packets. The guest's own trace has the times: the emulator may be late. */
#include <fcntl.h>
#include <sys/wait.h>

#include "harness.h"
#include "o5.h"

#define TRACING		"/sys/kernel/tracing/"
#define PACKET_US	3125
#define SILENCE_US	20000

struct traffic {
	int packets;
	int after_mark;
	long closest_us;	/* from one packet's start to the next one's */
};

static struct device pair;

static struct traffic read_traffic(void)
{
	struct traffic traffic = { .closest_us = LONG_MAX };
	FILE *trace = fopen(TRACING "trace", "r");
	long now_us, last_us = 0;
	char line[256], *event;

	while (trace && fgets(line, sizeof(line), trace)) {
		if (strstr(line, "tracing_mark_write"))
			traffic.after_mark = 0;
		event = strstr(line, ": seroled_data:");
		if (!event || !strstr(event, " tx "))
			continue;
		*event = '\0';
		now_us = strtod(strrchr(line, ' '), NULL) * 1e6;
		if (traffic.packets++ && now_us - last_us < traffic.closest_us)
			traffic.closest_us = now_us - last_us;
		last_us = now_us;
		traffic.after_mark++;
	}
	if (trace)
		fclose(trace);
	return traffic;
}

/* Writes the numbers from @first to @last in a child, which fails if a write does. */
static pid_t start_writer(const char *attribute, int first, int last)
{
	const char *path = device_path(&pair, attribute);
	pid_t child = fork();
	int fd;

	if (child)
		return child;
	fd = open(path, O_WRONLY);
	for (int i = first; i <= last; i++)
		if (dprintf(fd, "%d", i % 256) < 0)
			_exit(errno);
	_exit(0);
}

static int finish(pid_t child)
{
	int status;

	return waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

FIXTURE(o5) {
};

FIXTURE_SETUP(o5)
{
	device_find(&pair, "pair");
	ASSERT_EQ(0, device_write(&pair, "both/load", "factory"));
	ASSERT_EQ(0, close(open(TRACING "trace", O_WRONLY | O_TRUNC)));
	ASSERT_EQ(0, write_file(TRACING "events/seroled/seroled_data/enable", "1"));
}

FIXTURE_TEARDOWN(o5)
{
	write_file(TRACING "events/seroled/seroled_data/enable", "0");
}

TEST_F(o5, silence_follows_every_packet_however_many_write_at_once)
{
	static const char *const attributes[] = {
		"left/gain_red", "right/gain_red", "both/gain_blue", "both/vblack",
		"left/offset_red", "backlight/*-left/brightness", "backlight/*-right/brightness",
	};
	pid_t writers[ARRAY_SIZE(attributes)];
	struct traffic traffic;

	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		writers[i] = start_writer(attributes[i], 10 * i + 2, 10 * i + 9);
	ASSERT_EQ(0, o5_read_error(&pair, "right/readback"));
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		ASSERT_EQ(0, finish(writers[i]));

	/* Nor does a new driver instance crowd the last packet of the old one. */
	ASSERT_EQ(0, device_unbind(&pair));
	ASSERT_STREQ("ready", o5_bind(&pair));

	ASSERT_NE(NULL, strstr(emu_ask(&pair, "settings left now"),
			       "luminance=59 vblack=39 gain=9,128,29,128 offset=49,48,48,48"));
	ASSERT_NE(NULL, strstr(emu_ask(&pair, "settings right now"),
			       "luminance=69 vblack=39 gain=19,128,29,128 offset=48,48,48,48"));
	traffic = read_traffic();
	ASSERT_GT(traffic.packets, 40);
	ASSERT_GE(traffic.closest_us, PACKET_US + SILENCE_US);
}

TEST_F(o5, a_hundred_brightness_writes_settle_within_three_packets)
{
	int left = open(device_path(&pair, "backlight/*-left/brightness"), O_WRONLY);
	int right = open(device_path(&pair, "backlight/*-right/brightness"), O_WRONLY);
	struct traffic traffic;

	for (int i = 1; i <= 100; i++) {
		ASSERT_GT(dprintf(left, "%d", i), 0);
		ASSERT_GT(dprintf(right, "%d", 255 - i), 0);
	}
	ASSERT_EQ(0, write_file(TRACING "trace_marker", "last"));
	ASSERT_TRUE(WAIT_FOR(emu_get(&pair, "left_luminance") == 100));
	ASSERT_TRUE(WAIT_FOR(emu_get(&pair, "right_luminance") == 155));

	traffic = read_traffic();
	ASSERT_GE(traffic.packets, 2);
	ASSERT_LE(traffic.after_mark, 3);
}

TEST_F(o5, a_slider_that_never_rests_holds_up_nothing_else)
{
	pid_t slider = start_writer("backlight/*-left/brightness", 0, INT_MAX - 1);

	EXPECT_TRUE(WAIT_FOR(emu_get(&pair, "left_luminance") != 192));
	EXPECT_EQ(0, device_write(&pair, "backlight/*-right/brightness", "9"));
	EXPECT_TRUE(WAIT_FOR(emu_get(&pair, "right_luminance") == 9));
	EXPECT_EQ(0, device_write(&pair, "left/zoom", "1"));
	EXPECT_TRUE(WAIT_FOR(emu_get(&pair, "left_zoom")));
	kill(slider, SIGKILL);
	ASSERT_EQ(-1, finish(slider));
}

TEST_F(o5, unbinding_ends_the_writers_with_enodev)
{
	pid_t first = start_writer("left/gain", 0, INT_MAX - 1);
	pid_t second = start_writer("right/gain", 0, INT_MAX - 1);

	EXPECT_TRUE(WAIT_FOR(emu_get(&pair, "left_gain_red") != 128 &&
			     emu_get(&pair, "right_gain_red") != 128));
	ASSERT_EQ(0, device_unbind(&pair));
	EXPECT_EQ(ENODEV, finish(first));
	EXPECT_EQ(ENODEV, finish(second));
	ASSERT_STREQ("ready", o5_bind(&pair));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Every wait ends, can be killed, and delays no other device. */
#include "flip.h"
#include "harness.h"

#define HEAL_MS		"/sys/module/seroled/parameters/heal_ms"
#define WORKER_CPUS	"/sys/devices/virtual/workqueue/cpumask"
#define RACY		"/sys/module/racy/parameters/"

static struct picture picture;

/* Returns a process that writes the bytes, and exits with the errno. */
static pid_t start_write(int fd, const char *bytes, size_t len)
{
	pid_t writer = fork();

	if (!writer)
		_exit(write(fd, bytes, len) < 0 ? errno : 0);
	if (fd < 0 || writer < 0)
		err(EXIT_FAILURE, "starting a write");
	return writer;
}

static bool waits_in(pid_t process, const char *function)
{
	return WAIT_FOR(strstr(read_file(format("/proc/%d/stack", process)) ?: "", function));
}

/* Returns the status as waitpid() gives it, or -1 if the process hangs. */
static int end_of(pid_t process)
{
	int status = -1;

	WAIT_FOR(waitpid(process, &status, WNOHANG));
	return status;
}

FIXTURE(node) {
	struct rig rig;
};

FIXTURE_VARIANT(node) {
	enum kind kind;
	const char *pattern;
	const char *drawing;
	size_t len;
};

FIXTURE_VARIANT_ADD(node, cmd) { GOLDELOX, "misc/*-cmd", "P\x02\x02\xff\xff", 5 };
FIXTURE_VARIANT_ADD(node, text) { DRPC100, "misc/*-text", "\f####", 5 };

FIXTURE_SETUP(node)
{
	rig_open_kind(&self->rig, variant->kind);
}

FIXTURE_TEARDOWN(node)
{
}

/* An open must not outwait a flip: it holds the mutex that every misc device's open takes. */
TEST_F(node, opens_during_a_slow_flip_and_still_draws_after_it)
{
	const struct device *panel = &self->rig.device;
	struct slow_flip flip;
	int fd, lit = 0;
	pid_t writer;

	slow_flip_start(&flip, panel);
	fd = open(device_node(panel, variant->pattern), O_WRONLY);
	ASSERT_FALSE(slow_flip_released(&flip));

	writer = start_write(fd, variant->drawing, variant->len);
	ASSERT_TRUE(waits_in(writer, "seroled_kms_flush"));
	kill(writer, SIGKILL);
	EXPECT_EQ(SIGKILL, end_of(writer));

	writer = start_write(fd, variant->drawing, variant->len);
	slow_flip_release(&flip);
	EXPECT_EQ(0, end_of(writer));
	close(fd);
	ASSERT_EQ(0, device_write(panel, "sync", "1"));
	screen_read(panel, &picture);
	for (int i = 0; i < picture.width * picture.height; i++)
		lit += !!picture.rgb[i];
	EXPECT_GT(lit, 0);
}

TEST(unbinding_a_goldelox_ends_a_sync)
{
	unsigned int seed = 1;
	struct rig rig;
	pid_t writer;

	rig_open_kind(&rig, GOLDELOX);
	picture_init(&picture, 160, 128, 0);
	for (int i = 0; i < picture.width * picture.height; i++)
		picture.rgb[i] = rgb_from_565(rand_r(&seed));

	/* The picture takes 21 s. With the model's costs, no slice of it is overdue. */
	ASSERT_EQ(0, device_write(&rig.device, "costs", "model"));
	emu_set(&rig.device, "baud", 19200);
	emu_set(&rig.device, "realtime", 1);
	fbdev_show(&rig.device, &picture);
	writer = start_write(open(device_path(&rig.device, "sync"), O_WRONLY), "1", 1);
	EXPECT_TRUE(waits_in(writer, "seroled_sync"));
	EXPECT_EQ(0, device_unbind(&rig.device));
	EXPECT_EQ(ENODEV, WEXITSTATUS(end_of(writer)));

	emu_set(&rig.device, "realtime", 0);
	emu_set(&rig.device, "baud", 115200);
	EXPECT_EQ(0, emu_get(&rig.device, "powered_up"));
	ASSERT_EQ(0, device_bind(&rig.device));
}

/*
 * The panel is found again and again, and so is never absent, but nothing is ever drawn.
 * Through a pty and on one CPU, the second answer always comes before the worker's next step.
 */
TEST(a_sync_fails_on_a_drpc100_that_keeps_failing)
{
	struct rig rig;
	pid_t writer;

	ASSERT_EQ(0, write_file(WORKER_CPUS, "1"));
	rig_attach_pty(&rig, DRPC100);
	rig_set_target(&rig, 1);
	writer = start_write(open(device_path(&rig.device, "sync"), O_WRONLY), "1", 1);
	EXPECT_EQ(EIO, WEXITSTATUS(end_of(writer)));

	emu_set(&rig.device, "id_twice", 0);
	EXPECT_TRUE(rig_comes_right(&rig));
	ASSERT_EQ(0, write_file(WORKER_CPUS, "3"));
	ASSERT_EQ(0, system("killall oledctl socat"));
	EXPECT_TRUE(WAIT_FOR(!find_path("/sys/bus/seroled/devices/*")));
}

TEST(a_discard_from_another_cpu_is_not_missed)
{
	ASSERT_EQ(0, system("modprobe racy"));
	EXPECT_STREQ("5", read_file(RACY "written"));
	EXPECT_STREQ("0", read_file(RACY "buffered"));
	ASSERT_EQ(0, system("rmmod racy"));
}

TEST(turning_healing_on_wakes_an_idle_driver)
{
	char period[16];
	struct rig rig;

	snprintf(period, sizeof(period), "%s", read_file(HEAL_MS));
	rig_open_kind(&rig, O5);
	ASSERT_EQ(0, write_file(HEAL_MS, "0"));
	ASSERT_EQ(0, device_write(&rig.device, "left/luminance", "77"));
	ASSERT_TRUE(WAIT_FOR(emu_get(&rig.device, "left_luminance") == 77));
	emu_set(&rig.device, "left_luminance", 1);

	ASSERT_EQ(0, write_file(HEAL_MS, "50"));
	EXPECT_TRUE(WAIT_FOR(emu_get(&rig.device, "left_luminance") == 77));
	ASSERT_EQ(0, write_file(HEAL_MS, period));
}

TEST_HARNESS_MAIN

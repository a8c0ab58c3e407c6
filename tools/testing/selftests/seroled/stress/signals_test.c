// SPDX-License-Identifier: GPL-2.0
/* Whoever takes a device away may be dying. Its signal must cut nothing short. */
#include "flip.h"
#include "harness.h"

#define TRACING		"/sys/kernel/tracing/"

static bool killed_unbind_outlasts_the_flip(int kind)
{
	struct slow_flip flip;
	struct rig rig;
	pid_t unbinder;
	bool flipped;

	rig_open(&rig, kind_labels[kind]);
	slow_flip_start(&flip, &rig.device);
	unbinder = fork();
	if (unbinder < 0)
		err(EXIT_FAILURE, "fork");
	if (!unbinder)
		_exit(!!device_unbind(&rig.device));

	if (!WAIT_FOR(access(device_path(&rig.device, "drm/card*"), F_OK)) ||
	    kill(unbinder, SIGKILL) || !WAIT_FOR(waitpid(unbinder, NULL, WNOHANG)))
		errx(EXIT_FAILURE, "unbinding %s hangs", rig.device.label);
	flipped = slow_flip_released(&flip);

	return !device_bind(&rig.device) && flipped;
}

TEST(a_killed_unbind_still_waits_for_the_last_flip)
{
	EXPECT_EQ(0, in_parallel(DRPC100 + 1, killed_unbind_outlasts_the_flip));
}

/* A signal ends any wait for a port's output, and only a worker never has one. */
TEST(the_power_down_is_sent_by_a_worker)
{
	int commands = 0;
	struct rig rig;
	char line[256];
	FILE *trace;

	rig_open(&rig, kind_labels[GOLDELOX]);
	ASSERT_EQ(0, system(": >" TRACING "trace"));
	ASSERT_EQ(0, write_file(TRACING "events/seroled/seroled_data/enable", "1"));
	EXPECT_EQ(0, device_unbind(&rig.device));
	ASSERT_EQ(0, write_file(TRACING "events/seroled/seroled_data/enable", "0"));
	EXPECT_EQ(0, emu_get(&rig.device, "powered_up"));
	ASSERT_EQ(0, device_bind(&rig.device));

	trace = fopen(TRACING "trace", "r");
	ASSERT_NE(NULL, trace);
	while (fgets(line, sizeof(line), trace)) {
		commands += !!strstr(line, format("%s tx ", strrchr(rig.device.path, '/') + 1));
		EXPECT_EQ(NULL, strstr(line, format("-%d ", getpid())))
			TH_LOG("%s", line);
	}
	fclose(trace);
	EXPECT_GT(commands, 0);
}

TEST_HARNESS_MAIN

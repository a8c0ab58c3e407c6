// SPDX-License-Identifier: GPL-2.0
/* Whoever takes a device away may be dying. Its signal must cut nothing short. */
#include <poll.h>
#include <vgem_drm.h>

#include "harness.h"
#include "rig.h"

#define TRACING		"/sys/kernel/tracing/"

static int open_vgem(void)
{
	const char *card = find_path("/sys/devices/*/vgem/drm/card*");

	return card ? open(format("/dev/dri%s", strrchr(card, '/')), O_RDWR) : -1;
}

/* Starts a flip that waits for a GPU, which takes 10 s. Returns a file that is readable then. */
static int start_slow_flip(const struct device *panel)
{
	struct drm_vgem_fence_attach fence = { .flags = VGEM_FENCE_WRITE };
	int gpu = open_vgem(), shared;
	struct kms_buffer buffer;
	struct kms kms;
	drmModeFB *fb;

	kms_open(&kms, panel);
	kms_create_blank(&kms, &buffer, kms.connector->modes->hdisplay,
			 kms.connector->modes->vdisplay, 32);
	fb = drmModeGetFB(kms.fd, buffer.id);
	if (gpu < 0 || !fb || kms_set_mode(&kms, &buffer, 0, 0) ||
	    drmPrimeHandleToFD(kms.fd, fb->handle, 0, &shared) ||
	    drmPrimeFDToHandle(gpu, shared, &fence.handle) ||
	    drmIoctl(gpu, DRM_IOCTL_VGEM_FENCE_ATTACH, &fence) ||
	    drmModePageFlip(kms.fd, kms.crtc, buffer.id, 0, NULL))
		err(EXIT_FAILURE, "flipping %s", panel->label);
	drmModeFreeFB(fb);
	return shared;
}

static bool killed_unbind_outlasts_the_flip(int kind)
{
	struct pollfd flip = { .events = POLLIN };
	struct rig rig;
	pid_t unbinder;
	bool flipped;

	rig_open(&rig, kind_labels[kind]);
	flip.fd = start_slow_flip(&rig.device);
	unbinder = fork();
	if (unbinder < 0)
		err(EXIT_FAILURE, "fork");
	if (!unbinder)
		_exit(!!device_unbind(&rig.device));

	if (!WAIT_FOR(access(device_path(&rig.device, "drm/card*"), F_OK)) ||
	    kill(unbinder, SIGKILL) || !WAIT_FOR(waitpid(unbinder, NULL, WNOHANG)))
		errx(EXIT_FAILURE, "unbinding %s hangs", rig.device.label);
	flipped = poll(&flip, 1, 0) == 1;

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
	ASSERT_EQ(0, write_file(TRACING "events/seroled/seroled_tx/enable", "1"));
	EXPECT_EQ(0, device_unbind(&rig.device));
	ASSERT_EQ(0, write_file(TRACING "events/seroled/seroled_tx/enable", "0"));
	EXPECT_EQ(0, emu_get(&rig.device, "powered_up"));
	ASSERT_EQ(0, device_bind(&rig.device));

	trace = fopen(TRACING "trace", "r");
	ASSERT_NE(NULL, trace);
	while (fgets(line, sizeof(line), trace)) {
		commands += !!strstr(line, "seroled_tx: goldelox-");
		EXPECT_EQ(NULL, strstr(line, format("-%d ", getpid())))
			TH_LOG("%s", line);
	}
	fclose(trace);
	EXPECT_GT(commands, 0);
}

TEST_HARNESS_MAIN

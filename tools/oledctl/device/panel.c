// SPDX-License-Identifier: GPL-2.0
/* Still pictures go through fbdev: a picture shown through DRM is lost when its client exits. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device/panel.h"

static bool is_panel(struct device *device, const void *unused)
{
	return device->driver->width_px;
}

void panel_open(struct panel *panel)
{
	struct device *device = device_choose("panel", is_panel, NULL);
	struct fb_fix_screeninfo fixed;

	*panel = (struct panel){ device, .fd = device_open(device, "fb*", O_RDWR) };
	if (ioctl(panel->fd, FBIOGET_VSCREENINFO, &panel->mode) ||
	    ioctl(panel->fd, FBIOGET_FSCREENINFO, &fixed))
		fail("%s: %s", device->label, device_explain(device, errno));
	panel->sync_path = g_build_filename(device->path, "sync", NULL);
	if (access(panel->sync_path, W_OK))
		fail("%s: %s: %s", device->label, panel->sync_path, device_explain(device, errno));

	panel->canvas = (struct canvas){ panel->mode.xres, panel->mode.yres, device->driver->mono };
	panel->number = atoi(device_node(device, "fb*") + strlen("/dev/fb"));
	panel->pitch = fixed.line_length;
}

void panel_claim(struct panel *panel)
{
	const struct device *device = panel->device;
	int vt = vt_foreground();

	/* Panning also ends blanking. It is refused while a DRM client has the panel. */
	if (ioctl(panel->fd, FBIOPAN_DISPLAY, &panel->mode))
		fail("%s: %s", device->label, errno != EBUSY ? device_explain(device, errno) :
		     "another program, such as a compositor or 'oledctl play', has the panel");

	if (vt && vt_framebuffer(panel, vt) == panel->number && !vt_show_cursor(vt, false))
		notice("%s: the console's cursor may spoil this; run 'oledctl console off' as root",
		       device->label);
}

static void *read_frame(const struct panel *panel)
{
	void *memory = g_malloc(frame_bytes(panel));

	if (pread(panel->fd, memory, frame_bytes(panel), frame_start(panel)) !=
	    (ssize_t)frame_bytes(panel))
		fail("%s: %s", panel->device->label, device_explain(panel->device, errno));
	return memory;
}

static void write_frame(const struct panel *panel, const void *memory, size_t start, size_t end)
{
	if (pwrite(panel->fd, memory + start, end - start, frame_start(panel) + start) !=
	    (ssize_t)(end - start))
		fail("%s: %s", panel->device->label, device_explain(panel->device, errno));
}

struct picture *panel_read(struct panel *panel)
{
	g_autofree void *memory = read_frame(panel);

	return picture_fetch(&panel->canvas, memory, panel->pitch, panel->mode.bits_per_pixel);
}

void panel_write(struct panel *panel, const struct picture *picture)
{
	g_autofree void *memory = g_malloc0(frame_bytes(panel));

	picture_store(picture, memory, panel->pitch, panel->mode.bits_per_pixel);
	write_frame(panel, memory, 0, frame_bytes(panel));
}

/*
 * Other programs may have drawn since the panel's @found picture was read. One write takes all
 * the rows that change: a half-written character would cost a DRPC100 a burn.
 */
static void write_changes(struct panel *panel, const struct picture *picture)
{
	size_t pixel_bytes = panel->mode.bits_per_pixel / 8, start = SIZE_MAX, end = 0;
	g_autofree void *ours = g_malloc0(frame_bytes(panel)), *memory = NULL;
	int width = panel->canvas.width;

	picture_store(picture, ours, panel->pitch, panel->mode.bits_per_pixel);
	memory = read_frame(panel);
	for (int i = 0; i < width * panel->canvas.height; i++) {
		size_t row = i / width * panel->pitch, at = row + i % width * pixel_bytes;

		if (picture->rgb[i] == panel->found->rgb[i])
			continue;
		memcpy(memory + at, ours + at, pixel_bytes);
		start = MIN(start, row);
		end = row + panel->pitch;
	}
	/* Even with no change, a write takes the screen back from text or native drawing. */
	write_frame(panel, memory, end ? start : 0, end ?: frame_bytes(panel));
}

void panel_progress(const struct panel *panel, int pictures)
{
	const struct device *device = panel->device;

	progress_start(device->label,
		       pictures * device_wire_ms(device, device->driver->frame_bytes));
	if (device->driver == &drpc100)
		progress_watch(burns_hold_up, device);
}

[[noreturn]] static void fail_sync(const struct device *device, int error)
{
	if (error == EBUSY)
		fail("%s: the picture %s another program closes its text or cmd node",
		     device->label,
		     device->driver == &drpc100 ? "cannot be shown until" : "waits until");
	fail("%s: %s", device->label, device_explain(device, error));
}

bool panel_sync(struct panel *panel)
{
	int error = sysfs_write(panel->sync_path, "1");

	if (error && error != EINTR)
		fail_sync(panel->device, error);
	return !error;
}

void panel_show(struct panel *panel, const struct picture *picture)
{
	struct device *device = panel->device;
	bool burns = device->driver == &drpc100;
	g_autofree void *before = NULL, *after = NULL;
	sigset_t all, unblocked;
	int error;

	panel_claim(panel);
	panel_progress(panel, 1);

	/* A signal must find the picture either not written, or ready to be withdrawn. */
	flock(panel->fd, LOCK_EX);
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &unblocked);
	before = burns ? read_frame(panel) : NULL;
	if (panel->found)
		write_changes(panel, picture);
	else
		panel_write(panel, picture);
	if (burns) {
		after = read_frame(panel);
		withdraw_prepare(panel, before, after);
	}
	flock(panel->fd, LOCK_UN);
	sigprocmask(SIG_SETMASK, &unblocked, NULL);

	error = sysfs_write(panel->sync_path, "1");
	if (burns)
		withdraw_end(error);
	if (error)
		fail_sync(device, error);
	progress_end();
}

// SPDX-License-Identifier: GPL-2.0
/* Still pictures go through fbdev, which keeps them. A DRM client's end with the client. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "panel.h"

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

void panel_write(struct panel *panel, const struct picture *picture)
{
	size_t len = panel->pitch * panel->canvas.height;
	void *memory = g_malloc0(len);

	picture_store(picture, memory, panel->pitch, panel->mode.bits_per_pixel);
	if (pwrite(panel->fd, memory, len, panel->mode.yoffset * panel->pitch) != (ssize_t)len)
		fail("%s: %s", panel->device->label, device_explain(panel->device, errno));
	g_free(memory);
}

bool panel_sync(struct panel *panel)
{
	const struct device *device = panel->device;
	int error = sysfs_write(panel->sync_path, "1");

	if (error == ENOSPC)
		fail("%s: a picture needs flash pages to overwrite; name some in iei,cache-pages",
		     device->label);
	if (error == EDQUOT)
		fail("%s: a new picture needs a burn, but burns_per_hour is 0", device->label);
	if (error == EBUSY)
		fail("%s: the picture waits until another program closes its text or cmd node",
		     device->label);
	if (error && error != EINTR)
		fail("%s: %s", device->label, device_explain(device, error));
	return !error;
}

void panel_show(struct panel *panel, const struct picture *picture)
{
	const struct device *device = panel->device;

	panel_claim(panel);
	progress_start(device->label, device_wire_ms(device, device->driver->frame_bytes));
	panel_write(panel, picture);
	panel_sync(panel);
	progress_end();
}

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Makes older kernels look like the newest, for which the drivers are written.
 *
 * It is included ahead of every source file. Vendors backport, so nothing here
 * asks for a version: features.mk looks into the kernel's headers and defines
 * the HAVE_ macros.
 */
#ifndef _SEROLED_COMPAT_H
#define _SEROLED_COMPAT_H

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/fb.h>
#include <linux/seroled.h>

#ifndef HAVE_USLEEP_RANGE_IDLE
#define usleep_range_idle usleep_idle_range
#endif

#ifndef HAVE_DEVM_MUTEX_INIT
#define devm_mutex_init(dev, lock) ({ (void)(dev); mutex_init(lock); 0; })
#endif

/* receive_buf has returned int, ssize_t and size_t. This wraps our definition of it. */
#define seroled_serdev_receive(...)							\
	seroled_serdev_receive_size(__VA_ARGS__);					\
	static typeof(((struct serdev_device_ops *)NULL)->receive_buf(NULL, NULL, 0))	\
	seroled_serdev_receive(struct serdev_device *serdev, const u8 *bytes, size_t len) \
	{										\
		return seroled_serdev_receive_size(serdev, bytes, len);			\
	}										\
	static size_t seroled_serdev_receive_size(__VA_ARGS__)

#ifndef BACKLIGHT_POWER_ON
#define BACKLIGHT_POWER_ON FB_BLANK_UNBLANK
#define BACKLIGHT_POWER_OFF FB_BLANK_POWERDOWN
#endif

#ifndef HAVE_BACKLIGHT_CONTROLS_DEVICE
static inline int seroled_controls_no_fb(struct backlight_device *backlight, struct fb_info *info)
{
	return 0;
}

#define controls_device check_fb
#define seroled_controls_no_display seroled_controls_no_fb
#endif

#if IS_ENABLED(CONFIG_DRM)

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_client.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_fourcc.h>

/* The helper's fb_info was once a member called fbdev. */
#define fbdev info
#include <drm/drm_fb_helper.h>
#undef fbdev

#ifndef HAVE_STRUCT_DRM_ATOMIC_COMMIT
#define drm_atomic_commit drm_atomic_state
#endif

#ifndef HAVE_CHECK_CRTC_PRIMARY_PLANE
#define drm_atomic_helper_check_crtc_primary_plane(state) \
	drm_atomic_helper_check_crtc_state(state, false)
#endif

#ifdef HAVE_FBDEV_SHMEM
#define seroled_fbdev_setup drm_fbdev_shmem_setup
#else
#ifdef HAVE_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#endif
#define seroled_fbdev_setup drm_fbdev_generic_setup
#endif

#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
/* Kernels that old also hand the date to every client, and must have one. */
#define DRM_FBDEV_SHMEM_DRIVER_OPS .date = "0"
#define drm_client_setup_with_fourcc(drm, fourcc) \
	seroled_fbdev_setup(drm, drm_format_info(fourcc)->cpp[0] * BITS_PER_BYTE)
#elif defined(HAVE_OLD_CLIENT_SETUP_H)
#include <drm/drm_client_setup.h>
#endif

#endif /* CONFIG_DRM */

#endif

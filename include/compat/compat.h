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

#ifndef HAVE_GUARDS
#error "This kernel is too old: seroled needs guard(), which later releases of 6.1 have"
#endif

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/fb.h>
#include <linux/property.h>
#include <linux/seroled.h>

#ifndef HAVE_USLEEP_RANGE_IDLE
#define usleep_range_idle usleep_idle_range
#endif

#ifndef HAVE_MATCH_PROPERTY_STRING
static inline int device_property_match_property_string(struct device *dev, const char *property,
							const char *const *array, size_t n)
{
	const char *value;
	int ret = device_property_read_string(dev, property, &value);

	return ret ? ret : match_string(array, n, value);
}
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

/* These replace the parameters in our definitions of two callbacks. */
#ifndef HAVE_CONST_BUS_MATCH
#define seroled_bus_match(...) seroled_bus_match(struct device *dev, struct device_driver *driver)
#endif

#ifndef HAVE_U8_LDISC_RECEIVE
#define seroled_ldisc_receive(...) \
	seroled_ldisc_receive(struct tty_struct *tty, const u8 *bytes, const char *flags, int len)
#endif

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
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_shmem_helper.h>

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

#ifndef HAVE_FORMAT_CONV_STATE
#define drm_format_conv_state_reserve(state, size, flags) true
#define drm_fb_xrgb8888_to_rgb565(dst, pitch, src, fb, clip, state) \
	drm_fb_xrgb8888_to_rgb565(dst, pitch, src, fb, clip, false)
#define drm_fb_xrgb8888_to_gray8(dst, pitch, src, fb, clip, state) \
	drm_fb_xrgb8888_to_gray8(dst, pitch, src, fb, clip)
#elif defined(HAVE_RGB565_SWAB)
#define drm_fb_xrgb8888_to_rgb565(...) drm_fb_xrgb8888_to_rgb565(__VA_ARGS__, false)
#endif

#ifndef HAVE_STRUCT_DRM_ATOMIC_COMMIT
#include "fbdev.h"
#endif

#endif /* CONFIG_DRM */

#endif

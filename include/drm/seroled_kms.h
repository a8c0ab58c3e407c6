/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The DRM device of a serial panel: one fixed mode, one plane, and fbdev.
 * A commit only hands its damage to the driver, which copies it and returns.
 */
#ifndef _DRM_SEROLED_KMS_H
#define _DRM_SEROLED_KMS_H

#include <linux/fb.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/seroled_hold.h>

/* A commit's picture, seen in the panel's own orientation. */
struct seroled_kms_view {
	const struct seroled_kms *kms;
	struct drm_plane_state *state;
	struct drm_atomic_helper_damage_iter damage;
};

/**
 * struct seroled_kms_panel - what a driver says of its panel
 * @driver: the DRM driver, filled in with SEROLED_KMS_DRIVER_OPS
 * @width_px: width, unrotated
 * @height_px: height, unrotated
 * @width_mm: width of the active area, unrotated
 * @height_mm: height of the active area, unrotated
 * @quarter_turns: whether it can be mounted at 90 and 270 degrees
 * @format: what @update reads: %DRM_FORMAT_RGB565, or %DRM_FORMAT_R8 for grey
 * @fbdev_format: %DRM_FORMAT_RGB565 or %DRM_FORMAT_XRGB8888
 * @update: copies what changed, with seroled_kms_next_clip() and seroled_kms_read_row()
 * @set_active: turns the picture on, or blanks it
 */
struct seroled_kms_panel {
	const struct drm_driver *driver;
	unsigned int width_px;
	unsigned int height_px;
	unsigned int width_mm;
	unsigned int height_mm;
	bool quarter_turns;
	u32 format;
	u32 fbdev_format;
	void (*update)(void *priv, struct seroled_kms_view *view);
	void (*set_active)(void *priv, bool active);
};

/* Open files keep this alive after unbinding. @priv is only used inside drm_dev_enter(). */
struct seroled_kms {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct seroled_kms_panel panel;
	struct seroled_hold *hold;
	void *priv;
	u32 rotation;
	u8 *pixels;	/* the damaged ones, in the panel's format, not yet rotated */
	struct work_struct shutdown;
};

#if defined(CONFIG_DRM_FBDEV_EMULATION) && !defined(seroled_kms_fbdev_probe)
int seroled_kms_fbdev_probe(struct drm_fb_helper *fb_helper,
			    struct drm_fb_helper_surface_size *sizes);
#elif !defined(seroled_kms_fbdev_probe)
#define seroled_kms_fbdev_probe NULL
#endif

#define SEROLED_KMS_DRIVER_OPS						\
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,	\
	.major = 1,							\
	DRM_GEM_SHMEM_DRIVER_OPS,					\
	.fbdev_probe = seroled_kms_fbdev_probe

int seroled_kms_read_rotation(struct device *dev, bool quarter_turns);
int devm_seroled_kms_register(struct device *dev, const struct seroled_kms_panel *panel,
			      struct seroled_hold *hold, void *priv);

bool seroled_kms_next_clip(struct seroled_kms_view *view, struct drm_rect *clip);
void seroled_kms_read_row(const struct seroled_kms_view *view, const struct drm_rect *clip, int y,
			  void *row);

#endif

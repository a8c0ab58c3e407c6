/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The DRM device of a serial panel: one fixed mode, one plane, and fbdev.
 *
 * A commit only hands its damage to the driver, which copies it and returns.
 * One file of each panel's driver includes this. It is a header so that the
 * link, which the microdisplay boards use too, does not depend on DRM.
 */
#ifndef _DRM_SEROLED_KMS_H
#define _DRM_SEROLED_KMS_H

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/dma-mapping.h>
#include <linux/fb.h>
#include <linux/iosys-map.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/workqueue.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#define SEROLED_KMS_HZ		60
#define SEROLED_KMS_PERIOD_US	(USEC_PER_SEC / SEROLED_KMS_HZ)
/* A framebuffer may be larger than the panel, and be panned over. */
#define SEROLED_KMS_MAX_PX	4096

/* A commit's picture, seen in the panel's own orientation. */
struct seroled_kms_view {
	const struct seroled_kms *kms;
	const struct drm_plane_state *state;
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
 * @fbdev_format: %DRM_FORMAT_RGB565 or %DRM_FORMAT_XRGB8888
 * @update: copies what changed, with seroled_kms_next_clip() and seroled_kms_pixel()
 * @set_active: the picture is wanted, or blanked
 */
struct seroled_kms_panel {
	const struct drm_driver *driver;
	unsigned int width_px;
	unsigned int height_px;
	unsigned int width_mm;
	unsigned int height_mm;
	bool quarter_turns;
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
	void *priv;
	u32 rotation;
	struct fb_ops fb_ops;
	const struct fb_ops *helper_fb_ops;
	struct work_struct shutdown;
};

DEFINE_DRM_GEM_FOPS(seroled_kms_fops);

#define SEROLED_KMS_DRIVER_OPS						\
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,	\
	.fops = &seroled_kms_fops,					\
	.major = 1,							\
	DRM_GEM_SHMEM_DRIVER_OPS,					\
	DRM_FBDEV_SHMEM_DRIVER_OPS

static struct seroled_kms *to_seroled_kms(struct drm_device *drm)
{
	return container_of(drm, struct seroled_kms, drm);
}

/* The panel is mounted turned counter-clockwise, so the picture turns the other way. */
static unsigned int seroled_kms_rotate_flag(const struct seroled_kms *kms)
{
	return DRM_MODE_ROTATE_0 << (kms->rotation / 90);
}

static bool seroled_kms_next_clip(struct seroled_kms_view *view, struct drm_rect *clip)
{
	const struct seroled_kms *kms = view->kms;

	if (!drm_atomic_helper_damage_iter_next(&view->damage, clip))
		return false;

	drm_rect_translate(clip, -(view->state->src.x1 >> 16), -(view->state->src.y1 >> 16));
	drm_rect_rotate_inv(clip, kms->panel.width_px, kms->panel.height_px,
			    seroled_kms_rotate_flag(kms));
	/* A source that starts between two pixels is rounded outwards. */
	drm_rect_intersect(clip, &DRM_RECT_INIT(0, 0, kms->panel.width_px, kms->panel.height_px));
	return true;
}

/* Returns 0xRRGGBB. An RGB565 pixel comes back unchanged if the low bits are cut off. */
static u32 seroled_kms_pixel(const struct seroled_kms_view *view, int x, int y)
{
	const struct seroled_kms_panel *panel = &view->kms->panel;
	const struct drm_plane_state *state = view->state;
	const struct iosys_map *data =
		container_of(state, struct drm_shadow_plane_state, base)->data;
	struct drm_rect at = DRM_RECT_INIT(x, y, 1, 1);
	u32 pixel, red, green, blue;
	size_t offset;

	drm_rect_rotate(&at, panel->width_px, panel->height_px, seroled_kms_rotate_flag(view->kms));
	offset = (size_t)(at.y1 + (state->src.y1 >> 16)) * state->fb->pitches[0] +
		 (at.x1 + (state->src.x1 >> 16)) * state->fb->format->cpp[0];

	if (state->fb->format->format == DRM_FORMAT_XRGB8888)
		return le32_to_cpu((__force __le32)iosys_map_rd(data, offset, u32)) & 0xffffff;

	pixel = le16_to_cpu((__force __le16)iosys_map_rd(data, offset, u16));
	red = FIELD_GET(GENMASK(15, 11), pixel);
	green = FIELD_GET(GENMASK(10, 5), pixel);
	blue = FIELD_GET(GENMASK(4, 0), pixel);
	return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

static int seroled_kms_plane_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);
	/* Pixels are read whole, which not every CPU can do at an odd address. */
	if (new->fb && (new->fb->pitches[0] | new->fb->offsets[0]) % new->fb->format->cpp[0])
		return -EINVAL;

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

static void seroled_kms_plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct seroled_kms *kms = to_seroled_kms(plane->dev);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct seroled_kms_view view = { .kms = kms, .state = new };
	int idx;

	if (!new->visible || !drm_dev_enter(&kms->drm, &idx))
		return;

	if (!drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
		drm_atomic_helper_damage_iter_init(&view.damage,
						   drm_atomic_get_old_plane_state(state, plane),
						   new);
		kms->panel.update(kms->priv, &view);
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
	}
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs seroled_kms_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = seroled_kms_plane_check,
	.atomic_update = seroled_kms_plane_update,
};

static const struct drm_plane_funcs seroled_kms_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static enum drm_mode_status seroled_kms_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_seroled_kms(crtc->dev)->mode);
}

static int seroled_kms_crtc_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	return new->enable ? drm_atomic_helper_check_crtc_primary_plane(new) : 0;
}

/* The helpers send the flip event after this. If a program waits for it, keep to the refresh. */
static void seroled_kms_crtc_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_pending_vblank_event *event = drm_atomic_get_new_crtc_state(state, crtc)->event;
	u32 phase_us;

	if (!event || !(READ_ONCE(event->base.file_priv) || event->base.fence))
		return;

	div_u64_rem(ktime_to_us(ktime_get()), SEROLED_KMS_PERIOD_US, &phase_us);
	usleep_range_idle(SEROLED_KMS_PERIOD_US - phase_us,
			  SEROLED_KMS_PERIOD_US - phase_us + USEC_PER_MSEC / 4);
}

static void seroled_kms_crtc_switch(struct drm_crtc *crtc, bool active)
{
	struct seroled_kms *kms = to_seroled_kms(crtc->dev);
	int idx;

	if (drm_dev_enter(&kms->drm, &idx)) {
		kms->panel.set_active(kms->priv, active);
		drm_dev_exit(idx);
	}
}

static void seroled_kms_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	seroled_kms_crtc_switch(crtc, true);
}

static void seroled_kms_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	seroled_kms_crtc_switch(crtc, false);
}

static const struct drm_crtc_helper_funcs seroled_kms_crtc_helper_funcs = {
	.mode_valid = seroled_kms_mode_valid,
	.atomic_check = seroled_kms_crtc_check,
	.atomic_flush = seroled_kms_crtc_flush,
	.atomic_enable = seroled_kms_crtc_enable,
	.atomic_disable = seroled_kms_crtc_disable,
};

static const struct drm_crtc_funcs seroled_kms_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static const struct drm_encoder_funcs seroled_kms_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int seroled_kms_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector,
						    &to_seroled_kms(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs seroled_kms_connector_helper_funcs = {
	.get_modes = seroled_kms_get_modes,
};

static const struct drm_connector_funcs seroled_kms_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs seroled_kms_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/*
 * Once hw_done is signalled, the next commit may run and free this one's new states. The default
 * tail still reads them, to wait for a vblank, and these panels have none.
 */
static void seroled_kms_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs seroled_kms_mode_config_helper_funcs = {
	.atomic_commit_tail = seroled_kms_commit_tail,
};

/* Returns the degrees, or an error. */
static int seroled_kms_read_rotation(struct device *dev, bool quarter_turns)
{
	u32 rotation = 0;

	if ((device_property_present(dev, "rotation") &&
	     device_property_read_u32(dev, "rotation", &rotation)) ||
	    rotation >= 360 || rotation % (quarter_turns ? 90 : 180))
		return dev_err_probe(dev, -EINVAL, "rotation must be %s\n",
				     quarter_turns ? "0, 90, 180 or 270" : "0 or 180");
	return rotation;
}

static int seroled_kms_init_mode(struct seroled_kms *kms)
{
	const struct seroled_kms_panel *panel = &kms->panel;
	const struct drm_display_mode upright = {
		DRM_MODE_INIT(SEROLED_KMS_HZ, panel->width_px, panel->height_px,
			      panel->width_mm, panel->height_mm)
	};
	const struct drm_display_mode sideways = {
		DRM_MODE_INIT(SEROLED_KMS_HZ, panel->height_px, panel->width_px,
			      panel->height_mm, panel->width_mm)
	};
	int rotation = seroled_kms_read_rotation(kms->drm.dev, panel->quarter_turns);

	if (rotation < 0)
		return rotation;
	kms->rotation = rotation;
	drm_mode_copy(&kms->mode, kms->rotation % 180 ? &sideways : &upright);
	return 0;
}

static int seroled_kms_init_pipe(struct seroled_kms *kms)
{
	static const u32 formats[] = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB8888 };
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	struct drm_device *drm = &kms->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;
	drm->mode_config.min_width = kms->mode.hdisplay;
	drm->mode_config.min_height = kms->mode.vdisplay;
	drm->mode_config.max_width = SEROLED_KMS_MAX_PX;
	drm->mode_config.max_height = SEROLED_KMS_MAX_PX;
	drm->mode_config.preferred_depth = drm_format_info(kms->panel.fbdev_format)->depth;
	drm->mode_config.funcs = &seroled_kms_mode_config_funcs;
	drm->mode_config.helper_private = &seroled_kms_mode_config_helper_funcs;

	ret = drm_universal_plane_init(drm, &kms->plane, 0, &seroled_kms_plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&kms->plane, &seroled_kms_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&kms->plane);

	ret = drm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL,
					&seroled_kms_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&kms->crtc, &seroled_kms_crtc_helper_funcs);

	ret = drm_encoder_init(drm, &kms->encoder, &seroled_kms_encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	ret = drm_connector_init(drm, &kms->connector, &seroled_kms_connector_funcs,
				 DRM_MODE_CONNECTOR_Unknown);
	if (ret)
		return ret;
	drm_connector_helper_add(&kms->connector, &seroled_kms_connector_helper_funcs);

	ret = drm_connector_attach_encoder(&kms->connector, &kms->encoder);
	if (ret)
		return ret;

	/* This allocates the states, and cannot say if that failed. */
	drm_mode_config_reset(drm);
	return kms->plane.state && kms->crtc.state && kms->connector.state ? 0 : -ENOMEM;
}

/* The helper finds no damage in a write that stays within one row and reaches its end. */
static ssize_t seroled_kms_fb_write(struct fb_info *info, const char __user *buf, size_t count,
				    loff_t *ppos)
{
	struct drm_fb_helper *fb_helper = info->par;
	struct seroled_kms *kms = to_seroled_kms(fb_helper->dev);
	ssize_t ret = kms->helper_fb_ops->fb_write(info, buf, count, ppos);
	u32 end = *ppos, pitch = info->fix.line_length;

	if (ret > 0 && !(end % pitch) && end / pitch <= info->var.yres)
		drm_fb_helper_damage_area(info, 0, end / pitch - 1, info->var.xres, 1);
	return ret;
}

static void seroled_kms_init_fbdev(struct seroled_kms *kms)
{
	struct drm_fb_helper *fb_helper;

	drm_client_setup_with_fourcc(&kms->drm, kms->panel.fbdev_format);
	fb_helper = kms->drm.fb_helper;
	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) || !fb_helper || !fb_helper->info)
		return;

	kms->helper_fb_ops = fb_helper->info->fbops;
	kms->fb_ops = *kms->helper_fb_ops;
	kms->fb_ops.fb_write = seroled_kms_fb_write;
	/* The framebuffer may be open already, and must not see half of the above. */
	smp_store_release(&fb_helper->info->fbops, &kms->fb_ops);

	/* With no console on it, nothing else sets a mode, and writes would show nothing. */
	drm_client_modeset_commit(&fb_helper->client);
}

static void seroled_kms_shutdown(struct work_struct *work)
{
	drm_atomic_helper_shutdown(&container_of(work, struct seroled_kms, shutdown)->drm);
}

static void seroled_kms_unregister(void *data)
{
	struct seroled_kms *kms = data;

	drm_dev_unplug(&kms->drm);

	/* The caller may be dying, and a signal fails a commit that has to wait for another. */
	INIT_WORK(&kms->shutdown, seroled_kms_shutdown);
	schedule_work(&kms->shutdown);
	flush_work(&kms->shutdown);
}

/* The panel's callbacks can run before this returns. Devres unregisters the device. */
static struct seroled_kms *devm_seroled_kms_register(struct device *dev,
						     const struct seroled_kms_panel *panel,
						     void *priv)
{
	struct seroled_kms *kms;
	int ret;

	kms = devm_drm_dev_alloc(dev, panel->driver, struct seroled_kms, drm);
	if (IS_ERR(kms))
		return kms;
	kms->panel = *panel;
	kms->priv = priv;

	/* Importing a dma-buf maps it for this device, though only the CPU reads it. */
	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64)) ?:
	      seroled_kms_init_mode(kms) ?:
	      seroled_kms_init_pipe(kms) ?:
	      drm_dev_register(&kms->drm, 0) ?:
	      devm_add_action_or_reset(dev, seroled_kms_unregister, kms);
	if (ret)
		return ERR_PTR(ret);

	seroled_kms_init_fbdev(kms);
	return kms;
}

/* Returns once all that was drawn so far, by any route, has been through the panel's update. */
static int seroled_kms_flush(struct seroled_kms *kms)
{
	struct drm_fb_helper *fb_helper = kms->drm.fb_helper;
	struct drm_crtc_commit *commit;
	int ret;

	if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) && fb_helper && fb_helper->info) {
#ifdef CONFIG_FB_DEFERRED_IO
		if (fb_helper->info->fbdefio)
			flush_delayed_work(&fb_helper->info->deferred_work);
#endif
		flush_work(&fb_helper->damage_work);
	}

	ret = drm_modeset_lock_single_interruptible(&kms->crtc.mutex);
	if (ret)
		return ret;
	commit = kms->crtc.state->commit;
	if (commit)
		drm_crtc_commit_get(commit);
	drm_modeset_unlock(&kms->crtc.mutex);

	if (commit) {
		ret = drm_crtc_commit_wait(commit);
		drm_crtc_commit_put(commit);
	}
	return ret;
}

#endif

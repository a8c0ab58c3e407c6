// SPDX-License-Identifier: GPL-2.0
/* The DRM device: its mode, its commits, and registering it. */
#include <linux/dma-mapping.h>
#include <linux/property.h>

#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "internal.h"

/* A framebuffer may be larger than the panel, and be panned over. */
#define SEROLED_KMS_MAX_PX	4096

static const struct drm_mode_config_funcs seroled_kms_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/*
 * drm_atomic_helper_commit_tail() reads the new states after hw_done, to wait for a vblank, when
 * the next commit may have freed them. It also warns if that vblank is late, as a timer's can be.
 */
static void seroled_kms_commit_tail(struct drm_atomic_commit *state)
{
	drm_atomic_helper_commit_modeset_disables(state->dev, state);
	drm_atomic_helper_commit_planes(state->dev, state, 0);
	drm_atomic_helper_commit_modeset_enables(state->dev, state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(state->dev, state);
	drm_atomic_helper_cleanup_planes(state->dev, state);
}

static const struct drm_mode_config_helper_funcs seroled_kms_mode_config_helper_funcs = {
	.atomic_commit_tail = seroled_kms_commit_tail,
};

/* Returns the degrees, or an error. */
int seroled_kms_read_rotation(struct device *dev, bool quarter_turns)
{
	u32 rotation = 0;

	if ((device_property_present(dev, "rotation") &&
	     device_property_read_u32(dev, "rotation", &rotation)) ||
	    rotation >= 360 || rotation % (quarter_turns ? 90 : 180))
		return dev_err_probe(dev, -EINVAL, "rotation must be %s\n",
				     quarter_turns ? "0, 90, 180 or 270" : "0 or 180");
	return rotation;
}
EXPORT_SYMBOL_GPL(seroled_kms_read_rotation);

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
	struct drm_device *drm = &kms->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;
	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = SEROLED_KMS_MAX_PX;
	drm->mode_config.max_height = SEROLED_KMS_MAX_PX;
	drm->mode_config.preferred_depth = drm_format_info(kms->panel.fbdev_format)->depth;
	drm->mode_config.funcs = &seroled_kms_mode_config_funcs;
	drm->mode_config.helper_private = &seroled_kms_mode_config_helper_funcs;

	ret = seroled_kms_init_plane(kms);
	if (ret)
		return ret;
	ret = seroled_kms_init_crtc(kms);
	if (ret)
		return ret;

	/* This allocates the states, and cannot say if that failed. */
	drm_mode_config_reset(drm);
	return kms->plane.state && kms->crtc.state && kms->connector.state ? 0 : -ENOMEM;
}

static void seroled_kms_shutdown(struct work_struct *work)
{
	drm_atomic_helper_shutdown(&container_of(work, struct seroled_kms, shutdown)->drm);
}

static void seroled_kms_unregister(void *data)
{
	struct seroled_kms *kms = data;

	flush_work(&kms->hold->flush);
	drm_dev_unplug(&kms->drm);

	/* Use a worker: a signal to the caller would fail a commit that waits for another. */
	INIT_WORK(&kms->shutdown, seroled_kms_shutdown);
	schedule_work(&kms->shutdown);
	flush_work(&kms->shutdown);
}

/* The panel's callbacks can run before this returns. Devres unregisters the device. */
int devm_seroled_kms_register(struct device *dev, const struct seroled_kms_panel *panel,
			      struct seroled_hold *hold, void *priv)
{
	struct seroled_kms *kms;
	int ret;

	kms = devm_drm_dev_alloc(dev, panel->driver, struct seroled_kms, drm);
	if (IS_ERR(kms))
		return PTR_ERR(kms);
	kms->panel = *panel;
	kms->hold = hold;
	kms->priv = priv;

	/* Importing a dma-buf maps it for this device, though only the CPU reads it. */
	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (!ret)
		ret = seroled_kms_init_mode(kms);
	if (!ret)
		ret = seroled_kms_init_pipe(kms);
	if (!ret)
		ret = drm_dev_register(&kms->drm, 0);
	if (!ret)
		ret = devm_add_action_or_reset(dev, seroled_kms_unregister, kms);
	if (ret)
		return ret;

	seroled_kms_init_fbdev(kms);
	guard(mutex)(hold->lock);
	hold->kms = kms;
	return 0;
}
EXPORT_SYMBOL_GPL(devm_seroled_kms_register);

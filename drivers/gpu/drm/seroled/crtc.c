// SPDX-License-Identifier: GPL-2.0
/* The CRTC with its vblank timer, and the encoder and connector of its one fixed mode. */
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>
#include <drm/drm_vblank_helper.h>

#include "internal.h"

/* The timer stops after three frames for which nobody waited. */
static const struct drm_vblank_crtc_config seroled_kms_vblank = {
	.offdelay_ms = 3 * MSEC_PER_SEC / SEROLED_KMS_HZ,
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

static void seroled_kms_crtc_switch(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct seroled_kms *kms = to_seroled_kms(crtc->dev);
	bool active = drm_atomic_get_new_crtc_state(state, crtc)->active;
	int idx;

	if (active)
		drm_crtc_vblank_on_config(crtc, &seroled_kms_vblank);
	else
		drm_crtc_vblank_off(crtc);

	if (drm_dev_enter(&kms->drm, &idx)) {
		kms->panel.set_active(kms->priv, active);
		drm_dev_exit(idx);
	}
}

static const struct drm_crtc_helper_funcs seroled_kms_crtc_helper_funcs = {
	.mode_valid = seroled_kms_mode_valid,
	.atomic_check = seroled_kms_crtc_check,
	.atomic_flush = drm_crtc_vblank_atomic_flush,
	.atomic_enable = seroled_kms_crtc_switch,
	.atomic_disable = seroled_kms_crtc_switch,
};

static const struct drm_crtc_funcs seroled_kms_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	DRM_CRTC_VBLANK_TIMER_FUNCS,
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
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int seroled_kms_init_crtc(struct seroled_kms *kms)
{
	struct drm_device *drm = &kms->drm;
	int ret;

	ret = drmm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL,
					 &seroled_kms_crtc_funcs, NULL);
	if (!ret)
		ret = drmm_encoder_init(drm, &kms->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (!ret)
		ret = drmm_connector_init(drm, &kms->connector, &seroled_kms_connector_funcs,
					  DRM_MODE_CONNECTOR_Unknown, NULL);
	if (!ret)
		ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	drm_crtc_helper_add(&kms->crtc, &seroled_kms_crtc_helper_funcs);
	drm_connector_helper_add(&kms->connector, &seroled_kms_connector_helper_funcs);
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);
	return drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}

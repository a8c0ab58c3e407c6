// SPDX-License-Identifier: GPL-2.0
/* The fbdev emulation, and the drawing that it has yet to commit. */
#include <drm/clients/drm_client_setup.h>
#include <drm/drm_framebuffer.h>

#include "internal.h"

#ifndef seroled_kms_fbdev_probe
/*
 * drm_fb_helper_memory_range_to_clip() cuts damage off at var.yres, not at var.yres_virtual. So
 * a write to a second page would never be shown. Damage that reaches the end of the first page
 * is therefore taken to cover all the others.
 */
static int seroled_kms_fb_dirty(struct drm_fb_helper *fb_helper, struct drm_clip_rect *damage)
{
	struct drm_framebuffer *fb = fb_helper->fb;
	u32 page_rows = fb_helper->info->var.yres;
	struct drm_clip_rect clips[2];
	unsigned int count = 0;

	if (damage->x1 < damage->x2 && damage->y1 < damage->y2)
		clips[count++] = *damage;
	if (damage->y2 >= page_rows && fb->height > page_rows)
		clips[count++] = (struct drm_clip_rect){ 0, page_rows, fb->width, fb->height };
	return count ? fb->funcs->dirty(fb, NULL, 0, 0, clips, count) : 0;
}

static const struct drm_fb_helper_funcs seroled_kms_fb_helper_funcs = {
	.fb_dirty = seroled_kms_fb_dirty,
};

int seroled_kms_fbdev_probe(struct drm_fb_helper *fb_helper,
			    struct drm_fb_helper_surface_size *sizes)
{
	int ret = drm_fbdev_shmem_driver_fbdev_probe(fb_helper, sizes);

	if (!ret)
		fb_helper->funcs = &seroled_kms_fb_helper_funcs;
	return ret;
}
EXPORT_SYMBOL_GPL(seroled_kms_fbdev_probe);
#endif

static struct fb_info *seroled_kms_fb_info(struct seroled_kms *kms)
{
	struct drm_fb_helper *fb_helper = kms->drm.fb_helper;

	return IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) && fb_helper ? fb_helper->info : NULL;
}

void seroled_kms_init_fbdev(struct seroled_kms *kms)
{
	drm_client_setup_with_fourcc(&kms->drm, kms->panel.fbdev_format);

	/* With no console on it, nothing else sets a mode, and writes would show nothing. */
	if (seroled_kms_fb_info(kms))
		drm_client_modeset_commit(&kms->drm.fb_helper->client);
}

/*
 * The core has no call that waits for fbdev's drawing. fb_deferred_io_fsync() needs an open
 * file, and returns before the helper's damage worker has committed anything.
 */
void seroled_kms_fbdev_flush(struct seroled_kms *kms)
{
	struct fb_info *info = seroled_kms_fb_info(kms);

	if (!info)
		return;
#ifdef CONFIG_FB_DEFERRED_IO
	if (info->fbdefio)
		flush_delayed_work(&info->deferred_work);
#endif
	flush_work(&kms->drm.fb_helper->damage_work);
}

// SPDX-License-Identifier: GPL-2.0
/* The plane: hands a commit's damage to the driver, in the panel's own format and orientation. */
#include <linux/bitfield.h>
#include <linux/iosys-map.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>

#include "internal.h"

/* The panel is mounted turned counter-clockwise, so the picture turns the other way. */
static unsigned int seroled_kms_rotate_flag(const struct seroled_kms *kms)
{
	return DRM_MODE_ROTATE_0 << (kms->rotation / 90);
}

static unsigned int seroled_kms_cpp(const struct seroled_kms *kms)
{
	return drm_format_info(kms->panel.format)->cpp[0];
}

/* The kernel has no helper for this pair. The weights are those of its newest for XRGB8888. */
static void seroled_kms_rgb565_to_gray8(u8 *grey, unsigned int pitch, const struct iosys_map *src,
					const struct drm_framebuffer *fb,
					const struct drm_rect *clip)
{
	for (int y = clip->y1; y < clip->y2; y++, grey += pitch) {
		for (int x = clip->x1; x < clip->x2; x++) {
			u16 raw = iosys_map_rd(src, y * fb->pitches[0] + x * sizeof(raw), u16);
			u16 pixel = le16_to_cpu((__force __le16)raw);
			u32 red = FIELD_GET(GENMASK(15, 11), pixel) * 33 / 4;
			u32 green = FIELD_GET(GENMASK(10, 5), pixel) * 65 / 16;
			u32 blue = FIELD_GET(GENMASK(4, 0), pixel) * 33 / 4;

			grey[x - clip->x1] = (77 * red + 150 * green + 29 * blue) >> 8;
		}
	}
}

/* Converts a part of the framebuffer into &seroled_kms.pixels, at @x and @y. */
static void seroled_kms_convert(const struct seroled_kms_view *view, const struct drm_rect *clip,
				int x, int y)
{
	const struct seroled_kms *kms = view->kms;
	const struct drm_framebuffer *fb = view->state->fb;
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(view->state);
	const struct iosys_map *src = shadow->data;
	unsigned int cpp = seroled_kms_cpp(kms), pitch = kms->mode.hdisplay * cpp;
	struct iosys_map dst = IOSYS_MAP_INIT_VADDR(kms->pixels + y * pitch + x * cpp);

	if (fb->format->format == kms->panel.format)
		drm_fb_memcpy(&dst, &pitch, src, fb, clip);
	else if (kms->panel.format == DRM_FORMAT_RGB565)
		drm_fb_xrgb8888_to_rgb565(&dst, &pitch, src, fb, clip, &shadow->fmtcnv_state);
	else if (fb->format->format == DRM_FORMAT_XRGB8888)
		drm_fb_xrgb8888_to_gray8(&dst, &pitch, src, fb, clip, &shadow->fmtcnv_state);
	else
		seroled_kms_rgb565_to_gray8(dst.vaddr, pitch, src, fb, clip);
}

bool seroled_kms_next_clip(struct seroled_kms_view *view, struct drm_rect *clip)
{
	int left = view->state->src.x1 >> 16, top = view->state->src.y1 >> 16;
	const struct seroled_kms *kms = view->kms;

	/* A source that starts between two pixels is rounded outwards, and must be cut again. */
	do {
		if (!drm_atomic_helper_damage_iter_next(&view->damage, clip))
			return false;
	} while (!drm_rect_intersect(clip, &DRM_RECT_INIT(left, top, kms->mode.hdisplay,
							  kms->mode.vdisplay)));

	seroled_kms_convert(view, clip, clip->x1 - left, clip->y1 - top);
	drm_rect_translate(clip, -left, -top);
	drm_rect_rotate_inv(clip, kms->panel.width_px, kms->panel.height_px,
			    seroled_kms_rotate_flag(kms));
	return true;
}
EXPORT_SYMBOL_GPL(seroled_kms_next_clip);

/* Returns the index in &seroled_kms.pixels of a pixel of the panel. */
static int seroled_kms_index(const struct seroled_kms *kms, int x, int y)
{
	struct drm_rect at = DRM_RECT_INIT(x, y, 1, 1);

	drm_rect_rotate(&at, kms->panel.width_px, kms->panel.height_px,
			seroled_kms_rotate_flag(kms));
	return at.y1 * kms->mode.hdisplay + at.x1;
}

/* Sets @row[x], for each x of @clip in row @y. @row is an array of __le16 or u8, by the format. */
void seroled_kms_read_row(const struct seroled_kms_view *view, const struct drm_rect *clip, int y,
			  void *row)
{
	const struct seroled_kms *kms = view->kms;
	int index = seroled_kms_index(kms, clip->x1, y), cpp = seroled_kms_cpp(kms);
	int step = seroled_kms_index(kms, clip->x1 + 1, y) - index;
	int run = step == 1 ? drm_rect_width(clip) : 1;

	for (int x = clip->x1; x < clip->x2; x += run, index += step)
		memcpy(row + x * cpp, kms->pixels + index * cpp, run * cpp);
}
EXPORT_SYMBOL_GPL(seroled_kms_read_row);

static int seroled_kms_plane_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);
	/* Pixels are read whole, which not every CPU can do at an odd address. */
	if (new->fb && (new->fb->pitches[0] | new->fb->offsets[0]) % new->fb->format->cpp[0])
		return -EINVAL;
	/* The update cannot fail, so it must not allocate. */
	if (!drm_format_conv_state_reserve(&to_drm_shadow_plane_state(new)->fmtcnv_state,
					   to_seroled_kms(plane->dev)->mode.hdisplay * sizeof(u32),
					   GFP_KERNEL))
		return -ENOMEM;

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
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

int seroled_kms_init_plane(struct seroled_kms *kms)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	int ret;

	kms->pixels = drmm_kcalloc(&kms->drm, kms->mode.hdisplay * kms->mode.vdisplay,
				   seroled_kms_cpp(kms), GFP_KERNEL);
	if (!kms->pixels)
		return -ENOMEM;

	ret = drm_universal_plane_init(&kms->drm, &kms->plane, 0, &seroled_kms_plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&kms->plane, &seroled_kms_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&kms->plane);
	return 0;
}

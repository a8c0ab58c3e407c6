/* SPDX-License-Identifier: GPL-2.0 */
/* Sets fbdev up on older kernels, and replaces those of its operations that have faults there. */
#ifndef _SEROLED_COMPAT_FBDEV_H
#define _SEROLED_COMPAT_FBDEV_H

#ifdef CONFIG_DRM_FBDEV_EMULATION

#ifndef HAVE_FB_HELPER_DAMAGE_AREA
static inline void drm_fb_helper_damage_area(struct fb_info *info, u32 x, u32 y, u32 width,
					     u32 height)
{
	struct drm_fb_helper *fb_helper = info->par;
	struct drm_clip_rect *damage = &fb_helper->damage_clip;
	unsigned long flags;

	spin_lock_irqsave(&fb_helper->damage_lock, flags);
	damage->x1 = min_t(u32, damage->x1, x);
	damage->y1 = min_t(u32, damage->y1, y);
	damage->x2 = max_t(u32, damage->x2, x + width);
	damage->y2 = max_t(u32, damage->y2, y + height);
	spin_unlock_irqrestore(&fb_helper->damage_lock, flags);
	schedule_work(&fb_helper->damage_work);
}
#endif

static const struct fb_ops *seroled_helper_fb_ops __maybe_unused;

static inline void seroled_fb_damage(struct fb_info *info, u32 start, u32 end)
{
	u32 first_row = start / info->fix.line_length;
	u32 end_row = min(DIV_ROUND_UP(end, info->fix.line_length), info->var.yres_virtual);

	if (first_row < end_row)
		drm_fb_helper_damage_area(info, 0, first_row, info->var.xres_virtual,
					  end_row - first_row);
}

/*
 * The helper drops all damage below the first page. It also finds none in a write that stays
 * within one row and reaches its end.
 */
static inline ssize_t seroled_fb_write(struct fb_info *info, const char __user *buf, size_t count,
				       loff_t *ppos)
{
	ssize_t ret = seroled_helper_fb_ops->fb_write(info, buf, count, ppos);
	u32 end = *ppos, pitch = info->fix.line_length;

	if (ret > 0 && (end > info->var.yres * pitch || !(end % pitch)))
		seroled_fb_damage(info, end - ret, end);
	return ret;
}

static inline void seroled_fb_deferred_io(struct fb_info *info, struct list_head *pages)
{
	struct fb_deferred_io_pageref *page;
	unsigned long first = ULONG_MAX, last = 0;

	list_for_each_entry(page, pages, list) {
		first = min(first, page->offset);
		last = max(last, page->offset);
	}
	if (first <= last)
		seroled_fb_damage(info, first, last + PAGE_SIZE);
}

#ifndef HAVE_FBDEV_SHMEM
/* Here programs draw on a copy, and a pan would show the page as it was before they drew. */
static inline int seroled_shadow_fb_pan(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct drm_fb_helper *fb_helper = info->par;

	if (var->yoffset != info->var.yoffset && !oops_in_progress) {
		flush_delayed_work(&info->deferred_work);
		flush_work(&fb_helper->damage_work);
	}
	return seroled_helper_fb_ops->fb_pan_display(var, info);
}

#define SEROLED_OTHER_OP fb_pan_display = seroled_shadow_fb_pan
#elif !defined(HAVE_DEFERRED_IO_MAPPING) && defined(HAVE_DEFERRED_IO_OPEN_COUNT)
/*
 * Here mmap() of a framebuffer takes its pages from their shmem file and never
 * gives them back, so freeing that file at unbind spins for ever. The last
 * close gives them back.
 */
static inline int seroled_shmem_fb_release(struct fb_info *info, int user)
{
	struct drm_fb_helper *fb_helper = info->par;
	struct drm_gem_object *gem = fb_helper->buffer->gem;

	for (unsigned long i = 0; user && !info->fbdefio->open_count && i < info->npagerefs; i++) {
		to_drm_gem_shmem_obj(gem)->pages[i]->mapping = gem->filp->f_mapping;
		info->pagerefs[i].page = NULL;
	}
	return seroled_helper_fb_ops->fb_release(info, user);
}

#define SEROLED_OTHER_OP fb_release = seroled_shmem_fb_release
#endif

static inline void seroled_replace_fb_ops(struct drm_device *drm)
{
	struct fb_info *info = drm->fb_helper ? drm->fb_helper->info : NULL;
	static DEFINE_MUTEX(lock);
	static struct fb_ops ops;

	if (!info)
		return;

	guard(mutex)(&lock);
	if (!seroled_helper_fb_ops) {
		seroled_helper_fb_ops = info->fbops;
		ops = *info->fbops;
		ops.fb_write = seroled_fb_write;
#ifdef SEROLED_OTHER_OP
		ops.SEROLED_OTHER_OP;
#endif
	}
	/* The framebuffer may be open already, and must not see half of the above. */
	smp_store_release(&info->fbops, &ops);
	if (info->fbdefio)
		WRITE_ONCE(info->fbdefio->deferred_io, seroled_fb_deferred_io);
}
#else
static inline void seroled_replace_fb_ops(struct drm_device *drm) { }
#endif /* CONFIG_DRM_FBDEV_EMULATION */

#ifdef HAVE_OLD_CLIENT_SETUP_H
#include <drm/drm_client_setup.h>
#else
#include <drm/clients/drm_client_setup.h>
#endif
#ifdef HAVE_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#endif

static inline void seroled_client_setup(struct drm_device *drm, u32 fourcc)
{
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
	drm_client_setup_with_fourcc(drm, fourcc);
#elif defined(HAVE_FBDEV_SHMEM)
	drm_fbdev_shmem_setup(drm, drm_format_info(fourcc)->cpp[0] * BITS_PER_BYTE);
#else
	drm_fbdev_generic_setup(drm, drm_format_info(fourcc)->cpp[0] * BITS_PER_BYTE);
#endif
	seroled_replace_fb_ops(drm);
}

#define drm_client_setup_with_fourcc seroled_client_setup

#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
/* Kernels that old have no such hook, but must have a date to hand to every client. */
#define fbdev_probe date
#define seroled_kms_fbdev_probe "0"
#endif

#endif

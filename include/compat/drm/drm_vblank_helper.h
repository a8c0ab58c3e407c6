/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for the vblank timer that older kernels lack, for a device with one CRTC. */
#ifndef _SEROLED_COMPAT_VBLANK_HELPER_H
#define _SEROLED_COMPAT_VBLANK_HELPER_H

#include <linux/hrtimer.h>
#include <linux/math64.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

struct seroled_vblank {
	struct hrtimer timer;
	struct drm_crtc *crtc;
	spinlock_t lock;	/* guards @running and the timer's expiry */
	bool running;
};

/* Vblanks fall on the multiples of the period, whenever the timer was started. */
static inline ktime_t seroled_vblank_last(struct drm_crtc *crtc, int more)
{
	u64 period_ns = crtc->dev->vblank->framedur_ns;

	if (!period_ns)
		period_ns = NSEC_PER_SEC;
	return (div64_u64(ktime_get_ns(), period_ns) + more) * period_ns;
}

static inline enum hrtimer_restart seroled_vblank_tick(struct hrtimer *timer)
{
	struct seroled_vblank *vblank = container_of(timer, struct seroled_vblank, timer);

	scoped_guard(spinlock_irqsave, &vblank->lock)
		if (vblank->running)
			hrtimer_start(timer, seroled_vblank_last(vblank->crtc, 1),
				      HRTIMER_MODE_ABS);
	drm_crtc_handle_vblank(vblank->crtc);
	return HRTIMER_NORESTART;
}

static inline int seroled_vblank_enable(struct drm_crtc *crtc)
{
	struct seroled_vblank *vblank = crtc->dev->dev_private;

	vblank->crtc = crtc;
	scoped_guard(spinlock_irqsave, &vblank->lock) {
		vblank->running = true;
		hrtimer_start(&vblank->timer, seroled_vblank_last(crtc, 1), HRTIMER_MODE_ABS);
	}
	return 0;
}

/* The caller holds locks that a tick takes, so this cannot wait for the timer. */
static inline void seroled_vblank_disable(struct drm_crtc *crtc)
{
	struct seroled_vblank *vblank = crtc->dev->dev_private;

	scoped_guard(spinlock_irqsave, &vblank->lock)
		vblank->running = false;
}

static inline bool seroled_vblank_time(struct drm_crtc *crtc, int *max_error, ktime_t *time,
				       bool in_irq)
{
	*time = seroled_vblank_last(crtc, 0);
	return true;
}

#define DRM_CRTC_VBLANK_TIMER_FUNCS			\
	.enable_vblank = seroled_vblank_enable,		\
	.disable_vblank = seroled_vblank_disable,	\
	.get_vblank_timestamp = seroled_vblank_time

static inline void drm_crtc_vblank_atomic_flush(struct drm_crtc *crtc,
						struct drm_atomic_commit *state)
{
	struct drm_pending_vblank_event *event = NULL;

	scoped_guard(spinlock_irq, &crtc->dev->event_lock) {
		swap(event, drm_atomic_get_new_crtc_state(state, crtc)->event);
		if (event && drm_crtc_vblank_get(crtc))
			drm_crtc_send_vblank_event(crtc, event);
		else if (event)
			drm_crtc_arm_vblank_event(crtc, event);
	}
}

static inline void seroled_vblank_release(struct drm_device *drm, void *timer)
{
	hrtimer_cancel(timer);
}

static inline int seroled_vblank_init(struct drm_device *drm, unsigned int crtcs)
{
	struct seroled_vblank *vblank = drmm_kzalloc(drm, sizeof(*vblank), GFP_KERNEL);
	int ret;

	if (!vblank)
		return -ENOMEM;
	spin_lock_init(&vblank->lock);
#ifdef HAVE_HRTIMER_SETUP
	hrtimer_setup(&vblank->timer, seroled_vblank_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(&vblank->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	vblank->timer.function = seroled_vblank_tick;
#endif
	drm->dev_private = vblank;
	ret = drm_vblank_init(drm, crtcs);
	return ret ? ret : drmm_add_action_or_reset(drm, seroled_vblank_release, &vblank->timer);
}

#define drm_vblank_init seroled_vblank_init

#ifndef HAVE_VBLANK_ON_CONFIG
struct drm_vblank_crtc_config {
	int offdelay_ms;
};

/* With timestamps that need no running timer, it can stop at the first unwanted vblank. */
static inline void drm_crtc_vblank_on_config(struct drm_crtc *crtc,
					     const struct drm_vblank_crtc_config *config)
{
	crtc->dev->vblank_disable_immediate = true;
	drm_crtc_vblank_on(crtc);
}
#endif

#endif

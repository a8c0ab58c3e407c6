/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SEROLED_KMS_INTERNAL_H
#define _SEROLED_KMS_INTERNAL_H

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/seroled_kms.h>

#define SEROLED_KMS_HZ	60

#define to_seroled_kms(device) container_of(device, struct seroled_kms, drm)

int seroled_kms_init_plane(struct seroled_kms *kms);
int seroled_kms_init_crtc(struct seroled_kms *kms);
void seroled_kms_init_fbdev(struct seroled_kms *kms);
void seroled_kms_fbdev_flush(struct seroled_kms *kms);

#endif

# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DRM_SEROLED) += drm_seroled.o
drm_seroled-y := crtc.o device.o fbdev.o hold.o plane.o
drm_seroled-$(if $(CONFIG_DRM_SEROLED),y) += module.o

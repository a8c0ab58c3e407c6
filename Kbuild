# SPDX-License-Identifier: GPL-2.0
# Builds the modules outside a kernel tree: make -C KERNEL_BUILD_DIR M=$PWD modules

include $(src)/include/compat/features.mk

subdir-ccflags-y := -I$(src)/include $(compat-flags)

export CONFIG_SEROLED := m
export CONFIG_DRM_GOLDELOX := m
export CONFIG_DRM_DRPC100 := m
export CONFIG_BACKLIGHT_TEKGEAR_O5 := m
export CONFIG_BACKLIGHT_MRA_WUXGA := m

obj-m := drivers/tty/seroled/ \
	drivers/gpu/drm/drpc100/ \
	drivers/gpu/drm/goldelox/ \
	drivers/video/backlight/mra_wuxga/ \
	drivers/video/backlight/tekgear_o5/

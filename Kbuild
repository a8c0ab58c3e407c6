# SPDX-License-Identifier: GPL-2.0
# Builds the modules outside a kernel tree: make -C KERNEL_BUILD_DIR M=$PWD modules

# One line for each device. The udev rules, DKMS and "make into-kernel" read these lines too.
panels += drivers/gpu/drm/drpc100
panels += drivers/gpu/drm/goldelox
boards += drivers/video/backlight/mra_wuxga
boards += drivers/video/backlight/tekgear_o5

include $(src)/include/compat/features.mk

seroled-dirs := drivers/tty/seroled $(boards) $(if $(CONFIG_DRM),$(panels))
seroled-kconfigs := $(seroled-dirs:%=$(src)/%/Kconfig)
seroled-symbols = $(shell awk '$$1 == "config" { name = $$2 } $$1 == "$(1)" { print name }' \
	$(seroled-kconfigs))
$(foreach symbol,$(call seroled-symbols,tristate),$(eval export CONFIG_$(symbol) := m))

# Each part is built unless the command line says otherwise: make CONFIG_SEROLED_LDISC=n
seroled-parts := $(addprefix CONFIG_,$(call seroled-symbols,bool))
$(foreach part,$(seroled-parts),$(eval export $(part) := y))
$(foreach part,$(seroled-parts),$(if $(filter y n,$($(part))),,$(error $(part) must be y or n)))

subdir-ccflags-y := -I$(src)/include $(compat-flags) \
	$(foreach part,$(seroled-parts),$(if $(filter y,$($(part))),-D$(part)=1))
obj-m := $(seroled-dirs:=/)

# In a kernel tree, the panels' shared DRM code is a module of its own. Here it is compiled once
# and linked into each panel's module, so that a panel needs only the link to be loaded first.
ifdef CONFIG_DRM
include $(src)/drivers/gpu/drm/seroled/Makefile
always-m := $(addprefix drivers/gpu/drm/seroled/,$(drm_seroled-y))
export seroled-kms := $(addprefix $(obj)/,$(always-m))
$(seroled-kms): part-of-module := y
ccflags-y := -D__DISABLE_EXPORTS
$(addprefix $(obj)/,$(panels)): $(seroled-kms)
endif

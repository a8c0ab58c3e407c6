# SPDX-License-Identifier: GPL-2.0
# Finds out for compat.h what the kernel has.

compat-dir := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))

# $(call has,MACRO,header,regular expression)
has = $(shell grep -qsE '$(3)' $(srctree)/include/$(2) && echo -DHAVE_$(1))

compat-flags := -include $(compat-dir)/compat.h \
	$(call has,GUARDS,linux/rwsem.h,GUARD.*rwsem_read) \
	$(call has,USLEEP_RANGE_IDLE,linux/delay.h,usleep_range_idle) \
	$(call has,HRTIMER_SETUP,linux/hrtimer.h,hrtimer_setup) \
	$(call has,MATCH_PROPERTY_STRING,linux/property.h,device_property_match_property_string) \
	$(call has,BACKLIGHT_CONTROLS_DEVICE,linux/backlight.h,controls_device) \
	$(call has,CONST_BUS_MATCH,linux/device/bus.h,match.*const struct device_driver) \
	$(call has,U8_LDISC_RECEIVE,linux/tty_ldisc.h,receive_buf.*const u8) \
	$(call has,VBLANK_ON_CONFIG,drm/drm_vblank.h,drm_crtc_vblank_on_config) \
	$(call has,FORMAT_CONV_STATE,drm/drm_format_helper.h,drm_format_conv_state) \
	$(call has,RGB565_SWAB,drm/drm_format_helper.h,bool swab) \
	$(call has,FBDEV_SHMEM,drm/drm_fbdev_shmem.h,drm_fbdev_shmem_) \
	$(call has,FBDEV_GENERIC_H,drm/drm_fbdev_generic.h,drm_fbdev_generic_setup) \
	$(call has,FB_HELPER_DAMAGE_AREA,drm/drm_fb_helper.h,drm_fb_helper_damage_area) \
	$(call has,DEFERRED_IO_MAPPING,linux/fb.h,address_space .mapping) \
	$(call has,DEFERRED_IO_OPEN_COUNT,linux/fb.h,int open_count) \
	$(call has,OLD_CLIENT_SETUP_H,drm/drm_client_setup.h,drm_client_setup) \
	$(call has,STRUCT_DRM_ATOMIC_COMMIT,drm/drm_atomic.h,^struct drm_atomic_commit) \
	$(call has,CHECK_CRTC_PRIMARY_PLANE,drm/drm_atomic_helper.h,check_crtc_primary_plane)

# Stand-ins for headers that an older kernel lacks. The kernel's own are found first.
compat-flags += -idirafter $(compat-dir)

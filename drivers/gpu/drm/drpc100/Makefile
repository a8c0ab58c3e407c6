# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DRM_DRPC100) += drpc100.o
drpc100-y := cache.o connect.o drv.o encoder.o font.o frame.o index.o keys.o nodes.o pages.o \
	protocol.o send.o sysfs.o target.o text.o worker.o

# The shared DRM code, outside a kernel tree: see the top Kbuild.
LDFLAGS_drpc100.o := $(seroled-kms)
$(obj)/drpc100.o: $(seroled-kms)

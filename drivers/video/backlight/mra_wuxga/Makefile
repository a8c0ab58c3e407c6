# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_BACKLIGHT_MRA_WUXGA) += mra_wuxga.o
mra_wuxga-y := backlight.o connect.o drv.o parser.o protocol.o request.o settings.o \
	sysfs.o worker.o

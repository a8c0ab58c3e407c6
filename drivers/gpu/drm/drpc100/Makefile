# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DRM_DRPC100) += drpc100.o
drpc100-y := budget.o drv.o encoder.o font.o frame.o keys.o line.o nodes.o protocol.o sysfs.o \
	text.o wish.o worker.o

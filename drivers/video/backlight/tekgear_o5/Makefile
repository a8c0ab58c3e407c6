# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_BACKLIGHT_TEKGEAR_O5) += tekgear_o5.o
tekgear_o5-y := backlight.o connect.o drv.o protocol.o settings.o sysfs.o worker.o

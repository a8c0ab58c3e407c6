# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_BACKLIGHT_TEKGEAR_O5) += tekgear_o5.o
tekgear_o5-y := backlight.o core.o protocol.o search.o settings.o sysfs.o trial.o

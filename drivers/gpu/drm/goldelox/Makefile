# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DRM_GOLDELOX) += goldelox.o

goldelox-y := backlight.o command.o connect.o debugfs.o drv.o kms.o sgc.o sysfs.o worker.o
goldelox-y += $(addprefix encoder/,check.o copy.o cost.o cut.o fill.o glass.o glyph.o line.o \
	motion.o palette.o plan.o schedule.o)

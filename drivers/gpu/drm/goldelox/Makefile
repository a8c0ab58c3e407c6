# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DRM_GOLDELOX) += goldelox.o

goldelox-y := backlight.o card.o cmd.o command.o connect.o debugfs.o drv.o job.o kms.o settings.o \
	sysfs.o worker.o
goldelox-y += $(addprefix encoder/,check.o copy.o cost.o cut.o fill.o glass.o glyph.o line.o \
	motion.o palette.o plan.o schedule.o)
goldelox-y += $(addprefix protocol/,native.o sgc.o sgc_codec.o spe.o spe_codec.o)

# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DRM_GOLDELOX) += goldelox.o

goldelox-y := backlight.o card.o cmd.o command.o connect.o debugfs.o drv.o kms.o mark.o rate.o \
	request.o sector.o settings.o sysfs.o worker.o
goldelox-y += $(addprefix encoder/,check.o copy.o cost.o cut.o fill.o shadow.o glyph.o line.o \
	meter.o motion.o palette.o plan.o recall.o revisit.o schedule.o store.o)
goldelox-y += $(addprefix protocol/,native.o sgc.o sgc_codec.o spe.o spe_codec.o spe_native.o)

# The shared DRM code, outside a kernel tree: see the top Kbuild.
LDFLAGS_goldelox.o := $(seroled-kms)
$(obj)/goldelox.o: $(seroled-kms)

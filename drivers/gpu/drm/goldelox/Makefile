# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DRM_GOLDELOX) += goldelox.o

goldelox-y := backlight.o connect.o debugfs.o drv.o kms.o rate.o settings.o setup.o sysfs.o worker.o
goldelox-y += $(addprefix encoder/,check.o copy.o cost.o cut.o fill.o glyph.o line.o meter.o \
	motion.o palette.o plan.o schedule.o shadow.o)
goldelox-y += $(addprefix protocol/,send.o sgc.o sgc_codec.o spe.o spe_codec.o)

parts-$(CONFIG_DRM_GOLDELOX_NATIVE) += $(addprefix native/,node.o run.o send.o sgc_parse.o \
	spe_parse.o)
parts-$(CONFIG_DRM_GOLDELOX_CARD) += card/node.o
parts-$(CONFIG_DRM_GOLDELOX_CACHE) += $(addprefix cache/,mark.o recall.o reservation.o \
	revisit.o store.o sysfs.o)
# Each part reaches the card through these.
goldelox-y += $(parts-y) $(if $(parts-y),$(addprefix card/,access.o commands.o wrap.o))

# The shared DRM code, outside a kernel tree: see the top Kbuild.
LDFLAGS_goldelox.o := $(seroled-kms)
$(obj)/goldelox.o: $(seroled-kms)

# SPDX-License-Identifier: GPL-2.0
# Each C file here is a target of libFuzzer, linked with the product's own sources. See run.sh.
include ../common.mk

OUTPUT ?= $(TOP)/build/fuzz
CLANG ?= clang-22
PKG_CONFIG ?= pkg-config

TARGETS := $(basename $(wildcard *.c))
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
GUIDE := -fsanitize=fuzzer-no-link
INCLUDES := -Ilib -I$(TOP)/tools -I$(TOP)/tools/oledctl -I$(TOP)/drivers -I$(TOP)/include/uapi \
	$(KERNEL_SHIM) $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags gdk-pixbuf-2.0))

objects = $(patsubst $(TOP)/%.c,$(OUTPUT)/objects/%.o,$(wildcard $(addprefix $(TOP)/$1/,$2)))

GOLDELOX := drivers/gpu/drm/goldelox
EMULATOR := $(call objects,tools/emulator,emu.c fields.c noise.c goldelox/*.c drpc100/typeface.c)
PANEL := $(call objects,tools/fuzz,lib/panel.c) $(EMULATOR)
NATIVE := $(call objects,$(GOLDELOX),native/*_parse.c protocol/sgc_codec.c)
ENCODER := $(call objects,$(GOLDELOX),encoder/*.c protocol/spe_codec.c \
	cache/recall.c cache/revisit.c cache/store.c)
DRPC100 := $(call objects,drivers/gpu/drm/drpc100,encoder.c font.c frame.c protocol.c)
TEXT := $(call objects,tools/fuzz,lib/text.c) \
	$(call objects,tools/oledctl,file.c progress.c report.c textfile.c) \
	$(call objects,tools/lib,output.c) \
	$(call objects,tools/oledctl/settings,gamma_table.c setting.c)
SHEET := $(call objects,tools/oledctl/settings,columns.c heading.c sheet.c)

.PHONY: all $(TARGETS)
all: $(TARGETS)
$(TARGETS): %: $(OUTPUT)/%/fuzzer

$(OUTPUT)/wuxga/fuzzer: $(call objects,drivers/video/backlight/mra_wuxga,parser.c)
$(OUTPUT)/drpc100_text/fuzzer: $(DRPC100) $(call objects,drivers/gpu/drm/drpc100,text.c)
$(OUTPUT)/goldelox_native/fuzzer: $(PANEL) $(NATIVE)
$(OUTPUT)/goldelox_check/fuzzer: $(PANEL) $(NATIVE) $(ENCODER) \
	$(call objects,tools/fuzz,lib/scene.c)
$(OUTPUT)/oledctl_gamma/fuzzer: $(TEXT) $(SHEET) \
	$(call objects,tools/oledctl,settings/gamma_file.c settings/gamma_layout.c calibration/*.c)
$(OUTPUT)/oledctl_profile/fuzzer: $(TEXT) \
	$(call objects,tools/oledctl,device/driver.c device/drivers/*.c settings/profile.c)
$(OUTPUT)/oledctl_script/fuzzer: $(TEXT) $(PANEL) $(NATIVE) \
	$(call objects,tools/oledctl,image/colour.c script/*.c)
$(OUTPUT)/oledctl_%/fuzzer: LDLIBS = $(shell $(PKG_CONFIG) --libs glib-2.0) -lm

# Only the product's branches are worth steering by, and the emulator is only the judge.
$(OUTPUT)/objects/tools/fuzz/%: GUIDE :=
$(EMULATOR): GUIDE :=
$(EMULATOR): SANITIZE :=
# The encoders compare pixels, which teaches the fuzzer nothing and takes most of its time.
$(ENCODER) $(DRPC100): GUIDE += -fno-sanitize-coverage=trace-cmp

$(OUTPUT)/%/fuzzer: $(OUTPUT)/objects/tools/fuzz/%.o
	@mkdir -p $(@D)
	$(CLANG) -fsanitize=fuzzer $(SANITIZE) $(FUZZ_CFLAGS) -o $@ $^ $(LDLIBS)

$(OUTPUT)/objects/%.o: $(TOP)/%.c Makefile
	@mkdir -p $(@D)
	$(CLANG) $(STRICT) -Wno-sign-compare -O1 -gline-tables-only -MMD -MP $(SANITIZE) $(GUIDE) \
		$(INCLUDES) $(FUZZ_CFLAGS) -c -o $@ $<

.SECONDARY:
-include $(shell find $(OUTPUT)/objects -name '*.d' 2>/dev/null)

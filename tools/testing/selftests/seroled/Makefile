# SPDX-License-Identifier: GPL-2.0
# Builds what runs in a guest into $(OUTPUT)/install. tools/vm calls this.
#
# In each directory with a boards.toml, *_test.c and *_test.sh are test
# programs, and the other files are what those share.
include ../../../common.mk

INSTALL := $(OUTPUT)/install
HARNESS := $(KERNEL_SOURCE)/tools/testing/selftests
INCLUDES := -Ilib -isystem $(HARNESS) -isystem $(GUEST_ROOT)/usr/include/libdrm \
	-isystem $(KERNEL_SOURCE)/include/uapi/drm -idirafter $(GUEST_ROOT)/usr/include
GUEST_LIB := $(GUEST_ROOT)/usr/lib/$(TRIPLET)
LDLIBS := -Wl,--as-needed $(GUEST_LIB)/libdrm.so.2 -lm

DIRS := $(dir $(wildcard */boards.toml))
HEADERS := $(wildcard */*.h)
objects = $(patsubst %.c,$(OUTPUT)/%.o,$(filter-out %_test.c,$(wildcard $(1)*.c)))

.PHONY: helpers tests oledctl
.SECONDARY:
.SECONDEXPANSION:

helpers: oledctl $(patsubst helpers/%.c,$(INSTALL)/bin/%,$(wildcard helpers/*.c))

# The guest's root has only some of the packages that pkg-config would look for.
OLEDCTL_CFLAGS := $(addprefix -isystem $(GUEST_ROOT)/usr/include/,libdrm json-c glib-2.0 \
	gdk-pixbuf-2.0 pango-1.0 cairo harfbuzz) -isystem $(GUEST_LIB)/glib-2.0/include \
	-idirafter $(GUEST_ROOT)/usr/include -idirafter $(GUEST_ROOT)/usr/include/$(TRIPLET)
OLEDCTL_LIBS := -Wl,--allow-shlib-undefined $(addprefix $(GUEST_LIB)/lib,drm.so.2 udev.so.1 \
	jpeg.so.62 json-c.so.5 glib-2.0.so.0 gobject-2.0.so.0 gdk_pixbuf-2.0.so.0 blkid.so.1)

oledctl:
	$(MAKE) -C $(TOP)/tools/oledctl install CC=$(CC) CFLAGS=-O1 OUTPUT=$(OUTPUT)/tools \
		PREFIX=/seroled ROOT=$(INSTALL) LIBRARY_CFLAGS='$(OLEDCTL_CFLAGS)' \
		LIBRARY_LIBS='$(OLEDCTL_LIBS)'

tests: helpers $(INSTALL)/lib/ktap_helpers.sh \
	$(patsubst %.c,$(INSTALL)/%,$(wildcard $(DIRS:=*_test.c))) \
	$(addprefix $(INSTALL)/,$(wildcard lib/*.sh $(DIRS:=*.sh)))

# A directory's files.mk adds the data that its tests or the demo read.
include $(wildcard */files.mk)

# The harness compares numbers of any two types.
$(OUTPUT)/%_test.o: STRICT += -Wno-sign-compare

$(OUTPUT)/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(STRICT) -O1 $(INCLUDES) -c -o $@ $<

# Scripts start these very often, and libdrm would be slow to load.
$(INSTALL)/bin/%: $(OUTPUT)/helpers/%.o $(filter-out %/kms.o,$(call objects,lib/))
	@mkdir -p $(@D)
	$(CC) -o $@ $^ $(LDLIBS)

$(INSTALL)/%_test: $(OUTPUT)/%_test.o $$(call objects,$$(dir $$*)) $(call objects,lib/)
	@mkdir -p $(@D)
	$(CC) -o $@ $^ $(LDLIBS)

$(INSTALL)/lib/ktap_helpers.sh: $(HARNESS)/kselftest/ktap_helpers.sh
	install -D $< $@

$(INSTALL)/%.sh: %.sh
	install -D $< $@

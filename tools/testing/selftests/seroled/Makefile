# SPDX-License-Identifier: GPL-2.0
# Builds what runs in a guest into $(OUTPUT)/install. tools/vm calls this.
#
# In each directory with a boards.toml, *_test.c and *_test.sh are test
# programs, and the other files are what those share.
include ../../../common.mk

CC := $(TRIPLET)-gcc
INSTALL := $(OUTPUT)/install
HARNESS := $(KERNEL_SOURCE)/tools/testing/selftests
INCLUDES := -Ilib -isystem $(HARNESS) -isystem $(GUEST_ROOT)/usr/include/libdrm \
	-idirafter $(GUEST_ROOT)/usr/include
LDLIBS := -Wl,--as-needed $(GUEST_ROOT)/usr/lib/$(TRIPLET)/libdrm.so.2 -lm

DIRS := $(dir $(wildcard */boards.toml))
HEADERS := $(wildcard */*.h)
objects = $(patsubst %.c,$(OUTPUT)/%.o,$(filter-out %_test.c,$(wildcard $(1)*.c)))

.PHONY: helpers tests
.SECONDARY:
.SECONDEXPANSION:

helpers: $(patsubst helpers/%.c,$(INSTALL)/bin/%,$(wildcard helpers/*.c))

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

$(INSTALL)/bin/%: $(OUTPUT)/helpers/%.o $(call objects,lib/)
	@mkdir -p $(@D)
	$(CC) -o $@ $^ $(LDLIBS)

$(INSTALL)/%_test: $(OUTPUT)/%_test.o $$(call objects,$$(dir $$*)) $(call objects,lib/)
	@mkdir -p $(@D)
	$(CC) -o $@ $^ $(LDLIBS)

$(INSTALL)/lib/ktap_helpers.sh: $(HARNESS)/kselftest/ktap_helpers.sh
	install -D $< $@

$(INSTALL)/%.sh: %.sh
	install -D $< $@

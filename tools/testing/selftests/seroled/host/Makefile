# SPDX-License-Identifier: GPL-2.0
# Builds the tests that need no guest into $(OUTPUT). tools/vm calls this.
#
# A C test is linked with the emulator's devices, and with whatever a *.mk here
# adds to its prerequisites.
include ../../../../common.mk

HARNESS := $(KERNEL_SOURCE)/tools/testing/selftests
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
INCLUDES := -I../lib -isystem $(HARNESS) -I$(TOP)/tools -I$(TOP)/drivers $(KERNEL_SHIM)

.PHONY: all
all: $(patsubst %.c,$(OUTPUT)/%,$(wildcard *_test.c)) $(addprefix $(OUTPUT)/,$(wildcard *.sh)) \
	$(OUTPUT)/../lib/test.sh $(OUTPUT)/../lib/ktap_helpers.sh

include $(wildcard *.mk)

$(OUTPUT)/%_test: %_test.c $(EMULATOR_MODELS) $(EMULATOR_HEADERS) $(SHIM_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(STRICT) -Wno-sign-compare -O1 -g $(SANITIZE) $(INCLUDES) -o $@ $(filter %.c,$^) \
		$(LDLIBS)

$(OUTPUT)/../lib/ktap_helpers.sh: $(HARNESS)/kselftest/ktap_helpers.sh
	install -D $< $@

$(OUTPUT)/%.sh: %.sh
	install -D $< $@

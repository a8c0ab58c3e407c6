# SPDX-License-Identifier: GPL-2.0
# Each directory here is one device's benchmark. Its bench.mk names the encoder's sources.
include ../common.mk

OUTPUT ?= $(TOP)/build
BENCHES := $(patsubst %/bench.mk,$(OUTPUT)/bench-%,$(wildcard */bench.mk))

.PHONY: all run
all: $(BENCHES)

run: $(BENCHES)
	@set -e; for bench in $^; do $$bench; done

include $(wildcard */bench.mk)

# The kernel has no vector registers to plan with, so neither has the benchmark.
.SECONDEXPANSION:
$(OUTPUT)/bench-%: $$(wildcard %/*.[ch]) $(EMULATOR_MODELS) $(EMULATOR_HEADERS) $(SHIM_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(STRICT) $(CFLAGS) -fno-tree-vectorize -I$(TOP)/tools -I$(TOP)/drivers \
		$(KERNEL_SHIM) -o $@ $(sort $(abspath $(filter %.c,$^))) $(LDLIBS)

# SPDX-License-Identifier: GPL-2.0
include ../common.mk

OUTPUT ?= $(TOP)/build

$(OUTPUT)/seroled-emu: $(EMULATOR_MODELS) control.c main.c picture.c port.c replay.c \
	../lib/output.c ../lib/output.h $(EMULATOR_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(STRICT) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^) -lpng

# SPDX-License-Identifier: GPL-2.0
# Makes an overlay of each file in boards/ with each in devices/: seroled-DEVICE-BOARD.dtbo.
include ../common.mk

OUTPUT ?= $(TOP)/build/overlays
DEVICES := $(basename $(notdir $(wildcard devices/*.dtsi)))
PIS := pi3 pi4 pi5
BONES := bone-uart1 bone-uart2 bone-uart4
named = $(foreach device,$(DEVICES),$(1:%=$(OUTPUT)/seroled-$(device)-%.dtbo))

SHARE := $(DESTDIR)$(PREFIX)/share/seroled
# Where a Raspberry Pi's firmware looks, if this is one.
FIRMWARE := $(shell for place in '$(DESTDIR)'/boot/firmware/overlays '$(DESTDIR)'/boot/overlays; \
	do [ ! -d "$$place" ] || { echo "$$place"; break; }; done)

# These checks take the Raspberry Pi's parameters for properties.
QUIET := -Wno-label_is_string -Wno-unit_address_vs_reg

.PHONY: all install uninstall
.DELETE_ON_ERROR:

all: $(call named,$(PIS) $(BONES)) $(OUTPUT)/generic.dtbo

# The stem's words are the device, the board and perhaps its UART.
part = $(word $(1),$(subst -, ,$*))

$(OUTPUT)/seroled-%.dtbo: $(wildcard boards/* devices/*)
	@mkdir -p $(@D)
	cpp -nostdinc -undef -x assembler-with-cpp -include devices/$(call part,1).dtsi \
		-DUART=$(patsubst uart%,%,$(call part,3)) -o $(@:.dtbo=.dts) boards/$(call part,2).dtso
	dtc $(QUIET) -o $@ $(@:.dtbo=.dts)

$(OUTPUT)/generic.dtbo: generic.dtso
	@mkdir -p $(@D)
	dtc -@ -I dts -o $@ $<

install: all
	install -D -m 644 -t '$(SHARE)/overlays' $(call named,$(PIS) $(BONES)) generic.dtso drpc100.asl
	[ -z '$(FIRMWARE)' ] || cp $(call named,$(PIS)) '$(FIRMWARE)'

uninstall:
	rm -rf '$(SHARE)'
	[ -z '$(FIRMWARE)' ] || (cd '$(FIRMWARE)' && rm -f $(notdir $(call named,$(PIS))))

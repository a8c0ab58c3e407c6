# SPDX-License-Identifier: GPL-2.0
# Makes the DRPC100's console font from the table in its driver.
include ../common.mk

OUTPUT ?= $(TOP)/build
# mkpsf runs during the build, so CC serves unless it is a cross compiler.
HOSTCC ?= $(if $(filter $(shell cc -print-multiarch),$(shell $(CC) -print-multiarch)),$(CC),cc)
DRIVER := $(TOP)/drivers/gpu/drm/drpc100

.DELETE_ON_ERROR:

$(OUTPUT)/drpc100-6x8.psf: $(OUTPUT)/mkpsf
	$< >$@

$(OUTPUT)/mkpsf: mkpsf.c $(DRIVER)/font.c $(DRIVER)/font.h $(SHIM_HEADERS)
	@mkdir -p $(@D)
	$(HOSTCC) $(STRICT) -O2 -I$(DRIVER) $(KERNEL_SHIM) -o $@ $(filter %.c,$^)

FONT := $(DESTDIR)$(PREFIX)/share/consolefonts/drpc100-6x8.psf

.PHONY: install uninstall
install: $(OUTPUT)/drpc100-6x8.psf
	install -D -m 644 $< '$(FONT)'

uninstall:
	rm -f '$(FONT)'

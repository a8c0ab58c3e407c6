# SPDX-License-Identifier: GPL-2.0
include ../common.mk

VERSION := 0.2
OUTPUT ?= $(TOP)/build
OBJECTS := $(OUTPUT)/oledctl.objects
PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config

LIBRARIES := blkid gdk-pixbuf-2.0 json-c libdrm libjpeg libudev
# Pango is slow to load, so image/fonts.c opens it only when it is needed.
LIBRARY_CFLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(LIBRARIES) pangocairo))
LIBRARY_LIBS := $(shell $(PKG_CONFIG) --libs $(LIBRARIES))

# Text is drawn in the font that the DRPC100's driver recognises.
FONT := $(TOP)/drivers/gpu/drm/drpc100
vpath font.c $(FONT)
vpath output.c ../lib
INCLUDES := -I. -I$(TOP)/include/uapi -I$(dir $(FONT)) -I$(TOP)/drivers $(KERNEL_SHIM) \
	$(LIBRARY_CFLAGS)
SOURCES := $(wildcard *.c */*.c device/drivers/*.c) font.c output.c

$(OUTPUT)/oledctl: $(SOURCES:%.c=$(OBJECTS)/%.o)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARY_LIBS) -ldl -lm

$(OBJECTS)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(STRICT) -MMD -MP -DVERSION='"$(VERSION)"' $(INCLUDES) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

-include $(SOURCES:%.c=$(OBJECTS)/%.d)

# Each of these goes to the directory after its colon, under PREFIX.
DATA := oledctl.1:share/man/man1 seroled-attach@.service:lib/systemd/system \
	90-seroled-profile.rules:lib/udev/rules.d
COMPLETION := share/bash-completion/completions/oledctl
ROOT := $(DESTDIR)$(PREFIX)

.PHONY: install uninstall
install: $(OUTPUT)/oledctl
	install -D $< '$(ROOT)/bin/oledctl'
	install -D -m 644 data/completion.sh '$(ROOT)/$(COMPLETION)'
	drivers=$$(../install/drivers.sh pattern) && for item in $(DATA); do \
		sed -e 's|@BINDIR@|$(PREFIX)/bin|; s|@VERSION@|$(VERSION)|' \
			-e "s/@DRIVERS@/$$drivers/" "data/$${item%:*}" | \
		install -D -m 644 /dev/stdin '$(ROOT)'"/$${item#*:}/$${item%:*}" || exit; \
	done

uninstall:
	rm -f '$(ROOT)/bin/oledctl' '$(ROOT)/$(COMPLETION)'
	for item in $(DATA); do rm -f '$(ROOT)'"/$${item#*:}/$${item%:*}"; done

# SPDX-License-Identifier: GPL-2.0
# Installs the udev rules and the manual.
include ../common.mk

RULES := $(DESTDIR)$(PREFIX)/lib/udev/rules.d/72-seroled.rules
HELPER := $(PREFIX)/libexec/seroled/udev-helper
MANUAL := $(DESTDIR)$(PREFIX)/share/doc/seroled

.PHONY: install uninstall
install:
	sed 's|@HELPER@|$(HELPER)|' 72-seroled.rules | install -D -m 644 /dev/stdin '$(RULES)'
	install -D udev-helper.sh '$(DESTDIR)$(HELPER)'
	install -D -m 644 -t '$(MANUAL)' $(TOP)/Documentation/seroled/*.rst

uninstall:
	rm -f '$(RULES)'
	rm -rf '$(DESTDIR)$(PREFIX)/libexec/seroled' '$(MANUAL)'

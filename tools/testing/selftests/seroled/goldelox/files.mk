# SPDX-License-Identifier: GPL-2.0
GOLDELOX_SCENES := $(TOP)/tools/bench/goldelox/scenes

tests: $(patsubst $(GOLDELOX_SCENES)/%,$(INSTALL)/goldelox/scenes/%,\
	$(wildcard $(GOLDELOX_SCENES)/*.xz))

$(INSTALL)/goldelox/scenes/%: $(GOLDELOX_SCENES)/%
	install -D -m 644 $< $@

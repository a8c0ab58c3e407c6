# SPDX-License-Identifier: GPL-2.0
include $(TOP)/tools/bench/goldelox/rig.mk

$(OUTPUT)/bench-goldelox: $(GOLDELOX_RIG)
$(OUTPUT)/bench-goldelox: LDLIBS += -llzma -lm
$(OUTPUT)/bench-goldelox: STRICT += -DSCENES='"$(TOP)/tools/bench/goldelox/scenes"'

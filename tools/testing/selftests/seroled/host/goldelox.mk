# SPDX-License-Identifier: GPL-2.0
include $(TOP)/tools/bench/goldelox/rig.mk

ON_RIG := $(addprefix $(OUTPUT)/goldelox_,cache_test encoder_test speed_test)

$(ON_RIG): $(GOLDELOX_RIG)
$(ON_RIG): LDLIBS += -llzma -lm
# The other two run the same code under the sanitizers, which would make the scenes take minutes.
$(OUTPUT)/goldelox_speed_test: SANITIZE := -O2
$(OUTPUT)/goldelox_native_test: $(wildcard $(addprefix $(TOP)/drivers/gpu/drm/goldelox/,\
	native/*parse.[ch] protocol/*.h protocol/sgc_codec.c))

# SPDX-License-Identifier: GPL-2.0
include $(TOP)/tools/bench/goldelox/rig.mk

$(OUTPUT)/goldelox_encoder_test $(OUTPUT)/goldelox_speed_test: $(GOLDELOX_RIG)
$(OUTPUT)/goldelox_encoder_test $(OUTPUT)/goldelox_speed_test: LDLIBS += -llzma -lm
$(OUTPUT)/goldelox_native_test: $(wildcard $(addprefix $(TOP)/drivers/gpu/drm/goldelox/protocol/,\
	*.h native.c sgc_codec.c))

# SPDX-License-Identifier: GPL-2.0
DRPC100 := $(TOP)/drivers/gpu/drm/drpc100

$(OUTPUT)/drpc100_encoder_test: $(addprefix $(DRPC100)/,encoder.c font.c frame.c \
	protocol.c) $(wildcard $(DRPC100)/*.h $(TOP)/tools/bench/drpc100/rig.*)
$(OUTPUT)/drpc100_cable_test: $(addprefix $(DRPC100)/,encoder.c font.c frame.c protocol.c text.c) \
	$(wildcard $(DRPC100)/*.h $(addprefix $(TOP)/tools/bench/drpc100/,rig.* scenes.*))
$(OUTPUT)/drpc100_text_test: $(addprefix $(DRPC100)/,font.c text.c) $(wildcard $(DRPC100)/*.h)

# SPDX-License-Identifier: GPL-2.0
$(OUTPUT)/bench-drpc100: $(addprefix $(TOP)/drivers/gpu/drm/drpc100/,encoder.c font.c frame.c \
	protocol.c text.c) $(wildcard $(TOP)/drivers/gpu/drm/drpc100/*.h)

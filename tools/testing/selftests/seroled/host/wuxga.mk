# SPDX-License-Identifier: GPL-2.0
$(OUTPUT)/wuxga_parser_test: $(addprefix $(TOP)/drivers/video/backlight/mra_wuxga/,parser.c parser.h)

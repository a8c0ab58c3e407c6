# SPDX-License-Identifier: GPL-2.0
OLEDCTL := $(TOP)/tools/oledctl

$(OUTPUT)/calibration_test: $(wildcard $(OLEDCTL)/*.h $(OLEDCTL)/*/*.h) \
	$(TOP)/tools/lib/output.c \
	$(addprefix $(OLEDCTL)/,file.c progress.c report.c textfile.c) \
	$(addprefix $(OLEDCTL)/settings/,gamma_table.c setting.c) \
	$(addprefix $(OLEDCTL)/calibration/,curve.c match.c ramp.c)
$(OUTPUT)/calibration_test: INCLUDES += -I$(OLEDCTL) -I$(TOP)/include/uapi \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags glib-2.0))
$(OUTPUT)/calibration_test: LDLIBS += $(shell pkg-config --libs glib-2.0) -lm

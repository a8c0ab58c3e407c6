# SPDX-License-Identifier: GPL-2.0
OLEDCTL := $(TOP)/tools/oledctl

$(OUTPUT)/goldelox_script_test: goldelox_model.h $(wildcard $(OLEDCTL)/*.h $(OLEDCTL)/script*.c) \
	$(addprefix $(OLEDCTL)/,colour.c gamma_table.c progress.c report.c setting.c textfile.c)
$(OUTPUT)/goldelox_script_test: INCLUDES += \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags gdk-pixbuf-2.0))
$(OUTPUT)/goldelox_script_test: LDLIBS += $(shell pkg-config --libs glib-2.0) -lm

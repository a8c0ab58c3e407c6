# SPDX-License-Identifier: GPL-2.0
OLEDCTL := $(TOP)/tools/oledctl
ON_SCRIPTS := $(addprefix $(OUTPUT)/goldelox_script_,test stored_test)

$(ON_SCRIPTS): goldelox_model.h \
	$(wildcard $(OLEDCTL)/*.h $(OLEDCTL)/*/*.h $(OLEDCTL)/script/*.c) \
	$(TOP)/tools/lib/output.c \
	$(addprefix $(OLEDCTL)/,file.c progress.c report.c textfile.c image/colour.c) \
	$(addprefix $(OLEDCTL)/settings/,gamma_table.c setting.c)
$(ON_SCRIPTS): INCLUDES += -I$(OLEDCTL) -I$(TOP)/include/uapi \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags gdk-pixbuf-2.0))
$(ON_SCRIPTS): LDLIBS += $(shell pkg-config --libs glib-2.0) -lm

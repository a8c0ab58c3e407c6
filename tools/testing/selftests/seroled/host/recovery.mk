# SPDX-License-Identifier: GPL-2.0
# The link's transfers and each driver without its interfaces, built against recovery/kernel.h.
RECOVERY := $(OUTPUT)/recovery
WORKERS := $(wildcard $(addprefix $(TOP)/drivers/,\
	$(patsubst %,tty/seroled/%.c,heal log progress search transfer) \
	gpu/drm/goldelox/*.c gpu/drm/goldelox/*/*.c gpu/drm/drpc100/*.c \
	video/backlight/tekgear_o5/*.c video/backlight/mra_wuxga/*.c))
INTERFACES := backlight.c debugfs.c kms.c sysfs.c node.c native/run.c drpc100/drv.c index.c keys.c \
	nodes.c
RECOVERY_OBJECTS := $(patsubst $(TOP)/%.c,$(RECOVERY)/%.o,$(wildcard $(CURDIR)/recovery/*.c) \
	$(filter-out %.mod.c $(addprefix %/,$(INTERFACES)),$(WORKERS)))

# kernel.h holds what these would.
EMPTY_HEADERS := $(addprefix $(RECOVERY)/include/,trace/define_trace.h \
	$(patsubst %,linux/%.h,bitfield cleanup completion ctype delay device export fs \
	gpio/consumer idr kobject kstrtox ktime log2 math minmax mod_devicetable module \
	moduleparam mutex notifier property random serdev sizes slab spinlock tracepoint \
	unaligned wait workqueue))

$(EMPTY_HEADERS):
	install -D -m 644 /dev/null $@

# The guests run the same code under the sanitizers, which would make this take minutes.
$(RECOVERY)/%.o: $(TOP)/%.c | $(EMPTY_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(STRICT) -Wno-sign-compare -Wno-unused-value -O2 -g -MMD -MP \
		-I$(RECOVERY)/include $(INCLUDES) -I$(TOP)/include -include recovery/kernel.h \
		-c -o $@ $<

-include $(RECOVERY_OBJECTS:.o=.d)

ON_A_LINE := $(addprefix $(OUTPUT)/,recovery_test one_fault_test)
$(ON_A_LINE): $(RECOVERY_OBJECTS) recovery/line.h
$(ON_A_LINE): LDLIBS += $(RECOVERY_OBJECTS) -lm
$(ON_A_LINE): SANITIZE := -O2

# SPDX-License-Identifier: GPL-2.0
# What the benchmark and the host's tests link to have the driver's encoder face the emulator.
GOLDELOX_RIG := $(wildcard $(addprefix $(TOP)/drivers/gpu/drm/goldelox/,encoder/*.[ch] protocol/*.h \
	protocol/*_codec.c cache/*.h cache/recall.c cache/revisit.c cache/store.c) \
	$(addprefix $(TOP)/tools/bench/goldelox/,*.h rig.c faults.c measure.c scene.c))

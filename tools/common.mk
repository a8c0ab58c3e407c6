# SPDX-License-Identifier: GPL-2.0
# How all code outside the kernel is compiled.

TOP := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))/..)

PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
# As in the kernel, a callback may ignore an argument and a table's row may stop short.
STRICT := -std=gnu23 -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter \
	-Wno-missing-field-initializers

# The devices, without the emulator's command line and sockets.
EMULATOR_HEADERS := $(wildcard $(TOP)/tools/emulator/*.h $(TOP)/tools/emulator/*/*.h)
EMULATOR_MODELS := $(addprefix $(TOP)/tools/emulator/,emu.c fields.c noise.c) \
	$(wildcard $(TOP)/tools/emulator/*/*.c)

# Lets the drivers' pure encoders build outside the kernel.
KERNEL_SHIM := -I$(TOP)/tools/include -idirafter $(TOP)/include
SHIM_HEADERS := $(wildcard $(TOP)/tools/include/linux/*.h) $(TOP)/include/linux/seroled_budget.h

# SPDX-License-Identifier: GPL-2.0
$(patsubst %.c,$(OUTPUT)/%,$(wildcard goldelox_model*_test.c)): goldelox_model.h

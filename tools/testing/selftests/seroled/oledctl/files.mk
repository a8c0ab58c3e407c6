# SPDX-License-Identifier: GPL-2.0
tests: $(INSTALL)/oledctl/images/noise.png

$(OUTPUT)/oledctl/ldisc_test.o: INCLUDES += -I$(TOP)/include/uapi

$(INSTALL)/oledctl/images/noise.png: oledctl/make-images.sh
	mkdir -p $(@D)
	cd $(@D) && $(abspath $<)

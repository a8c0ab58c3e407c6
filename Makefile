# SPDX-License-Identifier: GPL-2.0
# The front door. The modules' own rules are in Kbuild.

KDIR ?= /lib/modules/$(shell uname -r)/build
export PREFIX ?= /usr/local
export DESTDIR
# Each of these has install and uninstall.
INSTALLED := tools/oledctl tools/font tools/overlays tools/install
SETUP := tools/vm/setup.sh
PYTHON := python3 -B
VM := $(PYTHON) -m tools.vm --kernel '$(KERNEL)'
FUZZ ?= $(basename $(notdir $(wildcard tools/fuzz/*.c)))
FUZZ_SECONDS ?= 60
MAKEFLAGS += --no-print-directory

.PHONY: all modules tools overlays install install-modules install-tools uninstall deb \
	into-kernel demo shell check test igt fuzz bench lint docs setup clean help
.NOTPARALLEL:

all: modules tools overlays ## build all that 'make install' installs

modules: ## build the modules for the running kernel, or for KDIR=...
	@tools/install/check-headers.sh '$(KDIR)'
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' modules

tools: ## build the tools into build/
	@$(SETUP) tools
	@tools/install/check-compiler.sh $(CC)
	@$(MAKE) -s -C tools/emulator
	@$(MAKE) -s -C tools/oledctl
	@$(MAKE) -s -C tools/font

overlays: ## build the devicetree overlays into build/overlays/
	@$(SETUP) overlays
	@$(MAKE) -s -C tools/overlays

install: install-modules install-tools ## install under PREFIX=/usr/local and DESTDIR=...
	@[ -n '$(DESTDIR)' ] || tools/install/refresh.sh

install-modules: modules
	@tools/install/modules.sh install '$(DESTDIR)' '$(KDIR)'

install-tools: tools overlays
	@for part in $(INSTALLED); do $(MAKE) -s -C $$part install || exit; done

uninstall: ## remove all that, and the modules of every kernel
	@tools/install/modules.sh uninstall '$(DESTDIR)'
	@for part in $(INSTALLED); do $(MAKE) -s -C $$part uninstall || exit; done
	@[ -n '$(DESTDIR)' ] || tools/install/refresh.sh

deb: ## build the packages seroled-dkms and seroled-tools into build/deb/
	@$(SETUP) tools overlays deb
	@tools/install/deb.sh build/deb

into-kernel: ## copy the drivers, bindings and manual into the kernel source at TREE=...
	@tools/install/into-kernel.sh '$(TREE)'

demo: tools ## boot a guest, drive the emulated devices, and save what they showed
	@$(SETUP) guests $(if $(filter newest% debug% %armhf,$(KERNEL)),kernels)
	@$(VM) demo

shell: tools ## get a prompt in such a guest; KERNEL=6.1-arm64 picks another
	@$(SETUP) guests $(if $(filter newest% debug% %armhf,$(KERNEL)),kernels)
	@$(VM) shell

check: tools ## run the quick tests: the host's, and one guest with all four devices
	@$(SETUP) guests kernels overlays deb tests fuzz
	@$(VM) test --select 'check host'

test: tools ## run the tests; KERNEL=all|6.12-arm64|... and T=BOARD[/PROGRAM[/CASE]] choose
	@$(SETUP) guests kernels overlays deb tests trials fuzz
	@$(VM) test --select '$(T)'

igt: tools ## run the DRM maintainers' tests from the built checkout IGT=...; T=kms_flip chooses
	@$(SETUP) guests
	@$(VM) igt --igt '$(IGT)' --select '$(T)'

fuzz: ## fuzz each parser for FUZZ_SECONDS=60; FUZZ=wuxga picks a target of tools/fuzz/
	@$(SETUP) tools fuzz
	@status=0; for target in $(FUZZ); do \
		tools/fuzz/run.sh build/fuzz $$target -max_total_time=$(FUZZ_SECONDS) || status=1; \
	done; exit $$status

bench: ## time the encoders on the emulator
	@$(SETUP) tools
	@$(MAKE) -s -C tools/bench run

lint: tools ## check style, types and bindings; ONLY=checkpatch runs one check
	@$(SETUP) guests kernels docs lint $(if $(findstring in_tree,$(ONLY)),trials)
	@KERNEL='$(KERNEL)' $(PYTHON) -m tools.lint $(ONLY)

docs: ## build the manual into build/html/
	@$(SETUP) docs
	@sphinx-build -q -W --keep-going $(SPHINXOPTS) -c Documentation -d build/doctrees \
		Documentation/seroled build/html

setup: ## install every Debian package that the targets above would
	@$(SETUP) tools overlays deb guests kernels tests trials fuzz docs lint

clean: ## remove what was built, but not the cache of kernels
	rm -rf build
	if [ -e Module.symvers ]; then $(MAKE) -C '$(KDIR)' M='$(CURDIR)' clean; fi

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 13

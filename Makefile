# SPDX-License-Identifier: GPL-2.0
# The front door. The modules' own rules are in Kbuild.

KDIR ?= /lib/modules/$(shell uname -r)/build
SETUP := tools/vm/setup.sh
PYTHON := python3 -B
VM := $(PYTHON) -m tools.vm --kernel '$(KERNEL)'
MAKEFLAGS += --no-print-directory

.PHONY: all modules tools demo shell test bench lint setup clean help
.NOTPARALLEL:

all: modules tools

modules: ## build the modules for the running kernel, or for KDIR=...
	@test -d '$(KDIR)' || { echo "$(KDIR) is missing: install your kernel's headers" \
		"(linux-headers-$$(uname -r)), or try 'make demo', which needs none." >&2; exit 1; }
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' modules

tools: ## build the tools into build/
	@$(SETUP) tools
	@$(MAKE) -s -C tools/emulator
	@$(MAKE) -s -C tools/oledctl
	@$(MAKE) -s -C tools/font

demo: tools ## boot a guest, drive the emulated devices, and save what they showed
	@$(SETUP) guests
	@$(VM) demo

shell: tools ## get a prompt in such a guest; KERNEL=6.1-arm64 picks another
	@$(SETUP) guests
	@$(VM) shell

test: tools ## run the tests; KERNEL=all|6.12-arm64|... and T=BOARD[/PROGRAM[/CASE]] choose
	@$(SETUP) guests tests
	@$(VM) test --select '$(T)'

bench: ## time the encoders on the emulator
	@$(SETUP) tools
	@$(MAKE) -s -C tools/bench run

lint: tools ## check style, types and bindings; ONLY=checkpatch runs one check
	@$(SETUP) guests lint
	@$(PYTHON) -m tools.lint $(ONLY)

setup: ## install every Debian package that the targets above would
	@$(SETUP) tools guests tests lint

clean: ## remove what was built, but not the cache of kernels
	rm -rf build
	if [ -e Module.symvers ]; then $(MAKE) -C '$(KDIR)' M='$(CURDIR)' clean; fi

help: ## list the targets
	@sed -n 's/^\([a-z]*\):.*## /\1\t/p' Makefile | expand -t 10

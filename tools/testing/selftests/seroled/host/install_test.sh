#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# From a clone to installed files, with no network. The modules are built for 32-bit ARM, which no
# other usual test does. The cases run in the order of their names.
. "${0%/*}/../lib/test.sh"

unset MAKEFLAGS MAKELEVEL PREFIX DESTDIR
headers=$(cd "$SEROLED_TOP" && python3 -B -m tools.vm headers --kernel 6.1-armhf)
release=${headers##*/linux-headers-}
stage=$PWD/stage
prefix=$stage/opt/oled

# What is committed here is the work tree as it stands.
git init -q --bare origin
git --git-dir=origin --work-tree="$SEROLED_TOP" add -A
git --git-dir=origin --work-tree="$SEROLED_TOP" -c user.name=test -c user.email=test@example.org \
	commit -qm test
git clone -q "file://$PWD/origin" clone

offline_make() {
	unshare --map-root-user --net make -s -C clone KDIR="$headers" DESTDIR="$stage" \
		PREFIX=/opt/oled W=1 CROSS_COMPILE=arm-linux-gnueabihf- KCFLAGS=-g0 \
		CONFIG_DEBUG_INFO_BTF_MODULES= "$@"
}

test_a_missing_headers_are_named() {
	fails_with 'apt install linux-headers-6.6.51+rpt-rpi-v8' \
		make -C clone KDIR=/lib/modules/6.6.51+rpt-rpi-v8/build
}

test_a_compiler_that_is_too_old_is_named() {
	fails_with "need GCC 16 or later, and 'gcc-12' is version 12" make -C clone tools CC=gcc-12
}

test_a_compiler_that_is_named_builds_all_tools() {
	local compiler
	compiler=$(command -v cc)
	mkdir old
	ln -s "$(command -v gcc-12)" old/cc
	PATH=$PWD/old:$PATH CC=$compiler make -s -C clone tools OUTPUT="$PWD/named" CFLAGS=-O0
	test -s named/drpc100-6x8.psf
}

limits[b_make_builds_for_arm32_without_a_warning]=900
test_b_make_builds_for_arm32_without_a_warning() {
	offline_make >make.log 2>&1 || { cat make.log; false; }
	expect '' cat make.log
	readelf -h clone/drivers/gpu/drm/goldelox/goldelox.ko | grep -q 'Machine: *ARM$'
	expect '' git -C clone status --short
}

test_c_install_puts_everything_in_its_place() {
	mkdir -p "$stage/boot/firmware/overlays"
	touch "$stage/boot/firmware/overlays/theirs.dtbo"
	offline_make install >make.log 2>&1 || { cat make.log; false; }
	expect '' cat make.log
	drivers=$(clone/tools/install/drivers.sh names)
	for module in seroled $drivers; do
		[[ $(find "$stage/lib/modules/$release/updates" -name "$module.ko*") ]]
	done
	ls "$prefix"/share/{consolefonts/drpc100-6x8.psf,seroled/overlays/drpc100.asl} \
		"$prefix"/share/{doc/seroled/drpc100.rst,seroled/overlays/seroled-o5-bone-uart1.dtbo} \
		"$stage/boot/firmware/overlays/seroled-goldelox-pi4.dtbo" >/dev/null
	ls "$prefix"/{share/man/man1/oledctl.1,lib/systemd/system/seroled-attach@.service} >/dev/null
	"$prefix/bin/oledctl" --help | grep -q attach
	test -x "$prefix/libexec/seroled/udev-helper"
	grep -q '"/opt/oled/libexec/seroled/udev-helper ' "$prefix/lib/udev/rules.d/72-seroled.rules"
	fails_with '' grep -rlF "$stage" "$stage"
	fails_with '' grep -r '@[A-Z]*@' "$prefix/lib/udev"
	expect $'boot\nlib\nopt' ls "$stage"
}

test_d_uninstall_removes_that_and_nothing_else() {
	test -d "$prefix/share/seroled"
	offline_make uninstall KDIR=/nowhere
	expect "$stage/boot/firmware/overlays/theirs.dtbo" find "$stage" ! -type d
	expect '' find "$stage" -name '*seroled*'
}

test_e_into_kernel_wants_a_kernel() {
	fails_with "is not a kernel's source" make -C clone into-kernel TREE="$stage"
}

run_tests "$@"

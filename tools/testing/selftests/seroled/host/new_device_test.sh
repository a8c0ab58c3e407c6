#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Adds a device to a copy of the tree by the steps of adding-a-device.rst. No module is built.
. "${0%/*}/../lib/test.sh"

unset MAKEFLAGS MAKELEVEL PREFIX DESTDIR
mkdir tree
tar -c -C "$SEROLED_TOP" --exclude-from="$SEROLED_TOP/.gitignore" \
	Kbuild Documentation debian drivers include tools | tar -x -C tree
rules=root/usr/lib/udev/rules.d

# create FILE: from standard input
create() {
	install -D -m 644 /dev/stdin "tree/$1"
}

# build DIRECTORY [ARGUMENT]...
build() {
	make -s -C "tree/tools/$1" CFLAGS=-O0 DESTDIR="$PWD/root" PREFIX=/usr "${@:2}"
}

# The only two edits to existing files.
sed -i '0,/^boards +=/s||panels += drivers/gpu/drm/acme\n&|' tree/Kbuild
echo 'DRIVER(acme),' >>tree/tools/oledctl/device/drivers/list.h

create tools/emulator/acme/panel.c <<'END'
#include "../emu.h"

static void nothing(struct emu *emu) { }
static void receive(struct emu *emu, uint8_t byte) { emu_send(emu, &byte, 1); }

static const struct emu_model acme = {
	.name = "acme",
	.baud = 9600,
	.state_size = 1,
	.fields = (const struct emu_field []){ { } },
	.init = nothing,
	.start = nothing,
	.receive = receive,
};

EMU_REGISTER(acme);
END

for file in Kconfig Makefile; do
	sed 's/drpc100/acme/g; s/DRPC100/ACME/g' "tree/drivers/gpu/drm/drpc100/$file" |
		create "drivers/gpu/drm/acme/$file"
done

create tools/oledctl/device/drivers/acme.c <<'END'
#include "device/driver.h"

const struct driver acme = {
	.name = "acme",
	.title = "Acme OLED",
	.compatibles = WORDS("acme,oled"),
	.properties = (const struct property []){ { "acme,gain", SEROLED_PROPERTY_CELLS }, { } },
	.settings = (const struct setting []){ { "contrast", SETTING_SAVED, 9 }, { } },
	.width_px = 96,
	.height_px = 16,
};
END

create tools/overlays/devices/acme.dtsi <<'END'
#define NODE         display
#define COMPATIBLE   "acme,oled"
#define SUPPLY_NAME  "acme"
#define PARAMETERS   speed = <&oled>, "current-speed:0";
END

echo 'Acme' | create Documentation/seroled/acme.rst

build oledctl install
build install install
PATH=$PWD/root/usr/bin:$PWD/tree/build:$PATH

test_the_emulator_runs_it() {
	local reply
	build emulator
	timeout 20 seroled-emu acme --pty port >/dev/null 2>&1 &
	wait_for test -e port
	exec 3<>port
	stty raw -echo 9600 <&3
	printf x >&3
	read -r -t 10 -n 1 -u 3 reply
	kill $!
	expect x echo "$reply"
}

test_oledctl_takes_its_properties() {
	oledctl attach --help | grep -qx '  acme  *acme,gain'
	fails_with 'absent: No such file' oledctl attach absent acme,oled gain=3
	fails_with 'it takes acme,gain or label' oledctl attach absent acme speed=1
}

test_oledctl_checks_its_settings() {
	expect 'contrast = 9' oledctl restore --check - <<<$'driver = acme\ncontrast = 9'
	fails_with 'must be 0 to 9' oledctl restore --check - <<<$'driver = acme\ncontrast = 10'
}

test_oledctl_previews_at_its_size() {
	printf 'P6 1 1 255\nabc' | oledctl preview acme - preview.png
	expect 96x16 gm identify -format %wx%h preview.png
}

test_completion_offers_it() {
	# shellcheck source=/dev/null
	. root/usr/share/bash-completion/completions/oledctl
	_oledctl_choices oledctl preview '' preview | grep -qw acme
	_oledctl_choices oledctl port '' attach port | grep -qx acme
	_oledctl_choices oledctl acme '' attach port acme | grep -qw acme,gain
}

test_every_udev_rule_that_lists_drivers_names_it() {
	grep -hoE 'DRIVERS?[=!]="[^"]*"' $rules/{72-seroled,90-seroled-profile}.rules |
		grep -vE '"(drpc100|tekgear_o5)"' >matches
	expect 3 grep -c . matches
	expect 3 grep -cE '["|]acme["|]' matches
}

test_udev_names_its_nodes_by_their_suffix() {
	local helper=root/usr/libexec/seroled/udev-helper
	expect cmd $helper suffix acme-0-cmd
	expect raw-text $helper suffix acme-12-raw-text
	fails_with '' $helper suffix acme-0
}

test_dkms_builds_it_and_not_the_panel_library() {
	(cd tree && debian/rules override_dh_dkms) >/dev/null
	# shellcheck source=/dev/null
	. tree/debian/seroled-dkms/usr/src/seroled-*/dkms.conf
	for index in "${!BUILT_MODULE_NAME[@]}"; do
		echo "${BUILT_MODULE_NAME[index]} ${BUILT_MODULE_LOCATION[index]}" \
			"${DEST_MODULE_LOCATION[index]}"
	done >modules
	grep -qx 'acme drivers/gpu/drm/acme /updates' modules
	expect 'seroled drivers/tty/seroled /updates' grep seroled modules
}

test_into_kernel_adds_it_and_the_panel_library() {
	local prefixes=linux/Documentation/devicetree/bindings/vendor-prefixes.yaml
	mkdir -p linux/{drivers/{gpu/drm,tty,video/backlight},include/drm,Documentation}
	touch linux/drivers/{gpu/drm,tty,video/backlight}/{Kconfig,Makefile} \
		linux/include/drm/drm_atomic.h linux/Documentation/subsystem-apis.rst
	printf '  "^%s,.*":\n' abb iei zyxel | install -D -m 644 /dev/stdin $prefixes
	tree/tools/install/into-kernel.sh linux >/dev/null
	tree/tools/install/into-kernel.sh linux | grep -qw DRM_ACME
	expect $'4dsystems\nabb\niei\nmradigital\ntekgear\nzyxel' grep -oP '\^\K\w+' $prefixes
	for name in acme seroled; do
		grep -qxF "source \"drivers/gpu/drm/$name/Kconfig\"" linux/drivers/gpu/drm/Kconfig
		grep -qxF "obj-\$(CONFIG_DRM_${name^^}) += $name/" linux/drivers/gpu/drm/Makefile
	done
}

test_it_gets_overlays() {
	build overlays
	for board in pi3 pi4 pi5 bone-uart1; do
		grep -qa acme,oled "tree/build/overlays/seroled-acme-$board.dtbo"
	done
}

test_its_page_is_installed() {
	test -f root/usr/share/doc/seroled/acme.rst
}

run_tests "$@"

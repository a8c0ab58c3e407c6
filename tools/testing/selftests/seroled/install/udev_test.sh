#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The udev rules, under Debian's udev. The cases run in the order of their names.
# shellcheck source=common.sh
. ./common.sh

loaded_before=$(grep -c seroled /proc/modules)
start_udev

rebind() {
	local device driver
	device=$(devpath "$1")
	driver=$(realpath "$device/driver")
	echo "${device##*/}" >"$driver/unbind"
	wait_for test ! -e "/dev/seroled/$1"
	echo "${device##*/}" >"$driver/bind"
	wait_for test -e "/dev/seroled/$1/fb"
	udevadm settle
}

property() {
	udevadm info --query=property --value --property="$1" "$2"
}

test_drivers_load_by_themselves() {
	expect 0 echo "$loaded_before"
	for label in panel front o5; do
		wait_for prints ready cat "/dev/seroled/$label/device/state"
	done
}

test_names_follow_labels_and_ports() {
	for label in panel front; do
		expect "$(devpath $label 'graphics/fb*')" realpath "/dev/seroled/$label/fb"
		expect "$(devpath $label 'drm/card*')" realpath "/dev/seroled/$label/dri"
	done
	expect /dev/goldelox-0-cmd realpath /dev/seroled/panel/cmd
	expect /dev/drpc100-0-text realpath /dev/seroled/front/text
	expect /dev/drpc100-0-pages realpath /dev/seroled/front/pages
	expect $'front\no5\npanel' sort /dev/seroled/by-port/*:*/device/label
	for port in /dev/seroled/by-port/*; do
		label=$(<"$port/device/label")
		expect "$(cd "/dev/seroled/$label" && realpath ./*)" realpath "$port"/*
	done
}

test_names_go_and_come_with_the_device() {
	rebind panel
	expect "$(devpath panel 'graphics/fb*')" realpath /dev/seroled/panel/fb
}

test_no_desktop_gets_the_panels_or_keys_unless_asked() {
	for node in panel/fb panel/dri front/dri front/keys; do
		expect seat-seroled property ID_SEAT /dev/seroled/$node
		[[ $(property CURRENT_TAGS /dev/seroled/$node) != *master-of-seat* ]]
	done

	mkdir -p /etc/udev/rules.d
	echo 'DRIVERS=="drpc100", ENV{SEROLED_DESKTOP}="1"' >/etc/udev/rules.d/70-seroled-desktop.rules
	udevadm control --reload
	rebind front
	expect '' property ID_SEAT /dev/seroled/front/keys
	expect '' property ID_SEAT /dev/seroled/front/dri
	# The tag comes from systemd, which the clean Debian lacks.
	if [[ -e /lib/udev/rules.d/71-seat.rules ]]; then
		[[ $(property CURRENT_TAGS /dev/seroled/front/dri) == *master-of-seat* ]]
	fi
	rm /etc/udev/rules.d/70-seroled-desktop.rules
	udevadm control --reload
	rebind front
}

test_video_group_draws_and_tunes() {
	as member "head -c 40960 /dev/zero | tr '\0' '\377' >/dev/seroled/panel/fb"
	as member 'echo 1 >/dev/seroled/panel/device/sync'
	expect ffffff colours
	as member 'echo 7 | tee /dev/seroled/panel/device/backlight/*/brightness' >/dev/null
	wait_for prints 7 emuctl panel get contrast
	as member 'test -w /dev/seroled/panel/cmd'
	as member 'echo hello >/dev/seroled/front/text'
	wait_for prints hello emuctl front text
	as member 'echo 99 >/dev/seroled/o5/device/left/luminance'
	expect 99 cat /dev/seroled/o5/device/left/luminance
}

test_video_group_writes_no_flash_and_others_nothing() {
	for file in panel/card panel/device/card_cache front/pages front/device/burns_per_hour \
		front/cache front/device/{cache_pages,cache_trust,console_keys} \
		o5/device/{both/save,checksum,uevent}; do
		test -e "/dev/seroled/$file"
		fails_with 'Permission denied' as member "echo 1 >/dev/seroled/$file"
	done
	for file in panel/fb front/text o5/device/left/luminance; do
		fails_with 'Permission denied' as stranger "echo 1 >/dev/seroled/$file"
	done
}

test_video_group_reads_the_text_and_restores_a_saved_profile() {
	as member 'cat /dev/seroled/front/device/text /dev/null' >/dev/null
	fails_with 'Permission denied' as stranger 'cat /dev/seroled/front/device/text'
	as member "export PATH=$PATH; oledctl -d front save | oledctl -d front restore -"
	as member 'test -r /dev/seroled/panel/headers'
}

test_no_two_labels_get_one_name() {
	local helper label
	helper=$(grep -ho '/[^ "]*helper[^ "]*' /{usr/local/,usr/,}lib/udev/rules.d/72-seroled.rules \
		2>/dev/null | head -n 1)
	mkdir -p /tmp/device
	touch /tmp/device/state
	for label in Küche Köche 'a b' a_b a/b 'a\x20b' .a _a $'\xfc' $'\xf6' by-port _by-port; do
		printf '%s\n' "$label" >/tmp/device/label
		"$helper" names /tmp/device fb | cut -d ' ' -f 1
	done >/tmp/names
	expect seroled/Küche/fb head -n 1 /tmp/names
	expect 12 eval "sort -u /tmp/names | grep -c '^seroled/[^./][^/]*/fb$'"
}

run_tests "$@"

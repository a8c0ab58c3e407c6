#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# oledctl doctor, list and info. The cases run in the order of their names.
# shellcheck source=common.sh
. ./common.sh

test_a_described_device_without_its_module_is_told_to_load_it() {
	says "4D Systems Goldelox, but the module goldelox is not loaded" oledctl doctor
	says "Run 'sudo modprobe mra_wuxga'" oledctl doctor
	load_drivers
	expect 'front: ready, and nothing is wrong
panel: ready, and nothing is wrong
wuxga: ready, and nothing is wrong' oledctl doctor
}

test_an_o5_in_manual_mode_is_named() {
	load_drivers
	make_pty manual
	attach /tmp/manual o5 manual checksum=sum
	await unconfirmed
	fails_with 'manual: no answer: the boards may be in manual mode' oledctl doctor manual
	detach TERM
	kill "$bridge"
}

test_lost_video_and_a_dark_display_are_named() {
	load_drivers
	device=$(devpath wuxga)
	emuctl wuxga set video 0
	await no-video
	oledctl -d panel set bl_power 4
	oledctl doctor >/tmp/report && false
	grep -q 'wuxga: no video' /tmp/report
	grep -q 'panel: the display is switched off' /tmp/report
	exits 1 "wuxga: nothing was saved: oled0/reg_00: it cannot be asked now, and the state is 'no-video'" \
		oledctl -d wuxga save
	emuctl wuxga set video 1
	oledctl -d panel set bl_power 0
	await ready
}

test_a_user_without_permission_is_told_so_and_still_gets_the_counters() {
	load_drivers
	chgrp 44 /dev/fb0
	chmod 660 /dev/fb0
	echo video:x:44: >/etc/group
	as_nobody oledctl doctor panel >/tmp/report && false
	grep -q 'panel: no permission for /dev/fb0' /tmp/report
	grep -q 'adduser nobody video' /tmp/report
	exits 1 'panel: /dev/fb0: no permission' as_nobody oledctl -d panel clear

	# Nothing is being sent to this one.
	as_nobody oledctl info --json wuxga >/tmp/report
	grep -q "\"tx_bytes\": $(emuctl wuxga get bytes_in)\$" /tmp/report
	grep -q '"baud": 38400,' /tmp/report
}

test_list_and_info_give_state_and_nodes() {
	load_drivers
	oledctl list >/tmp/report
	grep -qE '^goldelox-0 +panel +ready +\S+ +/dev/dri/card0 /dev/fb0' /tmp/report
	grep -qE '^drpc100-0 +front +ready .*/dev/drpc100-0-text' /tmp/report
	grep -qE '^mra_wuxga-0 +wuxga +ready +\S+ +-$' /tmp/report
	expect 3 eval "oledctl list --json | grep -c '\"state\": \"ready\"'"
	says 'label        front' oledctl info /dev/fb1
	says 'baud         1200' oledctl -d drpc100-0 info
}

test_several_suitable_devices_are_listed_and_one_needs_no_name() {
	load_drivers
	exits 2 'goldelox-0     panel' oledctl clear
	says drpc100-0 oledctl clear
	exits 1 "found no device called 'rear' among" oledctl -d rear clear
	exits 1 'found no panel among' oledctl -d wuxga clear
	expect 1 oledctl get fast_motion
}

run_tests "$@"

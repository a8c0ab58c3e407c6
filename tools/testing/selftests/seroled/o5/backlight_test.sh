#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The backlights, driven as a desktop does.
# shellcheck source=../lib/test.sh
. ../lib/test.sh

pair=$(devpath pair)
left=$(echo "$pair"/backlight/tekgear_o5-*-left)
right=$(echo "$pair"/backlight/tekgear_o5-*-right)

holds() {
	wait_for prints "$2" emuctl pair get "$1"
}

test_brightnessctl_drives_each_eye() {
	brightnessctl -q -d "${left##*/}" set 100%
	brightnessctl -q -d "${right##*/}" set 17
	holds left_luminance 255
	holds right_luminance 17
	expect 255 cat "$pair/left/luminance"
	expect 17 cat "$pair/right/luminance"
}

test_brightness_follows_luminance_and_the_factory_settings() {
	echo 60 >"$pair/both/luminance"
	expect 60 brightnessctl -d "${right##*/}" get
	brightnessctl -q -d "${right##*/}" set +5
	holds right_luminance 65
	echo factory >"$pair/right/load"
	expect 192 cat "$right/brightness"
	expect 60 cat "$left/actual_brightness"
}

test_bl_power_and_enable_are_one_switch() {
	echo 1 >"$pair/both/enable"
	echo 4 >"$left/bl_power"
	holds left_enable 0
	expect 0 cat "$pair/left/enable"
	echo 0 >"$pair/right/enable"
	expect 4 cat "$right/bl_power"
	echo 0 >"$right/bl_power"
	holds right_enable 1
	echo 1 >"$pair/left/enable"
	expect 0 cat "$left/bl_power"
}

test_a_write_sends_no_placeholder_along() {
	echo saved >"$pair/both/load"
	cat "$pair/left/readback" >/dev/null
	fails_with 'No data' cat "$left/actual_brightness"
	emuctl pair received >/dev/null
	echo 4 >"$left/bl_power"
	echo 1 >"$right/brightness"
	cat "$pair/left/readback" >/dev/null
	expect '0e 00 0e, 01 01 02' emuctl pair received
	echo 0 >"$left/bl_power"
}

run_tests "$@"

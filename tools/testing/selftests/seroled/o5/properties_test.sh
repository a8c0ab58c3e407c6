#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What loading the driver does, by the properties that it is given.
# shellcheck source=../lib/test.sh
. ../lib/test.sh

logged() {
	dmesg | grep -c "$1"
}

test_a_given_checksum_is_used_and_default_brightness_is_the_only_write() {
	local given
	given=$(devpath given)
	cat "$given/right/readback" >/dev/null
	expect ready cat "$given/state"
	expect xor cat "$given/checksum"
	expect '01 4d 4c' emuctl given received
	expect 77 cat "$given"/backlight/*/brightness
}

test_a_board_in_manual_mode_gets_a_log_line_with_the_cure() {
	local manual
	manual=$(devpath manual)
	wait_for prints unconfirmed cat "$manual/state"
	expect 1 logged "${manual##*/}: .*manual mode: give it a power-supply"
}

test_a_writer_that_waits_for_the_search_can_be_killed_and_sends_nothing() {
	local manual writer
	manual=$(devpath manual)
	echo "${manual##*/}" >/sys/bus/serial/drivers/tekgear_o5/unbind
	echo "${manual##*/}" >/sys/bus/serial/drivers/tekgear_o5/bind
	echo 5 >"$manual/left/luminance" &
	writer=$!
	wait_for grep -q o5_request "/proc/$writer/stack"
	kill "$writer"
	wait "$writer" || true
	echo 6 >"$manual/right/luminance"
	fails_with 'No data' cat "$manual/left/luminance"
}

test_an_absurd_checksum_fails_the_probe_by_name() {
	expect 1 logged 'tekgear,checksum must be sum, xor'
}

run_tests "$@"

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Boards that the driver powers. They take packets only from 1 s to 4 s after that.
# shellcheck source=../lib/test.sh
. ../lib/test.sh

driver=/sys/bus/serial/drivers/tekgear_o5

in_window() {
	local ms
	ms=$(emuctl "$1" get "$2_first_ms")
	((ms >= 1000 && ms <= 4000)) || { echo "$1, $2 eye: first packet at $ms ms"; return 1; }
}

test_each_eye_gets_a_valid_packet_in_time_even_with_the_last_checksum_tried() {
	wait_for prints ready cat "$(devpath pair)/state"
	in_window pair left
	in_window pair right
}

test_each_eye_gets_it_with_only_tx_wired_too() {
	local mute
	mute=$(devpath mute)
	wait_for prints unconfirmed cat "$mute/state"
	in_window mute left
	in_window mute right
	echo not-sum >"$mute/checksum"
	echo 9 >"$mute/both/luminance"
	wait_for prints 9 emuctl mute get right_luminance
}

test_a_board_that_was_on_and_in_manual_mode_is_power_cycled() {
	local missed
	missed=$(devpath missed)
	echo "${missed##*/}" >"$driver/unbind"
	wait_for prints 0 emuctl missed get supply
	emuctl missed set supply 1
	sleep 4
	echo "${missed##*/}" >"$driver/bind"
	wait_for prints ready cat "$missed/state"
	in_window missed left
}

test_suspend_cuts_the_supply_and_resume_restores_the_settings() {
	local pair starts before
	pair=$(devpath pair)
	echo 11 >"$pair/both/gain"
	echo 12 >"$pair/left/vblack"
	echo 13 >"$(echo "$pair"/backlight/*-left)/brightness"
	wait_for prints 13 emuctl pair get left_luminance
	before=$(emuctl pair settings left now)
	starts=$(emuctl pair get starts)

	echo 1 >/sys/module/suspend/parameters/pm_test_delay
	echo devices >/sys/power/pm_test
	echo freeze >/sys/power/state
	cat "$pair/left/readback" >/dev/null
	(($(emuctl pair get starts) > starts))
	expect "$before" emuctl pair settings left now
	expect 11 emuctl pair get right_gain_blue
}

run_tests "$@"

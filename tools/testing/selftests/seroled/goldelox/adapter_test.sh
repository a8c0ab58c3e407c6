#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The vendor's USB cable, which resets the panel on an edge of DTR.
# shellcheck source=../oledctl/common.sh
. ../oledctl/common.sh

wait_for has_adapter

shows_noise() {
	await ready
	head -c 40960 /dev/urandom >"$(devpath usb 'graphics/fb*')"
	wait_for screen-is-fbdev usb 2>/dev/null
}

test_opening_the_port_restarts_a_panel_that_is_then_left_to_settle() {
	local starts
	starts=$(emuctl usb get starts)
	attach /dev/ttyUSB0 4dsystems,uoled-160-gmd1 usb
	shows_noise
	(($(emuctl usb get starts) > starts))
	expect 115200 cat "$device/link/baud"
	detach TERM
	expect 0 emuctl usb get violations
}

test_a_panel_stays_powered_down_when_the_port_is_closed() {
	for edge in drop raise either; do
		emuctl usb set dtr_reset $edge
		attach /dev/ttyUSB0 4dsystems,uoled-160-gmd1 usb
		await ready
		detach TERM
		# The host passes DTR on a moment after the guest has changed it.
		wait_for prints 0 emuctl usb get dtr
		expect 0 emuctl usb get powered_up
	done
}

test_reset_by_dtr_cures_a_wrong_rate_and_lets_the_rate_rise() {
	attach /dev/ttyUSB0 goldelox usb reset=dtr
	shows_noise
	expect 250000 cat "$device/link/baud"
	emuctl usb set lock wrong
	shows_noise
	detach TERM
}

test_reset_takes_only_a_modem_line() {
	exits 2 'reset must be dtr or rts' oledctl attach /dev/ttyUSB0 goldelox reset=cts
	attach /dev/ttyUSB0 goldelox usb reset=rts current-speed=115200
	shows_noise
	detach TERM
}

run_tests "$@"

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Attached devices across a suspend. It comes last, since the adapter does not survive it.
# shellcheck source=common.sh
. ./common.sh

# QEMU's USB controller is reset by a resume, so the adapter is hung up while programs are frozen.
test_suspend_powers_down_and_a_resume_may_take_the_port_away() {
	local downs on_usb
	wait_for has_adapter
	attach /dev/ttyUSB0 goldelox usb current-speed=57600
	on_usb=$attacher
	await ready
	attach "$(com_port)" drpc100 com
	downs=$(emuctl usb get power_downs)

	echo 1 >/sys/module/suspend/parameters/pm_test_delay
	echo devices >/sys/power/pm_test
	echo freeze >/sys/power/state
	(($(emuctl usb get power_downs) > downs))
	wait_for grep -q 'the port has gone' /tmp/usb.log
	wait "$on_usb" && false

	oledctl -d com text awake
	says awake emuctl com text
	detach TERM
}

run_tests "$@"

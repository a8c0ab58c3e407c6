#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A UART whose DTR is wired to the reset pin, as in the vendor's cable.
# shellcheck source=../oledctl/common.sh
. ../oledctl/common.sh

device=$(devpath panel)

test_no_change_of_rate_and_no_suspend_moves_dtr() {
	local edges
	await ready
	expect 115200 cat "$device/link/baud"
	edges=$(emuctl panel get dtr_edges)
	((edges > 0))

	echo 1 >/sys/module/suspend/parameters/pm_test_delay
	echo devices >/sys/power/pm_test
	echo freeze >/sys/power/state
	await ready
	expect 115200 cat "$device/link/baud"
	expect "$edges" emuctl panel get dtr_edges
	expect 0 emuctl panel get dtr
}

run_tests "$@"

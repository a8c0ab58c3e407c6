#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Properties that make no sense.
# shellcheck source=../lib/test.sh
. ../lib/test.sh

test_each_fails_the_probe_by_name() {
	dmesg | grep -q 'tekgear,eyes must be left, right or both'
	dmesg | grep -q 'default-brightness must be a number from 0 to 255'
	expect '' ls /sys/class/backlight
}

run_tests "$@"

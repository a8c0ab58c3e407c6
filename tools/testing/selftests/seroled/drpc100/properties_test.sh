#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Every device of this board has a property that makes no sense.
. ../lib/test.sh

test_a_bad_range_is_named() {
	expect 3 grep -c 'iei,cache-pages must be' <(dmesg)
}

test_a_quarter_turn_is_named() {
	expect 1 grep -c 'rotation must be 0 or 180' <(dmesg)
}

test_no_node_is_left_behind() {
	test -d /sys/bus/serial/drivers/drpc100
	expect '' find /dev -name 'drpc100-*' -o -name 'fb*' -o -name 'card*'
	[[ $(</proc/bus/input/devices) != *DRPC100* ]]
}

run_tests "$@"

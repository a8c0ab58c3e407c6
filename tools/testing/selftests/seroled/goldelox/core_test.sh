#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The drivers as they are with every part left out.
. ../lib/test.sh

test_both_protocols_show_a_picture() {
	local name
	for name in panel second; do
		wait_for prints ready cat "$(devpath $name)/state"
		head -c 12288 /dev/urandom >"$(devpath $name 'graphics/fb*')"
		echo 1 >"$(devpath $name)/sync"
		screen-is-fbdev $name
	done
}

test_nothing_is_left_of_the_parts() {
	local panel
	panel=$(devpath panel)
	expect '' find /dev -name 'goldelox-*'
	expect '' find "$panel/" -name 'card_*'
	test ! -e /sys/bus/seroled
	expect '' sed -n /seroled/p /proc/tty/ldiscs
}

test_oledctl_draws_and_keeps_a_profile() {
	oledctl -d panel text Core
	screen-is-fbdev panel
	oledctl -d panel set idle_dim 77
	oledctl -d panel save /tmp/profile
	oledctl -d panel set idle_dim 0
	oledctl -d panel restore /tmp/profile
	expect 77 cat "$(devpath panel)/idle_dim"
}

# In UTF-16, "12" has a zero byte after its first digit.
test_a_value_is_not_cut_short_at_a_zero_byte() {
	local attribute
	attribute=$(devpath panel)/idle_dim
	printf '34\0' >"$attribute"
	printf '%s\0' 1 2 >/tmp/value
	fails_with 'Invalid argument' dd if=/tmp/value of="$attribute"
	expect 34 cat "$attribute"
}

test_oledctl_names_the_part_that_is_missing() {
	fails_with DRM_GOLDELOX_NATIVE oledctl -d panel draw - <<<'clear'
	fails_with DRM_GOLDELOX_CARD oledctl -d panel card read 1 /tmp/sector
	fails_with SEROLED_LDISC oledctl attach /dev/ttyS2 tekgear_o5
}

run_tests "$@"

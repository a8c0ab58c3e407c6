#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What an SPE module is sent, and when, as the link's tracepoints show it.
# shellcheck source=../lib/test.sh
. ../lib/test.sh

trace=/sys/kernel/tracing

test_spe_gets_no_u_and_a_pause_after_each_image_header() {
	local panel driver
	panel=$(devpath worded)
	driver=$(realpath "$panel/driver")
	echo "${panel##*/}" >"$driver/unbind"
	echo 1 >$trace/events/seroled/seroled_data/enable
	echo "${panel##*/}" >"$driver/bind"
	wait_for prints ready cat "$panel/state"
	head -c 12288 /dev/urandom >"$(devpath worded 'graphics/fb*')"
	echo 1 >"$panel/sync"
	echo 0 >$trace/events/seroled/seroled_data/enable

	# Each transfer becomes the time in microseconds, and its first bytes.
	sed -n "s/.* \([0-9]*\)\.\([0-9]*\): seroled_data: ${panel##*/} tx /\1\2 /p" $trace/trace \
		>/tmp/sent
	expect 58 sed -n '1s/^[0-9]* //p' /tmp/sent
	expect '' sed -n '/^[0-9]* 55$/p' /tmp/sent
	# shellcheck disable=SC2016
	expect paused awk 'header { short += $1 - header < 12000; images++ }
		{ header = NF == 11 && $2 $3 == "000a" ? $1 : 0 }
		END { print images && !short ? "paused" : images " images, " short " short" }' /tmp/sent
}

run_tests "$@"

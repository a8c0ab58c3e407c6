#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A DRPC100 as the shipped overlays describe it. The cases run in the order of their names.
# shellcheck source=../oledctl/common.sh
. ../oledctl/common.sh

cd /tmp || exit
device=$(devpath front)
await ready
{ echo P4 128 64 && head -c 1024 /dev/urandom; } >noise.pbm
{ echo P4 128 64 && head -c 1024 /dev/urandom; } >other.pbm
{ echo P4 128 64 && head -c 1024 /dev/urandom; } >third.pbm
text_node=$(devpath front 'misc/*-text')

front() { oledctl -d front "$@"; }

# in_background COMMAND...: it can get SIGINT, and its messages go to the file "said"
in_background() {
	set -m
	oledctl "$@" 2>said &
	set +m
}

test_a_picture_burns_nothing_until_the_command_that_it_names_is_run() {
	expect 0 front get console_keys
	exits 1 "oledctl set cache_pages 256 256" front show noise.pbm
	expect 0 emuctl front get erases

	front set cache_pages 256 256
	front show noise.pbm
	expect 1 emuctl front get burns
	(($(emuctl front get page) >= 256))
}

test_b_the_range_can_change_while_it_is_in_use() {
	local page
	page=$(emuctl front get page)
	for bad in '0 5' '500 13' '5 0' 5 on; do
		fails_with 'write error' eval "echo $bad >$device/cache_pages"
	done
	front set cache_pages "$page" 1
	front save front.profile
	front text hello
	front show noise.pbm
	expect 1 emuctl front get burns

	front set cache_pages off
	exits 1 cache_pages front show other.pbm
	front restore front.profile
	front show other.pbm
	expect "$page" emuctl front get page
	front set cache_pages 256 256
}

test_c_a_page_of_the_cache_is_refused() {
	local erases
	erases=$(emuctl front get erases)
	exits 1 'page 300 is in cache_pages' front page burn 300 noise.pbm
	fails_with busy dd if=/dev/zero of="$(devpath front 'misc/*-pages')" bs=1024 seek=511 count=1
	expect "$erases" emuctl front get erases
}

test_d_an_interrupted_burn_says_how_the_page_stands() {
	local erases
	erases=$(emuctl front get erases)
	emuctl front set realtime 1
	in_background -d front page burn 100 noise.pbm
	wait_for prints $((erases + 1)) emuctl front get erases
	kill -INT $!
	wait $! && return 1
	emuctl front set realtime 0
	says 'page 100 was burnt whole' cat said
}

test_e_a_killed_picture_leaves_another_commands_text() {
	local show text burns
	front set burns_per_hour 1
	expect 0 front get burns_left
	front clear
	front text --at 0,16 older
	burns=$(emuctl front get burns)

	in_background -d front show third.pbm
	show=$!
	wait_for prints 1 cat "$device/burn_pending"
	front text --at 0,32 'newer text' &
	text=$!
	wait_for says 'newer' emuctl front text >/dev/null
	kill -INT $show
	wait $show && return 1
	wait $text

	front set burns_per_hour=64 sync=1
	expect '\n\nolder\n\nnewer text' emuctl front text
	expect "$burns" emuctl front get burns
}

test_f_a_held_frame_stays_under_newer_text() {
	exec 7>"$text_node"
	printf '\fold' >&7
	head -c 32768 /dev/zero >"$(devpath front 'graphics/fb*')"
	fails_with busy eval "echo 1 >$device/sync"
	printf '\fnew' >&7
	exec 7>&-
	echo 1 >"$device/sync"
	expect new emuctl front text
}

test_g_only_its_group_reads_the_text() {
	fails_with 'Permission denied' as_nobody cat "$device/text"
}

run_tests "$@"

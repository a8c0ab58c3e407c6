#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Composed screens on real framebuffers, and the DRPC100's budget. The host tests the drawing.
# shellcheck source=common.sh
. ./common.sh

load_drivers
oledctl -d panel console off

front() { oledctl -d front "$@"; }
rows() { emuctl front text | sed 's/\\n/|/g'; }

# pixels LABEL X,Y...
pixels() {
	local all point result=() width
	read -r width _ all < <(emuctl "$1" pixels)
	for point in "${@:2}"; do
		result+=("${all:(${point#*,} * width + ${point%,*}) * 6:6}")
	done
	echo "${result[*]}"
}

test_parts_mix_with_another_programs_drawing_on_spe() {
	emuctl spe set supply 1
	make_pty spe
	attach /tmp/spe goldelox spe
	await ready
	repeat 20480 $'\xff\x07' | head -c 40960 >"$(devpath spe 'graphics/fb*')"
	oledctl -d spe show --at 10,20 --invert images/icon.png
	echo 50% | oledctl -d spe bar --at 0,100 --box 100x4 --colour red
	oledctl -d spe text --at 100,0 --box 60x30 --font 'sans bold' --height 30 --colour blue █
	expect '00ffff ffffff 00ffff ff0000 000000 00ffff 0000ff 000000 00ffff' \
		pixels spe 9,20 10,20 18,20 49,100 50,100 100,100 105,15 159,29 159,30
	exits 1 'SGC only' oledctl -d spe set scroll left
	detach TERM
	kill "$bridge"
}

test_text_and_a_bar_go_over_a_picture_or_a_page_without_a_burn() {
	local burns
	front show images/top.png
	burns=$(emuctl front get burns)
	front text --at 95,7 9:59µ
	front bar --at 0,56 --box 24x8 50
	expect '|                9:59u||||||##..' rows
	expect 'ffffff ffffff 000000' pixels front 0,0 95,8 101,15

	front text --page 9 --at 6,8 one
	front bar --at 0,16 --box 12x8 100
	expect '| one|##' rows
	expect 9 emuctl front get page
	exits 1 'a stored page cannot be read back' front show --at 0,0 images/top.png

	printf '\fnode 5°' >/dev/drpc100-0-text
	front text --at 0,8 more
	expect 'node 5°|more' rows
	expect "$burns" emuctl front get burns
}

test_a_spent_budget_is_shown_and_a_show_that_fails_never_burns() {
	local burns shower
	front set burns_per_hour 1
	oledctl -d front show --rotate 90 images/top.png & shower=$!
	# The budget may have room for one burn, or for none.
	wait_for eval "! kill -0 $shower || grep -q 1 $(devpath front)/burn_pending" 2>/dev/null
	kill $shower 2>/dev/null || true
	wait $shower || true
	front page show 9
	burns=$(emuctl front get burns)

	oledctl -d front show --rotate 270 images/top.png 2>/tmp/said & shower=$!
	wait_for grep -qE 'waiting [0-9]+ s for burns_per_hour \([0-9]+ burns used, 0 left\)' /tmp/said
	fails_with 'front: a picture waits for the burn budget' oledctl doctor front
	says 'burns_left   0' oledctl info front
	kill $shower
	wait $shower || true

	front set burns_per_hour 0
	exits 1 'burns_per_hour is 0' front show --rotate 270 images/top.png
	front set burns_per_hour=64 sync=1
	expect 9 emuctl front get page
	front clear
	expect "$burns" emuctl front get burns
}

test_text_stays_on_the_boot_logo_until_pixels_come() {
	local device
	device=$(devpath front)
	echo "${device##*/}" >/sys/bus/serial/drivers/drpc100/unbind
	echo "${device##*/}" >/sys/bus/serial/drivers/drpc100/bind
	await ready
	front text --at 6,8 10.0.0.7
	expect '| 10.0.0.7' rows
	expect 0 emuctl front get page
	front clear --at 6,8 --box 30x8
	expect '|      0.7' rows
	expect -1 emuctl front get page
}

run_tests "$@"

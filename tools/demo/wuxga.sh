#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Tunes the WUXGA board with echo, and shows what the emulated board received.
set -e
cd "$(devpath wuxga)"
light=$(echo backlight/*)

run() {
	echo "\$ $1"
	eval "$1"
}

# await STATE
await() {
	local deadline=$((SECONDS + 90))
	until [[ $(<state) == "$1" ]]; do
		((SECONDS < deadline)) || { echo "the board is $(<state), not $1"; exit 1; }
		sleep 0.1
	done
}

received() {
	echo "The board received:"
	emuctl wuxga received | tr ';' '\n' | sed 's/^/    /'
}

echo
echo "== WUXGA microdisplay board, in $PWD"
await ready
emuctl wuxga received >/dev/null
run "brightnessctl -q -d ${light##*/} set 50%"
run 'echo 0 > auto_gamma'
run 'echo 2.2 > oled0/gamma'
run 'echo 0 40 90 160 250 380 540 760 1023 > oled1/gamma_table'
run 'cat oled1/gamma_table'
received

echo "The HDMI cable is pulled, and the board restarts."
emuctl wuxga set video 0
await no-video
run 'cat state'
run 'echo 0x20 > oled0/reg_02'
echo "The cable is back."
emuctl wuxga set video 1
await ready
received

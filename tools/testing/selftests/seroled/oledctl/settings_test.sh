#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# get, set, save, restore, gamma, and completion.
# shellcheck source=common.sh
. ./common.sh

RISING='0 40 90 160 250 380 540 760 1023'
FALLING='9 8 7 6 5 4 3 2 0'

load_drivers
make_pty o5
attach /tmp/o5 o5 o5 checksum=sum
await ready
trap 'kill "$attacher" "$bridge"' EXIT

register() { emuctl wuxga registers "$1" | cut -d ' ' -f $(($2 + 1)); }
# The reply shows that the boards have had everything before it.
o5_holds() { cat "$device/left/readback" >/dev/null && emuctl o5 settings "$1" now; }

test_a_profile_of_an_o5_with_nothing_known_is_not_saved() {
	exits 1 'o5: left/vblack: unknown' oledctl get left/vblack
	says 'right/gain_red = (unknown)' oledctl -d o5 get
	echo precious >/tmp/kept
	exits 1 'nothing was saved' oledctl -d o5 save /tmp/kept
	expect precious cat /tmp/kept
}

test_set_reaches_each_kind_of_device_and_get_reads_it() {
	oledctl -d panel set brightness 40%
	wait_for prints 6 emuctl panel get contrast
	oledctl set left/gain_red=140 offset=0x38
	wait_for prints 56 emuctl o5 get right_offset_blue
	expect 140 emuctl o5 get left_gain_red
	oledctl set gamma 2.2
	says 'gamma0=220 gamma1=220' emuctl wuxga state

	emuctl wuxga poke 1 3 77
	expect 77 oledctl get oled1/reg_03
	oledctl -d o5 get >/tmp/report
	grep -qx 'left/gain_red = 140' /tmp/report
}

test_a_bad_value_is_refused_with_its_range_and_nothing_is_sent() {
	local before
	before=$(emuctl o5 get writes)
	exits 1 "o5: offset must be 0 to 127, not '128'" oledctl set gain=1 offset=128
	exits 1 "gain must be 0 to 255, not '-1'" oledctl set gain -1
	exits 1 'load must be saved or factory' oledctl set load now
	exits 1 'brightness must be 0 to 200' oledctl -d wuxga set brightness 201
	exits 1 'state can only be read' oledctl -d o5 set state ready
	exits 1 "found no attribute 'gian'" oledctl set gian 1
	o5_holds left >/dev/null
	expect "$before" emuctl o5 get writes
}

test_every_writable_attribute_has_a_range() {
	local label name
	for label in panel front wuxga o5; do
		for name in $(cd "$(devpath "$label")" && find . -maxdepth 2 -type f -perm -200); do
			[[ $name == ./uevent || $name == ./power/* ]] || echo "${name#./} = 99999999999"
		done >/tmp/all
		[[ -s /tmp/all ]]
		# The others are the same but for their directory or number.
		grep -vE '^(right|both|oled1)/|reg_.[1-9a-e]|_(red|green|blue)' /tmp/all | tr -d ' ' >/tmp/some
		while read -r name; do
			exits 1 ' must be ' oledctl -d "$label" set "$name"
		done </tmp/some
	done
}

test_restore_brings_back_what_save_saw() {
	local left right
	oledctl set load=factory left/luminance=33 right/gain_mono=44 left/zoom=1
	left=$(o5_holds left) right=$(o5_holds right)
	oledctl -d o5 save /tmp/o5.profile
	oledctl set load=factory gain=3 vblack=4 enable=0
	[[ $(o5_holds left) != "$left" ]]
	oledctl restore /tmp/o5.profile
	expect "$left" o5_holds left
	expect "$right" o5_holds right

	oledctl -d panel set brightness 3
	oledctl -d panel save >/tmp/panel.profile
	oledctl -d panel set brightness 12
	wait_for prints 12 emuctl panel get contrast
	oledctl restore - </tmp/panel.profile
	wait_for prints 3 emuctl panel get contrast
}

test_restore_writes_only_the_wuxga_registers_that_differ() {
	oledctl set auto_gamma=0 oled0/reg_02=21 oled1/gamma=1.8 "oled1/gamma_table=$RISING"
	oledctl -d wuxga save /tmp/wuxga.profile 2>/dev/null
	oledctl set oled0/reg_02=22 oled1/gamma=2.4 "oled1/gamma_table=$FALLING"
	emuctl wuxga received >/dev/null
	oledctl restore /tmp/wuxga.profile
	expect 1 eval 'emuctl wuxga received | tr ";" "\n" | grep -c register'
	expect 21 register 0 2
	expect 180 emuctl wuxga get gamma1
	expect "$RISING" emuctl wuxga table 1
}

test_restore_sends_nothing_if_the_last_line_is_wrong() {
	local before
	before=$(emuctl wuxga get writes)
	printf 'oled0/reg_02 = 5\n\nluminance = 201\n' >/tmp/bad.profile
	exits 1 '/tmp/bad.profile: line 3: luminance must be 0 to 200' oledctl restore /tmp/bad.profile
	printf 'driver = o5\nluminance = 1\n' >/tmp/bad.profile
	exits 1 'found no tekgear_o5' oledctl -d wuxga restore /tmp/bad.profile
	expect "$before" emuctl wuxga get writes
}

test_gamma_loads_tables_and_plots_what_the_board_holds() {
	oledctl set auto_gamma 1
	echo "$FALLING" | exits 1 'set auto_gamma 0' oledctl gamma -
	oledctl set auto_gamma 0
	echo "$FALLING" | oledctl gamma -
	printf 'level;value\r\n' >/tmp/table.csv
	tr ' ' '\n' <<<"$RISING" | awk '{ printf "%d;%d\r\n", NR, $1 }' >>/tmp/table.csv
	oledctl gamma --oled 1 /tmp/table.csv
	expect "$FALLING" emuctl wuxga table 0
	expect "$RISING" emuctl wuxga table 1

	oledctl gamma | tr -s ' ' >/tmp/report
	grep -qx " $FALLING" /tmp/report
	grep -qx " $RISING" /tmp/report
	expect 18 eval 'tr -cd "*" </tmp/report | wc -c'
}

test_completion_offers_devices_and_attributes() {
	# shellcheck source=/dev/null
	. /seroled/share/bash-completion/completions/oledctl
	COMP_WORDS=(oledctl -d fr)
	COMP_CWORD=2 _oledctl oledctl fr -d
	expect front echo "${COMPREPLY[*]}"
	COMP_WORDS=(oledctl -d o5 set left/v)
	COMP_CWORD=4 _oledctl oledctl left/v set
	expect left/vblack echo "${COMPREPLY[*]}"
}

run_tests "$@"

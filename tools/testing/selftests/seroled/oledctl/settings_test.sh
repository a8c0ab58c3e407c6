#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# get, set, save, restore, gamma, calibrate, and completion.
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

o5_lights() {
	wait_for prints "$1" emuctl o5 get left_luminance
	wait_for prints "$2" emuctl o5 get right_luminance
}

# The board restarts with its defaults, and gets what the driver has kept.
drop_video() {
	local state
	state=$(devpath wuxga)/state
	emuctl wuxga set video 0
	wait_for prints no-video cat "$state"
	wait_for prints waiting emuctl wuxga get phase
	emuctl wuxga set video 1
	wait_for prints ready cat "$state"
}

rebind_wuxga() {
	local path
	path=$(devpath wuxga)
	echo "${path##*/}" >/sys/bus/serial/drivers/mra_wuxga/unbind
	echo "${path##*/}" >/sys/bus/serial/drivers/mra_wuxga/bind
	wait_for prints ready cat "$path/state"
}

test_a_profile_of_an_o5_with_nothing_known_is_not_saved() {
	exits 1 'o5: left/vblack: unknown' oledctl get left/vblack
	says 'right/gain_red = (unknown)' oledctl -d o5 get
	echo precious >/tmp/kept
	exits 1 'nothing was saved' oledctl -d o5 save /tmp/kept
	exits 1 'nothing has been set; --all saves' oledctl -d wuxga save /tmp/kept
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

test_a_profile_holds_the_card_cache_only_while_it_is_on() {
	oledctl -d panel set card_cache '1024 200 if-marked'
	oledctl -d panel save /tmp/reserved
	oledctl -d panel set card_cache off
	oledctl -d panel save /tmp/plain
	[[ $(</tmp/plain) == *fast_motion* && $(</tmp/plain) != *card_cache* ]]
	oledctl -d panel restore /tmp/reserved
	expect '1024 200' oledctl -d panel get card_cache
	oledctl -d panel set card_cache off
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

test_restore_after_a_rebind_outlasts_lost_video() {
	printf '%s\n' 'oled1/reg_04 = 9' 'oled0/luminance = 120' "oled0/gamma_table = $RISING" \
		'auto_gamma = 0' >/tmp/wuxga.profile
	oledctl restore /tmp/wuxga.profile
	rebind_wuxga
	oledctl restore /tmp/wuxga.profile
	drop_video
	expect 9 register 1 4
	expect 120 register 0 7
	expect "$RISING" emuctl wuxga table 0

	# Only that much was set, so only that much is saved.
	oledctl -d wuxga save >/tmp/saved.profile
	expect "$(sort /tmp/wuxga.profile)" eval "grep -E '^(oled|auto_gamma )' /tmp/saved.profile | sort"
	expect 64 eval 'oledctl -d wuxga save --all | grep -c /reg_'
}

test_restore_takes_all_64_registers_but_keeps_to_the_limit() {
	# 'save --all' writes what 'save' did in version 0.1.
	oledctl set auto_gamma=0 oled1/gamma=1.8 "oled1/gamma_table=$RISING" oled1/reg_07=250
	oledctl -d wuxga save --all /tmp/wuxga.profile 2>/dev/null
	rebind_wuxga
	oledctl -d wuxga set reset 1
	says 'oled1/reg_07 is the luminance, so it gets the limit of 200' \
		oledctl restore /tmp/wuxga.profile
	expect "$(sed -n 's/^oled0.reg_.. = //p' /tmp/wuxga.profile | xargs)" \
		emuctl wuxga registers 0
	expect 200 register 1 7
	expect 180 emuctl wuxga get gamma1
	expect "$RISING" emuctl wuxga table 1
	# Later cases need not wait for 64 registers to be restored.
	rebind_wuxga
}

test_restore_gives_the_same_in_any_order() {
	local order
	emuctl wuxga set gamma_recomputes 1
	printf '%s\n' "oled1/gamma_table = $FALLING" 'gamma = 2.4' 'brightness = 60' \
		'oled1/luminance = 132' 'luminance = 120' 'auto_gamma = 0' >/tmp/wuxga.profile
	printf '%s\n' 'left/gain_red = 3' 'gain = 4' 'right/luminance = 5' 'brightness = 6' \
		>/tmp/o5.profile
	for order in cat tac; do
		oledctl -d wuxga set auto_gamma=1 luminance=1
		"$order" /tmp/wuxga.profile | oledctl restore -
		expect "$FALLING" emuctl wuxga table 1
		wait_for prints 66 register 1 7
		expect 60 register 0 7

		"$order" /tmp/o5.profile | oledctl restore -
		o5_lights 6 5
		expect 3 emuctl o5 get left_gain_red
		expect 4 emuctl o5 get right_gain_red
		oledctl -d o5 set load factory
	done
	emuctl wuxga set gamma_recomputes 0
}

test_set_brightness_keeps_the_ratio_and_takes_steps() {
	local row step left right
	oledctl -d o5 set left/luminance=120 right/luminance=132 brightness=0
	for row in '120 120 132' '+5 125 138' '5- 120 132' '5+ 125 138' '10%- 100 110' \
		'200+ 232 255'; do
		read -r step left right <<<"$row"
		oledctl -d o5 set "brightness=$step"
		o5_lights "$left" "$right"
	done
	oledctl -d o5 set luminance 2-
	o5_lights 230 253

	oledctl -d wuxga set oled0/luminance=120 oled1/luminance=132 brightness=10%-
	wait_for prints 110 register 1 7
	expect 100 register 0 7
	oledctl -d panel set brightness=3 brightness=1%+
	wait_for prints 4 emuctl panel get contrast
}

test_set_refuses_a_step_from_an_unknown_level() {
	local before name
	oledctl -d o5 set load saved
	before=$(o5_holds left)
	for name in brightness left/brightness luminance; do
		exits 1 "$name is not known, so it cannot be stepped" oledctl -d o5 set "$name=1-"
	done
	expect "$before" o5_holds left
}

test_get_prints_both_eyes_and_json() {
	oledctl -d o5 set luminance=120 right/luminance=132 vblack=9
	expect $'left/luminance = 120\nright/luminance = 132' oledctl -d o5 get luminance
	expect 9 oledctl -d o5 get vblack
	expect '{"left/luminance":120,"right/luminance":132,"state":"ready"}' \
		eval 'oledctl -d o5 get --json luminance state | tr -d " \n"'

	oledctl set auto_gamma=0 oled0/gamma=2.2 "oled0/gamma_table=$RISING"
	oledctl -d wuxga get --json | tr -d ' \n' >/tmp/report
	grep -qF "\"oled0/gamma\":2.2,\"oled0/gamma_table\":[${RISING// /,}]," /tmp/report
	grep -qF '"oled1/gamma":null' /tmp/report
}

test_new_tables_come_from_those_on_the_board() {
	oledctl set auto_gamma=0 'gamma_table=0 100 200 300 400 500 600 700 800'
	# Both are linear, and oled1 is twice as bright.
	{ echo level,oled0,oled1 && for i in {0..8}; do echo "$((i * 30)),$i,$((i * 2))"; done; } \
		>/tmp/readings.csv
	oledctl calibrate --target linear /tmp/readings.csv >/tmp/new.csv 2>/tmp/report
	[[ $(</tmp/report) != *auto* ]]
	oledctl gamma /tmp/new.csv
	expect '0 100 200 300 400 500 600 700 800' emuctl wuxga table 0
	expect '0 50 100 150 200 250 300 350 400' emuctl wuxga table 1
	expect "$(</tmp/new.csv)" oledctl gamma --csv

	oledctl set auto_gamma 1
	says 'auto_gamma is on, and would overwrite' oledctl calibrate --target 2.2 /tmp/readings.csv
	oledctl set auto_gamma 0

	oledctl -d o5 set luminance 200
	sed s/oled0,oled1/left,right/ /tmp/readings.csv >/tmp/o5.csv
	oledctl calibrate --target 2.2 /tmp/o5.csv 2>/dev/null | oledctl restore -
	o5_lights 200 100

	oledctl -d o5 set load saved
	exits 1 'left/luminance is not known' oledctl calibrate --target 2.2 /tmp/o5.csv
	echo 255,9,18 >>/tmp/o5.csv
	exits 0 'no new ones are printed' oledctl calibrate --target 2.2 --cal /tmp/o5.cal /tmp/o5.csv
	grep -qx 'NUMBER_OF_SETS 256' /tmp/o5.cal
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

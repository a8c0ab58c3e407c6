#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# oledctl selftest on each device: what it reports, and what it leaves behind.
# With PRINT_RECORDINGS=1 on the kernel's command line, the log gets each recording.
. ../oledctl/common.sh

use() {
	label=$1
	device=$(devpath "$label")
	await ready
}

# switches NAME=VALUE...
switches() {
	local pair
	for pair; do emuctl "$label" set "${pair%=*}" "${pair#*=}" >/dev/null; done
}

# swap NAME=VALUE...: as if another device had been there when the driver was bound
swap() {
	local driver
	driver=$(realpath "$device/driver")
	echo "${device##*/}" >"$driver/unbind"
	switches "$@"
	echo "${device##*/}" >"$driver/bind"
	await ready
}

print_recording() {
	[[ ! ${PRINT_RECORDINGS:-} ]] || { cat /tmp/report && sed "s/^/$1: /" /tmp/recording; }
}

# selftest NAME OPTION...: it passes
selftest() {
	local status=0
	oledctl -d "$label" selftest --record /tmp/recording "${@:2}" >/tmp/report || status=$?
	print_recording "$1"
	((status == 0)) || { cat /tmp/report; return 1; }
}

# reported NAME=VALUE...
reported() {
	local pair
	for pair; do
		grep -qE -e "--set $pair( |\"|\$)" /tmp/report || { cat /tmp/report; return 1; }
	done
}

show_own_picture() {
	oledctl -d panel text 'my own picture'
	oledctl -d panel set brightness 9
	echo 1 >"$device/sync"
}

panel_state() {
	pixels_of panel | md5sum
	emuctl panel get contrast
	emuctl panel sector 5 | md5sum
}

# unrecorded HEX: the recording does not hold these bytes, in either direction
unrecorded() {
	local way
	for way in tx rx; do
		sed -n "s/^[0-9.]* $way //p" /tmp/recording | tr -d ' \n' >/tmp/bytes
		[[ -s /tmp/bytes ]]
		expect 0 eval "grep -c $1 /tmp/bytes || true"
	done
}

# A screen of one colour has only a few bytes to look for, so this one has a short pattern.
SECRET_PIXELS=18e4a53439e7c618
show_secret_picture() {
	{
		echo P3 160 128 255
		repeat $((40 * 128)) '24 28 33  165 166 165  57 60 57  198 195 198 '
	} >/tmp/secret.ppm
	oledctl -d panel show /tmp/secret.ppm
}

o5_state() {
	emuctl o5 settings left now
	emuctl o5 settings right now
}

wuxga_state() {
	emuctl wuxga registers 0
	emuctl wuxga table 0
	emuctl wuxga table 1
	emuctl wuxga state | grep -oE ' (gamma0|auto_gamma|phase)=[a-z0-9]+'
}

test_an_sgc_panel_is_described_and_left_as_it_was() {
	local before writes
	use panel
	show_own_picture
	before=$(panel_state)
	writes=$(emuctl panel get card_writes)
	selftest sgc
	reported protocol=sgc size=160x128 firmware=early read_ack=0 widen=repeat clear_bits=kept \
		line=nearest overlap=smears locked_u=ack card=1 past_end=nak
	expect "$before" panel_state
	expect "$writes" emuctl panel get card_writes
	expect '' ls /sys/kernel/tracing/instances
}

test_an_spe_panel_is_described_and_left_as_it_was() {
	local before
	use panel
	emuctl panel card-fill 1
	swap protocol=spe result_word=1 word_order=little
	show_own_picture
	before=$(panel_state)
	selftest spe --json
	reported protocol=spe result_word=1 word_order=little follows_rate=1 past_end=nak line=nearest
	grep -q '"works": true' /tmp/report
	expect "$before" panel_state
	swap protocol=sgc result_word=0 word_order=big
}

test_a_recording_holds_nothing_of_the_screen_or_the_card() {
	local protocol sector
	use panel
	emuctl panel card-fill 3
	for protocol in spe sgc; do
		swap protocol=$protocol
		show_secret_picture
		says 181c21a5a6a5393c39c6c3c6 pixels_of panel >/dev/null
		selftest "private-$protocol" --card-sector 5 --restart
		unrecorded $SECRET_PIXELS
		for sector in 0 5; do
			unrecorded "$(emuctl panel sector $sector | cut -c 9-20)"
			unrecorded "$(emuctl panel sector $sector | cut -c 9-20 | sed 's/..../06&/g')"
		done
	done
}

test_an_interrupted_test_fails_and_puts_everything_back() {
	local before status=0
	use panel
	show_own_picture
	before=$(panel_state)
	oledctl -d panel selftest >/tmp/report &
	wait_for prints 15 emuctl panel get contrast
	kill -INT $!
	wait $! || status=$?
	((status == 1))
	grep -qx '  interrupted' /tmp/report
	expect "$before" panel_state
	expect '' ls /sys/kernel/tracing/instances
}

test_a_drpc100_keeps_its_text_and_its_flash() {
	local burns
	use front
	printf '\fmy own text' >/dev/drpc100-0-text
	echo 1 >"$device/sync"
	burns=$(emuctl front get burns)
	selftest drpc100
	grep -q 'text and stored pages are acknowledged' /tmp/report
	grep -q 'swapped_brackets: nobody looked' /tmp/report
	expect 'my own text' emuctl front text
	unrecorded 6f776e
	expect "$burns" emuctl front get burns
	expect 64 cat "$device/burns_per_hour"
}

test_a_user_at_a_terminal_is_asked_to_look() {
	local command='oledctl -d front selftest >/tmp/answered'
	use front
	{ printf 'y\nn\n' && wait_for test -s /tmp/answered; } |
		socat -t 90 - "system:$command,pty,setsid,ctty,stderr" |
		grep -F 'Is the last line [x]'
	cp /tmp/answered /tmp/report
	reported swapped_brackets=1
	grep -q 'the user saw that text starts at the left edge' /tmp/report
}

test_an_o5_gets_back_settings_that_the_driver_never_knew() {
	local before
	use o5
	before=$(o5_state)
	selftest o5
	reported checksum=sum eyes=both layout=plain all_sets_mono=0 saves_all=0
	expect "$before" o5_state
}

test_a_wuxga_is_described_and_left_as_it_was() {
	local before
	use wuxga
	oledctl -d wuxga set oled0/reg_03 7
	oledctl -d wuxga set oled1/gamma_table '1 2 3 4 5 6 7 8 9'
	before=$(wuxga_state)
	selftest wuxga --destructive
	reported revision=a announces=1 reset_echo=0 wake_echo=1 sleep_forgets=0 \
		starts_automatic=0 gamma_recomputes=0 table_mask=65535
	expect "$before" wuxga_state
}

test_a_wuxga_keeps_a_gamma_that_the_driver_never_knew() {
	local before
	use wuxga
	oledctl -d wuxga set oled0/gamma 1.8
	swap
	before=$(wuxga_state)
	selftest wuxga-read-only
	grep -q 'need --destructive' /tmp/report
	expect 180 emuctl wuxga get gamma0
	expect "$before" wuxga_state
	echo 1 >"$device/reset"
}

test_the_checksum_of_a_lone_right_eye_is_found() {
	local before
	use o5
	swap checksum=xor eyes=right
	fails_with 'No data' cat "$device/checksum"
	before=$(o5_state)
	selftest o5-right
	reported checksum=xor
	expect "$before" o5_state
	swap checksum=sum eyes=both
}

test_what_cannot_be_put_back_needs_a_flag() {
	use panel
	echo 'clear red' | oledctl -d panel draw -
	exits 1 'add --destructive' oledctl -d panel selftest
	shows panel "$(plain ff0000)"
	show_own_picture

	use front
	oledctl -d front text 'my own text'
	exits 1 'add --destructive' oledctl -d front selftest --restart
}

test_without_a_cable_it_fails_and_says_what_came_back() {
	local status=0
	use front
	pull_cable front
	oledctl -d front selftest >/tmp/report || status=$?
	restore_cable front
	((status == 1))
	grep -q 'and none came back' /tmp/report || { cat /tmp/report; return 1; }
	exits 1 'run this as root' as_nobody oledctl -d front selftest
	exits 1 'No such file' oledctl -d front selftest --record /absent/file
}

test_other_switches_of_sgc() {
	local before others=(firmware=later read_ack=1 widen=ones clear_bits=background
		line=from-left overlap=safe locked_u=silent past_end=wraps run_reply=at-end
		stop_reply=0 size=96x64)
	use panel
	emuctl panel card-fill 2
	swap "${others[@]}"
	show_own_picture
	before=$(panel_state)
	selftest later --card-sector 5 --restart
	reported "${others[@]}" 'startup_ms=[0-9]+'
	expect "$before" panel_state

	swap firmware=early read_ack=0 locked_u=ack run_reply=at-once stop_reply=1 size=160x128
	switches realtime=1 draw_percent=400
	selftest programs --card-sector 5
	switches realtime=0 draw_percent=100
	reported run_reply=at-once stop_reply=1 'draw_percent=([2-9]|[0-9]{2,})[0-9]{2}'
}

test_other_switches_of_spe() {
	local before
	use panel
	swap protocol=spe past_end=4gib line=from-left
	show_own_picture
	before=$(panel_state)
	selftest spe-restart --card-sector 5 --restart
	reported result_word=0 word_order=big past_end=4gib line=from-left
	grep -q 'leaves the next one unchanged' /tmp/report
	expect "$before" panel_state
	swap protocol=sgc past_end=nak
}

test_other_switches_of_the_o5() {
	local before others
	use o5
	for others in 'checksum=xor eyes=right layout=scrambled all_sets_mono=1 saves_all=1' \
		'checksum=not-sum eyes=left layout=text' 'layout=counted' 'layout=short'; do
		# shellcheck disable=SC2086
		swap $others
		before=$(o5_state)
		selftest "o5-${others##*layout=}" --destructive
		# shellcheck disable=SC2086
		reported $others
		expect "$before" o5_state
	done
	swap checksum=sum eyes=both layout=plain all_sets_mono=0 saves_all=0
}

test_other_switches_of_the_wuxga() {
	local before others=(reset_echo=1 wake_echo=0 sleep_forgets=1 starts_automatic=1
		gamma_recomputes=1 table_mask=1023)
	use wuxga
	swap "${others[@]}"
	echo 1 >"$device/reset"
	before=$(wuxga_state)
	selftest wuxga-other --destructive
	reported "${others[@]}"
	expect "$before" wuxga_state
	swap reset_echo=0 wake_echo=1 sleep_forgets=0 starts_automatic=0 gamma_recomputes=0 \
		table_mask=65535
	echo 1 >"$device/reset"
}

test_an_attached_board_stays_attached() {
	label=attached
	make_pty attached
	attach /tmp/attached wuxga attached mradigital,trailing-m mradigital,single-oled
	await ready
	oledctl -d attached set oled0/gamma 1.8
	selftest attached --destructive
	reported revision=b single_oled=1 announces=0
	expect 180 emuctl attached get gamma0
	detach TERM
	kill "$bridge"
}

test_a_panel_with_a_console_passes() {
	use panel
	oledctl -d panel console on
	echo 'a console' >/dev/tty1
	selftest console
	reported protocol=sgc line=nearest
	oledctl -d panel console off
}

test_without_a_cable_the_others_fail_too() {
	local name status
	for name in panel o5 wuxga; do
		use "$name"
		status=0
		pull_cable "$name"
		oledctl -d "$name" selftest --record /tmp/recording >/tmp/report || status=$?
		print_recording "absent-$name"
		restore_cable "$name"
		((status == 1))
		grep -q 'and none came back' /tmp/report || { cat /tmp/report; return 1; }
	done
}

test_other_screens_of_the_drpc100() {
	local before burns
	use front
	swap
	selftest logo --restart
	reported id=68 id_twice=0
	expect 0 emuctl front get page

	head -c 32768 /dev/urandom >"/dev/$(ls "$device/graphics")"
	echo 1 >"$device/sync"
	before=$(pixels_of front)
	burns=$(emuctl front get burns)
	selftest picture
	shows front "$before"
	expect "$burns" emuctl front get burns
}

run_tests "$@"

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# oledctl draw and oledctl card, on a panel of each firmware.
# shellcheck source=../oledctl/common.sh
. ../oledctl/common.sh

cd /tmp || exit
for label in sgc spe; do
	device=$(devpath "$label")
	await ready
done
printf 'P3 3 2 255 %s\n' "$(repeat 6 '255 0 0 ')" >red.ppm
printf 'P3 3 2 255 %s\n' "$(repeat 6 '0 0 255 ')" >blue.ppm

# One pixel that is red for 0.3 s, green for 1 s and blue for 0.3 s
{
	printf 'GIF89a\x01\x00\x01\x00\x81\x00\x00\xff\x00\x00\x00\xff\x00\x00\x00\xff\x00\x00\x00'
	printf '\x21\xf9\x04\x00%b\x00\x00\x00,\x00\x00\x00\x00\x01\x00\x01\x00\x00\x02\x02%b\x01\x00' \
		'\x1e' '\x44' '\x64' '\x4c' '\x1e' '\x54'
	printf ';'
} >lights.gif

sgc() { oledctl -d sgc "$@"; }
spe() { oledctl -d spe "$@"; }
all() { repeat $((96 * 64)) "$1"; }
is_all() { [[ $(pixels_of sgc) == "$(all "$1")" ]]; }
hex() { od -An -v -tx1 | tr -d ' \n'; }

# pixel X Y [LABEL]
pixel() {
	local at=$((($2 * 96 + $1) * 6))
	pixels_of "${3:-sgc}" | cut -c "$((at + 1))-$((at + 6))"
}

# node LABEL SUFFIX
node() { oledctl -d "$1" info --json | grep -o "/dev/goldelox-[0-9]*-$2"; }

# sends LABEL BYTES: writes them to the command node, all at once
sends() { printf %b "$2" >/tmp/bytes && cat /tmp/bytes >"$(node "$1" cmd)"; }

test_draw_reaches_every_drawing_command_and_the_next_frame_is_exact() {
	local codes=(A B b C c D E F G g I L O P p R r S s T t Y \$S \$W) code
	local -A before
	for code in "${codes[@]}"; do
		before[$code]=$(emuctl sgc count "$code")
	done
	expect $'#ff8200\n#0000ff' sgc draw <<-'END'
		background #000080
		clear
		pixel 95 63 #ff8000
		line 0 63 40 50 white
		rectangle 0 0 9 9 green
		pen outline
		circle 20 5 5 red
		triangle 30 9 40 9 35 0 yellow
		polygon 45 0 55 2 52 9 44 7 cyan
		copy 0 0 10 10 60 0
		text 0 12 white "Hello"
		text 40 12 red ! 2
		font large
		print 0 3 yellow "Big"
		print 5 3 white A
		button 60 30 up grey black OK
		define 0 0x18 0x24 0x42 0x81 0x81 0x42 0x24 0x18
		glyph 0 80 0 magenta
		image blue.ppm 90 20
		contrast 15
		scroll off
		register 0x13 0
		read 95 63
		read 92 21
	END
	for code in "${codes[@]}"; do
		(($(emuctl sgc count "$code") > before[$code])) || { echo "no $code"; return 1; }
	done
	expect 00ff00 pixel 69 9
	expect 000084 pixel 20 5

	sgc show red.ppm
	shows sgc "$(all ff0000)"
}

test_a_wrong_line_draws_nothing_and_a_refusal_names_its_line() {
	sgc draw <<<'clear blue'
	exits 1 "standard input: line 2: X must be 0 to 95, not '96'" sgc draw <<<$'clear red\npixel 96 0 red'
	is_all 0000ff
	exits 1 'line 2: the panel refused it' sgc draw <<<$'clear red\ncard-image 5000'
}

test_write_and_read_agree_with_the_card_on_both_firmwares() {
	local label before
	head -c 700 /dev/urandom >data
	for label in sgc spe; do
		emuctl "$label" card-fill 1
		before=$(emuctl "$label" sector 9)
		expect "$label: overwriting sectors 8 to 9 of the card" \
			oledctl -d "$label" card write --sector 8 --force data
		expect "$(emuctl "$label" sector 8)$(emuctl "$label" sector 9)" echo "$(hex <data)${before:376}"
		oledctl -d "$label" card read --sector 8 2 back
		expect "$(hex <data)${before:376}" hex <back
	done
}

test_nothing_is_written_without_force_or_room() {
	local writes
	writes=$(emuctl sgc get card_writes)
	exits 2 'would overwrite sector 0 of the card' sgc card write red.ppm
	exits 2 'would overwrite sectors 5 to 28' sgc card put --sector 5 red.ppm
	exits 2 'would overwrite sectors 5 to 6' sgc card snapshot --sector 5 --area 20x20
	exits 2 'would overwrite sectors 5 to 29' sgc card build --sector 5 - <<<'image red.ppm'
	exits 2 'does not fit on the screen, which is 96x64' sgc card snapshot --force --area 20x20+77+0
	fails_with 'sector 2063 is past the end of the card' sgc card put --sector 2040 --force red.ppm
	fails_with 'sector 2063 is past the end of the card' sgc card snapshot --sector 2040 --force
	expect "$writes" emuctl sgc get card_writes
}

test_trouble_with_the_card_is_explained() {
	trap 'emuctl sgc set card 1; emuctl sgc set card_fails 0' EXIT
	emuctl sgc set card_fails 1
	fails_with 'the card failed at sector 3' sgc card write --sector 3 --force red.ppm
	emuctl sgc set card_fails 0
	emuctl sgc set card 0
	echo precious >kept
	exits 1 'there is no card in the panel' sgc card read 1 kept
	expect precious cat kept
}

test_write_notices_a_byte_that_the_line_changed() {
	head -c 512 /dev/urandom >data
	sgc card read 1 /dev/null
	# Well inside the sector's data, behind the commands that look at the card.
	emuctl sgc set garble_in 300
	fails_with 'sector 4 reads back wrong' sgc card write --sector 4 --force data
}

test_images_and_snapshots_come_back() {
	sgc card put --sector 100 --area 6x4 --force red.ppm
	sgc draw <<<'clear blue'
	sgc card snapshot --sector 200 --force
	sgc card show --sector 100 --area 6x4+90+60
	expect ff0000 pixel 90 60
	expect 0000ff pixel 89 60
	sgc card show --sector 200
	is_all 0000ff
}

test_a_slide_show_plays_without_the_host_until_it_is_stopped() {
	local bytes
	printf '%s\n' repeat 'image red.ppm' 'delay 700ms' 'image blue.ppm' 'delay 700ms' end >slides
	expect 'sgc: overwriting sectors 300 to 348 of the card' sgc card build --sector 300 --force slides
	sgc card run --sector 300
	bytes=$(emuctl sgc get bytes_in)
	wait_for prints ff0000 pixel 0 0
	wait_for prints 0000ff pixel 0 0
	wait_for prints ff0000 pixel 0 0
	expect "$bytes" emuctl sgc get bytes_in

	exits 1 "end it with 'oledctl card stop'" sgc card read 1
	sgc card stop
	expect 0 emuctl sgc get running
	sgc card stop

	sgc card run --sector 300
	sgc card build --sector 300 --force - <<<'clear green'
	sgc card run --sector 300
	wait_for is_all 00ff00
	sgc card stop
}

test_run_refuses_what_is_no_program() {
	head -c 1 /dev/zero | sgc card write --sector 400 --force
	exits 1 'no program starts at sector 400' sgc card run --sector 400
}

test_what_spe_lacks_is_refused_by_name_before_anything_is_sent() {
	local writes fills command line
	writes=$(emuctl spe get card_writes)
	fills=$(emuctl spe count FFCB)
	for command in 'card snapshot --force' 'card build --force -' 'card run' 'card stop'; do
		# shellcheck disable=SC2086
		exits 1 "'${command%% -*}' is SGC only" spe $command <<<clear
	done
	for line in 'copy 0 0 1 1 2 2' 'scroll left'; do
		exits 1 "line 2: '${line%% *}' is SGC only" spe draw <<<$'pixel 0 0 red\n'"$line"
	done
	expect "$writes" emuctl spe get card_writes
	expect "$fills" emuctl spe count FFCB
}

test_a_script_draws_the_same_on_both_and_the_next_frame_is_exact() {
	cat >script <<-'END'
		background #000080
		clear
		pixel 95 63 #ff8000
		line 0 63 40 50 white
		rectangle 0 0 9 9 green
		triangle 70 40 80 42 75 35 white
		pen outline
		circle 20 5 5 red
		polygon 45 0 55 2 52 9 44 7 cyan
		text 40 12 red ! 2
		image blue.ppm 90 20
		read 95 63
		read 92 21
	END
	expect $'#ff8200\n#0000ff' sgc draw script
	expect $'#ff8200\n#0000ff' spe draw script
	shows spe "$(pixels_of sgc)"
	spe show red.ppm
	shows spe "$(all ff0000)"
}

test_the_backlight_follows_a_script_on_spe() {
	spe draw <<<'contrast 3'
	expect 3 spe get brightness
	expect 4 emuctl spe get contrast
	spe draw <<<'display off'
	spe draw <<<'contrast 7'
	expect 0 emuctl spe get display_on
	spe draw <<<'display on'
	expect 8 emuctl spe get contrast
	spe show blue.ppm
	expect 8 emuctl spe get contrast
	spe set brightness 15
}

test_the_node_takes_no_spe_command_that_could_do_harm() {
	local fills bytes
	fills=$(emuctl spe count FFD7)
	for bytes in '\xff\xb4\x12\x34' '\xff\xf4\x00\x84\x00\x01' '\x00\x0b\x00\x04' '\xff\x67\xff\xff'; do
		fails_with 'Invalid argument' sends spe "\xff\xd7$bytes"
	done
	fails_with 'not supported' sends spe '\xff\xd7E'
	fails_with 'Invalid argument' sends sgc '\xff\xd7'

	# An image of one pixel, just off the screen
	chmod 666 "$(node spe cmd)"
	printf '\xff\xd7\x00\x0a\x00\x60\x00\x00\x00\x01\x00\x01\xff\xb4' >bytes
	fails_with 'not permitted' as_nobody dd if=/tmp/bytes "of=$(node spe cmd)"
	expect "$fills" emuctl spe count FFD7
}

test_a_still_comes_back_for_a_user_who_may_not_read_the_card() {
	local label
	for label in sgc spe; do
		expect "$label: overwriting sector 20 of the card" \
			oledctl -d "$label" card put --sector 20 --area 6x4 --force red.ppm
		oledctl -d "$label" draw <<<'clear blue'
		chmod 666 "$(node "$label" cmd)"
		chmod 444 "$(node "$label" headers)"
		chmod 600 "$(node "$label" card)"
		as_nobody oledctl -d "$label" card show --sector 20 --area 6x4+90+60
		expect ff0000 pixel 90 60 "$label"
		expect 0000ff pixel 89 60 "$label"
	done
	[[ $(emuctl sgc sector 20) == f800f800* && $(emuctl spe sector 20) == 000600041000f800* ]]
	spe draw <<<'card-image 20 1 2 6 4'
	expect ff0000 pixel 1 2 spe
}

test_spe_explains_what_it_cannot_show_or_store() {
	local writes
	trap 'emuctl spe set card 1' EXIT
	exits 1 'no image starts at sector 1500' spe card show --sector 1500
	exits 1 'line 2: no image starts at sector 1500' spe draw <<<$'clear\ncard-image 1500'
	writes=$(emuctl spe get card_writes)
	fails_with 'may be worn out or too small' spe card put --sector 2047 --area 20x20 --force red.ppm
	expect "$writes" emuctl spe get card_writes
	emuctl spe set card 0
	exits 1 'is there a card' spe card show
}

test_an_animation_plays_from_the_card_on_both() {
	local label begun colour player
	local -A last=([sgc]=34 [spe]=31)
	for label in sgc spe; do
		expect "$label: overwriting sectors 30 to ${last[$label]} of the card" \
			oledctl -d "$label" card put --sector 30 --area 4x4+8+8 --force lights.gif
		oledctl -d "$label" draw <<<'clear black'
		begun=${EPOCHREALTIME/./}
		oledctl -d "$label" card show --sector 30
		((${EPOCHREALTIME/./} - begun >= 1300000))
		expect 0000ff pixel 3 3 "$label"

		oledctl -d "$label" card show --sector 30 --area 4x4+8+8 --loop &
		player=$!
		for colour in 00ff00 ff0000 00ff00; do
			wait_for prints "$colour" pixel 8 8 "$label"
		done
		kill "$player"
		wait "$player" || true
	done

	sgc draw <<<'clear black'
	sgc card run --sector 30
	wait_for prints 00ff00 pixel 11 11
	sgc card stop
}

run_tests "$@"

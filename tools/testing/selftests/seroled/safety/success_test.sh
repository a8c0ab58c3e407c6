#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# No command reports a success that it did not have.
# shellcheck source=../oledctl/common.sh
. ../oledctl/common.sh

cd /tmp || exit
for label in front o5 wuxga; do
	device=$(devpath "$label")
	await ready
done
printf '%s\n' 'driver = tekgear_o5' 'luminance = 90' 'gain_red = 91' >o5.profile

test_an_unplugged_o5_fails_each_command() {
	local command
	for command in 'set save 1' 'restore o5.profile' 'set brightness 5' doctor; do
		pull_cable o5
		# shellcheck disable=SC2086
		fails_with absent oledctl -d o5 $command
		restore_cable o5
	done
	pull_cable o5
	fails_with 'Input/output' eval "echo 7 >$device/left/luminance"
	restore_cable o5
	expect 0 emuctl o5 get saves
	oledctl -d o5 set save 1
	expect 2 emuctl o5 get saves

	emuctl o5 set mute_after 1
	fails_with absent oledctl -d o5 set save 1
	emuctl o5 set replies 1
	await ready
}

test_an_o5_that_lacks_one_eye_fails_for_that_eye() {
	emuctl o5 set eyes left
	fails_with 'did not confirm' oledctl -d o5 set luminance 50
	fails_with 'does not answer' oledctl -d o5 doctor
	echo 60 >"$(devpath o5)/left/luminance"
	emuctl o5 set eyes both
	oledctl -d o5 set luminance 70
	expect 70 emuctl o5 get right_luminance
}

test_an_interrupted_restore_says_how_far_it_came() {
	local writes
	oledctl -d o5 set load factory
	oledctl -d o5 save all.profile
	writes=$(emuctl o5 get writes)
	emuctl o5 set latency_ms 200
	emuctl o5 set realtime 1
	set -m
	oledctl -d o5 restore all.profile 2>said &
	set +m
	wait_for eval "(( \$(emuctl o5 get writes) > $writes ))"
	kill -INT $!
	wait $! && return 1
	emuctl o5 set realtime 0
	emuctl o5 set latency_ms 0
	says 'of 26 settings were written' cat said
}

test_a_goldelox_is_not_taken_for_an_o5() {
	# As if it had locked to this rate, at which it refuses each byte.
	emuctl wrong set lock right
	make_pty wrong
	attach /tmp/wrong tekgear_o5 wrong
	wait_for eval "! grep -q starting $device/state"
	expect absent cat "$device/state"
	# Each write that fails starts a search, which the next one meets.
	for _ in 1 2 3; do
		fails_with absent oledctl -d wrong set luminance 5
		expect absent cat "$device/state"
	done
	detach TERM
	emuctl wrong set supply 0
	emuctl wrong forgive
}

test_an_absent_wuxga_fails_each_write_and_keeps_none() {
	oledctl -d wuxga set oled0/gamma 2.2
	pull_cable wuxga
	fails_with absent oledctl -d wuxga doctor
	for setting in oled0/gamma=1.8 brightness=5 'oled0/gamma_table=1 2 3 4 5 6 7 8 9'; do
		exits 1 absent oledctl -d wuxga set "$setting"
	done
	restore_cable wuxga
	expect 220 emuctl wuxga get gamma0
}

test_a_wuxga_that_sleeps_or_has_no_video_says_that_it_keeps_a_setting() {
	device=$(devpath wuxga)
	expect '' eval 'oledctl -d wuxga set bl_power 4 2>&1'
	exits 0 'kept, not applied' oledctl -d wuxga set oled1/gamma 2
	oledctl -d wuxga set bl_power 0
	expect 200 emuctl wuxga get gamma1

	emuctl wuxga set video 0
	await no-video
	exits 0 'kept, not applied' oledctl -d wuxga set oled1/gamma 2.4
	emuctl wuxga set video 1
	wait_for prints 240 emuctl wuxga get gamma1
}

test_the_doctor_finds_a_drpc100_that_has_just_gone() {
	pull_cable front
	fails_with absent oledctl -d front doctor
	restore_cable front
}

run_tests "$@"

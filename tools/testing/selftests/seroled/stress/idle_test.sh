#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What the drivers do when left alone, at their default pace.
# shellcheck source=../lib/test.sh
. ../lib/test.sh

trace=/sys/kernel/tracing

give_each_something_to_hold() {
	for label in goldelox drpc100 o5 wuxga; do
		wait_for grep -qx ready "$(devpath $label)/state"
	done
	printf '\f\n\nhello' >"$(devpath drpc100 'misc/*-text')"
	echo 77 >"$(devpath o5)/both/luminance"
	echo 77 >"$(devpath wuxga)/oled0/reg_05"
	# A blinking cursor is not idle.
	echo 0 >/sys/class/graphics/fbcon/cursor_blink
	echo 1 >"$(devpath goldelox)/sync"
}

test_an_idle_driver_wakes_at_most_once_a_second() {
	local begun wakes
	give_each_something_to_hold
	begun=$SECONDS
	echo 1 >$trace/events/workqueue/workqueue_queue_work/enable
	sleep 12
	echo 0 >$trace/events/workqueue/workqueue_queue_work/enable

	# A timer queues its work from a soft interrupt, which the trace flags with an s.
	wakes=$(sed -n 's/.*\] ..[sH].* work struct=\([^ ]*\) function=seroled_work .*/\1/p' \
		$trace/trace | sort | uniq -c | awk '{ print $1 }' | sort -n)
	echo "wake-ups in $((SECONDS - begun)) s: ${wakes//$'\n'/ }"
	expect 4 wc -l <<<"$wakes"
	((${wakes##*$'\n'} <= SECONDS - begun))
}

test_what_no_reply_could_tell_is_healed() {
	give_each_something_to_hold
	emuctl goldelox scribble
	emuctl goldelox set contrast 1
	emuctl drpc100 set supply 0
	emuctl drpc100 set supply 1
	emuctl wuxga poke 0 5 1
	emuctl o5 set left_luminance 1

	echo 50 >/sys/module/seroled/parameters/heal_ms
	wait_for prints 77 emuctl o5 get left_luminance
	wait_for prints 77 sh -c 'emuctl wuxga registers 0 | cut -d " " -f 6'
	wait_for prints '\n\nhello' emuctl drpc100 text
	wait_for prints 15 emuctl goldelox get contrast
	wait_for screen-is-fbdev goldelox 2>/dev/null
	echo 2000 >/sys/module/seroled/parameters/heal_ms
	expect 0 emuctl drpc100 get erases
	# The panel may have lost its power in the middle of a command.
	emuctl drpc100 forgive >/dev/null
}

test_a_blinking_cursor_does_not_keep_a_goldelox_from_healing() {
	local fb blinker
	give_each_something_to_hold
	fb=$(devpath goldelox 'graphics/fb*')
	head -c 40960 /dev/zero >"$fb"
	echo 1 >"$(devpath goldelox)/sync"
	emuctl goldelox scribble

	# The first pixel changes far more often than the pause that healing prefers.
	while :; do printf '\377\377' >"$fb" && sleep 0.03 && printf '\0\0' >"$fb" && sleep 0.03; done &
	blinker=$!
	echo 300 >/sys/module/seroled/parameters/heal_ms
	wait_for eval '! emuctl goldelox pixels | grep -q ff00ff'
	echo 2000 >/sys/module/seroled/parameters/heal_ms
	kill $blinker
}

# A power-up may light the display. On a black screen, no pixel tells whether the panel has restarted.
test_healing_does_not_power_a_blanked_goldelox_up() {
	local panel power_ups
	give_each_something_to_hold
	panel=$(devpath goldelox)
	head -c 40960 /dev/zero >"$(devpath goldelox 'graphics/fb*')"
	echo 4 | tee "$panel"/backlight/*/bl_power >/dev/null
	echo 1 >"$panel/sync"
	power_ups=$(emuctl goldelox get power_ups)

	emuctl goldelox set display_on 1
	echo 50 >/sys/module/seroled/parameters/heal_ms
	wait_for prints 0 emuctl goldelox get display_on
	echo 2000 >/sys/module/seroled/parameters/heal_ms
	expect "$power_ups" emuctl goldelox get power_ups
	echo 0 | tee "$panel"/backlight/*/bl_power >/dev/null
}

test_an_o5_that_lost_its_power_is_kept_out_of_manual_mode() {
	give_each_something_to_hold
	echo 200 >/sys/module/seroled/parameters/heal_ms
	echo 78 >"$(devpath o5)/both/luminance"
	wait_for prints 78 emuctl o5 get right_luminance
	emuctl o5 set supply 0
	emuctl o5 set window_ms 4000
	# The power may come back in the middle of a packet.
	emuctl o5 set resync_ms 20
	emuctl o5 set supply 1
	wait_for prints 78 emuctl o5 get left_luminance
	wait_for prints 78 emuctl o5 get right_luminance
	emuctl o5 set window_ms 0
	emuctl o5 set resync_ms 2000
	echo 2000 >/sys/module/seroled/parameters/heal_ms
}

test_strangers_cannot_make_the_driver_call_a_wuxga() {
	expect $'640\n640' stat -c %a "$(devpath wuxga)"/oled0/{reg_00,gamma_table}
}

run_tests "$@"

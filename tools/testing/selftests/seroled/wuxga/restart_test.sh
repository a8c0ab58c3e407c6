#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Lost video, resets, suspend, and loading the driver at a bad moment.
# shellcheck disable=SC2317  # the cases are called by name
# shellcheck source=board.sh
. ./board.sh

lose_video() {
	emu set video 0
	await no-video
	wait_for prints waiting emu get phase
}

regain_video() {
	emu set video 1
	await ready
}

no_video() {
	local sent
	tune 1
	put oled1/reg_01 111
	put oled0/luminance 30
	put oled1/luminance 60
	sent=$(emu get bytes_in)
	lose_video
	tune 2
	put "$light/brightness" 66
	put reset 1
	busy oled0/reg_02
	busy oled1/gamma_table
	holds oled0/gamma 2.2
	expect "$sent" emu get bytes_in

	regain_video
	tuned 2
	expect 111 register 1 1
	expect 66 register 0 7
	expect 132 register 1 7
}
test_without_video_nothing_is_sent_and_writes_are_kept() { on_both no_video; }

split_messages() {
	tune 3
	emu set split_ms 40
	lose_video
	regain_video
	emu set split_ms 0
	tuned 3
}
test_messages_may_come_a_byte_at_a_time() { on_both split_messages; }

cut_replies() {
	local cut
	put oled0/reg_02 0x4e
	emu set cut_with no-video
	for cut in 1 2; do
		emu set cut_after "$cut"
		busy oled0/reg_02
		holds state no-video
		regain_video
	done

	# The fifth coefficient of the readback
	tune 4
	emu set cut_after 18
	put oled0/gamma_table "$OTHER_TABLE"
	holds state no-video
	regain_video
	expect "$OTHER_TABLE" emu table 0

	emu set cut_with restart
	emu set cut_after 5
	holds oled0/gamma_table "$OTHER_TABLE"
	expect 0 emu get cut_after
}
test_messages_may_cut_into_replies() { on_both cut_replies; }

resets() {
	local restarts
	tune 5
	restarts=$(emu get restarts)
	put reset 1
	exceeds restarts "$restarts"
	tuned 5

	power_cycle
	wait_for tuned 5

	sleep_board
	put reset 1
	exceeds restarts $((restarts + 2))
	expect asleep emu get phase
	tuned 5
	put "$light/bl_power" 0
}
test_every_reset_restores_the_settings() { on_both resets; }

test_a_signal_does_not_repeat_a_reset() {
	local restarts writer
	use a
	restarts=$(emu get restarts)
	emu set startup_ms 3000
	put reset 1 &
	writer=$!
	wait_for exceeds restarts "$restarts"
	# On a busy machine, the reset may be over by now.
	kill -STOP "$writer" && kill -CONT "$writer"
	wait "$writer"
	await ready
	emu set startup_ms 300
	expect $((restarts + 1)) emu get restarts
}

test_restoring_keeps_the_users_order() {
	local table
	use b
	tune 6
	put oled0/gamma 3.0
	table=$(emu table 0)
	[[ $table != "$TABLE" ]]
	put reset 1
	expect "$table" emu table 0
	expect "6 ${OTHER_TABLE#* }" emu table 1
}

test_a_table_that_automatic_gamma_replaced_is_no_error() {
	local writes
	use b
	unbind
	bind_again
	tune 6
	put auto_gamma 1
	writes=$(emu get writes)
	put reset 1
	expect 1 emu get auto_gamma
	# Each of the eight settings once, with no retry
	expect $((writes + 8)) emu get writes
}

test_a_silent_restart_is_reported_and_repaired() {
	use single
	put oled0/reg_09 9
	refused 'timed out' reset 1
	expect 9 register 0 9
}

unplugged() {
	tune 7
	emu set connected 0
	power_cycle
	refused 'timed out' oled0/reg_05 55
	holds state absent
	busy oled0/reg_05
	emu set connected 1
	await ready
	tuned 7
	expect 55 register 0 5
	# The cable may have come back in the middle of a command.
	emu forgive >/dev/null
}
test_settings_return_with_the_cable() { on_both unplugged; }

test_suspend_keeps_the_settings() {
	local board
	for board in a b; do use "$board"; tune 8; done
	sleep_board
	# The boards forget everything, and the driver does not hear of it.
	for board in a b; do
		label=$board
		emu set connected 0
		power_cycle
		wait_for prints ready emu get phase
		emu set connected 1
	done
	suspend_and_resume

	await asleep
	expect asleep emu get phase
	tuned 8
	put "$light/bl_power" 0
	use a
	tuned 8
}

test_video_may_return_unheard_during_suspend() {
	use a
	tune 9
	lose_video
	emu set connected 0
	emu set video 1
	wait_for prints ready emu get phase
	emu set connected 1
	suspend_and_resume
	await ready
	tuned 9
}

load_asleep() {
	put "$light/bl_power" 4
	unbind
	expect asleep emu get phase
	bind_again
	await ready
	expect ready emu get phase
}
test_loads_while_asleep() { on_both load_asleep; }

load_ready() {
	local writes
	writes=$(emu get writes)
	unbind
	emu poke 0 7 33
	bind_again
	holds oled0/luminance 33
	holds "$light/brightness" 33
	expect "$writes" emu get writes
}
test_loads_while_ready() { on_both load_ready; }

load_starting() {
	unbind
	emu set startup_ms 2000
	power_cycle
	emu set startup_ms 300
	bind_again
	put oled0/reg_01 42
	expect 42 register 0 1
}
test_loads_while_starting() { on_both load_starting; }

load_without_video() {
	local ignored
	unbind
	# It must not say NO VID: QEMU would keep that until the port is opened.
	emu set supply 0
	emu set video 0
	emu set supply 1
	ignored=$(emu get ignored)
	bind_again
	await absent
	# Longer than the first pause between calls to a board that is known.
	sleep 2
	expect $((ignored + 10)) emu get ignored
	refused 'Input/output' oled0/reg_01 43
	busy oled0/reg_01
	regain_video
	[[ $(register 0 1) != 43 ]]
	# That write made the driver call again, perhaps just as the board started.
	emu forgive >/dev/null
}
test_loads_without_video() { on_both load_without_video; }

# It is awake, so it answers only the last of the three calls.
test_a_damaged_first_answer_is_not_taken_for_silence() {
	use b
	unbind
	emu set garble_out 2
	bind_again
	await ready
	expect 0 emu get garble_out
}

# The board finishes starting just as it is pinged, with a read of register 0.
test_the_reply_to_a_cancelled_command_does_not_answer_the_next() {
	use b
	unbind
	emu poke 0 0 11
	emu poke 0 7 77
	emu set overtaken 1
	bind_again
	await ready
	expect 0 emu get overtaken
	expect 77 cat "$light/brightness"
}

run_tests "$@"

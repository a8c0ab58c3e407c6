#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Recordings of oledctl selftest: their replay, and the report on them.
. "${0%/*}/oledctl.sh"

recordings=$SEROLED_TOP/tools/testing/selftests/seroled/selftest/recordings

# ends STATUS TEXT COMMAND...
ends() {
	local status=0
	"${@:3}" >output 2>&1 || status=$?
	((status == $1)) && grep -qF -e "$2" output && return
	echo "'${*:3}' ended with $status, not with $1 and '$2':"
	cat output
	return 1
}

# reported RECORDING NAME=VALUE...: a model with each switch answers the driver's recorded
# commands, and the report on that names the switch
reported() {
	local pair
	for pair in "${@:2}"; do
		rm -f answered
		seroled-emu --replay "$recordings/$1.rec" --realtime --set "$pair" \
			--record answered >/dev/null || (($? == 1))
		oledctl selftest --from answered >report || (($? == 1))
		grep -qE -e "--set $pair( |\$)" report ||
			{ echo "$1 with $pair:" && cat report && false; }
	done
}

test_every_kept_recording_replays_without_a_difference() {
	local file count=0
	for file in "$recordings"/*.rec; do
		seroled-emu --replay "$file" >output || { echo "$file" && cat output && false; }
		grep -qE '^0 of [0-9]+ answers differ' output
		ends 0 'The device works.' oledctl selftest --from "$file"
		count=$((count + 1))
	done
	((count >= 5))
}

test_a_model_with_another_switch_differs() {
	local name pair
	while read -r name pair; do
		ends 1 '  device ' seroled-emu --replay "$recordings/$name.rec" --set "$pair"
	done <<-END
		sgc firmware=later
		sgc widen=zeros
		sgc past_end=wraps
		later firmware=early
		spe result_word=0
		drpc100 id_twice=1
		o5 checksum=xor
		o5 all_sets_mono=1
		wuxga reset_echo=1
	END
	ends 1 '  host    52 00 00' seroled-emu --replay "$recordings/sgc.rec" --set read_ack=1
	ends 1 'differ' seroled-emu goldelox --replay "$recordings/sgc.rec" --set widen=ones
	expect $'  host    52 00 04\n  device  b5 b5\n  model   bd f7' grep '^  ' output
}

test_the_report_names_each_switch_of_sgc() {
	reported sgc read_ack={0,1} widen={repeat,zeros,ones} clear_bits={kept,background} \
		line={nearest,ties-back,from-left,truncated} overlap={smears,safe} \
		locked_u={ack,nak,silent} card={0,1} past_end={nak,wraps,4gib} refuse=99
}

test_the_report_names_each_switch_of_spe() {
	reported spe result_word={0,1} card={0,1} past_end={nak,wraps,4gib}
}

test_the_report_names_each_switch_of_the_others() {
	reported drpc100 id={68,69} id_twice={0,1}
	reported o5 replies={0,1} eyes={both,left,right} all_sets_mono={0,1} saves_all={0,1} \
		layout={plain,scrambled,text,counted,short}
	reported wuxga announces={0,1} reset_echo={0,1} wake_echo={0,1} sleep_forgets={0,1} \
		starts_automatic={0,1} gamma_recomputes={0,1}
}

test_the_users_answers_are_reported() {
	{ cat "$recordings/drpc100.rec" && echo '99 note brackets yes'; } >answered
	ends 0 'swapped_brackets=0' oledctl selftest --from answered
	{ cat "$recordings/drpc100.rec" && echo '99 note brackets no'; } >answered
	ends 0 'swapped_brackets=1' oledctl selftest --from answered
	{ cat "$recordings/sgc.rec" && echo '99 note bars no'; } >answered
	ends 1 'did not see that the colours' oledctl selftest --from answered
}

test_the_report_measures_a_modelled_line() {
	reported sgc draw_percent={50,100,300} latency_ms={0,16}
	reported spe draw_percent={50,100,300} latency_ms={0,16}
	reported drpc100 latency_ms={0,16}
}

test_a_device_that_reads_back_wrong_or_a_test_cut_short_fails() {
	sed 's/ rx a5 5a$/ rx a5 5b/' "$recordings/sgc.rec" >wrong
	ends 1 'read back as a55b' oledctl selftest --from wrong
	ends 1 '"works": false' oledctl selftest --from wrong --json
	ends 1 '2 of' seroled-emu --replay wrong
	sed 's/ rx a5 5a$/ rx a5 ??/' "$recordings/sgc.rec" >any
	ends 0 ' answers differ' seroled-emu --replay any
	for file in "$recordings"/*.rec; do
		head -n $(($(wc -l <"$file") / 2)) "$file" >half
		ends 1 'ends before the test does' oledctl selftest --from half
	done
}

test_a_recording_survives_mail() {
	local file
	cp "$recordings/o5.rec" mailed
	saved_every_way mailed
	for file in mailed.{crlf,bom,unended}; do
		ends 0 ' answers differ' seroled-emu --replay "$file"
		ends 0 'layout=plain' oledctl selftest --from "$file"
	done
}

test_no_control_code_of_a_recording_is_printed() {
	local code=$'\e]0;title\a\xc2\x9b' line
	for line in "device $code" "set $code=1" "set eyes=$code" "info $code $code" "1.0 $code" \
		"1.0 step $code" "1.0 note $code" "1.0 tx $code" "problem $code" "state $code"; do
		for at in 1 2 60; do
			sed "${at}r /dev/stdin" "$recordings/o5.rec" <<<"$line" >strange
			seroled-emu --replay strange --set checksum=xor >>printed 2>&1 || true
			oledctl selftest --from strange >>printed 2>&1 || true
		done
	done
	grep -q title printed
	expect 0 eval "LC_ALL=C grep -cE $'[\\e\\a\\x9b]' printed || true"
}

test_a_wrong_file_or_option_is_refused() {
	echo hello >other
	sed '1s/1/2/' "$recordings/o5.rec" >newer
	{ head -n 40 "$recordings/o5.rec" && echo '9.0 tx 1g'; } >damaged
	ends 2 'not a recording' seroled-emu o5 --replay other
	ends 1 'not a recording' oledctl selftest --from other
	ends 2 'needs a newer' seroled-emu o5 --replay newer
	ends 1 'needs a newer' oledctl selftest --from newer
	ends 2 'line 41' seroled-emu o5 --replay damaged
	ends 1 'line 41' oledctl selftest --from damaged
	ends 2 'No such file' seroled-emu o5 --replay absent
	ends 2 'not of a wuxga' seroled-emu wuxga --replay "$recordings/o5.rec"
	ends 2 'serves no pty' seroled-emu o5 --replay "$recordings/o5.rec" --pty line
	ends 2 'only with --json' oledctl selftest --from other --restart
}

run_tests "$@"

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Profiles and gamma tables, as people save them.
# shellcheck source=oledctl.sh
. "${0%/*}/oledctl.sh"

TABLE='0 40 90 160 250 380 540 760 1023'
OTHER='5 6 7 8 9 10 11 12 13'

profile() { printf '%b' "$1" | oledctl restore --check -; }
# Prints each table's name and numbers, without the plot.
tables_in() { oledctl gamma --check "$1" | grep -v '|' | xargs; }
tables() { printf '%b' "$1" | tables_in -; }
column() { tr ' ' '\n' <<<"$1"; }

test_a_profile_reads_the_same_however_it_is_saved() {
	local wanted=$'auto_gamma = 0\noled0/gamma = 2.20\noled1/reg_1f = 31\noled1/gamma_table = '$TABLE
	printf 'driver = mra_wuxga\nauto_gamma = off\noled0/gamma = 2.2\noled1/reg_1f = 0x1f
oled1/gamma_table = %s\n' "$TABLE" >profile
	saved_every_way profile
	for file in profile*; do
		expect "$wanted" oledctl restore --check "$file"
	done
}

test_a_profile_may_be_written_in_other_styles() {
	local line
	for line in 'left/gain_red=10' 'left/gain_red: 010' 'left/gain_red\t10' 'left/gain_red   10' \
		'left/gain_red,10,,' 'left/gain_red;10,0' '"left/gain_red","10"' 'Left.Gain-Red = "10"' \
		'[ Left ]\ngain red = +10 ; warmer' '; note\n// note\n;;\nleft / gain_red = 10;' \
		'setting,value\nleft/gain_red,10.0'; do
		expect 'left/gain_red = 10' profile "driver = O5\n$line\n"
	done
	expect 'gamma = 2.20' profile 'driver;wuxga\ngamma;2,2'
	expect "gamma_table = $TABLE" profile "driver=wuxga\ngamma_table = ${TABLE// /, }"
	expect $'gain = 1\ngain = 1' profile 'gain=1\ngain=0x1\ndriver=o5'
}

test_a_wrong_or_ambiguous_profile_names_the_line_and_the_cause() {
	local o5='driver = o5\n\n' wuxga='driver = wuxga\n\n'
	fails_with "standard input: line 3: offset must be 0 to 127, not '128'" profile "${o5}offset=128"
	fails_with "line 3: gain must be 0 to 255, not '1.5'" profile "${o5}gain=1.5"
	fails_with "line 3: gain must be 0 to 255, not '1.000'" profile "${o5}gain=1.000"
	fails_with "line 3: gain must be 0 to 255, not '1 2'" profile "${o5}gain=1 2"
	fails_with 'line 3: gian is not a setting of tekgear_o5' profile "${o5}gian=1"
	fails_with 'line 3: up/gain is not a setting' profile "${o5}up/gain=1"
	fails_with 'line 3: gain has no value' profile "${o5}gain ="
	fails_with "line 3: '= 5' is not NAME = VALUE" profile "${o5}= 5"
	fails_with 'line 3: both/save is an action' profile "${o5}both/save = 1"
	fails_with 'line 4: gain has another value on line 3' profile "${o5}gain=1\nGAIN=2"
	fails_with 'line 3: the driver is already tekgear_o5' profile "${o5}driver=wuxga"
	fails_with 'line 3: gamma must be 0.01 to 655.35' profile "${wuxga}gamma=2.225"
	fails_with 'line 3: gamma_table must be nine numbers' profile "${wuxga}gamma_table=1 2 3"
	fails_with 'it holds no settings' profile "$o5"
	fails_with 'not a text file' profile 'PK\003\004\0\0\0\010'
	fails_with 'larger than the limit' oledctl restore --check /dev/zero
}

test_a_gamma_table_reads_the_same_however_it_is_saved() {
	{ echo 'Measured at 25 C' && echo 'Step, Value' && column "$TABLE" | nl -w 1 -s ', '; } >table
	saved_every_way table
	for file in table*; do
		expect "any OLED $TABLE" tables_in "$file"
	done
}

test_a_gamma_table_may_have_any_layout() {
	local text
	for text in "$TABLE" "${TABLE// /,}" "${TABLE// /;};" "${TABLE// /\\t}" "${TABLE// /\\n}" \
		"${TABLE// /,\\n}" "Gamma 2.2\n${TABLE// /\\n}" "gamma_table = $TABLE" "{ ${TABLE// /, } }" \
		"a,b,c,d,e,f,g,h,i\n\"${TABLE// /\",\"}\"" "1;2;3;4;5;6;7;8;9\n${TABLE// /;}" \
		'0 40 90\n160 250 380\n540 760 0x3FF' "$(column "$TABLE" | nl -w 1 -s ' ' | sed 's/^/GC/')" \
		"${TABLE/1023/1.023000e+03}" "value,step,note\n$(column "$TABLE" | awk '{ print $1 "," NR ",ok" }')" \
		"sep=;\n;value\n$(column "$TABLE" | sed 's/.*/;&,0/')"; do
		expect "any OLED $TABLE" tables "$text"
	done
	expect 'any OLED 0 1 2 3 4 5 6 7 8' tables '0 1 2 3 4 5 6 7 8'
}

test_named_gamma_tables_go_to_their_oleds() {
	local text pairs
	pairs=$(paste -d ';' <(column "$OTHER") <(column "$TABLE"))
	for text in "oled0: $TABLE\nOLED 1: $OTHER" "OLED1;OLED0\n$pairs" \
		"n;oled1;oled0\n;code;code\n$(nl -w 1 -s ';' <<<"$pairs")" "[oled1]\n$OTHER\n[oled0]\n$(column "$TABLE")" \
		"oled0/gamma_table = $TABLE\noled1/gamma_table = $OTHER"; do
		expect "oled0 $TABLE oled1 $OTHER" tables "$text"
	done
	expect "oled1 $TABLE" tables "OLED 1\n$(column "$TABLE" | nl -w 1 -s ,)"
}

test_a_wrong_or_ambiguous_gamma_table_names_the_cause() {
	fails_with 'lines 1 to 1 have 8' tables "${TABLE#* }"
	fails_with "line 9: '1,023' is ambiguous" tables "$(column "${TABLE/1023/1,023}")"
	fails_with 'line 8: it is unclear' tables "$(column "${TABLE/760 1023/1,023}")"
	fails_with "line 1: '1.023' is ambiguous" tables "${TABLE/1023/1.023}"
	fails_with "line 1: '1,023' is ambiguous" tables '0;1;2;3;4;5;6;7;1,023'
	fails_with "line 3: '9o' is not a whole number" tables "$(column "${TABLE/90/9o}")"
	fails_with "line 1: '65536' is not a whole number from 0 to 65535" tables "${TABLE/1023/65536}"
	fails_with 'ambiguous which of 2 tables' tables "$TABLE\n$OTHER"
	fails_with 'ambiguous which of 2 tables' tables "$(paste <(column "$OTHER") <(column "$TABLE"))"
	fails_with 'line 1: a column under this heading has no numbers' \
		tables "step,oled0,oled1\n$(column "$TABLE" | nl -w 1 -s , | sed 's/$/,/')"
	fails_with 'line 1: a column under this heading has no numbers' tables "step,value\n$(seq -f %g, 9)"
	fails_with 'line 3: column 2 is empty' tables "$(column "$TABLE" | nl -w 1 -s , | sed s/,90/,/)"
	fails_with 'there is none' tables '# empty'
}

test_a_message_hands_no_control_code_or_half_a_letter_to_the_terminal() {
	fails_with "not '\\x1b[2J'" profile 'driver=o5\ngain=\033[2J'
	fails_with "'\\x14' is not a whole number" tables '0 1 2 \024'
	fails_with "'\\x9b2J' is not a command" oledctl card build --output never - <<<$'\x9b2J'
	fails_with $'\xef\xbf\xbd'"' is not NAME" profile "=$(printf '\\xca%.0s' {1..50})"
}

test_files_at_the_limit_of_size_are_read_to_the_end() {
	# Work that grows with the square of the size would take minutes, or all memory.
	ulimit -t 20 -v 2000000
	export G_DEBUG=fatal-criticals
	{ echo driver=o5 && repeated 140000 'gain=1\n' && echo gain=2; } >lines
	{ printf 'driver=o5\ngain' && repeated 1000000 ' ' && echo 1; } >gap
	{ printf 'driver=o5\ngain=1' && repeated 500000 ' ;' && echo 1; } >cells
	{ printf '[' && repeated 500000 a && echo ']' && repeated 100000 'a=1\n'; } >section
	repeated 1000000 a >word
	repeated 140000 'oled 0 ' >names
	fails_with 'line 140002: gain has another value' oledctl restore --check lines
	expect 'gain = 1' oledctl restore --check gap
	fails_with 'line 2: gain must be' oledctl restore --check cells
	fails_with 'too long for a directory' oledctl restore --check section
	fails_with 'there is none' oledctl gamma --check word
	fails_with 'there is none' oledctl gamma --check names
}

set -o pipefail
run_tests "$@"

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The files that the tools write: no input is replaced, and no older result is lost.
# shellcheck source=oledctl.sh
. "${0%/*}/oledctl.sh"

{ echo P5 128 64 255 && head -c 8192 /dev/urandom; } >noise.pgm
echo 0 128 256 384 512 640 768 896 1023 >linear
printf '%s\n' 0,0 32,2.5 64,9.6 96,21 128,38 160,60 192,88 224,120 255,158 >readings.csv
printf 'clear red\n' >script.txt
cp "$SEROLED_TOP/tools/testing/selftests/seroled/selftest/recordings/o5.rec" .

preview() { oledctl preview drpc100 "$@"; }
calibrate() { oledctl calibrate --target 2.2 --table linear "$@"; }
build() { oledctl card build "$@"; }

# keeps FILE TEXT COMMAND...: it fails with the text, and leaves the file and its directory alone
keeps() {
	local before
	before=$(md5sum "$1" && ls -A)
	fails_with "${@:2}"
	expect "$before" eval "md5sum $1 && ls -A"
}

# As on a full disk, no file can grow past one block.
without_room() { (trap '' XFSZ && ulimit -f 1 && "$@"); }

test_no_output_replaces_an_input() {
	local refusal='also an input'
	preview noise.pgm a.png
	keeps a.png "$refusal" preview a.png a.png
	keeps readings.csv "$refusal" calibrate --cal readings.csv readings.csv
	keeps linear "$refusal" calibrate --cal linear readings.csv
	keeps script.txt "$refusal" build --output script.txt script.txt
	keeps o5.rec "$refusal" seroled-emu --replay o5.rec --record o5.rec
}

test_nor_under_another_name() {
	local name
	preview noise.pgm b.png
	ln b.png hard.png
	ln -s b.png soft.png
	for name in ./b.png "$PWD/b.png" hard.png soft.png; do
		keeps b.png 'also an input' preview b.png "$name"
	done
	keeps b.png 'also an input' eval 'preview - b.png <b.png'

	echo 'image b.png' >includes.txt
	keeps b.png 'also an input' build --output b.png includes.txt
}

test_a_write_that_fails_keeps_the_older_result() {
	echo older >older.png
	echo 'image noise.pgm' >large.txt
	for _ in alone 'with a second link'; do
		keeps older.png 'too large' without_room preview noise.pgm older.png
		keeps older.png 'too large' without_room calibrate --cal older.png readings.csv
		keeps older.png 'too large' without_room build --output older.png large.txt
		keeps older.png 'too large' without_room seroled-emu --replay o5.rec --record older.png
		ln -f older.png second.png
	done
}

test_a_replaced_file_keeps_its_owner_mode_and_links() {
	local before
	preview noise.pgm wanted.png
	echo older >kept.png
	chmod 640 kept.png
	((EUID)) || chown 1234:5678 kept.png
	before=$(stat -c '%u %g %a' kept.png)
	ln -s kept.png link.png
	preview noise.pgm link.png
	[[ -L link.png ]]
	cmp wanted.png kept.png
	expect "$before" stat -c '%u %g %a' kept.png

	ln kept.png twin.png
	build --output twin.png script.txt
	build --output - script.txt | cmp - kept.png
}

test_a_new_file_follows_the_umask_and_a_pipe_gets_the_bytes() {
	(umask 027 && preview noise.pgm new.png)
	expect 640 stat -c %a new.png
	preview noise.pgm /dev/stdout | cmp - new.png
	fails_with 'No space left' build --output /dev/full script.txt
}

run_tests "$@"

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A Goldelox's card and its cmd node.
# shellcheck source=../oledctl/common.sh
. ../oledctl/common.sh

cd /tmp || exit
for label in sgc spe; do
	device=$(devpath "$label")
	await ready
done
device=$(devpath sgc)
printf 'P3 1 1 255 255 0 0\n' >red.ppm
printf 'P3 1 1 255 0 0 255\n' >blue.ppm
echo 'clear red' >script.txt
head -c 3000 /dev/urandom >data.bin

sgc() { oledctl -d sgc "$@"; }
node() { devpath "$1" "misc/*-$2"; }
has_written() { (($(emuctl "$1" get card_writes) >= $2)); }

# insert LABEL [FILE]: another card, which starts with the file's first sectors
insert() {
	emuctl "$1" card-fill "$RANDOM"
	(($# == 1)) || dd if="$2" of="$(node "$1" card)" bs=512 count=3 2>/dev/null
}

# formatted COMMAND: prints the name of an image that the tool has formatted
formatted() {
	rm -f card.img
	truncate -s 32M card.img
	# shellcheck disable=SC2086
	printf 'o\nn\np\n1\n\n\nw\n' | busybox $1 card.img >/dev/null 2>&1 || true
	echo card.img
}

test_a_formatted_card_is_refused_by_name() {
	local writes
	for kind in 'fdisk:partition table (dos)' 'mkdosfs:file system (vfat)' \
		'mke2fs -F:file system (ext2)'; do
		insert sgc "$(formatted "${kind%:*}")"
		writes=$(emuctl sgc get card_writes)
		exits 1 "${kind#*:}" sgc card put --force red.ppm
		exits 1 "${kind#*:}" sgc card write --force --sector 5000 data.bin
		exits 1 "${kind#*:}" sgc card build --force script.txt
		exits 1 "${kind#*:}" sgc card snapshot --force
		exits 1 "${kind#*:}" sgc set card_cache 4096 100
		expect "$writes" emuctl sgc get card_writes
	done
	sgc card write --force --overwrite-filesystem data.bin >/dev/null
	sgc card read 6 | head -c 3000 | cmp - data.bin

	insert spe "$(formatted mkdosfs)"
	exits 1 'file system (vfat)' oledctl -d spe card put --force red.ppm
}

test_a_cache_needs_a_word_on_a_formatted_card_and_ends_with_a_new_format() {
	insert sgc "$(formatted fdisk)"
	fails_with 'File exists' eval "echo 4096 100 >$device/card_cache"
	sgc set card_cache 4096 100 overwrite-filesystem
	expect 1 sgc get card_marked
	dd if="$(formatted mkdosfs)" of="$(node sgc card)" bs=512 count=1 2>/dev/null
	expect 0 sgc get card_marked
	sgc set card_cache off
}

test_a_profile_reserves_nothing_and_a_write_ends_the_cache() {
	local writes
	insert sgc
	sgc set card_cache 4096 100
	sgc save cache.profile
	sgc set card_cache off
	expect '' eval 'sgc restore cache.profile 2>&1'
	expect '4096 100' sgc get card_cache
	says 'is now off' sgc card write --force --sector 4100 data.bin
	expect off sgc get card_cache

	writes=$(emuctl sgc get card_writes)
	exits 0 'kept, not applied' sgc restore cache.profile
	expect "$writes" emuctl sgc get card_writes
	sgc set card_cache off
}

test_a_killed_put_leaves_no_picture() {
	local put writes
	for label in sgc spe; do
		insert $label
		oledctl -d $label card put --force --area 32x32 --sector 100 red.ppm >/dev/null
		for signal in KILL INT; do
			writes=$(emuctl $label get card_writes)
			emuctl $label set realtime 1
			set -m
			oledctl -d $label card put --force --sector 100 blue.ppm >/dev/null 2>said &
			put=$!
			set +m
			wait_for has_written $label $((writes + 3))
			kill -$signal $put
			wait $put && return 1
			emuctl $label set realtime 0
			exits 1 'was not finished' oledctl -d $label card show --sector 100
		done
		says 'is unfinished' cat said
	done
	exits 1 'was not finished' sgc card run --sector 100
}

test_a_read_past_the_end_of_a_card_that_wraps_fails() {
	local sectors
	for label in sgc spe; do
		insert $label
		sectors=$(emuctl $label get card_sectors)
		emuctl $label set card_sectors 4096
		emuctl $label set past_end wraps
		oledctl -d $label card read --sector 4095 1 last.bin
		echo older >older.bin
		exits 1 'past the end' oledctl -d $label card read --sector 4096 1 older.bin
		expect older cat older.bin
		[[ $label == spe ]] || exits 1 'past the end' sgc card show --sector 4096
		emuctl $label set past_end nak
		emuctl $label set card_sectors "$sectors"
	done
}

test_a_read_that_fails_halfway_keeps_the_older_file() {
	echo older >older.bin
	pull_cable sgc 20
	exits 1 sgc sgc card read 8 older.bin
	expect older cat older.bin
	restore_cable sgc
}

test_two_scripts_at_once_keep_their_pens_and_replies() {
	local other
	for _ in {1..25}; do
		printf '%s\n' 'pen solid' 'rectangle 0 0 20 20 black' 'rectangle 0 0 20 20 red' \
			'read 10 10'
	done >solid.txt
	for _ in {1..25}; do
		printf '%s\n' 'pen solid' 'rectangle 30 0 50 20 blue' 'pen outline' \
			'rectangle 30 0 50 20 white' 'read 40 10'
	done >outline.txt
	sgc draw solid.txt >solid.out &
	other=$!
	sgc draw outline.txt >outline.out
	wait $other
	expect '#ff0000' sort -u solid.out
	expect '#0000ff' sort -u outline.out
}

# The driver takes no frame while it searches, and then finds the held one with the one before.
test_a_held_frame_is_not_lost() {
	local framebuffer
	framebuffer=$(devpath sgc 'graphics/fb*')
	pull_cable sgc
	await starting
	head -c 12288 /dev/urandom >"$framebuffer"
	await absent
	fails_with 'Input/output' eval "echo 1 >$device/sync"
	exec 7>"$(node sgc cmd)"
	head -c 12288 /dev/zero >"$framebuffer"
	fails_with 'Input/output' eval "echo 1 >$device/sync"
	restore_cable sgc

	printf 'P\x01\x01\xff\xff' >&7
	exec 7>&-
	echo 1 >"$device/sync"
	screen-is-fbdev sgc
}

test_each_open_file_has_its_own_replies() {
	exec 7<>"$(node sgc cmd)" 8<>"$(node sgc cmd)"
	printf 'P\x01\x01\x12\x34R\x01\x01' >&7
	printf 'P\x01\x01\x56\x78R\x01\x01' >&8
	expect ' 06 12 34' od -An -tx1 <&7
	expect ' 06 56 78' od -An -tx1 <&8
}

# unprivileged LABEL BYTES: writes them to the cmd node
unprivileged() {
	printf %b "$2" >bytes
	as_nobody dd if=/tmp/bytes of="$(node "$1" cmd)"
}

test_only_root_reads_the_card_or_writes_a_register() {
	insert sgc
	chmod a+rw /dev/goldelox-*-{cmd,headers}
	for bytes in '@R\0\0\0' '@r' '\x24W\x01\x02'; do
		fails_with 'not permitted' unprivileged sgc "$bytes"
	done
	for bytes in '\xff\xb6' '\xff\xb7'; do
		fails_with 'not permitted' unprivileged spe "$bytes"
	done

	# Nor through the screen, root's replies, or the node for pictures' headers
	fails_with 'not permitted' unprivileged sgc '@I\0\0\x01\x01\x10\0\0\0R\0\0'
	printf '@R\0\0\0' >"$(node sgc cmd)"
	fails_with 'not permitted' as_nobody cat "$(node sgc cmd)"
	as_nobody head -c 2048 "$(node sgc headers)" | cmp - <(head -c 2048 /dev/zero)

	sgc clear
	unprivileged sgc 'R\0\0'
}

run_tests "$@"

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Ordinary programs on an SGC panel's nodes.
. ../lib/test.sh

panel=$(devpath panel)
card=/dev/$(basename "$panel"/misc/*-card)
cmd=/dev/$(basename "$panel"/misc/*-cmd)

test_dd_cmp_and_cat_use_the_whole_card() {
	emuctl panel set card_sectors 40
	head -c 20480 /dev/urandom >/tmp/image
	dd if=/tmp/image of="$card" bs=3000
	cmp /tmp/image "$card"
	cat "$card" >/tmp/copy
	cmp /tmp/image /tmp/copy
	fails_with 'No space left' dd if=/dev/zero of="$card" bs=512 seek=39 count=2 conv=notrunc
}

# share_of_the_line COMMAND...: the percentage of the modelled time that 64 KiB of data took
share_of_the_line() {
	local before
	echo 1 >"$panel/sync"
	before=$(emuctl panel get model_ns)
	"$@" bs=64k count=1 2>/dev/null
	echo $((65536 * 10 * 100 * 1000000000 / 115200 / ($(emuctl panel get model_ns) - before)))
}

test_aligned_transfers_reach_90_percent_of_the_line() {
	local writing reading
	emuctl panel set card_sectors 2048
	writing=$(share_of_the_line dd if=/dev/zero of="$card")
	reading=$(share_of_the_line dd if="$card" of=/dev/null)
	echo "writing $writing%, reading $reading%"
	((writing >= 90 && writing <= 100 && reading >= 90 && reading <= 100))
}

test_printf_asks_and_od_reads_the_reply() {
	printf 'V\0' >"$cmd"
	expect ' 00 06 15 60 28' od -An -tx1 "$cmd"
}

run_tests "$@"

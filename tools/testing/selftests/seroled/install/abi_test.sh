#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Documentation/ABI against what the drivers really make. Each device's label is its driver's name.
. ../lib/test.sh

# Prints a driver's attributes and nodes, but not those of the driver core or of other classes.
made() {
	local device
	device=$(devpath "$1")
	wait_for prints ready cat "$device/state" >&2
	(cd "$device/" && find . -maxdepth 2 -type f) | cut -c 3- |
		grep -vxE 'uevent|modalias|driver_override|waiting_for_supplier|power/.*'
	find /dev -maxdepth 1 -name "$1-*"
}

# Prints a regular expression for each entry that a driver's own files or the link's have.
documented() {
	sed -n 's/^What:\s*//p' ABI/*"$1"* ABI/*seroled* | grep -E '^/dev/|/\.\.\./' |
		sed -E 's|.*/\.\.\./||; s/<eye>/{left,right,both}/; s/<N>/[0-9]+/; s/XX/[0-9a-f][0-9a-f]/' |
		tr '{,}' '(|)'
}

compare() {
	local entry problems
	made "$1" >/tmp/made
	documented "$1" >/tmp/documented
	problems=$(
		grep -vxEf /tmp/documented /tmp/made | sed 's/^/not documented: /'
		while read -r entry; do
			grep -qxE "$entry" /tmp/made || echo "documented, but not there: $entry"
		done </tmp/documented
	)
	echo -n "$problems"
	[[ -z $problems ]]
}

test_goldelox() { compare goldelox; }
test_drpc100() { compare drpc100; }
test_tekgear_o5() { compare tekgear_o5; }
test_mra_wuxga() { compare mra_wuxga; }

run_tests "$@"

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Tunes a pair of O5 boards with echo, and prints what they received.
set -e

cd "$(devpath o5)"
backlight=$(basename backlight/*-right)

step() {
	eval "$1"
	# The reply shows that the boards have had everything before it.
	cat left/readback >/dev/null
	printf '  %-46s -> %s\n' "$1" "$(emuctl o5 received)"
}

# This waits for the driver to find the boards.
cat left/readback >/dev/null
echo "Tek Gear O5, in $PWD: $(<state), checksum $(<checksum)"
step 'echo factory >both/load'
step 'echo 150 >both/luminance'
step 'echo 140 >left/gain_red'
step 'echo 0x38 >right/offset'
step 'echo 1 >both/grayscale'
step "brightnessctl -q -d $backlight set 25%"
step 'echo 1 >both/save'

echo "The boards now hold:"
for eye in left right; do
	printf '  %-6s %s\n' "$eye:" "$(emuctl o5 settings $eye now)"
done

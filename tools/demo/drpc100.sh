#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Shows a picture and text on the DRPC100, and presses one of its keys.
set -e

cd "$(devpath front)"
fb=/dev/$(ls graphics)
text=/dev/$(basename misc/*-text)
events=/dev/input/$(basename input/input*/event*)

# A shaded planet and its ring, as XRGB8888. Awk cannot print a zero, so black is 1.
planet() {
	busybox awk 'BEGIN {
		for (y = -31.5; y < 32; y++) for (x = -63.5; x < 64; x++) {
			tilt = y + x / 5; ring = x * x / 3600 + tilt * tilt / 120
			depth = 729 - x * x - y * y
			v = depth > 0 ? 50 + depth / 6 - 3 * x - 2 * y : 1
			if (ring > 0.6 && ring < 1 && (depth < 0 || tilt > 0)) v = 255
			v = v < 1 ? 1 : v > 255 ? 255 : int(v)
			printf "%c%c%c%c", v, v, v, v
		}
	}'
}

# step WHAT COMMAND: runs it, and says what that cost
step() {
	local bytes burns ns
	echo 1 >sync
	bytes=$(emuctl front get bytes_in) burns=$(emuctl front get burns)
	ns=$(emuctl front get model_ns)
	eval "$2"
	echo 1 >sync
	printf '  %-26s %5d bytes, %d burnt, %5d ms on a real line\n' "$1" \
		$(($(emuctl front get bytes_in) - bytes)) $(($(emuctl front get burns) - burns)) \
		$((($(emuctl front get model_ns) - ns + 500000) / 1000000))
}

echo "IEI DRPC100, in $PWD: $fb, $text, $events"
planet >/tmp/planet
echo 1 >dither
step 'a new picture' "cat /tmp/planet >$fb"
emuctl front png drpc100-picture.png 3
step 'a screen of text' "printf '\fgateway-7\n\neth0 → 10.0.0.7\ntemp 41°C • fan ok\n' >$text"
step 'one character changes' "printf '\e[Lx6y3;2' >$text"
emuctl front png drpc100-text.png 3
step 'the picture again' "cat /tmp/planet >$fb"

evtest "$events" >/tmp/keys &
trap 'kill $!' EXIT
await() {
	timeout 60 sh -c "until grep -qs '$1' /tmp/keys; do sleep 0.1; done"
}
await Testing
emuctl front key enter 1
emuctl front key enter 0
await 'KEY_ENTER), value 0'
echo "Pressing Enter, as evtest sees it:"
sed -n 's/^Event: time [0-9.]*, \(type 1 \)/  \1/p' /tmp/keys

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# What 72-seroled.rules cannot do alone.
#   names PATH NODE   print the links for a node of a device
#   bound PATH        let the video group tune a device, and name it and its nodes
#   unbound PATH      take its name away
set -eu
export LC_ALL=C

# A name is one word, and stays in its directory.
clean() {
	tr -d '\n' | tr -c 'A-Za-z0-9_.:+-' _ | sed 's/^\./_/; s/^by-port$/_&/'
}

# USB adapters are named after their socket, and UARTs after their address.
port() {
	found=
	for part in $(echo "${1%/*}" | tr / ' '); do
		case $part in
		[0-9]*-[0-9]*:*.*) found=usb-$part ;;
		????:??:??.? | ??:?? | *.serial | *.uart) found=$part ;;
		esac
	done
	case $(readlink "$1/subsystem"):$found in
	*/seroled:usb-* | */serial:?*) echo "$found" ;;
	*) echo "${1##*/}" ;;
	esac
}

directories() {
	echo "seroled/$(clean <"$1/label")" "seroled/by-port/$(port "$1" | clean)"
}

case $1 in
names)
	device=$2
	until [ -e "$device/state" ] && [ -e "$device/label" ]; do
		device=${device%/*}
		[ -n "$device" ] || exit 1
	done
	for directory in $(directories "$device"); do
		printf '%s/%s ' "$directory" "$3"
	done
	;;
bound)
	# save writes the O5's own memory, and burns_per_hour guards the DRPC100's flash.
	find "$2" -maxdepth 3 -type f -perm -u+w ! -path "$2/power/*" ! -path "$2/*/power/*" \
		! -path "$2/graphics/*" ! -path "$2/drm/*" ! -path "$2/input/*" \
		! -name uevent ! -name driver_override ! -name save ! -name burns_per_hour \
		-exec chgrp video {} + -exec chmod g+w {} +
	for directory in $(directories "$2"); do
		mkdir -p "/dev/$directory"
		ln -sfn "$2" "/dev/$directory/device"
	done
	find "$2" -name dev -type f | while read -r node; do
		echo change >"${node%/*}/uevent"
	done
	;;
unbound)
	for link in /dev/seroled/*/device /dev/seroled/by-port/*/device; do
		[ "$(readlink "$link")" = "$2" ] || continue
		rm "$link"
		rmdir "${link%/*}" 2>/dev/null || true
	done
	;;
esac

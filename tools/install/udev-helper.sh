#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# What 72-seroled.rules cannot do alone.
#   suffix NAME       print the SUFFIX of a node called DRIVER-N-SUFFIX, or fail
#   names PATH NODE   print the links for a node of a device
#   has-level PATH    succeed if the profile of a backlight's device sets its level
#   bound PATH        let the video group tune a device, and name it and its nodes
#   cache PATH        restore the index of a DRPC100's cache, and save it
#   unbound PATH      remove the device's links
set -eu
export LC_ALL=C

# The attributes that the video group may write, and those that it may only read. Anything that
# writes a device's storage or a raw register, or reaches the console, stays root's.
VIDEO_WRITES='sync ping brightness bl_power
	costs fast_motion idle_dim scroll scroll_speed
	cancel dither show_page
	luminance matched_luminance vblack gain gain_* offset offset_* enable grayscale zoom load
	gamma gamma_table auto_gamma auto_gamma_threshold reset'
VIDEO_READS='text reg_??'

# A pattern of bytes, since a small system has no UTF-8 locale.
UTF8=$(printf '([ -~]|([\302-\337]|[\340-\357][\200-\277]|[\360-\364][\200-\277]{2})[\200-\277])*')

# Makes a label safe as one file name, and no two alike. As in /dev/disk/by-label, valid UTF-8
# stays, and any other byte that needs it becomes \xNN.
clean() {
	text=$(cat)
	utf8=0
	! printf '%s\n' "$text" | grep -qaxE "$UTF8" || utf8=1
	printf %s "$text" | od -An -v -tu1 | awk -v utf8="$utf8" '{
		for (i = 1; i <= NF; i++) {
			letter = sprintf("%c", $i + 0)
			kept = $i > 127 ? utf8 : letter ~ /[A-Za-z0-9_.:+-]/
			printf "%s", kept ? letter : sprintf("\\x%02x", $i)
		}
	}' | sed 's/^\./\\x2e/; s/^by-port$/\\x62y-port/'
}

# attributes DEVICE NAMES: prints the paths of the device's attributes that have those names.
attributes() {
	for name in $2; do
		# shellcheck disable=SC2231  # a name may be a pattern
		for file in "$1"/$name "$1"/*/$name "$1"/backlight/*/$name; do
			[ ! -f "$file" ] || [ -L "${file%/*}" ] || echo "$file"
		done
	done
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
	printf '%s\n' "seroled/$(clean <"$1/label")" "seroled/by-port/$(port "$1" | clean)"
}

# Prints the device that a class device belongs to.
owner() {
	until [ -e "$1/state" ] && [ -e "$1/label" ]; do
		set -- "${1%/*}"
		[ -n "$1" ] || return 1
	done
	echo "$1"
}

case $1 in
suffix)
	case $2 in
	*-[0-9]*-?*) echo "${2#*-[0-9]*-}" ;;
	*) exit 1 ;;
	esac
	;;
names)
	device=$(owner "$2")
	for directory in $(directories "$device"); do
		printf '%s/%s ' "$directory" "$3"
	done
	;;
has-level)
	# The device's attributes may not all exist yet, so oledctl cannot check the profile.
	device=$(owner "$2")
	driver=$(readlink "$device/driver")
	for name in "$(cat "$device/label")" "$(cat "$device/name")" "${driver##*/}"; do
		[ -e "/etc/seroled/$name.profile" ] || continue
		tr -d '\0' <"/etc/seroled/$name.profile" | tr '\r' '\n' |
			grep -qiE '^[^#]*(brightness|luminance)'
		exit
	done
	exit 1
	;;
bound)
	# The names are patterns, and must match no file in the working directory.
	cd /
	attributes "$2" "$VIDEO_WRITES $VIDEO_READS" | xargs -r chgrp video
	attributes "$2" "$VIDEO_WRITES" | xargs -r chmod g+w
	for directory in $(directories "$2"); do
		mkdir -p "/dev/$directory"
		ln -sfn "$2" "/dev/$directory/device"
	done
	find "$2" -name dev -type f | while read -r node; do
		echo change >"${node%/*}/uevent"
	done
	;;
cache)
	node=/dev/$(basename "$2"/misc/*-cache)
	[ -c "$node" ] || exit 0
	# A profile may yet reserve the pages that the saved index names.
	[ "$(cat "$2/cache_pages")" != "0 0" ] || [ "${DRPC100_CACHE:-}" = changed ] || exit 0
	# A copy of this disk in another machine must not describe that machine's panel.
	machine=$(cat /sys/class/dmi/id/product_uuid /sys/firmware/devicetree/base/serial-number \
		2>/dev/null | md5sum | cut -c 1-8)
	file=/var/lib/seroled/$(port "$2" | clean)-$machine.cache

	# The driver ignores what it knows better. /var may have been missing at the last event.
	[ ! -e "$file" ] || cat "$file" >"$node" || true
	! cmp -s "$node" "$file" || exit 0
	[ -e "$file" ] || ! cmp -s "$node" /dev/null || exit 0
	mkdir -p "${file%/*}"
	cat "$node" >"$file.new"
	sync "$file.new"
	mv "$file.new" "$file"
	sync "${file%/*}"
	;;
unbound)
	for link in /dev/seroled/*/device /dev/seroled/by-port/*/device; do
		[ "$(readlink "$link")" = "$2" ] || continue
		rm "$link"
		rmdir "${link%/*}" 2>/dev/null || true
	done
	;;
esac

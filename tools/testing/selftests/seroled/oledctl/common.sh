# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What oledctl's tests share.

# shellcheck source=../lib/test.sh
. ../lib/test.sh

# exits STATUS TEXT COMMAND...: it ends so, with the text on standard error and no other output
exits() {
	local message status=0
	message=$("${@:3}" 2>&1 >/tmp/stdout) || status=$?
	[[ $status == "$1" && $message == *"$2"* && ! -s /tmp/stdout ]] ||
		{ echo "'${*:3}' ended with $status and '$message', not $1 and '$2'"; return 1; }
}

# says TEXT COMMAND...: its output holds the text
says() {
	local output
	output=$("${@:2}" 2>&1) || true
	[[ $output == *"$1"* ]] || { echo "'${*:2}' said '$output', not '$1'"; return 1; }
}

# repeat COUNT TEXT
repeat() {
	local text=$2 result="" count
	for ((count = $1; count; count /= 2)); do
		((count % 2 == 0)) || result+=$text
		text+=$text
	done
	echo "$result"
}

# pixels_of LABEL: every pixel of the emulated panel, in hex
pixels_of() { emuctl "$1" pixels | cut -d ' ' -f 3; }

# shows LABEL PIXELS
shows() {
	pixels_of "$1" >/tmp/shown
	echo "$2" >/tmp/wanted
	cmp /tmp/shown /tmp/wanted
}

plain() { repeat $((160 * 128)) "$1"; }
halves() { repeat 128 "$(repeat 80 ff0000)$(repeat 80 0000ff)"; }

# make_pty LABEL: gives an emulator's line a pty, as /tmp/LABEL, and sets $bridge to the process
make_pty() {
	rm -f "/tmp/$1"
	socat "pty,rawer,link=/tmp/$1" "open:/dev/virtio-ports/$1-line" >/dev/null 2>&1 &
	# shellcheck disable=SC2034
	bridge=$!
	wait_for test -e "/tmp/$1"
}

# If a close cancels its two reads out of order, the newest kernel and QEMU's USB controller
# disagree about the ring, and the next open receives nothing. An open without traffic cures that.
clear_adapter() { : </dev/ttyUSB0; }

# attach PORT DRIVER LABEL PROPERTY...: sets $attacher to the process, and $device to the directory
attach() {
	[[ $1 != /dev/ttyUSB0 ]] || clear_adapter
	oledctl attach "$1" "$2" "label=$3" "${@:4}" >"/tmp/$3.log" 2>&1 &
	attacher=$!
	device=$(devpath "$3")
}

await() { wait_for grep -qx "$1" "$device/state"; }

# pull_cable LABEL [BYTES]: now, or after so many bytes to the device. Sets $device.
pull_cable() {
	device=$(devpath "$1")
	expect 0 emuctl "$1" get violations
	if (($# > 1)); then emuctl "$1" set unplug_in "$2"; else emuctl "$1" set connected 0; fi
}

# A cable may come back in the middle of a command, or of a search's filler, which the emulator
# counts as violations.
restore_cable() {
	emuctl "$1" set connected 1
	await ready
	emuctl "$1" forgive >/dev/null
}

# detach [SIGNAL]
detach() {
	kill "-${1:-TERM}" "$attacher"
	wait "$attacher"
	[[ ! -e $device ]]
}

as_nobody() {
	echo nobody:x:65534:65534::/:/bin/sh >/etc/passwd
	start-stop-daemon -S -c 65534:65534 -p /nonexistent -a "$(command -v "$1")" -- "${@:2}"
}

# On a PC, the first has the guest's console.
com_port() { grep -q ttyS0 /proc/consoles && echo /dev/ttyS1 || echo /dev/ttyS0; }

# These work on QEMU's FTDI adapter, whose emulator is called usb.
monitor() {
	exec 9<>/dev/virtio-ports/monitor
	wait_for "$@" || { timeout 1 cat <&9 | grep -a Error; dmesg | tail; return 1; }
	exec 9>&-
}
has_adapter() { compgen -G '/dev/ttyUSB*' >/dev/null; }
has_no_adapter() { ! has_adapter; }

# QEMU refuses the new adapter until it has freed the old one, so each request is repeated.
request() { "$2" || { echo "$1" >&9 && sleep 1 && "$2"; }; }
unplug() { monitor request 'device_del usb' has_no_adapter; }
plug_in() { monitor request 'device_add usb-serial,id=usb,serial=usb,chardev=uart-usb' has_adapter; }

# For the board whose devices are described. The Goldelox becomes fb0.
load_drivers() {
	[[ ! -e /sys/module/mra_wuxga ]] || return 0
	for driver in goldelox drpc100 mra_wuxga; do
		modprobe "$driver"
	done
	for label in panel front wuxga; do
		device=$(devpath "$label")
		await ready
	done
}

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# oledctl attach and the line discipline: on an FTDI adapter, a COM port and ptys.
# shellcheck source=common.sh
. ./common.sh

# The guests' own console is ttyAMA0 or ttyS0.
read -r console _ </proc/consoles
wait_for has_adapter

test_a_doctor_with_no_device_names_the_overlay_the_module_and_the_console() {
	says 'no overlay or ACPI table describes one' oledctl doctor
	says 'seroled: the module is not loaded' oledctl doctor
	says "/dev/$console: the kernel's console is on it" oledctl doctor
	exits 1 "found no panel; 'oledctl doctor'" oledctl clear
	expect '[]' eval 'oledctl list --json | tr -d " \n"'
}

test_goldelox_on_an_adapter_shows_at_its_rate_and_any_stop_signal_powers_it_down() {
	attach /dev/ttyUSB0 goldelox usb current-speed=230400
	oledctl show images/halves.png
	shows usb "$(halves)"
	expect 230400 emuctl usb get host_baud
	expect 1 cat /sys/bus/usb-serial/devices/ttyUSB0/latency_timer
	[[ $(realpath /sys/class/graphics/fb0/device) == "$(realpath "$device")" ]]
	grep -q 'usb on ttyUSB0: ready' /tmp/usb.log
	exits 1 'attached already' oledctl attach /dev/ttyUSB0 goldelox

	oledctl -d /dev/ttyUSB0 show images/white.jpg
	shows usb "$(plain ffffff)"
	detach TERM
	expect 0 emuctl usb get powered_up

	attach /dev/ttyUSB0 4dsystems,uoled-160-gmd1 usb current-speed=230400
	wait_for prints 1 emuctl usb get powered_up
	detach KILL || wait_for test ! -e "$device"
	expect 0 emuctl usb get powered_up
}

test_unplugging_in_mid_frame_ends_every_user_and_the_next_attach_recovers() {
	local shower status=0
	attach /dev/ttyUSB0 goldelox usb current-speed=230400
	oledctl clear
	# The panel hears no more from that byte on, so the frame cannot end before the adapter goes.
	emuctl usb set unplug_in 3000
	oledctl show images/noise.png 2>/tmp/show.log &
	shower=$!
	wait_for prints 0 emuctl usb get connected
	exec 8<>/dev/fb0 7<>/dev/dri/card0
	unplug
	(($(emuctl usb get pending) > 0))

	wait "$attacher" || status=$?
	((status == 1))
	grep -q '/dev/ttyUSB0: the port has gone' /tmp/usb.log
	wait "$shower" && false
	grep -q 'usb: the device' /tmp/show.log
	fails_with 'No such device' eval 'echo x >&8'
	exec 8>&- 7>&-

	emuctl usb set connected 1
	plug_in
	attach /dev/ttyUSB0 goldelox usb current-speed=230400
	await ready
	# Nobody knows how much of the image arrived, so filler is bound to run past its end.
	emuctl usb forgive >/dev/null
	oledctl show images/halves.png
	shows usb "$(halves)"
	detach
}

test_drpc100_on_a_com_port_gets_its_cache_and_flags() {
	attach "$(com_port)" drpc100 com iei,cache-pages=300,1 iei,swap-brackets
	oledctl text '[x]'
	says ']x[' emuctl com text
	oledctl show images/top.png
	expect 300 emuctl com get page
	expect 1200 emuctl com get host_baud
	detach HUP
	# The port is an ordinary one again.
	says 1200 stty -F "$(com_port)"
}

test_o5_on_a_pty_gets_its_properties_and_outlives_a_reload() {
	make_pty o5
	attach /tmp/o5 tekgear_o5 o5 tekgear,eyes=left tekgear,checksum=xor default-brightness=77
	wait_for prints 77 emuctl o5 get left_luminance
	[[ ! -e $device/right ]]
	expect 0 emuctl o5 get bad_checksums

	rmmod tekgear_o5
	modprobe tekgear_o5
	echo 78 >"$device/left/luminance"
	wait_for prints 78 emuctl o5 get left_luminance
	detach
	kill "$bridge"
}

test_wuxga_on_a_pty_gets_its_properties_and_ends_with_the_pty() {
	make_pty wuxga
	attach /tmp/wuxga mra_wuxga wuxga mradigital,trailing-m mradigital,luminance-register=0x02
	await ready
	oledctl set oled1/luminance 99
	expect 99 eval 'emuctl wuxga registers 1 | cut -d " " -f 3'
	kill "$bridge"
	wait "$attacher" && false
	[[ ! -e $device ]]
}

test_a_pty_that_nobody_reads_holds_up_neither_unbind_nor_detach() {
	socat -u 'exec:sleep 1000' pty,rawer,link=/tmp/deaf >/dev/null 2>&1 &
	bridge=$!
	wait_for test -e /tmp/deaf
	timeout 2 dd if=/dev/zero of=/tmp/deaf bs=1k 2>/dev/null || true
	attach /tmp/deaf goldelox deaf
	echo "${device##*/}" >/sys/bus/seroled/drivers/goldelox/unbind
	echo "${device##*/}" >/sys/bus/seroled/drivers/goldelox/bind

	await absent
	says 'deaf: no answer' oledctl doctor
	exits 1 "deaf: the device did not confirm it, and the state is 'absent'" oledctl clear
	(($(<"$device/link/timeouts") > 0))
	detach
	kill "$bridge"
}

test_what_cannot_be_attached_is_refused_with_the_reason() {
	local before getty
	before=$(emuctl usb get bytes_in)
	exits 2 'current-speed must be a number from 300' \
		oledctl attach /dev/ttyUSB0 goldelox current-speed=7
	exits 2 'rotation must be 0, 90' oledctl attach /dev/ttyUSB0 goldelox rotation=45
	exits 2 'cannot run at 230400' oledctl attach "$(com_port)" goldelox current-speed=230400
	exits 1 'no driver' oledctl attach /dev/ttyUSB0 goldelox compatible=acme,panel
	exits 1 'not a serial port' oledctl attach /dev/null goldelox
	exits 1 'cannot set the line discipline' oledctl attach /dev/tty5 goldelox
	exits 1 "console is on it" oledctl attach "/dev/$console" goldelox
	chmod 666 /dev/ttyUSB0
	exits 1 CAP_SYS_ADMIN as_nobody oledctl attach /dev/ttyUSB0 goldelox
	expect "$before" emuctl usb get bytes_in
	expect '' ls /sys/bus/seroled/devices

	socat -u 'exec:sleep 1000' pty,rawer,link=/tmp/login >/dev/null 2>&1 &
	bridge=$!
	wait_for test -e /tmp/login
	getty -L 9600 /tmp/login >/dev/null 2>&1 &
	getty=$!
	wait_for says getty oledctl doctor "$(realpath /tmp/login)" >/dev/null
	exits 1 'it is the terminal of getty' oledctl attach /tmp/login goldelox
	kill "$bridge"
	wait "$getty" || true
}

run_tests "$@"

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The installed unit and udev rule, under Debian's systemd and udev.
# shellcheck source=common.sh
. ./common.sh

# systemd is process 1 of a namespace of its own, and starts nothing but what was enabled here.
boot() {
	/lib/systemd/systemd-udevd --resolve-names=never >/tmp/udev.log 2>&1 &
	wait_for test -e /run/udev/control
	udevadm trigger --action=add --sysname-match='ttyUSB*'
	container='test' unshare -p -f -m --mount-proc /lib/systemd/systemd --unit=sysinit.target \
		--log-target=kmsg >/dev/null 2>&1 &
}

install_files() {
	mount -t tmpfs run /run
	rm -r /lib/systemd/system/* /lib/systemd/system-generators
	mkdir -p /etc/seroled /etc/udev/rules.d
	find /lib/udev/rules.d -name '*.rules' ! -name 99-systemd.rules -exec rm {} +
	cp /seroled/lib/udev/rules.d/* ../install/root/usr/lib/udev/rules.d/* /etc/udev/rules.d
	cp -r ../install/root/usr/libexec /usr
	echo video:x:44: >/etc/group
	cp /seroled/lib/systemd/system/* /lib/systemd/system
	printf '[Unit]\nDefaultDependencies=no\n' >/lib/systemd/system/sysinit.target
}

is_attached_with_its_profile() {
	wait_for prints 5 emuctl usb get contrast
	expect 57600 emuctl usb get host_baud
	expect desk cat /sys/bus/seroled/devices/ttyUSB0/label
	wait_for prints "$(devpath desk 'graphics/fb*')" realpath /dev/seroled/desk/fb
	wait_for prints desk sh -c 'cat /dev/seroled/by-port/usb-*/device/label'
}

test_an_enabled_attachment_comes_with_its_profile_after_boot_and_replug() {
	wait_for has_adapter
	install_files
	echo '/dev/ttyUSB0 goldelox current-speed=57600 label=desk # on the left' >/etc/seroled/attach.conf
	echo 'brightness = 5' >/etc/seroled/desk.profile
	systemctl --root=/ --quiet enable seroled-attach@ttyUSB0
	# It had another rate.
	emuctl usb set powered_up 0
	emuctl usb set supply 0
	emuctl usb set supply 1
	clear_adapter
	boot
	is_attached_with_its_profile

	# A later change of state does not bring the profile back.
	oledctl set brightness 9
	udevadm trigger --settle --action=change /sys/bus/seroled/devices/ttyUSB0
	expect 9 oledctl get brightness
	wait_for prints 9 emuctl usb get contrast

	unplug
	plug_in
	is_attached_with_its_profile

	nsenter -t "$(pidof systemd)" -p -m systemctl stop seroled-attach@ttyUSB0
	expect 0 emuctl usb get powered_up
	expect '' ls /sys/bus/seroled/devices
	wait_for test ! -e /dev/seroled/desk
	killall -KILL systemd systemd-udevd
}

run_tests "$@"

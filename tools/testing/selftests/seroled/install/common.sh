# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck source=../lib/test.sh
. ../lib/test.sh

# Starts udev as a boot would, once. A disk without our packages gets what 'make install' writes.
start_udev() {
	[[ ! -e /run/udev/control ]] || return 0
	if [[ ! -e /var/lib/dpkg/info/seroled-tools.list ]]; then
		cp -r root/. /
		printf '%s\n' root:x:0: video:x:44: input:x:101: >/etc/group
		echo root:x:0:0::/root:/bin/sh >/etc/passwd
	fi
	echo member:x:1000:44::/:/bin/sh >>/etc/passwd
	echo stranger:x:1001:1001::/:/bin/sh >>/etc/passwd
	/lib/systemd/systemd-udevd --children-max=2 >/tmp/udev.log 2>&1 &
	wait_for test -e /run/udev/control
	udevadm trigger --action=add --subsystem-match=serial
	wait_for test -e /dev/seroled/panel/fb -a -e /dev/seroled/front/keys -a -e /dev/seroled/o5/device
	udevadm settle
}

# as USER COMMAND
as() {
	busybox su "$1" -c "$2"
}

# Prints the panel's colours, the commonest first.
colours() {
	emuctl panel pixels | cut -d ' ' -f 3 | fold -w 6 | sort | uniq -c | sort -rn |
		while read -r _ colour; do echo "$colour"; done
}

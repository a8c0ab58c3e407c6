#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# clean-root.sh WORK DEBIAN.tar KERNEL_ROOT RELEASE PACKAGE...
#
# Installs the packages in a clean Debian, and saves that as WORK/disk.img. Then purges them, and
# fails if anything is left. WORK/usr holds the kernel's own modules. Run it as root, in a mount
# namespace of its own.
set -eu -o pipefail
work=$1 debian=$2 kernel=$3 release=$4
shift 4
root=$work/root

inside() {
	env -i PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive chroot "$root" "$@"
}

# The keys are DKMS's own, for signing any module.
list_files() {
	(cd "$root" && find . -xdev) |
		grep -vE '^\./(var/(log|cache)/|var/lib/dpkg/[^/]*$|var/lib/dkms/mok\.|tmp/)' | sort
}

mount_others() {
	mount -t proc proc "$root/proc"
	mount --bind -o ro "$kernel" "$root$kernel"
}

mkdir "$root"
mount -t tmpfs -o mode=755 root "$root"
tar -xf "$debian" -C "$root"
cp -r "$work/usr" "$root"
mkdir -p "$root$kernel"
ln -s "$kernel/usr/src/linux-headers-$release" "$root/lib/modules/$release/build"
cp "$@" "$root/tmp"
mount_others
inside depmod "$release"
list_files >"$work/before"

inside sh -c 'dpkg --install /tmp/*.deb' || {
	cat "$root"/var/lib/dkms/seroled/*/build/make.log
	exit 1
}
# As when a kernel is installed later.
inside /etc/kernel/header_postinst.d/dkms "$release"
inside dkms status -k "$release" | grep '^seroled/.*: installed$'

umount "$root/proc" "$root$kernel"
mke2fs -q -t ext4 -O ^has_journal -d "$root" "$work/disk.img" 1G
mount_others

inside dpkg --purge seroled-dkms seroled-tools
echo "What purging left behind, or took away:"
list_files | diff "$work/before" -

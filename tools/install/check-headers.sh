#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# check-headers.sh KDIR: fails, and says what to install, unless modules can be built there.
set -eu

[ ! -f "$1/Makefile" ] || exit 0

case $1 in
/lib/modules/*/build) release=$(basename "$(dirname "$1")") ;;
*) release=$(uname -r) ;;
esac
cat >&2 <<END
The kernel's headers are not in $1. Install them:
  Debian, Ubuntu, Raspberry Pi OS   apt install linux-headers-$release
  Fedora                            dnf install kernel-devel-$release
  Arch                              pacman -S linux-headers
Or name their directory with KDIR=..., or try 'make demo', which needs none.
END
exit 1

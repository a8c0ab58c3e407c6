#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Installs the Debian packages that the named groups need, if any are missing.
set -eu

cross="gcc-aarch64-linux-gnu libc6-dev-arm64-cross"
[ "$(uname -m)" != aarch64 ] || cross="gcc-x86-64-linux-gnu libc6-dev-amd64-cross"

wanted=
for group; do
	case $group in
	tools) wanted="$wanted gcc libc6-dev pkgconf libpng-dev liblzma-dev libdrm-dev libudev-dev
		libgdk-pixbuf-2.0-dev libjpeg-dev libjson-c-dev libpango1.0-dev librsvg2-common
		webp-pixbuf-loader fonts-dejavu-core libblkid-dev" ;;
	guests) wanted="$wanted $cross python3 qemu-system-x86 qemu-system-arm acpica-tools cpio
		device-tree-compiler e2fsprogs kmod libelf1 patchelf xz-utils" ;;
	tests) wanted="$wanted lcd4linux netpbm graphicsmagick libjpeg-turbo-progs time man-db
		argyll" ;;
	fuzz) wanted="$wanted clang-22 libclang-rt-22-dev llvm-22" ;;
	lint) wanted="$wanted git perl sparse shellcheck flake8 mypy dt-schema yamllint" ;;
	overlays) wanted="$wanted cpp device-tree-compiler" ;;
	deb) wanted="$wanted build-essential debhelper dh-dkms" ;;
	docs) wanted="$wanted python3-sphinx" ;;
	kernels) wanted="$wanted gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user
		bc bison flex libssl-dev" ;;
	trials) wanted="$wanted git lintian mmdebstrap dt-schema" ;;
	*) echo "$0: there is no group $group" >&2 && exit 2 ;;
	esac
done

if ! command -v dpkg-query >/dev/null; then
	echo "This is not Debian, so nothing is installed. The counterparts of these are needed:"
	echo "$wanted"
	exit 0
fi

set --
for package in $wanted; do
	[ "$(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
		set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

echo "==> Installing $*"
sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
$sudo apt-get -q update || echo "Some package lists could not be updated; trying those at hand."
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -q install -y --no-install-recommends "$@"

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# into-kernel.sh TREE: copies the drivers, their bindings and the manual into a kernel's source.
# Running it again updates them.
set -eu

if [ ! -f "${1:-}/drivers/gpu/drm/Kconfig" ]; then
	echo "'${1:-}' is not a kernel's source; use: make into-kernel TREE=/path/to/linux" >&2
	exit 1
fi
tree=$(realpath "$1")
cd "$(dirname "$0")/../.."

copy() {
	find "$@" -type f ! -name '.*' ! -name '*.o' ! -name '*.ko' ! -name '*.mod' \
		! -name '*.mod.c' ! -name modules.order -exec cp --parents -t "$tree" {} +
}

# add FILE LINE [PATTERN]: adds a line once, before the last that matches, or else at the end.
add() {
	! grep -qxF -- "$2" "$tree/$1" || return 0
	place=
	[ $# -lt 3 ] || place=$(grep -n -- "$3" "$tree/$1" | tail -n 1)
	if [ -n "$place" ]; then
		sed -i "${place%%:*}i\\$2" "$tree/$1"
	else
		printf '%s\n' "$2" >>"$tree/$1"
	fi
}

copy drivers include Documentation/seroled Documentation/ABI Documentation/devicetree
rm -rf "$tree/include/seroled-compat"
mv "$tree/include/compat" "$tree/include/seroled-compat"

# The drivers are written for the newest kernel, which needs no compatibility header.
if grep -q '^struct drm_atomic_commit' "$tree/include/drm/drm_atomic.h"; then
	rm -r "$tree/include/seroled-compat"
fi

directories=$(tools/install/drivers.sh directories)
for directory in $directories; do
	symbol=$(sed -n '/^config /{s///p;q}' "$directory/Kconfig")
	add "${directory%/*}/Kconfig" "source \"$directory/Kconfig\"" '^endmenu'
	add "${directory%/*}/Makefile" "obj-\$(CONFIG_$symbol) += ${directory##*/}/"
	if [ -d "$tree/include/seroled-compat" ]; then
		add "$directory/Makefile" "include \$(srctree)/include/seroled-compat/features.mk"
		add "$directory/Makefile" "ccflags-y += \$(compat-flags)"
	fi
done
tools/install/vendor-prefixes.sh "$tree/Documentation/devicetree/bindings/vendor-prefixes.yaml"
add Documentation/subsystem-apis.rst '   seroled/index' '^   [a-z-]*/index$'

options=$(tools/install/drivers.sh options | paste -s -d , | sed 's/,/, /g; s/\(.*\),/\1 or/')
echo "Now choose $options."

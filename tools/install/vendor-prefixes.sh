#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# vendor-prefixes.sh FILE: adds our devices' vendors to a kernel's vendor-prefixes.yaml, in order.
set -eu
file=$1

# add PREFIX NAME
add() {
	entry="  \"^$1,.*\":"
	! grep -qxF "$entry" "$file" || return 0
	next=$(LC_ALL=C awk -v entry="$entry" \
		'/^  "\^[a-z0-9-]+,\.\*":$/ && $0 > entry { print NR; exit }' "$file")
	sed -i "${next:?$file has no place for $1}i\\$entry\\n    description: $2" "$file"
}

add 4dsystems '4D Systems'
add iei 'IEI Integration Corp.'
add mradigital 'MRA Digital'
add tekgear 'Tek Gear'

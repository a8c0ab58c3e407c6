# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What oledctl's tests on the host share. They use only commands that need no device.

# shellcheck source=../lib/test.sh
. "${BASH_SOURCE[0]%/*}/../lib/test.sh"

# repeated COUNT TEXT
repeated() {
	awk -v count="$1" -v text="$2" 'BEGIN { while (count--) printf "%s", text }'
}

# saved_every_way FILE: writes FILE.* with the same text, as other systems save it
saved_every_way() {
	local mark=$'\xef\xbb\xbf' encoding
	sed 's/$/\r/' "$1" >"$1.crlf"
	tr '\n' '\r' <"$1" >"$1.cr"
	{ printf %s "$mark" && cat "$1"; } >"$1.bom"
	for encoding in UTF-16LE UTF-16BE UTF-32LE; do
		iconv -f UTF-8 -t "$encoding" "$1.crlf" >"$1.$encoding"
		iconv -f UTF-8 -t "$encoding" "$1.bom" >"$1.marked-$encoding"
	done
	{ printf '# r\xe9glage\n' && cat "$1"; } >"$1.latin1"
	sed 's/.*/\n  &\t # a comment, 1 2 3\n/' "$1" >"$1.airy"
	sed 's/ /\xc2\xa0/g' "$1" >"$1.nbsp"
	tr '[:lower:]' '[:upper:]' <"$1" >"$1.upper"
	printf %s "$(<"$1")" >"$1.unended"
}

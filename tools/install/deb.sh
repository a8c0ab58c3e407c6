#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# deb.sh DIRECTORY: builds the Debian packages there, from a copy of the sources.
set -eu

output=$(realpath -m "$1")
cd "$(dirname "$0")/../.."
rm -rf "$output/source" "$output"/seroled[-_]*
mkdir -p "$output/source"
tar -c --exclude-vcs --exclude-from=.gitignore --exclude=./build . | tar -x -C "$output/source"

cd "$output/source"
env -u MAKEFLAGS -u PREFIX -u DESTDIR dpkg-buildpackage --build=binary --no-sign
ls "$output"/*.deb

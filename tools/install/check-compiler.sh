#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# check-compiler.sh COMPILER...: says what to do if it is too old for the tools.
set -eu

version=$("$@" -dumpversion)
[ "${version%%.*}" -lt 16 ] || exit 0
echo "The tools need GCC 16 or later, and '$*' is version $version. Name another: CC=gcc-16 make" >&2
exit 1

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Tells a running systemd and udev that their files have changed.
set -eu

[ "$(id -u)" = 0 ] || exit 0
[ ! -d /run/systemd/system ] || systemctl daemon-reload
[ ! -S /run/udev/control ] || udevadm control --reload

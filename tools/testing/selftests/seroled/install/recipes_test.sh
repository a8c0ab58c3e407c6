#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The manual's recipes, as they are printed. The cases run in the order of their names.
# shellcheck source=common.sh
. ./common.sh

start_udev
manual=/usr/share/doc/seroled/recipes.rst
# Installing ffmpeg would have made links to these.
LD_LIBRARY_PATH=$(echo /usr/lib/*/{blas,lapack} | tr ' ' :)
export LD_LIBRARY_PATH
[[ -e /bin/dd ]] || ln -s busybox /bin/dd
mkdir -p /etc/udev/rules.d
cd /tmp || exit

recipe() {
	sed -n "/:name: recipe-$1\$/,/^[^ ]/ s/^   //p" $manual | sed 1d >"$1.sh"
	test -s "$1.sh"
	bash -e "$1.sh"
}

settled_colours() {
	echo 1 >/dev/seroled/panel/device/sync
	colours
}

# A film from black to yellow, and two pictures that are three quarters one colour.
ffmpeg -loglevel error -f lavfi -i 'color=black:s=64x48:r=5:d=2,format=gbrp' -filter_complex "
	split=3[a][b][c];
	[a]geq=r='255*N/9':g='255*N/9':b=0[film];
	[b]geq=r='255*lt(X,48)':g=0:b='255*gte(X,48)'[picture];
	[c]geq=r=0:g='255*lt(X,48)':b=0[logo]" \
	-map '[film]' -c:v ffv1 film.mkv -map '[picture]' -frames 1 picture.png \
	-map '[logo]' -frames 1 logo.png

commonest() {
	settled_colours | sed -n "1,$1p"
}

test_a_image() {
	recipe image
	expect $'ff0000\n0000ff' commonest 2
}

test_b_video() {
	recipe video
	expect ffff00 settled_colours
}

test_c_splash() {
	recipe splash
	modprobe -r goldelox
	wait_for test ! -e /dev/seroled/panel
	udevadm trigger --action=add --subsystem-match=serial
	wait_for test -e /dev/seroled/panel/fb -a -e /dev/seroled/panel/device
	wait_for prints $'00ff00\n000000' commonest 2
}

test_d_weston_on_the_first_seat_finds_no_panel() {
	fails_with 'no drm device found' env XDG_RUNTIME_DIR="$(mktemp -d)" \
		timeout 80 weston --backend=drm-backend.so --use-pixman --tty=3
}

test_e_weston() {
	recipe weston >weston.log 2>&1 &
	wait_for prints 0000ff commonest 1 || { cat weston.log; false; }
	killall weston
	wait_for prints '' pidof weston
}

test_f_console() {
	recipe console
	wait_for prints $'000000\nadaaad' settled_colours
}

test_g_no_recipe_is_left_out() {
	expect $'console\nimage\nsplash\nvideo\nweston' sort <(sed -n 's/.*:name: recipe-//p' $manual)
	expect 5 grep -c code-block $manual
}

run_tests "$@"

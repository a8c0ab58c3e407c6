#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Each overlay on the real board's devicetree, from Debian's kernels, and against our bindings.
. "${0%/*}/../lib/test.sh"

merge=$SEROLED_TOP/tools/testing/selftests/seroled/host/merge_overlay.py
declare -A compatible node
for file in "$SEROLED_TOP"/tools/overlays/devices/*.dtsi; do
	device=$(basename "$file" .dtsi)
	compatible[$device]=$(sed -n 's/^#define COMPATIBLE\s*"\(.*\)"/\1/p' "$file")
	node[$device]=$(sed -n 's/^#define NODE\s*//p' "$file")
done

vm() {
	(cd "$SEROLED_TOP" && python3 -B -m tools.vm "$@")
}

# board KERNEL FILE NAME
board() {
	find "$(vm headers --kernel "$1")/../../lib" -name "$2.dtb" -exec cp {} "$3.dtb" \;
}

make -s -C "$SEROLED_TOP/tools/overlays" OUTPUT="$PWD" >make.log 2>&1
board 6.12-arm64 bcm2837-rpi-3-b pi3
board 6.12-arm64 bcm2711-rpi-4-b pi4
board 6.12-arm64 bcm2712-rpi-5-b pi5
board 6.1-armhf am335x-boneblack bone
mkdir bindings
cp -r "$(vm source)"/Documentation/devicetree/bindings/* \
	"$SEROLED_TOP"/Documentation/devicetree/bindings/* bindings
dt-mk-schema -j -o schema.json bindings

# Debian's Pi 5 lacks the header's UARTs, so they are added under the labels of Raspberry Pi's own.
{
	echo '/dts-v1/; /plugin/; &{/} { gpio: header { gpio-controller; #gpio-cells = <2>;'
	for n in 0 1 2 3 4; do echo "uart${n}_pins: pins$n { }; uart$n: serial$n { };"; done
	echo '}; };'
} | dtc -q -@ -o header.dtbo
fdtoverlay -i pi5.dtb -o pi5.dtb header.dtbo

# symbol TREE LABEL
symbol() {
	fdtget "$1" /__symbols__ "$2"
}

phandle() {
	fdtget "$1" "$(symbol "$1" "$2")" phandle
}

# complaints TREE...: what our bindings say of the nodes that they describe
complaints() {
	for schema in "$SEROLED_TOP"/Documentation/devicetree/bindings/{*,*/*}/*,*.yaml; do
		echo "${schema##*/}"
	done >ours
	dt-validate -s schema.json "$@" >all 2>&1
	grep -B 2 -Ff ours all || true
}

# holds TREE DEVICE UART_PATH
holds() {
	expect okay fdtget "$1" "$3" status
	expect "${compatible[$2]}" fdtget "$1" "$3/${node[$2]}" compatible
}

# on_pi BOARD DEFAULT_UART
on_pi() {
	for device in "${!node[@]}"; do
		fdtoverlay -i "$1.dtb" -o "$1-$device.dtb" "seroled-$device-$1.dtbo"
		holds "$1-$device.dtb" "$device" "$(symbol "$1.dtb" "$2")"
	done
}

# moves BOARD UART:PINS...
moves() {
	local choice uart
	for choice in "${@:2}"; do
		"$merge" "$1.dtb" moved.dtb "seroled-o5-$1.dtbo" "${choice%:*}"
		uart=$(symbol moved.dtb "${choice%:*}")
		holds moved.dtb o5 "$uart"
		expect "$(phandle moved.dtb "${choice#*:}")" fdtget moved.dtb "$uart" pinctrl-0
		expect 1 grep -ac tekgear,o5 moved.dtb
	done
}

bluetooth() {
	fdtget -d okay "$1" "$(symbol "$1" bt)" status
}

# gives DEVICE 'PARAMETER...' PROPERTY=VALUE...
gives() {
	local board path pair
	for board in pi3 pi4 pi5; do
		# shellcheck disable=SC2086  # they are several words
		"$merge" $board.dtb set-$board-"$1".dtb "seroled-$1-$board.dtbo" uart0 label=desk $2
		path=$(symbol $board.dtb uart0)/${node[$1]}
		for pair in label=desk "${@:3}"; do
			pair=${pair/GPIO/$(phandle $board.dtb gpio)}
			expect "${pair#*=}" fdtget set-$board-"$1".dtb "$path" "${pair%%=*}"
		done
	done
}

test_all_compile_without_a_warning() {
	expect '' cat make.log
	iasl -we -p drpc100 "$SEROLED_TOP/tools/overlays/drpc100.asl" >/dev/null
}

# driver_of NAME: the driver that oledctl finds for a name or a compatible
driver_of() {
	oledctl attach absent "$1" no-such-property 2>&1 | grep -oP '\w+(?= has no property)'
}

test_each_overlay_has_a_binding_and_is_named_after_its_driver() {
	local driver
	for device in "${!node[@]}"; do
		[[ $(find "$SEROLED_TOP/Documentation/devicetree" -name "${compatible[$device]}.yaml") ]]
		driver=$(driver_of "$device")
		expect "$driver" driver_of "${compatible[$device]}"
	done
}

test_beaglebone() {
	local uart pins pinmux
	pinmux=/ocp/interconnect@44c00000/segment@200000/target-module@10000/scm@0/pinmux@800
	for device in "${!node[@]}"; do
		for pins in '1:180 30 0 184 8 0' '2:150 30 1 154 8 1' '4:70 30 6 74 8 6'; do
			uart=$(fdtget bone.dtb /aliases "serial${pins%:*}")
			fdtoverlay -i bone.dtb -o "bone-$device.dtb" "seroled-$device-bone-uart${pins%:*}.dtbo"
			holds "bone-$device.dtb" "$device" "$uart"
			set -- "bone-$device.dtb" "$pinmux/seroled-uart${pins%:*}-pins"
			expect "${pins#*:}" fdtget -t x "$@" pinctrl-single,pins
			expect "$(fdtget "$@" phandle)" fdtget "$1" "$uart" pinctrl-0
			expect 0 fdtget -t bx "$1" "$uart" dma-names
		done
	done
	expect '' complaints bone-*.dtb
}

test_generic() {
	fdtoverlay -i pi3.dtb -o generic.dtb generic.dtbo
	holds generic.dtb goldelox "$(symbol pi3.dtb uart1)"
	expect '' complaints generic.dtb
}

test_pis_with_no_parameter() {
	on_pi pi3 uart0
	on_pi pi4 uart3
	on_pi pi5 uart0
	expect disabled bluetooth pi3-o5.dtb
	expect okay bluetooth pi4-o5.dtb
	expect '' complaints pi?-*.dtb
}

test_pis_choose_the_uart() {
	moves pi3 uart0:uart0_gpio14 uart1:uart1_gpio14
	expect okay bluetooth moved.dtb
	moves pi4 uart1:uart1_gpio14 uart2:uart2_gpio0 uart3:uart3_gpio4 uart4:uart4_gpio8 \
		uart5:uart5_gpio12 uart0:uart0_gpio14
	expect disabled bluetooth moved.dtb
	expect disabled fdtget moved.dtb "$(symbol moved.dtb uart1)" status
	moves pi5 uart0:uart0_pins uart1:uart1_pins uart2:uart2_pins uart3:uart3_pins uart4:uart4_pins
}

test_drpc100_caches_in_bank_1_unless_told_not_to() {
	gives drpc100 ''
	fails_with NOTFOUND fdtget set-pi4-drpc100.dtb "$(symbol pi4.dtb uart0)/display" iei,cache-pages
}

test_pis_set_every_property() {
	gives goldelox 'speed=57600 reset=17 rotation=90 gmd1' current-speed=57600 rotation=90 \
		'reset-gpios=GPIO 17 1' compatible=4dsystems,uoled-160-gmd1
	gives goldelox spe compatible=4dsystems,goldelox-spe
	gives drpc100 'cache_first=256 cache_count=8 rotation=180 swap_brackets' \
		'iei,cache-pages=256 8' rotation=180 iei,swap-brackets=
	gives wuxga 'trailing_m single lum_reg=7 lum_max=200' mradigital,trailing-m= \
		mradigital,single-oled= mradigital,luminance-register=7 mradigital,luminance-max=200
	gives o5 'eyes=left checksum=xor brightness=77 power=27' tekgear,eyes=left \
		tekgear,checksum=xor default-brightness=77
	expect "$(phandle pi4.dtb gpio) 27 0" fdtget set-pi4-o5.dtb /regulator-seroled@1b gpio
	expect "$(fdtget set-pi4-o5.dtb /regulator-seroled@1b phandle)" \
		fdtget set-pi4-o5.dtb "$(symbol pi4.dtb uart0)/headset" power-supply
	expect '' complaints set-*.dtb
}

test_the_bindings_refuse_a_bad_parameter() {
	for bad in goldelox:rotation=45 drpc100:rotation=90 o5:eyes=three wuxga:lum_reg=32; do
		"$merge" pi4.dtb "bad-${bad%:*}.dtb" "seroled-${bad%:*}-pi4.dtbo" "${bad#*:}"
	done
	complaints bad-*.dtb >found
	for tree in bad-*.dtb; do
		grep -q "$tree" found
	done
}

run_tests "$@"

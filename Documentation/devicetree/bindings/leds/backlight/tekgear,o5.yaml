# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/backlight/tekgear,o5.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Tek Gear O5 OLED microdisplay driver board

maintainers:
  - The seroled project <seroled@example.org>

description:
  The O5 shows an analogue video signal on an OLED microdisplay, and is tuned
  through a UART at 9600 baud. A resistor makes a board the left or the right
  eye, and one of each can share the UART. One node describes all the boards on
  its parent UART.

allOf:
  - $ref: common.yaml#
  - $ref: /schemas/serial/serial-peripheral-props.yaml#

properties:
  compatible:
    const: tekgear,o5

  label: true

  power-supply:
    description:
      The boards' supply. A board accepts commands only if the first comes
      between 1 s and 4 s after power-up.

  default-brightness:
    description: The luminance of each eye.
    maximum: 255

  tekgear,checksum:
    description:
      How the firmware computes a packet's third byte from the other two. The
      choices are their sum, their XOR, the sum's two's complement or the sum's
      one's complement.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [sum, xor, neg-sum, not-sum]

  tekgear,eyes:
    description: The boards that are on this UART.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [left, right, both]
    default: both

required:
  - compatible

additionalProperties: false

examples:
  - |
    serial {
        backlight {
            compatible = "tekgear,o5";
            power-supply = <&headset_supply>;
            default-brightness = <128>;
            tekgear,eyes = "both";
        };
    };

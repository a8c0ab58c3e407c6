# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/backlight/mradigital,wuxga-oled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: MRA Digital WUXGA OLED driver board

maintainers:
  - The seroled project <seroled@example.org>

description:
  The board feeds HDMI video to one or two OLED microdisplays. It is controlled
  over a UART at 38400 baud, 8N1.

allOf:
  - $ref: /schemas/serial/serial-peripheral-props.yaml#

properties:
  compatible:
    const: mradigital,wuxga-oled

  label: true

  power-supply:
    description: The board's supply.

  mradigital,trailing-m:
    type: boolean
    description:
      The firmware expects an extra M after a register write and after reading
      or writing a gamma table.

  mradigital,single-oled:
    type: boolean
    description: Only the OLED at address 0x5e is fitted.

  mradigital,luminance-register:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 31
    description:
      The register that sets the luminance of the fitted OLEDs, according to
      their datasheet. The luminance takes up all eight bits.

  mradigital,luminance-max:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 255
    default: 255
    description: The largest luminance that the OLEDs are rated for.

dependencies:
  mradigital,luminance-max: [ 'mradigital,luminance-register' ]

required:
  - compatible

additionalProperties: false

examples:
  - |
    serial {
        backlight {
            compatible = "mradigital,wuxga-oled";
            label = "headset";
            power-supply = <&board_supply>;
            mradigital,trailing-m;
        };
    };

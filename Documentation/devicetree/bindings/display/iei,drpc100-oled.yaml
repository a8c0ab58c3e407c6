# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/iei,drpc100-oled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: IEI DRPC100 front panel

maintainers:
  - The seroled project <seroled@example.org>

description:
  A 128x64 monochrome OLED with four keys, on a UART at 1200 baud. It shows text
  in a built-in font, and pictures from 512 pages of flash.

allOf:
  - $ref: panel/panel-common.yaml#
  - $ref: /schemas/serial/serial-peripheral-props.yaml#

properties:
  compatible:
    const: iei,drpc100-oled

  label: true

  power-supply: true

  rotation:
    enum: [0, 180]

  iei,cache-pages:
    description:
      A range of flash pages that holds nothing of value. Pages 0 to 255 are
      bank 0, and 256 to 511 are bank 1. The range must end by page 511. Page 0
      is the boot logo.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    items:
      - description: the first page
        minimum: 1
        maximum: 511
      - description: the number of pages
        minimum: 1
        maximum: 511

  iei,swap-brackets:
    description:
      The panel's font has the two square brackets swapped.
    type: boolean

required:
  - compatible

additionalProperties: false

examples:
  - |
    serial {
        display {
            compatible = "iei,drpc100-oled";
            label = "front";
            iei,cache-pages = <256 256>;
        };
    };

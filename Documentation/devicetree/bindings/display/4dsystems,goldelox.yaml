# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/4dsystems,goldelox.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: 4D Systems Goldelox serial OLED panels

maintainers:
  - The seroled project <seroled@example.org>

description:
  Small colour OLED modules that take drawing commands over a UART, in the SGC
  or SPE protocol.

allOf:
  - $ref: panel/panel-common.yaml#
  - $ref: /schemas/serial/serial-peripheral-props.yaml#
  - if:
      properties:
        compatible:
          contains:
            const: 4dsystems,uoled-160-gmd1
    then:
      properties:
        current-speed:
          maximum: 256000

properties:
  compatible:
    description:
      4dsystems,goldelox is any module of the family, whose protocol and size
      are detectable. The uOLED-160-GMD1 has SGC and 160x128 pixels.
      4dsystems,goldelox-spe is a module of any size that has SPE.
    oneOf:
      - enum:
          - 4dsystems,goldelox
          - 4dsystems,goldelox-spe
          - 4dsystems,uoled-160-gmd1
      - items:
          - enum:
              - 4dsystems,goldelox-spe
              - 4dsystems,uoled-160-gmd1
          - const: 4dsystems,goldelox

  current-speed:
    minimum: 300
    maximum: 600000

  label: true

  power-supply: true

  reset-gpios:
    description: The module's reset pin, which is active low.
    maxItems: 1

  rotation: true

required:
  - compatible

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    serial {
        display {
            compatible = "4dsystems,uoled-160-gmd1";
            current-speed = <230400>;
            reset-gpios = <&gpio 17 GPIO_ACTIVE_LOW>;
            rotation = <180>;
        };
    };

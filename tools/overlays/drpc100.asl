// SPDX-License-Identifier: GPL-2.0
/*
 * The front panel of a DRPC-100, on its COM5.
 *
 * Each firmware has its own name for that port, and the one here is only an
 * example. Replace it, in all three places, with COM5's from this list:
 *
 *	grep -H . /sys/bus/acpi/devices/PNP0501:??/path
 */
DefinitionBlock ("", "SSDT", 2, "SEROLD", "DRPC100", 1)
{
	External (\_SB.PCI0.LPCB.UAR5, DeviceObj)

	Scope (\_SB.PCI0.LPCB.UAR5)
	{
		Device (OLED)
		{
			Name (_HID, "PRP0001")
			Name (_CRS, ResourceTemplate ()
			{
				UartSerialBusV2 (1200, DataBitsEight, StopBitsOne, 0xc0, LittleEndian,
						 ParityTypeNone, FlowControlNone, 16, 16,
						 "\\_SB.PCI0.LPCB.UAR5")
			})
			Name (_DSD, Package ()
			{
				ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
				Package ()
				{
					Package () { "compatible", "iei,drpc100-oled" },
					Package () { "label", "front" },
				}
			})
		}
	}
}

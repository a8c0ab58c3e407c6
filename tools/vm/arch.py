# SPDX-License-Identifier: GPL-2.0
"""What differs between the guests' architectures."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Arch:
    name: str
    kernel_name: str
    triplet: str
    qemu: tuple[str, ...]
    console: str
    devicetree: bool
    # What ends the names of its kernel packages, if that is not its own name.
    flavour: str = ""


ARCHES = {arch.name: arch for arch in (
    Arch("arm64", "arm64", "aarch64-linux-gnu",
         ("qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a53"), "ttyAMA0", True),
    Arch("amd64", "x86", "x86_64-linux-gnu",
         ("qemu-system-x86_64", "-M", "q35,sata=off,i8042=off"), "ttyS0", False),
)}
# The modules are built for it, but it has no guests.
ARMHF = Arch("armhf", "arm", "arm-linux-gnueabihf", (), "", True, "armmp")

# SPDX-License-Identifier: GPL-2.0
"""A guest's description, as written in a boards.toml."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from .arch import ARCHES
from .host import Failure

Property = bool | int | str | list[int]


@dataclass
class Device:
    """An emulated device. Its name is its label, and the name of its control port."""
    name: str
    emulate: str
    # The firmware describes a device that has this. The others are for oledctl attach.
    compatible: str = ""
    # A "uart" is /dev/ttyS*; "usb" is an FTDI adapter whose serial number is the device's name;
    # "virtio" is /dev/virtio-ports/NAME-line, which has no rate.
    port: Literal["uart", "usb", "virtio"] = "uart"
    properties: dict[str, Property] = field(default_factory=dict)
    # The emulator's fields: as set before power-up, and as expected when the guest has ended.
    set: dict[str, int | str] = field(default_factory=dict)
    after: dict[str, int | str] = field(default_factory=dict)
    # Give it a power-supply or reset-gpios. Only a devicetree guest can.
    supply: bool = False
    reset: bool = False


@dataclass
class Board:
    name: str
    directory: Path
    devices: list[Device]
    # Loaded in this order before the programs run.
    modules: list[str] = field(default_factory=list)
    programs: list[str] = field(default_factory=list)
    arches: list[str] = field(default_factory=lambda: list(ARCHES))
    # The kernel series that it runs on; none stands for all.
    series: list[str] = field(default_factory=list)
    # A plain "make test" runs each board on the debug kernel, and once for each series that is
    # usual for it. A smoke test runs on every kernel.
    smoke: bool = False
    usual: list[str] = field(default_factory=list)
    # Leave the drivers' repeats in idle time on. They would upset a test that counts commands.
    heals: bool = False
    # Roughly how long it takes. The longest start first, so that no core is left idle at the end.
    seconds: int = 60
    # Another disk than the usual one: see disks.py.
    disk: str = ""
    cmdline: str = ""
    qemu: list[str] = field(default_factory=list)
    ending: str = "poweroff"
    # Parts of the kernel's reports: of one that may come, and of those that must.
    tolerates: str = ""
    provokes: list[str] = field(default_factory=list)

    def on(self, port: str) -> list[Device]:
        return [device for device in self.devices if device.port == port]


def load(path: Path) -> list[Board]:
    boards = []
    try:
        for name, table in tomllib.loads(path.read_text()).items():
            devices = [Device(label, **device) for label, device in table.pop("devices").items()]
            boards.append(Board(name, path.parent, devices, **table))
    except (tomllib.TOMLDecodeError, KeyError, TypeError) as error:
        raise Failure(f"{path}: {error}") from error
    return boards

# SPDX-License-Identifier: GPL-2.0
"""A guest's description, as written in a boards.toml."""

import tomllib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from .host import Failure

Property = bool | int | str | list[int]
PC_CLOCK_HZ = 1843200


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
    # Give it a power-supply or reset-gpios. Only a devicetree guest can. A device that sets
    # the field dtr_reset gets DTR, and must be the guest's only one on its kind of port.
    supply: bool = False
    reset: bool = False
    # Its UART's clock, which is 16 times the highest rate. Only a devicetree guest can change it.
    clock_hz: int = PC_CLOCK_HZ


@dataclass
class Board:
    name: str
    directory: Path
    devices: list[Device]
    # Loaded in this order before the programs run.
    modules: list[str] = field(default_factory=list)
    # Each is a path from the board's directory, and may have arguments.
    programs: list[str] = field(default_factory=list)
    # Other boards that share this guest. It gets their devices, modules and programs, in this
    # order. Of devices with one name, it gets the first.
    parts: list[str] = field(default_factory=list)
    arches: list[str] = field(default_factory=lambda: ["arm64", "amd64"])
    # The kernel series that it runs on; none stands for all.
    series: list[str] = field(default_factory=list)
    # The series on which a plain "make test" runs it, each on its first architecture that fits.
    usual: list[str] = field(default_factory=lambda: ["debug"])
    # Its programs are too slow for a plain "make test", and no usual board need run them.
    slow: bool = False
    # Cases that repeat another at a larger size or rate. A plain "make test" leaves them out.
    repeats: list[str] = field(default_factory=list)
    # Leave the drivers' repeats in idle time on. They would upset a test that counts commands.
    heals: bool = False
    # The Kconfig parts that its modules are built without.
    without: list[str] = field(default_factory=list)
    # Modules of tools/vm that its programs load.
    helpers: list[str] = field(default_factory=list)
    # Roughly how long it takes. The longest start first, so that no core is left idle at the end.
    seconds: int = 60
    # Debian's packages that its disk has besides the usual ones.
    packages: list[str] = field(default_factory=list)
    # Its disk is a clean Debian in which our own packages were installed.
    installed: bool = False
    # It is a Raspberry Pi 3 with this dtoverlay= line in config.txt, and with one device.
    dtoverlay: str = ""
    cmdline: str = ""
    qemu: list[str] = field(default_factory=list)
    ending: str = "poweroff"
    # Parts of the kernel's reports: of those that may come, and of those that must.
    tolerates: list[str] = field(default_factory=list)
    provokes: list[str] = field(default_factory=list)

    def on(self, port: str) -> list[Device]:
        return [device for device in self.devices if device.port == port]

    @property
    def has_own_clocks(self) -> bool:
        return any(device.clock_hz != PC_CLOCK_HZ for device in self.devices)


def load(path: Path) -> list[Board]:
    boards = []
    try:
        for name, table in tomllib.loads(path.read_text()).items():
            devices = [Device(label, **device)
                       for label, device in table.pop("devices", {}).items()]
            boards.append(Board(name, path.parent, devices, **table))
    except (tomllib.TOMLDecodeError, KeyError, TypeError) as error:
        raise Failure(f"{path}: {error}") from error
    return boards


def _with_parts(board: Board, known: dict[str, Board]) -> Board:
    if missing := set(board.parts) - set(known):
        raise Failure(f"{board.name}: there is no board {', '.join(sorted(missing))}")
    parts = [*(known[name] for name in board.parts), board]
    devices: dict[str, Device] = {}
    for device in (device for part in parts for device in part.devices):
        devices.setdefault(device.name, device)
    return replace(
        board, devices=list(devices.values()),
        modules=list(dict.fromkeys(name for part in [board, *parts] for name in part.modules)),
        programs=[f"../{part.directory.name}/{program}"
                  for part in parts for program in part.programs],
        qemu=[word for part in parts for word in part.qemu])


def load_all(top: Path) -> list[Board]:
    """Read the boards of each directory under top. Those with parts come back complete."""
    known = {board.name: board for path in sorted(top.glob("*/boards.toml"))
             for board in load(path)}
    return [_with_parts(board, known) for board in known.values()]

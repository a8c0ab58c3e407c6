# SPDX-License-Identifier: GPL-2.0
"""The usual machine: a PC or QEMU's generic ARM board, with virtio."""

from pathlib import Path

from . import firmware, rootfs
from .arch import QEMU_OPTIONS
from .board import Board
from .kernel import Kernel

# Two CPUs, so that a caller and the worker really race.
MACHINE = [*QEMU_OPTIONS, "-smp", "2", "-m", "512"]


def _other_ports(board: Board, sockets: Path) -> list[str]:
    """With an adapter comes QEMU's monitor, as the port "monitor", to unplug it."""
    arguments = []
    for name in (device.name for device in board.on("virtio")):
        arguments += ["-device", f"virtserialport,chardev=uart-{name},name={name}-line"]
    if any("dtr_reset" in device.set for device in board.on("uart")):
        arguments += ["-trace", "serial_write"]
    if board.on("usb"):
        arguments += ["-device", "qemu-xhci", "-mon", "monitor",
                      "-trace", "usb_serial_handle_control",
                      "-chardev", f"socket,id=monitor,path={sockets}/qemu,server=on,wait=off",
                      "-chardev", f"socket,id=to-monitor,path={sockets}/qemu",
                      "-device", "virtserialport,chardev=to-monitor,name=monitor"]
    for name in (device.name for device in board.on("usb")):
        arguments += ["-device", f"usb-serial,id={name},serial={name},chardev=uart-{name}"]
    return arguments


def machine(kernel: Kernel, board: Board, console: str, ports: dict[str, str], work: Path,
            sockets: Path) -> tuple[list[str], str]:
    """Return the start of QEMU's command, and of the kernel's command line."""
    arch = kernel.arch
    qemu = [*arch.qemu, *arch.accelerator, *MACHINE]
    command = [*qemu, "-serial", console,
               "-drive", f"if=virtio,format=raw,snapshot=on,file={rootfs.fetch(arch)}/disk.img",
               "-device", "virtio-serial-pci,max_ports=16", *board.qemu,
               *_other_ports(board, sockets)]
    for name, chardev in ports.items():
        command += ["-device", f"virtserialport,chardev={chardev},name={name}"]
    if arch.devicetree:
        command += firmware.devicetree(board, qemu, work)
    else:
        command += firmware.acpi(board, work)
    return command, f"console={arch.console} {arch.cmdline}"

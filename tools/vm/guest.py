# SPDX-License-Identifier: GPL-2.0
"""Run one guest with its emulated devices, and say what went wrong."""

import os
import re
import socket
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path

from . import firmware, initramfs, raspi, virt
from .board import Board
from .emulator import Emulator
from .host import empty_dir
from .kernel import Kernel

# Each case has its own limit. This one is for a guest that cannot even kill a case.
LIMIT_S = 1200
# The kernel reports only uninterruptible sleeps, so a guest near its limit lists its own tasks.
LIST_TASKS_S = LIMIT_S - 120
TASK_LISTED = re.compile(r"task list: .*")
KERNEL_TROUBLE = re.compile(r"WARNING:|BUG:|Oops|Call [Tt]race:|Kernel panic|\*ERROR\*|"
                            r"blocked for more than|UBSAN:|unreferenced object|kmemleak.*disabled")
KERNEL_ENDED = re.compile(r"reboot: (Power down|Restarting system)")
GPIO_CHANGE = re.compile(r"pl061_set_output .* setting output (\d+) to (\d+)")
# An FTDI adapter's request to set its modem lines. DTR is bit 0, and counts if bit 8 is set.
ADAPTER_REQUEST = re.compile(r"usb_serial_handle_control .*control 0x(\w+), value 0x(\w+)")
SET_MODEM_LINES = "4001"
# A write to a 16550. DTR is bit 0 of its modem control register.
UART_WRITE = re.compile(r"serial_write write addr 0x(\w+) val 0x(\w+)")
MODEM_CONTROL = 4


class Guest:
    """Logs and the PNGs that a guest asks for are left in its work directory."""

    def __init__(self, kernel: Kernel, board: Board, work: Path, whole: bool = True) -> None:
        """whole is false if only some of the board's programs or cases were chosen."""
        self.whole = whole
        self.kernel = kernel
        self.board = board
        self.work = empty_dir(work)
        self.console = work / "console.log"
        self.emulators: dict[str, Emulator] = {}
        self.messages: list[str] = []

    def _command(self, initrd: Path, sockets: Path, output_fd: int, interactive: bool) -> list[str]:
        console = "mon:stdio" if interactive else f"file:{self.console}"
        # The guest finds each of these character devices by its name.
        ports = {name: f"control-{name}" for name in self.emulators} | {"output": "output"}
        if self.board.dtoverlay:
            machine, cmdline = raspi.machine(self.kernel, self.board, console, ports, self.work)
        else:
            machine, cmdline = virt.machine(self.kernel, self.board, console, ports, self.work,
                                            sockets)
        # With norandmaps, QEMU need not translate the C library again for each process.
        cmdline += (" loglevel=5 panic=-1 panic_on_warn=1 oops=panic "
                    f"cryptomgr.notests mitigations=off norandmaps {self.board.cmdline}")
        if not self.board.heals:
            cmdline += " seroled.heal_ms=0"
        # The emulators go first: a late reply would be a fault that no test has asked for.
        command = ["nice", "-n5", *machine, "-no-reboot", "-kernel", str(self.kernel.image),
                   "-initrd", str(initrd), "-append", cmdline,
                   "-chardev", f"socket,id=output,fd={output_fd}"]
        for name, emulator in self.emulators.items():
            command += ["-chardev", emulator.chardev,
                        "-chardev", f"socket,id={ports[name]},path={emulator.control}"]
        return command

    def _set_dtr(self, port: str, level: int) -> None:
        for device in self.board.on(port):
            if "dtr_reset" in device.set:
                self.emulators[device.name].ask(f"set dtr {level}")

    def _relay_gpios(self, qemu_messages: Iterable[str]) -> None:
        """QEMU traces its GPIO outputs and its ports' DTR: the supplies and reset lines."""
        wires = {number: wire for wire, number in firmware.gpio_lines(self.board).items()}
        for message in qemu_messages:
            change = GPIO_CHANGE.search(message)
            if request := ADAPTER_REQUEST.search(message):
                if request[1] == SET_MODEM_LINES and int(request[2], 16) & 0x100:
                    self._set_dtr("usb", int(request[2], 16) & 1)
            elif write := UART_WRITE.search(message):
                if int(write[1], 16) == MODEM_CONTROL:
                    self._set_dtr("uart", int(write[2], 16) & 1)
            elif not change:
                self.messages.append(message)
            elif int(change[1]) in wires:
                name, line = wires[int(change[1])]
                high = change[2] != "0"
                self.emulators[name].ask(f"set {line} {int(high == (line == 'supply'))}")

    def _boot(self, initrd: Path, sockets: Path,
              on_line: Callable[[str], None] | None) -> list[str]:
        ours, theirs = socket.socketpair()
        with ours, theirs, subprocess.Popen(
                self._command(initrd, sockets, theirs.fileno(), on_line is None), text=True,
                pass_fds=[theirs.fileno()], stderr=subprocess.PIPE,
                stdin=subprocess.DEVNULL if on_line else None) as qemu:
            theirs.close()
            relay = threading.Thread(target=self._relay_gpios, args=[qemu.stderr])
            relay.start()
            watchdog = threading.Timer(LIMIT_S, qemu.kill)
            try:
                if on_line:
                    watchdog.start()
                    for line in ours.makefile(errors="replace"):
                        on_line(line.rstrip("\n"))
                qemu.wait()
            finally:
                watchdog.cancel()
                qemu.kill()
                relay.join()
        if qemu.returncode:
            return [f"QEMU failed, or was stopped after {LIMIT_S} s", *self.messages]
        return []

    def _kernel_problems(self) -> list[str]:
        log = self.console.read_text(errors="replace") if self.console.exists() else ""
        reports = [line for line in log.splitlines() if KERNEL_TROUBLE.search(line)]
        excuses = [*self.board.tolerates, *self.board.provokes]
        problems = [line for line in reports if not any(text in line for text in excuses)]
        problems += [f"the kernel did not report '{text}'" for text in self.board.provokes
                     if not any(text in line for line in reports)]
        if not KERNEL_ENDED.search(log):
            lines = KERNEL_TROUBLE.split(log)[0].splitlines()
            last_words = [line for line in lines if not TASK_LISTED.search(line)][-10:]
            problems += ["the guest did not shut down; before that:", *last_words,
                         *TASK_LISTED.findall(log)]
        return problems

    def _device_problems(self, emulator: Emulator) -> list[str]:
        """The guest has ended, so the mains are switched off."""
        name = emulator.device.name
        # None of the chosen cases has attached it, so no driver could shut it down.
        if not (self.whole or emulator.device.compatible) and emulator.ask("get bytes_in") == "0":
            return []
        problems = [f"{name}: {field} ended as {found}, not {wanted}"
                    for field, wanted in emulator.device.after.items()
                    if (found := emulator.ask(f"get {field}")) != str(wanted)]
        emulator.ask("set supply 0")
        count, _, last = emulator.ask("forgive").partition(" ")
        if count != "0":
            problems += [f"{name}: {count} violations, the last: {last}; before that:",
                         *emulator.before_last_violation()]
        return problems

    def run(self, modules: list[Path], programs: Path, script: str,
            on_line: Callable[[str], None] | None) -> list[str]:
        """Run a script, and return the problems. With no on_line, it gets the terminal."""
        if on_line:
            script = ("export LIST_TASKS=/list-tasks\n"
                      f"sh $LIST_TASKS {LIST_TASKS_S} >/dev/console &\n"
                      f"exec >/dev/virtio-ports/output 2>&1 </dev/null\n{script}")
        initrd = initramfs.build(self.kernel, self.board, modules, programs, script, self.work)
        with ExitStack() as stack:
            stack.callback(os.unlink, initrd)
            # A socket's name is short, and the checkout's may not be.
            sockets = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="seroled-")))
            for device in self.board.devices:
                emulator = self.emulators[device.name] = Emulator(device, sockets, self.work)
                stack.callback(emulator.stop)
                emulator.wait_until_listening()

            problems = self._boot(initrd, sockets, on_line)
            if on_line:
                problems += self._kernel_problems()
            for emulator in self.emulators.values():
                problems += self._device_problems(emulator)
        return problems

# SPDX-License-Identifier: GPL-2.0
"""One running seroled-emu."""

import socket
import subprocess
import time
from contextlib import nullcontext
from pathlib import Path

from .board import Device
from .host import EMULATOR, Failure

LIMIT_S = 60
LOG_PIPE_BYTES = 1 << 20
TRACE_LINES = 6


class Emulator:
    """It serves a pty, because QEMU passes the guest's rate on to one, if there is a rate."""

    def __init__(self, device: Device, sockets: Path, work: Path) -> None:
        self.device = device
        line = sockets / f"{device.name}.line"
        serve, backend = ("--socket", "socket") if device.port == "virtio" else ("--pty", "serial")
        self.chardev = f"{backend},id=uart-{device.name},path={line}"
        self.control = sockets / f"{device.name}.control"
        self.log = work / f"{device.name}.log"
        # QEMU's GPIO lines start low: the supply is off, and the device is in reset.
        lines: dict[str, int | str] = {"supply": int(not device.supply), "reset": int(device.reset)}
        # A program in the guest bridges a virtio port, and packets pile up while it is not run.
        if device.port == "virtio" and device.emulate == "o5":
            lines["checks_gap"] = 0
        fields = lines | device.set
        self.process = subprocess.Popen(
            [EMULATOR, device.emulate, serve, line, "--control", self.control, "--trace",
             *(f"--set={name}={value}" for name, value in fields.items())], cwd=work,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            pipesize=LOG_PIPE_BYTES)
        # A write to a busy disk can block for seconds, and the driver would give up on its reply.
        with open(self.log, "w") as log, self.process.stdout or nullcontext():
            self.logger = subprocess.Popen(["cat"], stdin=self.process.stdout, stdout=log)

    def wait_until_listening(self) -> None:
        deadline = time.monotonic() + LIMIT_S
        while True:
            try:
                self.ask("get supply")
                return
            except (FileNotFoundError, ConnectionRefusedError) as error:
                if self.process.poll() is not None or time.monotonic() > deadline:
                    self.stop()
                    raise Failure(f"the emulator did not start: {self.log.read_text()}") from error
                time.sleep(0.02)

    def ask(self, request: str) -> str:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(LIMIT_S)
            connection.connect(str(self.control))
            connection.sendall(f"{request}\n".encode())
            status, _, result = connection.makefile().readline().strip().partition(" ")
        if status != "ok":
            raise Failure(f"{self.device.name}: '{request}' failed: {result}")
        return result

    def before_last_violation(self) -> list[str]:
        """Return the lines of the trace that led to it."""
        trace = self.log.read_text(errors="replace").rpartition(": violation: ")[0]
        return trace.splitlines()[-TRACE_LINES - 1:-1]

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait()
        self.logger.wait()

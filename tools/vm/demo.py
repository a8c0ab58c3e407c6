# SPDX-License-Identifier: GPL-2.0
"""make demo and make shell."""

import shutil
from dataclasses import replace
from pathlib import Path

from . import board as boards
from . import initramfs
from .firmware import PC_PORTS
from .guest import Guest
from .host import BUILD, TOP, Failure, empty_dir, progress
from .kernel import Kernel

DEMO = TOP / "tools/demo"
FINISHED = "### finished"


def _prepare(kernel: Kernel, name: str, heals: bool) -> tuple[Guest, list[Path], Path]:
    [board] = boards.load(DEMO / "boards.toml")
    board = replace(board, heals=heals)
    if not kernel.arch.devicetree:
        board = replace(board, devices=board.devices[:PC_PORTS], programs=board.programs[:PC_PORTS])
    modules = kernel.build_modules()
    programs = empty_dir(BUILD / "run" / f"{name}-programs")
    shutil.copytree(initramfs.build_programs(kernel, "helpers") / "bin", programs / "bin")
    shutil.copytree(DEMO, programs / "demo")
    progress(f"Booting {kernel.release} in QEMU")
    return Guest(kernel, board, BUILD / name), modules, programs


def run_demo(kernel: Kernel) -> None:
    # Healing would add its bytes to the cost of whichever step it fell in.
    guest, modules, programs = _prepare(kernel, "demo", heals=False)
    script = "set -e\ncd demo\n" + "".join(f"./{name}\n" for name in guest.board.programs)
    lines = []

    def show(line: str) -> None:
        lines.append(line)
        if line != FINISHED:
            print(line, flush=True)

    problems = guest.run(modules, programs, f"{script}echo '{FINISHED}'\n", show)
    if FINISHED not in lines:
        problems.append("a step failed")
    if problems:
        raise Failure("\n".join([*problems, f"the logs are in {guest.work}"]))
    print("\nWhat the emulated panels showed:")
    for picture in sorted(guest.work.glob("*.png")):
        print(f"  {picture}")


def run_shell(kernel: Kernel) -> None:
    guest, modules, programs = _prepare(kernel, "shell", heals=True)
    script = (f"cat demo/welcome.txt\necho 'PNGs are saved on the host, in {guest.work}'\n"
              f"setsid bash -c 'PS1=\"\\w# \" exec bash --norc "
              f"<>/dev/{kernel.arch.console} >&0 2>&0'\n")
    problems = guest.run(modules, programs, script, None)
    if problems:
        raise Failure("\n".join(problems))

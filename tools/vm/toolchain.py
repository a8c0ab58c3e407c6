# SPDX-License-Identifier: GPL-2.0
"""Make those of a kernel's build tools run that were not made for this host."""

import os
from pathlib import Path

from .apt import Archive
from .arch import ARMHF, Arch
from .host import run

PROGRAMS = "toolchain/usr/bin"


def _needs_loader(path: Path) -> bool:
    if path.is_symlink() or not path.is_file() or not os.access(path, os.X_OK):
        return False
    with open(path, "rb") as file:
        start = file.read(4096)
    return start.startswith(b"\x7fELF") and b"/ld-linux" in start


def fetch(archive: Archive, gcc: str, arch: Arch, kbuild: str, root: Path) -> None:
    """Unpack a later Debian's compiler, and have it and kbuild use that Debian's libraries."""
    tree = root / "toolchain"
    needed = archive.closure([f"{gcc}-{arch.triplet.replace('_', '-')}", kbuild])
    archive.unpack([name for name in needed if name != kbuild], tree)

    libraries = tree / "usr/lib" / run("gcc", "-print-multiarch").strip()
    loader = next(libraries.glob("ld-linux-*"))
    for directory in (root / PROGRAMS, tree / "usr/libexec", root / "usr/lib" / kbuild):
        for program in filter(_needs_loader, directory.rglob("*")):
            # Unlike a RUNPATH, an RPATH serves the libraries' own libraries too.
            run("patchelf", "--force-rpath", "--set-rpath", libraries, program)
            run("patchelf", "--set-interpreter", loader, program)


def emulate_modpost(archive: Archive, kbuild: str, root: Path) -> None:
    """A 64-bit host's modpost misreads 32-bit device tables, so run 32-bit ARM's own."""
    modpost = Path("usr/lib") / kbuild / "scripts/mod/modpost"
    archive.unpack([kbuild], root / "toolchain")
    (root / modpost).write_text(f"#!/bin/sh\nexec qemu-arm -L /usr/{ARMHF.triplet} "
                                f"'{root / 'toolchain' / modpost}.real-lsb-32' \"$@\"\n")

# SPDX-License-Identifier: GPL-2.0
"""Make compilers and a kernel's build tools run that were not made for this host."""

import os
import shutil
from pathlib import Path

from .apt import Archive, host_arch
from .arch import ARMHF, Arch
from .host import cached, run

PROGRAMS = "toolchain/usr/bin"
# The compiler of the guests' programs, and the release of Debian that has it.
GUEST_GCC = "gcc-16"
GUEST_GCC_RELEASE = "forky"


def _needs_loader(path: Path) -> bool:
    if path.is_symlink() or not path.is_file() or not os.access(path, os.X_OK):
        return False
    with open(path, "rb") as file:
        start = file.read(4096)
    return start.startswith(b"\x7fELF") and b"/ld-linux" in start


def fetch(archive: Archive, gcc: str, arch: Arch, root: Path, *kbuild: str) -> None:
    """Unpack a later Debian's compiler, and have it and kbuild use that Debian's libraries."""
    tree = root / "toolchain"
    needed = archive.closure([f"{gcc}-{arch.triplet.replace('_', '-')}", *kbuild])
    archive.unpack([name for name in needed if name not in kbuild], tree)

    libraries = tree / "usr/lib" / run("gcc", "-print-multiarch").strip()
    loader = next(libraries.glob("ld-linux-*"))
    for directory in (root / PROGRAMS, tree / "usr/libexec",
                      *(root / "usr/lib" / name for name in kbuild)):
        for program in filter(_needs_loader, directory.rglob("*")):
            # Unlike a RUNPATH, an RPATH serves the libraries' own libraries too.
            run("patchelf", "--force-rpath", "--set-rpath", libraries, program)
            run("patchelf", "--set-interpreter", loader, program)


def guest_compiler(arch: Arch) -> str:
    """Return a compiler for a guest's programs. It uses the C library of the host's Debian."""
    def fill(root: Path) -> None:
        fetch(Archive(host_arch(), GUEST_GCC_RELEASE, backports=False), GUEST_GCC, arch, root)
        for part in ("include", "lib"):
            place = root / "toolchain/usr" / arch.triplet / part
            shutil.rmtree(place, ignore_errors=True)
            place.symlink_to(Path("/usr", arch.triplet, part))

    if arch.name == host_arch():
        return "cc"
    root = cached(f"{GUEST_GCC}-{arch.name}", f"{GUEST_GCC} for {arch.name}", fill)
    return f"{root / PROGRAMS}/{arch.triplet}-{GUEST_GCC}"


def emulate_modpost(archive: Archive, kbuild: str, root: Path) -> None:
    """A 64-bit host's modpost misreads 32-bit device tables, so run 32-bit ARM's own."""
    modpost = Path("usr/lib") / kbuild / "scripts/mod/modpost"
    archive.unpack([kbuild], root / "toolchain")
    (root / modpost).write_text(f"#!/bin/sh\nexec qemu-arm -L /usr/{ARMHF.triplet} "
                                f"'{root / 'toolchain' / modpost}.real-lsb-32' \"$@\"\n")

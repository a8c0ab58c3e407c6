# SPDX-License-Identifier: GPL-2.0
"""The guests' disk: Debian's own programs, unpacked."""

from pathlib import Path

from .apt import Archive
from .arch import Arch
from .host import cached, digest, run

PACKAGES = ["busybox-static", "bash", "libdrm-dev", "libdrm-tests", "brightnessctl", "evtest",
            "kbd", "fbi", "fonts-dejavu-core"]
SPARE_MIB = 128


def fetch(arch: Arch) -> Path:
    """Return a directory that holds the files as tree/ and as disk.img."""
    def fill(path: Path) -> None:
        tree = path / "tree"
        archive = Archive(arch.name)
        archive.unpack(archive.closure(PACKAGES), tree)
        for name in ("dev", "proc", "sys", "tmp", "run", "root"):
            (tree / name).mkdir(exist_ok=True)
        size_mib = int(run("du", "-sm", tree).split()[0]) * 5 // 4 + SPARE_MIB
        run("mke2fs", "-q", "-t", "ext4", "-O", "^has_journal", "-d", tree,
            path / "disk.img", f"{size_mib}M")

    return cached(f"root-{arch.name}-{digest(PACKAGES)}", f"Debian's {arch.name} programs", fill)

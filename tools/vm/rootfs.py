# SPDX-License-Identifier: GPL-2.0
"""The guests' disk: Debian's own programs, unpacked."""

from pathlib import Path

from .apt import Archive
from .arch import Arch
from .host import cached, digest, run

PACKAGES = ["busybox-static", "bash", "libdrm-dev", "libdrm-tests", "brightnessctl", "evtest",
            "kbd", "fbi", "fonts-dejavu-core", "socat", "libgdk-pixbuf-2.0-0", "libjson-c5",
            "libudev1", "libsystemd-shared", "libsystemd0", "libpangocairo-1.0-0",
            "librsvg2-common", "webp-pixbuf-loader", "libblkid1"]
# Without their dependencies, which are compilers and daemons that nothing here needs.
BARE_PACKAGES = ["libgdk-pixbuf-2.0-dev", "libglib2.0-dev", "libjson-c-dev", "libudev-dev", "udev",
                 "systemd", "libpango1.0-dev", "libcairo2-dev", "libharfbuzz-dev",
                 "libjpeg62-turbo-dev", "libblkid-dev"]
SPARE_MIB = 128


def _list_image_loaders(arch: Arch, tree: Path) -> None:
    """An installed gdk-pixbuf runs a program for this. The host's list differs only in paths."""
    host = Path(run("pkg-config", "--variable=gdk_pixbuf_cache_file", "gdk-pixbuf-2.0").strip())
    triplet = run("gcc", "-print-multiarch").strip()
    guest = tree / str(host.relative_to("/")).replace(triplet, arch.triplet)
    guest.write_text(host.read_text().replace(triplet, arch.triplet))


def fetch(arch: Arch) -> Path:
    """Return a directory that holds the files as tree/ and as disk.img."""
    def fill(path: Path) -> None:
        tree = path / "tree"
        archive = Archive(arch.name)
        archive.unpack(archive.closure(PACKAGES) + BARE_PACKAGES, tree)
        _list_image_loaders(arch, tree)
        for name in ("dev", "proc", "sys", "tmp", "run", "root"):
            (tree / name).mkdir(exist_ok=True)
        size_mib = int(run("du", "-sm", tree).split()[0]) * 5 // 4 + SPARE_MIB
        run("mke2fs", "-q", "-t", "ext4", "-O", "^has_journal", "-d", tree,
            path / "disk.img", f"{size_mib}M")

    return cached(f"root-{arch.name}-{digest(PACKAGES + BARE_PACKAGES)}",
                  f"Debian's {arch.name} programs", fill)

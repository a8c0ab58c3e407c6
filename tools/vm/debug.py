# SPDX-License-Identifier: GPL-2.0
"""Build the debug kernel from Debian's source, and lay it out as Debian's packages do."""

import shutil
from pathlib import Path

from .apt import Archive
from .arch import Arch
from .host import JOBS, Failure, empty_dir, progress, run

CONFIG = Path(__file__).with_name("debug.config")


def options() -> list[str]:
    return [line for line in CONFIG.read_text().splitlines() if line.startswith("CONFIG_")]


def _unpack_source(archive: Archive, tree: Path) -> None:
    package = empty_dir(tree.with_name("package"))
    archive.unpack(archive.dependencies(["linux-source"], r"linux-source-\d\S+"), package)
    run("tar", "-xf", next(package.glob("usr/src/linux-source-*.tar.xz")), "-C", empty_dir(tree),
        "--strip-components=1")
    shutil.rmtree(package)


def build(archive: Archive, arch: Arch, root: Path) -> None:
    tree = root / "usr/src/linux"
    _unpack_source(archive, tree)
    make = ["make", "-s", f"-j{JOBS}", "-C", str(tree), f"ARCH={arch.kernel_name}",
            f"CROSS_COMPILE={arch.triplet}-"]

    run(*make, f"KCONFIG_ALLCONFIG={CONFIG}", "allnoconfig")
    missing = set(options()) - set((tree / ".config").read_text().splitlines())
    if missing:
        raise Failure(f"{CONFIG.name}: this kernel does not take {', '.join(sorted(missing))}")

    progress("Building the debug kernel, which takes a quarter of an hour on two cores")
    run(*make, "Image", "modules")
    run(*make, f"INSTALL_MOD_PATH={root}", "modules_install")
    release = run(*make, "kernelrelease").strip()
    shutil.copy(tree / f"arch/{arch.kernel_name}/boot/Image",
                empty_dir(root / "boot") / f"vmlinuz-{release}")
    tree.rename(tree.with_name(f"linux-headers-{release}"))

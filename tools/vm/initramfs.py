# SPDX-License-Identifier: GPL-2.0
"""The initramfs: what mounts the guest's disk, and what this run adds to it."""

import lzma
import shutil
from functools import cache
from pathlib import Path

from . import rootfs
from .board import Board
from .host import BUILD, JOBS, SELFTESTS, empty_dir, locked, run
from .kernel import SERIES, Kernel, source_files

HERE = Path(__file__).parent
# The debug kernel has them built in.
DISK_MODULES = ["virtio_pci", "virtio_blk", "crypto-crc32c", "ext4"]


def build_programs(kernel: Kernel, goal: str) -> Path:
    """Build "helpers", or "tests" as well, for a guest's architecture."""
    arch = kernel.arch
    output = BUILD / "guest" / arch.name
    harness = [f"KERNEL_SOURCE={source_files()}"] if goal == "tests" else []
    with locked(output):
        run("make", "-s", f"-j{JOBS}", "-C", SELFTESTS, f"OUTPUT={output}", *harness,
            f"TRIPLET={arch.triplet}", f"GUEST_ROOT={rootfs.fetch(arch) / 'tree'}", goal)
    return output / "install"


@cache
def _build_helper(kernel: Kernel, name: str) -> Path:
    """Build a module that only a test's guest gets."""
    output = BUILD / "guest" / f"{name}-{kernel.name}"
    with locked(output):
        shutil.copytree(HERE / name, output, dirs_exist_ok=True)
        run("make", "-C", kernel.headers, f"M={output}", *kernel.make_settings, "modules")
    return output / f"{name}.ko"


def _copy_module(source: Path, directory: Path) -> str:
    name = source.name.removesuffix(".xz")
    data = source.read_bytes()
    directory.mkdir(parents=True, exist_ok=True)
    (directory / name).write_bytes(data if name == source.name else lzma.decompress(data))
    return name


def add_kernel_modules(kernel: Kernel, board: Board, ours: list[Path], payload: Path) -> None:
    """Add those of the kernel's own modules that the board and our modules need."""
    names = {"virtio_console", *board.modules}
    if any(device.supply for device in board.devices):
        names.add("fixed")
    for module in ours:
        names.update(run("modinfo", "--field", "depends", module).replace(",", " ").split())
    names -= {module.stem for module in ours}

    directory = empty_dir(payload / "lib/modules" / kernel.release)
    for module in kernel.module_files(sorted(names)):
        _copy_module(module, directory)
    for name in ("modules.builtin", "modules.builtin.modinfo", "modules.order"):
        shutil.copy(kernel.root / "lib/modules" / kernel.release / name, directory)


def _add_product(kernel: Kernel, board: Board, ours: list[Path], payload: Path) -> None:
    shutil.copy(BUILD / "drpc100-6x8.psf", empty_dir(payload / "usr/share/consolefonts"))
    add_kernel_modules(kernel, board, ours, payload)
    for module in ours:
        _copy_module(module, payload / "lib/modules" / kernel.release)
    run("depmod", "--basedir", payload, kernel.release)


def build(kernel: Kernel, board: Board, modules: list[Path], programs: Path, script: str,
          work: Path) -> Path:
    """Return an image that loads the board's modules, runs the script and ends the guest."""
    tree = empty_dir(work / "initramfs")
    shutil.copy(rootfs.fetch(kernel.arch) / "tree/bin/busybox", tree)
    shutil.copy(HERE / "init-disk.sh", tree / "init")
    for_disk = [] if SERIES[kernel.series].debug else kernel.module_files(DISK_MODULES)
    fixes = [_build_helper(kernel, "awake")] if SERIES[kernel.series].backports_of else []
    early = [_copy_module(module, tree) for module in for_disk + fixes]
    (tree / "disk-modules").write_text("".join(f"{name}\n" for name in early))

    payload = tree / "payload"
    shutil.copytree(programs, payload / "seroled")
    shutil.copy(HERE / "init-guest.sh", payload / "init")
    shutil.copy(HERE / "list-tasks.sh", payload / "list-tasks")
    supply = ["fixed"] if any(device.supply for device in board.devices) else []
    (payload / "modules").write_text("".join(f"{name}\n" for name in supply + board.modules))
    (payload / "job").write_text(script)
    (payload / "ending").write_text(board.ending)
    if SERIES[kernel.series].debug:
        _copy_module(_build_helper(kernel, "churn"), payload)
    if "flawed" in board.modules:
        modules = [*modules, _build_helper(kernel, "flawed")]
    if board.disk != "packages":
        _add_product(kernel, board, modules, payload)

    image = work / "initramfs.cpio"
    run("cpio", "--quiet", "--create", "--format=newc", "--owner=0:0", "-O", image, cwd=tree,
        stdin="".join(f"{path.relative_to(tree)}\n" for path in sorted(tree.rglob("*"))))
    shutil.rmtree(tree)
    return image

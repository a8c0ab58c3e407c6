# SPDX-License-Identifier: GPL-2.0
"""The initramfs: what mounts the guest's disk, and what this run adds to it."""

import lzma
import shutil
from functools import cache
from pathlib import Path

from . import raspi, rootfs, toolchain
from .arch import Arch
from .board import Board
from .host import BUILD, JOBS, SELFTESTS, TOP, empty_dir, locked, run
from .kernel import SERIES, Kernel, source_files

HERE = Path(__file__).parent
# The debug kernel has them built in.
VIRTIO_MODULES = ["virtio_pci", "virtio_blk"]
DISK_MODULES = ["crypto-crc32c", "ext4"]


@cache
def _make_programs(arch: Arch, goal: str, output: Path) -> None:
    """Only once in a run: guests may be copying the files while another kernel gets ready."""
    harness = [f"KERNEL_SOURCE={source_files()}"] if goal == "tests" else []
    run("make", "-s", f"-j{JOBS}", "-C", SELFTESTS, f"OUTPUT={output}", *harness,
        f"CC={toolchain.guest_compiler(arch)}", f"TRIPLET={arch.triplet}",
        f"GUEST_ROOT={rootfs.fetch(arch) / 'tree'}", goal)


def build_programs(kernel: Kernel, goal: str) -> Path:
    """Build "helpers", or "tests" as well, for a guest's architecture."""
    output = BUILD / "guest" / kernel.arch.name
    with locked(output):
        _make_programs(kernel.arch, goal, output)
    return output / "install"


@cache
def _build_helper(kernel: Kernel, name: str) -> Path:
    """Build a module that only a test's guest gets. It may call into our modules."""
    output = BUILD / "guest" / f"{name}-{kernel.name}"
    with locked(output):
        shutil.copytree(HERE / name, output, dirs_exist_ok=True)
        run("make", "-C", kernel.headers, f"M={output}", *kernel.make_settings, f"SEROLED={TOP}",
            f"KBUILD_EXTRA_SYMBOLS={kernel.module_directory}/Module.symvers", "modules")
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


def _early_modules(kernel: Kernel, board: Board) -> list[Path]:
    """What the machine itself needs."""
    if board.dtoverlay:
        return kernel.module_files(raspi.MODULES + DISK_MODULES)
    series = SERIES[kernel.series]
    modules = [] if series.debug else kernel.module_files(VIRTIO_MODULES + DISK_MODULES)
    if series.backports_of:
        modules.append(_build_helper(kernel, "awake"))
    return modules


def build(kernel: Kernel, board: Board, modules: list[Path], programs: Path, script: str,
          work: Path) -> Path:
    """Return an image that loads the board's modules, runs the script and ends the guest."""
    tree = empty_dir(work / "initramfs")
    shutil.copy(rootfs.fetch(kernel.arch) / "tree/bin/busybox", tree)
    shutil.copy(HERE / "init-disk.sh", tree / "init")
    early = [_copy_module(module, tree) for module in _early_modules(kernel, board)]
    if board.has_own_clocks:
        clocks = ",".join(str(device.clock_hz) for device in board.on("uart"))
        early.append(f"{_copy_module(_build_helper(kernel, 'uartclk'), tree)} hz={clocks}")
    (tree / "early-modules").write_text("".join(f"{name}\n" for name in early))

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
    modules = [*modules, *(_build_helper(kernel, name) for name in board.helpers)]
    if not board.installed:
        _add_product(kernel, board, modules, payload)

    image = work / "initramfs.cpio"
    run("cpio", "--quiet", "--create", "--format=newc", "--owner=0:0", "-O", image, cwd=tree,
        stdin="".join(f"{path.relative_to(tree)}\n" for path in sorted(tree.rglob("*"))))
    shutil.rmtree(tree)
    return image

# SPDX-License-Identifier: GPL-2.0
"""Debian's kernels: fetching one, and building the modules against it."""

import os
import shutil
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from .apt import Archive
from .arch import ARCHES, Arch
from .host import BUILD, JOBS, TOP, cached, digest, locked, progress, run


@dataclass(frozen=True)
class Series:
    # The part of its meta-packages' names that selects it.
    infix: str
    # Those of its guests. A board that can run on several is run on the first.
    arches: tuple[str, ...]


SERIES = {
    "6.1": Series("", ("amd64", "arm64")),
    "6.12": Series("-6.12", ("arm64", "amd64")),
}
SOURCE_SERIES = "6.12"
SOURCE_FILES = (
    "scripts/checkpatch.pl", "scripts/spelling.txt", "scripts/const_structs.checkpatch",
    "tools/testing/selftests/kselftest.h", "tools/testing/selftests/kselftest_harness.h",
    "tools/testing/selftests/kselftest/ktap_helpers.sh",
    "Documentation/devicetree/bindings/display/panel/panel-common.yaml",
    "Documentation/devicetree/bindings/display/panel/panel-timing.yaml",
    "Documentation/devicetree/bindings/display/panel/display-timings.yaml",
    "Documentation/devicetree/bindings/leds/backlight/common.yaml",
    "Documentation/devicetree/bindings/.yamllint", "include/dt-bindings/gpio/gpio.h",
)


@dataclass(frozen=True)
class Kernel:
    series: str
    arch: Arch

    @property
    def name(self) -> str:
        return f"{self.series}-{self.arch.name}"

    @cached_property
    def root(self) -> Path:
        return cached(f"linux-{self.name}", f"Debian's kernel {self.name}", self._fetch)

    @property
    def image(self) -> Path:
        return next(self.root.glob("boot/vmlinuz-*"))

    @property
    def release(self) -> str:
        return self.image.name.removeprefix("vmlinuz-")

    def _fetch(self, root: Path) -> None:
        archive = Archive(self.arch.name)
        suffix = f"{SERIES[self.series].infix}-{self.arch.name}"
        image = archive.dependency(f"linux-image{suffix}", r"linux-image-\S+")
        headers = archive.dependency(f"linux-headers{suffix}", r"linux-headers-\S+")
        common = archive.dependency(headers, r"linux-headers-\S+-common")
        kbuild = archive.dependency(headers, r"linux-kbuild-\S+")
        archive.unpack([image, headers, common], root)
        Archive(run("dpkg", "--print-architecture").strip()).unpack([kbuild], root)

        makefile = root / "usr/src" / headers / "Makefile"
        makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))
        if not (root / "lib").exists():
            (root / "lib").symlink_to("usr/lib")
        run("depmod", "--basedir", root, headers.removeprefix("linux-headers-"))

    def make_command(self, directory: Path) -> list[str]:
        """Mirror the sources into a directory, and return the command that builds them there."""
        for path in directory.rglob("*"):
            if path.is_symlink() and not path.exists():
                path.unlink()
        directory.mkdir(parents=True, exist_ok=True)
        for source in (TOP / "Kbuild", *TOP.glob("drivers/**/*"), *TOP.glob("include/**/*")):
            link = directory / source.relative_to(TOP)
            wanted = source.suffix in (".c", ".h", ".mk", "") and not source.name.endswith(".mod.c")
            if wanted and source.is_file() and not link.is_symlink():
                link.parent.mkdir(parents=True, exist_ok=True)
                link.symlink_to(os.path.relpath(source, link.parent))
        return ["make", "-s", f"-j{JOBS}",
                "-C", str(self.root / f"usr/src/linux-headers-{self.release}"),
                f"M={directory}", f"ARCH={self.arch.kernel_name}",
                f"CROSS_COMPILE={self.arch.triplet}-", "CONFIG_DEBUG_INFO_BTF_MODULES="]

    def build_modules(self) -> list[Path]:
        directory = BUILD / "modules" / self.name
        with locked(directory):
            command = self.make_command(directory)
            progress(f"Building the modules for {self.release}")
            run(*command, "modules")
        return sorted(directory.rglob("*.ko"))

    def module_files(self, names: list[str]) -> list[Path]:
        """Find the kernel's own modules and all that they need, in loading order."""
        listing = run("modprobe", "--config", "/dev/null", "--dirname", self.root,
                      "--set-version", self.release, "--show-depends", "--all", *names)
        lines = (line.removeprefix("insmod ").strip() for line in listing.splitlines()
                 if line.startswith("insmod "))
        return [Path(line) for line in dict.fromkeys(lines)]


KERNELS = {kernel.name: kernel for kernel in
           (Kernel(name, ARCHES[arch]) for name, series in SERIES.items() for arch in series.arches)}


def source_files() -> Path:
    """Return a tree with the kernel's test harness, checkpatch and common bindings."""
    package = f"linux-source-{SOURCE_SERIES}"

    def fetch(root: Path) -> None:
        Archive(run("dpkg", "--print-architecture").strip()).unpack([package], root)
        run("tar", "-xf", root / f"usr/src/{package}.tar.xz", "-C", root, "--strip-components=1",
            *(f"{package}/{name}" for name in SOURCE_FILES))
        shutil.rmtree(root / "usr")

    return cached(f"{package}-{digest(SOURCE_FILES)}", "the kernel's harness and checkpatch", fetch)

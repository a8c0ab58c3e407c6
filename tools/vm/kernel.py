# SPDX-License-Identifier: GPL-2.0
"""Debian's kernels: fetching one, and building the modules against it."""

import os
import re
import shutil
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from . import debug, toolchain
from .apt import Archive, host_arch
from .arch import ARCHES, ARMHF, Arch
from .host import BUILD, JOBS, TOP, Failure, cached, digest, locked, progress, run


@dataclass(frozen=True)
class Series:
    # What its releases start with.
    prefix: str
    # Those of its guests. A board that can run on several is run on the first.
    arches: tuple[str, ...]
    # It comes from the backports of this later release of Debian, and so does its compiler.
    backports_of: str = ""
    # It is built from Debian's source, with the checks of debug.config.
    debug: bool = False


SERIES = {
    "6.1": Series("6.1.", ("amd64", "arm64", "armhf")),
    "6.12": Series("6.12.", ("arm64", "amd64")),
    "newest": Series("", ("arm64",), "trixie"),
    "debug": Series("", ("arm64",), "trixie", debug=True),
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
    "include/uapi/drm/vgem_drm.h",
)
# These come from the newest source instead.
NEWEST_FILES = (
    "Documentation/devicetree/bindings/serial/serial-peripheral-props.yaml",
    "Documentation/devicetree/bindings/vendor-prefixes.yaml",
)


@dataclass(frozen=True)
class Kernel:
    series: str
    arch: Arch

    @property
    def name(self) -> str:
        return f"{self.series}-{self.arch.name}"

    @property
    def root(self) -> Path:
        series = SERIES[self.series]
        if series.debug:
            return cached(f"linux-{self.name}-{digest(debug.recipe())}", "the kernel's source",
                          lambda root: debug.build(Archive(host_arch(), series.backports_of),
                                                   self.arch, root))
        return cached(f"linux-{self.name}", f"Debian's kernel {self.name}", self._fetch)

    @property
    def release(self) -> str:
        return next(self.root.glob("lib/modules/*")).name

    @property
    def image(self) -> Path:
        beside_modules = self.root / "lib/modules" / self.release / "vmlinuz"
        return next(self.root.glob("boot/vmlinuz-*"), beside_modules)

    @property
    def headers(self) -> Path:
        return self.root / f"usr/src/linux-headers-{self.release}"

    def packages(self, archive: Archive) -> list[str]:
        """Name the packages of the newest release whose image and headers are all there.

        The meta-packages cannot tell. They wait for the signed image, so for a while after each
        update they name headers that have left the archive.
        """
        offered = archive.names("linux-")
        prefix, flavour = SERIES[self.series].prefix, self.arch.flavour or self.arch.name
        pattern = rf"linux-headers-({re.escape(prefix)}[\d.-]+(\+\w+)?-{flavour})"
        releases = [match[1] for name in offered if (match := re.fullmatch(pattern, name))]
        releases.sort(key=lambda release: [int(part) for part in re.findall(r"\d+", release)])
        for release, signing in product(reversed(releases), ("", "-unsigned")):
            wanted = [f"linux-image-{release}{signing}", f"linux-headers-{release}"]
            if offered.issuperset(wanted):
                # Some headers depend on either image.
                wanted += archive.dependencies(wanted, r"linux-(?!image)[a-z]+-\d[^\s>]+")
            if offered.issuperset(wanted):
                return wanted
        raise Failure(f"apt knows no whole kernel {self.name}; is this Debian 12?")

    def _fetch(self, root: Path) -> None:
        backports_of = SERIES[self.series].backports_of
        archive, native = Archive(self.arch.name, backports_of), Archive(host_arch(), backports_of)
        packages = self.packages(archive)
        kbuild = next(name for name in packages if name.startswith("linux-kbuild-"))
        archive.unpack([name for name in packages if name != kbuild], root)
        native.unpack([kbuild], root)
        if self.arch == ARMHF:
            toolchain.emulate_modpost(archive, kbuild, root)

        makefile = next(path for path in root.glob("usr/src/linux-headers-*/Makefile")
                        if not path.parent.name.endswith("-common"))
        makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))
        if not (root / "lib").exists():
            (root / "lib").symlink_to("usr/lib")
        release = makefile.parent.name.removeprefix("linux-headers-")
        if backports_of:
            compiler = archive.dependencies([makefile.parent.name], r"gcc-\d+-for-host")[0]
            toolchain.fetch(native, compiler.removesuffix("-for-host"), self.arch, root, kbuild)
            with open(makefile.with_name(".kernelvariables"), "a") as variables:
                print(f"override CROSS_COMPILE = {root / toolchain.PROGRAMS}/{self.arch.triplet}-",
                      file=variables)
        run("depmod", "--basedir", root, release)

    @property
    def make_settings(self) -> list[str]:
        """What a make of modules must be told."""
        return [f"ARCH={self.arch.kernel_name}", f"CROSS_COMPILE={self.arch.triplet}-",
                f"KCFLAGS={debug.QUICK_CFLAGS}",
                "CONFIG_DEBUG_INFO_BTF_MODULES=", "PAHOLE=none", "CONFIG_PAHOLE_VERSION=0"]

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
        return ["make", "-s", f"-j{JOBS}", "-C", str(self.headers), f"M={directory}",
                *self.make_settings]

    @property
    def module_directory(self) -> Path:
        return BUILD / "modules" / self.name

    def build_modules(self, without: tuple[str, ...] = ()) -> list[Path]:
        directory = self.module_directory.with_name("-".join([self.name, *without]))
        with locked(directory):
            command = self.make_command(directory)
            progress(f"Building the modules for {self.release}")
            run(*command, *(f"CONFIG_{part}=n" for part in without), "modules")
        return sorted(directory.rglob("*.ko"))

    def module_files(self, names: list[str]) -> list[Path]:
        """Find the kernel's own modules and all that they need, in loading order."""
        listing = run("modprobe", "--config", "/dev/null", "--dirname", self.root,
                      "--set-version", self.release, "--show-depends", "--all", *names)
        lines = (line.removeprefix("insmod ").strip() for line in listing.splitlines()
                 if line.startswith("insmod "))
        return [Path(line) for line in dict.fromkeys(lines)]


KERNELS = {kernel.name: kernel for kernel in
           (Kernel(name, ARCHES[arch]) for name in SERIES for arch in SERIES[name].arches)}


def source_files() -> Path:
    """Return a tree with the kernel's test harness, checkpatch and common bindings."""
    package = f"linux-source-{SOURCE_SERIES}"

    def extract(archive: Archive, name: str, wanted: tuple[str, ...], root: Path) -> None:
        archive.unpack([name], root)
        run("tar", "-xf", root / f"usr/src/{name}.tar.xz", "-C", root, "--strip-components=1",
            "--occurrence", *(f"{name}/{path}" for path in wanted))
        shutil.rmtree(root / "usr")

    def fetch(root: Path) -> None:
        extract(Archive(host_arch()), package, SOURCE_FILES, root)
        newest = Archive(host_arch(), SERIES["newest"].backports_of)
        extract(newest, newest.dependencies(["linux-source"], r"linux-source-\d\S+")[0],
                NEWEST_FILES, root)

    return cached(f"{package}-{digest(SOURCE_FILES + NEWEST_FILES)}",
                  "the kernel's harness and checkpatch", fetch)

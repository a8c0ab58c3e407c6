# SPDX-License-Identifier: GPL-2.0
"""make lint: style for all code, types for the source, and the bindings' schemas."""

import os
import re
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from .vm.apt import Archive, host_arch
from .vm.host import BUILD, JOBS, TOP, Failure, empty_dir, run
from .vm.kernel import KERNELS, SOURCE_SERIES, source_files

BINDINGS = Path("Documentation/devicetree/bindings")
# What checkpatch recommends instead of these exists only in the kernel.
USERSPACE_IGNORED = "PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO,BIT_MACRO,CAMELCASE"
# Checkpatch cannot follow tracepoints, or a macro that wraps a function.
CHECKPATCH_IGNORED = {
    "drivers/tty/seroled/trace.h": "OPEN_ENDED_LINE,PARENTHESIS_ALIGNMENT",
    # Older kernels write to a bus_type.
    "drivers/tty/seroled/ldisc/bus.c": "CONST_STRUCT",
    "include/compat/compat.h":
        "MACRO_WITH_FLOW_CONTROL,CONST_STRUCT,MACRO_ARG_UNUSED,COMPLEX_MACRO",
    # It changes a copy of the fbdev helper's operations.
    "include/compat/fbdev.h": "CONST_STRUCT,COMPLEX_MACRO",
    # Loop macros, like the kernel's own.
    "drivers/gpu/drm/goldelox/cache/internal.h": "MACRO_ARG_REUSE",
    "drivers/gpu/drm/goldelox/cache/revisit.c": "MACRO_ARG_REUSE,COMPLEX_MACRO",
    "tools/include/linux/bitmap.h": f"MACRO_ARG_REUSE,COMPLEX_MACRO,SPACING,{USERSPACE_IGNORED}",
    "tools/include/linux/kernel.h": f"MACRO_ARG_UNUSED,IS_ENABLED_CONFIG,{USERSPACE_IGNORED}",
    "tools/include/linux/sort.h": "MACRO_ARG_UNUSED",
    # Its macros stand for the kernel's, most of them by doing nothing.
    "tools/testing/selftests/seroled/host/recovery/kernel.h":
        f"MACRO_ARG_UNUSED,MACRO_ARG_REUSE,COMPLEX_MACRO,SPACING,EXPORT_SYMBOL,{USERSPACE_IGNORED}",
    "tools/vm/uartclk/uartclk.c": "AVOID_EXTERNS",
    # One string for each of the panel's commands.
    "tools/testing/selftests/seroled/goldelox/firmware_test.c": "STRING_FRAGMENTS,MISSING_SPACE",
    "tools/testing/selftests/seroled/goldelox/native_test.c":
        "STRING_FRAGMENTS,MISSING_SPACE,COMPLEX_MACRO",
}
PARTS = ("SEROLED_LDISC", "DRM_GOLDELOX_NATIVE", "DRM_GOLDELOX_CARD", "DRM_GOLDELOX_CACHE")
# The drivers select these.
SHARED_OPTIONS = ("SEROLED", "DRM_SEROLED")
NEEDED_OPTIONS = ("MODULES", "TTY", "INPUT", "SERIAL_DEV_BUS", "DRM", "DRM_FBDEV_EMULATION",
                  "BACKLIGHT_CLASS_DEVICE")


def files(*patterns: str) -> list[str]:
    names = run("git", "ls-files", "--cached", "--others", "--exclude-standard", *patterns, cwd=TOP)
    return [name for name in names.splitlines() if (TOP / name).exists()]


def complaints(*command: str | Path, cwd: Path = TOP) -> str:
    """These tools are silent when content, and some complain without failing."""
    done = subprocess.run(command, cwd=cwd, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    return done.stdout or (f"{command[0]} failed\n" if done.returncode else "")


def checkpatch() -> str:
    script = source_files() / "scripts/checkpatch.pl"

    def check(ignored: str, names: list[str]) -> str:
        return complaints(script, "--no-tree", "--strict", "--terse", "--quiet", "--show-types",
                          "--no-summary", *(["--ignore", ignored] if ignored else []),
                          "--file", *names)

    # Starting checkpatch takes half as long as checking a file.
    groups: dict[str, list[str]] = {}
    for name in files("*.c", "*.h", "*Kconfig"):
        ignored = CHECKPATCH_IGNORED.get(name, USERSPACE_IGNORED * name.startswith("tools/"))
        groups.setdefault(ignored, []).append(name)
    with ThreadPoolExecutor(JOBS) as pool:
        return "".join(pool.map(check, groups, groups.values()))


def shellcheck() -> str:
    return complaints("shellcheck", "--external-sources", "--source-path=SCRIPTDIR",
                      *files("*.sh", ".ci/run"))


def flake8() -> str:
    return complaints("/usr/bin/python3", "-m", "flake8", "--max-line-length=100", *files("*.py"))


def mypy() -> str:
    return complaints("/usr/bin/python3", "-m", "mypy", "--strict", "--no-error-summary",
                      "--explicit-package-bases", f"--cache-dir={BUILD}/mypy", *files("*.py"))


def circle_of_calls(directory: Path) -> str:
    """Calls go one way: no file of the drivers needs a symbol of a file that needs its own."""
    objects = [name.removesuffix(".c") + ".o" for name in files("drivers/*.c")]
    listing = run("aarch64-linux-gnu-nm", "--print-file-name", "--extern-only", "--portability",
                  *(name for name in objects if (directory / name).exists()), cwd=directory)
    symbols = [line.replace(":", "").split()[:3] for line in listing.splitlines()]
    owners = {symbol: name for name, symbol, kind in symbols if kind != "U"}
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for name, symbol, kind in symbols:
        if kind == "U" and symbol in owners:
            sorter.add(name, owners[symbol])
    try:
        sorter.prepare()
    except CycleError as error:
        return f"these call each other in a circle: {' '.join(error.args[1])}\n"
    return ""


def modules() -> str:
    """W=1, and sparse where it is new enough. The install test builds for 6.1 with W=1."""
    found = ""
    more = ("newest-arm64", "6.1-arm64", "6.12-amd64") if os.environ.get("KERNEL") == "all" else ()
    for name in ("6.12-arm64", *more):
        command = KERNELS[name].make_command(empty_dir(BUILD / "lint" / name))
        found += complaints(*command, "W=1", f"C={int('newest' not in name)}", "modules")
    found += circle_of_calls(BUILD / "lint" / "6.12-arm64")
    # The Goldelox's parts share code, so each is also built without all the others.
    for part in PARTS[1:] if more else ():
        found += complaints(*command, "W=1", "boards=", "panels=drivers/gpu/drm/goldelox",
                            *(f"CONFIG_{name}=n" for name in PARTS if name != part), "modules")
    # Sparse also remarks on the kernel's own headers.
    theirs = re.compile(r"^\S*/usr/src/linux-headers\S*: (warning|error|note): .*\n|"
                        r"^\S*: note: in included file.*\n", re.MULTILINE)
    return theirs.sub("", found)


def bindings() -> str:
    """Each schema is well formed, and its examples match it."""
    theirs = source_files() / BINDINGS
    ours = files(f"{BINDINGS}/*.yaml")
    work = empty_dir(BUILD / "lint" / "bindings")
    tree = work / "bindings"
    for source in (theirs, TOP / BINDINGS):
        run("cp", "-rT", source, tree)
    run(TOP / "tools/install/vendor-prefixes.sh", tree / "vendor-prefixes.yaml")

    found = complaints("yamllint", "--strict", "-c", theirs / ".yamllint", *ours)
    found += complaints("dt-doc-validate", "-u", tree,
                        *(tree / Path(name).relative_to(BINDINGS) for name in ours))
    run("dt-mk-schema", "-j", "-o", work / "schema.json", tree)
    for name in ours:
        example = work / f"{Path(name).stem}.dts"
        example.write_text(run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                               "-I", source_files() / "include", "-",
                               stdin=run("dt-extract-example", TOP / name)))
        found += complaints("dtc", "-Wno-avoid_unnecessary_addr_size",
                            "-o", example.with_suffix(".dtb"), example)
        found += complaints("dt-validate", "-m", "-s", work / "schema.json",
                            example.with_suffix(".dtb"))
    return found


def docs() -> str:
    return complaints("make", "-s", "docs", "SETUP=:", "SPHINXOPTS=-E")


def in_tree() -> str:
    """After 'make into-kernel', the drivers compile as modules and built in."""
    work = empty_dir(BUILD / "lint" / "in-tree")
    package = f"linux-source-{SOURCE_SERIES}"
    Archive(host_arch()).unpack([package], work)
    run("tar", "-xf", f"usr/src/{package}.tar.xz", cwd=work)
    tree = work / package
    run("make", "into-kernel", f"TREE={tree}", cwd=TOP)

    make = ["make", "-s", f"-j{JOBS}", "ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"]
    directories = [name.removesuffix("Kconfig") for name in files("drivers/*Kconfig")]
    options = run(TOP / "tools/install/drivers.sh", "options").split()
    found = ""
    for choice in "my":
        (tree / "wanted").write_text("".join(
            [*(f"CONFIG_{name}=y\n" for name in (*NEEDED_OPTIONS, *PARTS)),
             *(f"CONFIG_{name}={choice}\n" for name in options)]))
        run(*make, "KCONFIG_ALLCONFIG=wanted", "allnoconfig", cwd=tree)
        config = (tree / ".config").read_text()
        found += "".join(f"{name} cannot be {choice}\n" for name in (*SHARED_OPTIONS, *options)
                         if f"CONFIG_{name}={choice}\n" not in config)
        found += complaints(*make, *directories, cwd=tree)
        found += "".join(f"nothing was built in {name}\n" for name in directories
                         if not any((tree / name).glob("*.o")))
    return found


CHECKS: list[Callable[[], str]] = [checkpatch, shellcheck, flake8, mypy, modules, bindings, docs]
# These take minutes, and run only when they are named.
SLOW_CHECKS: list[Callable[[], str]] = [in_tree]


def findings(check: Callable[[], str]) -> str:
    try:
        return check()
    except (Failure, OSError) as error:
        return f"{error}\n"


def main(names: list[str]) -> int:
    known = CHECKS + SLOW_CHECKS
    chosen = [check for check in known if check.__name__ in names] if names else CHECKS
    if len(chosen) < len(names):
        print("the checks are:", *(check.__name__ for check in known), file=sys.stderr)
        return 2

    failed = 0
    with ThreadPoolExecutor(JOBS) as pool:
        for number, (check, found) in enumerate(zip(chosen, pool.map(findings, chosen)), 1):
            print(f"{found}{'not ' * bool(found)}ok {number} {check.__name__}", flush=True)
            failed += bool(found)
    print(f"{len(chosen) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

# SPDX-License-Identifier: GPL-2.0
"""make test: the host's tests, and each board's on its kernels."""

import os
import shlex
import subprocess
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from functools import partial
from pathlib import Path

from . import board as boards
from . import disks, initramfs, ktap
from .apt import host_arch
from .board import Board
from .guest import LIMIT_S, Guest
from .host import BUILD, JOBS, SELFTESTS, TOP, Failure, empty_dir, progress, run
from .kernel import KERNELS, SERIES, Kernel, source_files

MARK = "### "
HOST = "host"
# A guest spends much of its time waiting for a device.
AT_ONCE = JOBS * 3 // 2

Job = Callable[[], list[ktap.Result]]


def _arguments(case: str) -> list[str]:
    return ["-t", case.rpartition(".")[2]] if case else []


def _run_guest(kernel: Kernel, board: Board, modules: list[Path], programs: Path,
               case: str) -> list[ktap.Result]:
    board = disks.attach(kernel, board)
    guest = Guest(kernel, board, BUILD / "run" / f"{board.name}-{kernel.name}")
    script = f"cd {board.directory.name}\n"
    for program in board.programs:
        script += f"./{shlex.join([program, *_arguments(case)])}; echo \"{MARK}$?\"\n"

    lines: list[str] = []
    with open(guest.work / "output.log", "w", buffering=1) as log:
        def keep(line: str) -> None:
            lines.append(line)
            print(line, file=log)
        problems = guest.run(modules, programs, script, keep)

    results = []
    for program in board.programs:
        end = next((i for i, line in enumerate(lines) if line.startswith(MARK)), len(lines))
        status = int(lines[end].removeprefix(MARK)) if end < len(lines) else None
        results += ktap.parse(program, lines[:end], status)
        del lines[:end + 1]
    if problems:
        problems.append(f"the logs are in {guest.work.relative_to(TOP)}")
    return [*results, ktap.Result("ends_without_warning_or_violation", not problems, problems)]


def _run_host(program: Path, case: str) -> list[ktap.Result]:
    done = subprocess.run(
        ["timeout", str(LIMIT_S), program, *_arguments(case)], text=True, errors="replace",
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        cwd=empty_dir(BUILD / "run" / f"{HOST}-{program.name}"),
        env={**os.environ, "SEROLED_TOP": str(TOP), "PATH": f"{BUILD}:{os.environ['PATH']}"})
    return ktap.parse(program.name, done.stdout.splitlines(), done.returncode)


def _host_jobs(program: str, case: str) -> dict[str, Job]:
    output = BUILD / HOST
    progress("Building the host's tests")
    run("make", "-s", f"-j{JOBS}", "-C", SELFTESTS / HOST, f"OUTPUT={output}",
        f"KERNEL_SOURCE={source_files()}")
    names = [path.name.removesuffix(".c") for path in sorted(SELFTESTS.glob(f"{HOST}/*_test.*"))]
    return {f"{HOST}/{name}": partial(_run_host, output / name, case)
            for name in names if program in ("", name)}


def _fits(board: Board, kernel: Kernel) -> bool:
    if board.disk == "packages" and kernel.arch.name != host_arch():
        return False
    return kernel.arch.name in board.arches and kernel.series in (board.series or SERIES)


def _spread(board: Board) -> list[Kernel]:
    """Of each series, take the first architecture on which the board can run."""
    fitting = [kernel for kernel in KERNELS.values() if _fits(board, kernel)]
    if board.smoke:
        return fitting
    return list({kernel.series: kernel for kernel in reversed(fitting)
                 if kernel.series in board.usual or SERIES[kernel.series].debug}.values())


def _build(kernel: Kernel) -> tuple[list[Path], Path]:
    return kernel.build_modules(), initramfs.build_programs(kernel, "tests")


def _guest_jobs(kernels: list[Kernel] | None, chosen: list[Board], case: str) -> dict[str, Job]:
    runs = [(board, kernel) for board in sorted(chosen, key=lambda board: -board.seconds)
            for kernel in kernels or _spread(board) if _fits(board, kernel)]
    needed = list(dict.fromkeys(kernel for _, kernel in runs))
    # The others are fetched while the debug kernel compiles.
    with ThreadPoolExecutor(2) as pool:
        built = dict(zip(needed, pool.map(_build, needed)))
    return {f"{board.name} on {kernel.name}":
            partial(_run_guest, kernel, board, *built[kernel], case) for board, kernel in runs}


def _select(kernels: list[Kernel] | None, selection: str) -> dict[str, Job]:
    """The selection is BOARD[/PROGRAM[/CASE]]. A directory's name stands for its boards."""
    place, program, case, *_ = *selection.split("/"), "", ""
    known = [board for path in sorted(SELFTESTS.glob("*/boards.toml"))
             for board in boards.load(path)]
    chosen = [replace(board, programs=[program]) if program else board for board in known
              if place in ("", board.name, board.directory.name)
              and program in ("", *board.programs)]

    jobs = _guest_jobs(kernels, chosen, case)
    if place in ("", HOST):
        jobs |= _host_jobs(program, case)
    if not jobs:
        raise Failure(f"no test is '{selection}' on these kernels; there are {HOST} and:\n" +
                      "\n".join(f"  {board.name}: {' '.join(board.programs)}" for board in known))
    return jobs


def _timed(job: Job) -> tuple[list[ktap.Result], float]:
    start = time.monotonic()
    try:
        results = job()
    except (Failure, OSError) as error:
        results = [ktap.Result("runs", False, str(error).splitlines())]
    return results, time.monotonic() - start


def run_tests(kernels: list[Kernel] | None, selection: str) -> bool:
    """With no kernels named, the boards are spread over them."""
    jobs = _select(kernels, selection)
    failed: list[str] = []
    passed = 0
    print(f"KTAP version 1\n1..{len(jobs)}", flush=True)
    pool = ThreadPoolExecutor(AT_ONCE)
    try:
        names = {pool.submit(_timed, job): name for name, job in jobs.items()}
        for number, future in enumerate(as_completed(names), 1):
            results, seconds = future.result()
            print(f"{ktap.report(number, names[future], results)} # {seconds:.0f} s", flush=True)
            passed += sum(result.passed for result in results)
            failed += [f"{names[future]}: {r.name}" for r in results if not r.passed]
    finally:
        pool.shutdown(cancel_futures=True)
    for name in failed:
        print(f"# failed: {name}")
    print(f"{passed} passed, {len(failed)} failed")
    return not failed

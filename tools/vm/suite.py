# SPDX-License-Identifier: GPL-2.0
"""make test: the host's tests, and each board's on its kernels."""

import os
import shlex
import subprocess
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from queue import PriorityQueue, SimpleQueue

from . import board as boards
from . import disks, firmware, initramfs, ktap
from .apt import host_arch
from .board import Board
from .guest import LIMIT_S, Guest
from .host import BUILD, JOBS, SELFTESTS, TOP, Failure, empty_dir, progress, run
from .kernel import KERNELS, SERIES, Kernel, source_files
from .throttle import MOST_AT_ONCE, Throttle

MARK = "### "
HOST = "host"

# A stock arm64 kernel has no more.
STOCK_PORTS = 4
# The end of a run repeats this much of what each failed case said.
SUMMARY_LINES = 8

Job = Callable[[], list[ktap.Result]]
# Named jobs that can start once the same build has ended.
Batch = tuple[Callable[[], object], dict[str, Job]]


def _arguments(case: str) -> list[str]:
    return ["-t", case.rpartition(".")[2]] if case else []


def _program_name(program: str) -> str:
    return Path(program.split()[0]).name


def _command(board: Board, program: str, case: str) -> str:
    """A program runs in its own directory."""
    path, *arguments = shlex.split(program)
    place = Path(board.directory.name, path)
    return f"(cd {place.parent} && ./{shlex.join([place.name, *(_arguments(case) or arguments)])})"


@cache
def _build(kernel: Kernel) -> tuple[list[Path], Path]:
    return kernel.build_modules(), initramfs.build_programs(kernel, "tests")


def _run_guest(kernel: Kernel, board: Board, case: str, whole: bool) -> list[ktap.Result]:
    board = disks.attach(kernel, board)
    guest = Guest(kernel, board, BUILD / "run" / f"{board.name}-{kernel.name}", whole)
    script = "".join(f'{_command(board, program, case)}; echo "{MARK}$?"\n'
                     for program in board.programs)

    modules, programs = _build(kernel)
    if board.without:
        modules = kernel.build_modules(tuple(board.without))

    lines: list[str] = []
    start = time.monotonic()
    with open(guest.work / "output.log", "w", buffering=1) as log:
        def keep(line: str) -> None:
            lines.append(line)
            print(f"[{time.monotonic() - start:5.1f}] {line}", file=log)
        problems = guest.run(modules, programs, script, keep)

    results = []
    for program in board.programs:
        end = next((i for i, line in enumerate(lines) if line.startswith(MARK)), len(lines))
        status = int(lines[end].removeprefix(MARK)) if end < len(lines) else None
        results += ktap.parse(_program_name(program), lines[:end], status)
        del lines[:end + 1]
    if problems:
        problems.append(f"the logs are in {guest.work.relative_to(TOP)}")
    return [*results, ktap.Result("ends_without_warning_or_violation", not problems, problems)]


def _run_host(program: Path, case: str) -> list[ktap.Result]:
    done = subprocess.run(
        ["nice", "-n5", "timeout", str(LIMIT_S), program, *_arguments(case)],
        text=True, errors="replace",
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        cwd=empty_dir(BUILD / "run" / f"{HOST}-{program.name}"),
        env={**os.environ, "SEROLED_TOP": str(TOP),
             "LIST_TASKS": str(TOP / "tools/vm/list-tasks.sh"),
             "PATH": f"{BUILD}:{os.environ['PATH']}"})
    return ktap.parse(program.name, done.stdout.splitlines(), done.returncode)


def _build_host() -> None:
    progress("Building the host's tests")
    run("make", "-s", f"-j{JOBS}", "-C", SELFTESTS / HOST, f"OUTPUT={BUILD / HOST}",
        f"KERNEL_SOURCE={source_files()}")


def _host_jobs(program: str, case: str) -> dict[str, Job]:
    """The scripts take longest, and so come first."""
    paths = [path for kind in ("sh", "c")
             for path in sorted(SELFTESTS.glob(f"{HOST}/*_test.{kind}"))]
    return {f"{HOST}/{name}": partial(_run_host, BUILD / HOST / name, case)
            for name in (path.name.removesuffix(".c") for path in paths) if program in ("", name)}


def _fits(board: Board, kernel: Kernel) -> bool:
    if board.installed and kernel.arch.name != host_arch():
        return False
    if kernel.arch.name == "amd64" and not firmware.fits_a_pc(board):
        return False
    if len(board.on("uart")) > STOCK_PORTS and not SERIES[kernel.series].debug:
        return False
    return kernel.arch.name in board.arches and kernel.series in (board.series or SERIES)


def _kernels_for(board: Board, kernels: list[Kernel] | None, named: bool) -> list[Kernel]:
    """With kernels given, each board runs by itself. A board that is named always runs."""
    fitting = [kernel for kernel in kernels or KERNELS.values() if _fits(board, kernel)]
    if kernels:
        return fitting if named or not board.parts else []
    first = {kernel.series: kernel for kernel in reversed(fitting)}
    usual = [kernel for series, kernel in first.items() if series in board.usual]
    # The debug kernel is the last of all.
    return usual or (fitting[-1:] if named else [])


def _summary(board: Board) -> str:
    return f"\n  {board.name}: {' '.join(map(_program_name, board.programs))}"


def _select(kernels: list[Kernel] | None, selections: str) -> list[Batch]:
    """Each word is BOARD[/PROGRAM[/CASE]]. A directory's name stands for its boards."""
    known = sorted(boards.load_all(SELFTESTS), key=lambda board: -board.seconds)
    on_kernel: dict[Kernel, dict[str, Job]] = {}
    on_host: dict[str, Job] = {}
    for selection in selections.split() or [""]:
        place, program, case, *_ = *selection.split("/"), "", ""
        found = _host_jobs(program, case) if place in ("", HOST) else {}
        on_host |= found
        for board in known:
            programs = [one for one in board.programs if program in ("", _program_name(one))]
            if place not in ("", board.name, board.directory.name) or program and not programs:
                continue
            if not kernels and not place:
                programs = [" -T ".join([one, *board.repeats]) for one in programs]
            # A directory's boards run by themselves, also those that usually share a guest.
            alone = bool(place) and not board.parts
            for kernel in _kernels_for(board, kernels, named=place == board.name or alone):
                job = partial(_run_guest, kernel, replace(board, programs=programs), case,
                              whole=not program)
                on_kernel.setdefault(kernel, {})[f"{board.name} on {kernel.name}"] = job
                found[board.name] = job
        if not found:
            raise Failure(f"no test is '{selection}' on these kernels; there are {HOST} and:" +
                          "".join(sorted(map(_summary, known))))
    batches: list[Batch] = [(partial(_build, kernel), jobs) for kernel, jobs in on_kernel.items()]
    return batches + [(_build_host, on_host)] * bool(on_host)


def _timed(build: Future[object], job: Job) -> tuple[list[ktap.Result], float]:
    start = time.monotonic()
    try:
        build.result()
        results = job()
    except (Failure, OSError) as error:
        results = [ktap.Result("runs", False, str(error).splitlines())]
    return results, time.monotonic() - start


def run_tests(kernels: list[Kernel] | None, selections: str) -> bool:
    """A kernel's guests start when it is built, and go before host tests that still wait."""
    batches = _select(kernels, selections)
    order = [name for _, jobs in batches for name in jobs]
    total = len(order)
    waiting: PriorityQueue[tuple[int, Future[object], Job]] = PriorityQueue()
    finished: SimpleQueue[Future[tuple[str, list[ktap.Result], float]]] = SimpleQueue()
    builders, pool = ThreadPoolExecutor(len(batches)), ThreadPoolExecutor(MOST_AT_ONCE)
    throttle = Throttle()

    def run_next() -> tuple[str, list[ktap.Result], float]:
        with throttle:
            place, build, job = waiting.get()
            return order[place], *_timed(build, job)

    def start(jobs: dict[str, Job], build: Future[object]) -> None:
        for name, job in jobs.items():
            waiting.put((order.index(name), build, job))
            pool.submit(run_next).add_done_callback(finished.put)

    failed: list[tuple[str, ktap.Result]] = []
    passed = 0
    print(f"KTAP version 1\n1..{total}", flush=True)
    try:
        for build, jobs in batches:
            builders.submit(build).add_done_callback(partial(start, jobs))
        for number in range(1, total + 1):
            name, results, seconds = finished.get().result()
            print(f"{ktap.report(number, name, results)} # {seconds:.0f} s", flush=True)
            passed += sum(result.passed for result in results)
            failed += [(name, result) for result in results if not result.passed]
    finally:
        throttle.stopped = True
        builders.shutdown()
        pool.shutdown(cancel_futures=True)
    for name, result in failed:
        print(f"# failed: {name}: {result.name}")
        for note in result.notes[-SUMMARY_LINES:]:
            print(f"#   {note.removeprefix('# ')}")
    print(f"{passed} passed, {len(failed)} failed")
    return not failed

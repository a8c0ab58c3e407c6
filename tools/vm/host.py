# SPDX-License-Identifier: GPL-2.0
"""Paths, the cache, and running programs on the host."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BUILD = TOP / "build"
SELFTESTS = TOP / "tools/testing/selftests/seroled"
EMULATOR = BUILD / "seroled-emu"
CACHE = Path(os.environ.get("SEROLED_CACHE") or
             Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "seroled")
JOBS = len(os.sched_getaffinity(0))

# Debian keeps depmod and mke2fs out of an ordinary user's path.
os.environ["PATH"] += ":/usr/sbin:/sbin"


class Failure(Exception):
    """Something that the user is told about, without a traceback."""


def progress(text: str) -> None:
    print(f"==> {text}", file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None, stdin: str = "") -> str:
    """Return what a command prints; its messages are shown only if it fails."""
    try:
        done = subprocess.run(command, cwd=cwd, input=stdin, text=True, capture_output=True)
    except FileNotFoundError as error:
        raise Failure(f"{command[0]} is not installed; run 'make setup'") from error
    if done.returncode:
        raise Failure(f"'{' '.join(map(str, command))}' failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def empty_dir(path: Path) -> Path:
    shutil.rmtree(path, ignore_errors=True)
    path.mkdir(parents=True)
    return path


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other runs and threads away from a path."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def digest(contents: Iterable[str]) -> str:
    """Part of a cached directory's name, so that a new list of contents is fetched anew."""
    return hashlib.sha256(" ".join(contents).encode()).hexdigest()[:8]


def cached(name: str, what: str, fill: Callable[[Path], None]) -> Path:
    """Return a directory of the cache. One that was left half filled is filled again."""
    path = CACHE / name
    with locked(path):
        if not (path / ".complete").exists():
            progress(f"Fetching {what} into {path} (first run only)")
            fill(empty_dir(path))
            (path / ".complete").touch()
    return path

# SPDX-License-Identifier: GPL-2.0
"""Unpack Debian packages of any architecture, leaving the host's own apt state alone."""

import re
import time
from pathlib import Path

from .host import CACHE, Failure, empty_dir, locked, run

# Exact versions leave the archive, so an older index may name files that are gone.
INDEX_LIFE_S = 3600


class Archive:
    """The host's configured mirrors, seen as a machine of one architecture would see them."""

    def __init__(self, arch: str) -> None:
        self.state = CACHE / f"apt-{arch}"
        settings = {
            "APT::Architecture": arch,
            "APT::Architectures": arch,
            "APT::Install-Recommends": "false",
            "APT::Sandbox::User": "root",
            "Acquire::Languages": "none",
            "Acquire::Retries": "3",
            "Debug::NoLocking": "true",
            "Dir::Cache": str(self.state),
            "Dir::Cache::pkgcache": "pkgcache.bin",
            "Dir::State": str(self.state),
            "Dir::State::status": str(self.state / "status"),
        }
        self.options = [f"-o{key}={value}" for key, value in settings.items()]
        self._update()

    def _update(self) -> None:
        stamp = self.state / "updated"
        with locked(self.state):
            if stamp.exists() and time.time() - stamp.stat().st_mtime < INDEX_LIFE_S:
                return
            (self.state / "lists/partial").mkdir(parents=True, exist_ok=True)
            (self.state / "status").touch()
            # The host's hooks would tidy the host's own cache.
            config = self.state / "apt.conf"
            config.write_text("#clear APT::Update::Post-Invoke;\n"
                              "#clear APT::Update::Post-Invoke-Success;\n")
            run("apt-get", "-c", config, *self.options, "update")
            stamp.touch()

    def dependency(self, package: str, pattern: str) -> str:
        """Name the package that another depends on, such as a meta-package's kernel."""
        listing = run("apt-cache", *self.options, "depends", "--important", package)
        found = re.search(rf"^\s+\S+ ({pattern})$", listing, re.MULTILINE)
        if not found:
            raise Failure(f"{package} depends on nothing like {pattern}; is this Debian 12?")
        return found[1]

    def closure(self, packages: list[str]) -> list[str]:
        """Name the packages with all that they need."""
        plan = run("apt-get", *self.options, "--simulate", "install", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.MULTILINE)

    def unpack(self, packages: list[str], root: Path) -> None:
        downloads = empty_dir(root / "downloads")
        run("apt-get", *self.options, "download", *packages, cwd=downloads)
        for package in downloads.iterdir():
            run("dpkg-deb", "--extract", package, root)
            package.unlink()
        downloads.rmdir()

# SPDX-License-Identifier: GPL-2.0
"""Unpack Debian packages of any architecture, leaving the host's own apt state alone."""

import re
import time
from pathlib import Path

from .host import CACHE, Failure, empty_dir, locked, run

# Exact versions leave the archive, so an older index may name files that are gone.
INDEX_LIFE_S = 3600
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def host_arch() -> str:
    return run("dpkg", "--print-architecture").strip()


class Archive:
    """The host's configured mirrors, seen as a machine of one architecture would see them."""

    def __init__(self, arch: str, release: str = "", backports: bool = True) -> None:
        """With the name of a Debian release, it is that release, and its backports, instead."""
        suites = [release, *[f"{release}-backports"] * backports] if release else []
        self.state = CACHE / "-".join(filter(None, ["apt", release, arch]))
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
        if suites:
            settings |= {"Dir::Etc::SourceList": str(self.state / "sources.list"),
                         "Dir::Etc::SourceParts": "-",
                         "APT::Default-Release": suites[-1]}
        self.options = [f"-o{key}={value}" for key, value in settings.items()]
        self._update(suites)

    def _update(self, suites: list[str]) -> None:
        stamp = self.state / "updated"
        with locked(self.state):
            if stamp.exists() and time.time() - stamp.stat().st_mtime < INDEX_LIFE_S:
                return
            (self.state / "lists/partial").mkdir(parents=True, exist_ok=True)
            (self.state / "status").touch()
            if suites:
                mirror = Archive(host_arch()).mirror()
                (self.state / "sources.list").write_text("".join(
                    f"deb [signed-by={KEYRING}] {mirror} {suite} main\n" for suite in suites))
            # The host's hooks would tidy the host's own cache.
            config = self.state / "apt.conf"
            config.write_text("#clear APT::Update::Post-Invoke;\n"
                              "#clear APT::Update::Post-Invoke-Success;\n")
            run("apt-get", "-c", config, *self.options, "update")
            stamp.touch()

    def mirror(self) -> str:
        """Return the address from which the host gets Debian itself."""
        found = run("apt-get", *self.options, "indextargets", "--format", "$(REPO_URI)",
                    "Label: Debian").split()
        if not found:
            raise Failure("none of apt's sources is Debian; is this Debian 12?")
        return found[0]

    def names(self, prefix: str) -> set[str]:
        return set(run("apt-cache", *self.options, "pkgnames", prefix).split())

    def dependencies(self, packages: list[str], pattern: str) -> list[str]:
        """Follow dependencies while their names match, also to packages that are missing."""
        listing = run("apt-cache", *self.options, "depends", "--important", *packages)
        found = re.findall(rf"^\s+\S+ <?({pattern})>?$", listing, re.MULTILINE)
        return list(dict.fromkeys(found + self.dependencies(found, pattern))) if found else []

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

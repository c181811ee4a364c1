"""Find the Coq on this machine. From version 9 it is called Rocq, and may be one program."""

import os
import shutil
import subprocess
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp

from counterboost.outcomes import BadInput, shorten

HOW_TO_INSTALL = (
    "on Debian or Ubuntu, `apt-get install coq libcoq-stdlib`; with Homebrew, `brew install rocq`; "
    "with opam, `opam install rocq-prover`"
)
SUBCOMMANDS = {"coqc": "compile", "coqdep": "dep", "coqchk": "check"}
START_SECONDS = 60
_COLLECTOR = {"OCAMLRUNPARAM": "s=4M,h=50M,o=400"}
"""OCaml's settings for memory. Coq's own suit long files; with these, a short one touches fewer
fresh pages and collects less often. They replace the user's, which could make OCaml print reports.
"""
LIBRARY_PATHS = ("COQPATH", "ROCQPATH")
"""Some systems, such as Nix, find the standard library only through these."""


@dataclass(frozen=True)
class Installation:
    """The command lines that start the compiler, the dependency finder and the checker."""

    compiler: tuple[str, ...]
    dependencies: tuple[str, ...]
    checker: tuple[str, ...]
    version: str


def environment() -> dict[str, str]:
    """Coq runs in a folder of its own, so every folder on the PATH is given in full."""
    path = os.pathsep.join(map(os.path.abspath, os.get_exec_path()))
    return {**os.environ, **_COLLECTOR, "PATH": path}


def _without(folder: Path, names: Collection[str], scratch: Path) -> Path:
    """The folder, or if it has a library of one of these names, links to its other libraries."""
    if not any((folder / name).exists() for name in names):
        return folder
    mirror, hidden = Path(mkdtemp(prefix=".", dir=scratch)), set(map(str.lower, names))
    for library in (x for x in folder.iterdir() if x.name.lower() not in hidden):
        (mirror / library.name).symlink_to(library)
    return mirror


def library_paths(ours: Collection[str], scratch: Path) -> dict[str, str]:
    """The user's paths to libraries, in full, and with nothing that could stand in for `ours`."""
    given = {
        name: os.environ[name].split(os.pathsep) for name in LIBRARY_PATHS if name in os.environ
    }
    return {
        name: os.pathsep.join(
            str(_without(Path(x).absolute(), ours, scratch)) for x in folders if x
        )
        for name, folders in given.items()
    }


def cannot_start(program: str, reason: str) -> BadInput:
    return BadInput(f"cannot start {program}: {shorten(' '.join(reason.split()), 300)}")


def _command_lines() -> list[tuple[str, ...]]:
    path = environment()["PATH"] if os.environ.get("PATH", os.defpath) else ""
    found = {name: shutil.which(name, path=path) for name in (*SUBCOMMANDS, "rocq")}
    if not (missing := [name for name in SUBCOMMANDS if found[name] is None]):
        return [(str(found[name]),) for name in SUBCOMMANDS]
    if (rocq := found["rocq"]) is not None:
        return [(rocq, subcommand) for subcommand in SUBCOMMANDS.values()]
    raise BadInput(
        f"--coq needs Coq or Rocq, and neither {missing[0]} nor rocq is on the PATH. "
        f"To install it: {HOW_TO_INSTALL}"
    )


def require_coq() -> Installation:
    """Raises `BadInput` if there is no Coq, or it cannot start."""
    compiler, dependencies, checker = _command_lines()
    try:
        done = subprocess.run(
            [*compiler, "--print-version"],
            env=environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=START_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise cannot_start(compiler[0], f"it gave no answer in {START_SECONDS} s") from None
    except OSError as error:
        missing_loader = isinstance(error, FileNotFoundError)
        reason = "its interpreter or loader is missing" if missing_loader else str(error.strerror)
        raise cannot_start(compiler[0], reason) from None
    if done.returncode or not done.stdout.strip():
        reason = done.stderr.strip() or f"it gave no version, and status {done.returncode}"
        raise cannot_start(compiler[0], reason)
    return Installation(compiler, dependencies, checker, done.stdout.split()[0])

"""Find the Coq on this machine. From version 9 it is called Rocq, and may be one program."""

import os
import shutil
import subprocess
from dataclasses import dataclass

from counterboost.outcomes import BadInput, shorten

HOW_TO_INSTALL = (
    "on Debian or Ubuntu, `apt-get install coq libcoq-stdlib`; with Homebrew, `brew install rocq`; "
    "with opam, `opam install rocq-prover`"
)
SUBCOMMANDS = {"coqc": "compile", "coqdep": "dep", "coqchk": "check"}
START_SECONDS = 60
_IGNORED = ("COQPATH", "ROCQPATH", "OCAMLRUNPARAM", "CAMLRUNPARAM")
"""Two could put other libraries in the place of the standard one. Two make OCaml print reports."""


@dataclass(frozen=True)
class Installation:
    """The command lines that start the compiler, the dependency finder and the checker."""

    compiler: tuple[str, ...]
    dependencies: tuple[str, ...]
    checker: tuple[str, ...]
    version: str


def environment() -> dict[str, str]:
    """Coq runs in a folder of its own, so every folder on the PATH is given in full."""
    kept = {name: value for name, value in os.environ.items() if name not in _IGNORED}
    return kept | {"PATH": os.pathsep.join(map(os.path.abspath, os.get_exec_path()))}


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

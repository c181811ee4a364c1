"""Spoil a compiled proof in each file of the real Coq development, and see coqchk catch it.

Run it with Coq 8.16, whose file format it knows. Every file gains a lemma that is easy to spoil.
The real check runs once, with one file spoilt; it fails by itself if coqchk leaves a file out. Then
each file is spoilt in turn, and checked alone with the same flags.
"""

import hashlib
import shutil
import struct
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from counterboost.outcomes import Undecided
from counterboost.paper.provers.coq import check
from counterboost.paper.provers.coq.development import LIBRARY, PAPER

LEMMA = b"\nLemma spoilable : forall n : nat, n = (n + 0)%nat. Proof. exact plus_n_O. Qed.\n"
WHOLE_RUN_SPOILS = "clock/Packing.v"


def spoil(compiled: Path) -> None:
    """Another lemma takes the place of one in the proofs, and the checksums are made to agree."""
    data = compiled.read_bytes()
    at = data.rindex(b"opaques") + len(b"opaques")
    start, length = struct.unpack(">qq", data[at : at + 16])
    old = data[start : start + length]
    new = old.replace(b"plus_n_O", b"plus_O_n")
    digests = hashlib.md5(old).digest(), hashlib.md5(new).digest()
    compiled.write_bytes(data.replace(old, new).replace(*digests))


def is_caught(built: Path, name: str) -> bool:
    compiled, module = built / f"{name}o", name.removesuffix(".v").replace("/", ".")
    whole = compiled.read_bytes()
    spoil(compiled)
    line = ["coqchk", "-o", "-Q", str(built), LIBRARY, "-norec", f"{LIBRARY}.{module}"]
    said = subprocess.run(line, capture_output=True, text=True).stderr
    compiled.write_bytes(whole)
    return f"{module}.spoilable\nFatal Error" in said


def main() -> int:
    sources = {name: text + LEMMA for name, text in PAPER.sources().items()}
    inspect = check._Check.inspect
    with TemporaryDirectory() as scratch:
        built = Path(scratch) / "built"

        def spoil_one_then_inspect(self: check._Check, *rest: object) -> None:
            shutil.copytree(self._folder / "sources", built)
            spoil(self._folder / "sources" / f"{WHOLE_RUN_SPOILS}o")
            inspect(self, *rest)

        with (
            patch.object(check, "_pinned_sources", lambda _: sources),
            patch.object(check._Check, "inspect", spoil_one_then_inspect),
        ):
            try:
                outcome = f"passed on Coq {check.check_development()}"
            except Undecided as reason:
                outcome = str(reason)
        print(f"The whole check, with {WHOLE_RUN_SPOILS} spoilt: {outcome}")
        missed = [name for name in sources if not is_caught(built, name)]
    print(f"{len(sources) - len(missed)} of {len(sources)} files were caught.", *missed)
    return bool(missed) or "coqchk failed" not in outcome


if __name__ == "__main__":
    sys.exit(main())

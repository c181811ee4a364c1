"""A digest of the package's source, by which two machines can tell that they run the same code."""

from hashlib import sha256
from pathlib import Path


def _digest(package: Path) -> str:
    digest = sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py")):
        source = (package / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(name.encode() + sha256(source).digest())
    return digest.hexdigest()[:16]


FINGERPRINT = _digest(Path(__file__).parents[2])
"""Taken as the search's code is loaded, so that a later upgrade on disk does not change it."""

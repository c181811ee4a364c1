"""What a cluster's worker runs before any other code of ours.

It is sent as source text and imports only the standard library. So it runs where the package is
old or missing, and on another version of Python, which our bytecode would crash.
"""

import pickle
import platform

Identity = tuple[str, str | None]
"""The version of Python, and the fingerprint of the package if it can be imported."""


def identity() -> Identity:
    python = ".".join(platform.python_version_tuple()[:2])
    try:
        from counterboost.paper.search.shard import FINGERPRINT
    except Exception:
        return python, None
    return python, FINGERPRINT


def run_if_same(expected: Identity, call: bytes | None) -> tuple[Identity, bytes | None]:
    """This worker's identity, and the pickled call's answer if that identity is the expected."""
    found = identity()
    if found != expected or call is None:
        return found, None
    function, arguments = pickle.loads(call)
    return found, pickle.dumps(function(*arguments))

"""Keep a search for counterexamples apart from the process around it.

hypothesis has no public setting for all of this, so two of its private names are used. Where one is
missing, the search still runs; it may then draw other examples for the same seed.
"""

import random
import re
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import ExitStack, contextmanager, suppress
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import RLock
from unittest.mock import patch

import numpy as np
from hypothesis import configuration

_LOCK = RLock()
_HOME = "__hypothesis_home_directory"
_PROVIDERS = "hypothesis.internal.conjecture.providers"


def _move_home(scratch: Path, undo: ExitStack) -> None:
    """The private name tells us what to restore. Without it, the default is restored."""
    undo.callback(configuration.set_hypothesis_home_dir, getattr(configuration, _HOME, None))
    configuration.set_hypothesis_home_dir(scratch)


def _draw_no_local_constants(undo: ExitStack) -> None:
    """By default hypothesis also draws the constants that it finds in every imported module."""
    with suppress(ImportError, AttributeError, TypeError):
        providers = import_module(_PROVIDERS)
        nothing, forget = providers.Constants(), providers.CONSTANTS_CACHE.cache.clear
        undo.enter_context(patch.object(providers, "_get_local_constants", lambda: nothing))
        forget()
        undo.callback(forget)


@contextmanager
def isolated_hypothesis() -> Iterator[None]:
    """No `.hypothesis` folder is left behind, and what is drawn depends on the seed alone."""
    with _LOCK, TemporaryDirectory() as scratch, ExitStack() as undo:
        _move_home(Path(scratch), undo)
        _draw_no_local_constants(undo)
        yield


def _global_states() -> tuple[object, bytes, object]:
    numpy_state = np.random.get_state()
    return random.getstate(), numpy_state[1].tobytes(), numpy_state[2:]  # type: ignore[index]


def _steady_text(value: object) -> str:
    """Like a repr, but alike in every process: with no address, and with each set in order."""
    if isinstance(value, Set):
        return f"{{{', '.join(sorted(map(_steady_text, value)))}}}"
    if isinstance(value, Mapping):
        return _steady_text(list(value.items()))
    if isinstance(value, list | tuple | deque):
        return f"[{', '.join(map(_steady_text, value))}]"
    text = re.sub(r" at 0x[0-9a-fA-F]+", "", repr(value))
    # Any other object may print a set too, and only its characters are then steady.
    return re.sub(r"\{.*\}", lambda found: "".join(sorted(found[0])), text, flags=re.DOTALL)


@contextmanager
def seeded_by(seed: int, example: object, on_use: Callable[[], None]) -> Iterator[None]:
    """Seed `random` and `numpy.random` from the example. hypothesis gives all examples one seed."""
    text = ""
    with suppress(Exception):  # a user's `repr` may fail in any way
        text = _steady_text(example)
    digest = sha256(f"{seed:x} {text}".encode(errors="replace")).digest()
    before = random.getstate(), np.random.get_state()
    random.seed(digest)
    np.random.seed(np.frombuffer(digest, "<u4"))
    seeded = _global_states()
    try:
        yield
    finally:
        if _global_states() != seeded:
            on_use()
        random.setstate(before[0])
        np.random.set_state(before[1])

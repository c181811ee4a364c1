"""Keep a hunt apart from the process around it. hypothesis has no public settings for this."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import RLock
from unittest.mock import patch

from hypothesis import configuration
from hypothesis.internal.conjecture import providers

_LOCK = RLock()


@contextmanager
def isolated_hypothesis() -> Iterator[None]:
    """No `.hypothesis` folder is left behind, and what is drawn depends on the seed alone.

    By default hypothesis also draws the constants that it finds in every imported module.
    """
    with _LOCK, TemporaryDirectory() as scratch, ExitStack() as patches:
        home = patch.object(configuration, "__hypothesis_home_directory", Path(scratch))
        patches.enter_context(home)
        if hasattr(providers, "_get_local_constants"):
            nothing = providers.Constants()  # type: ignore[attr-defined]
            patches.enter_context(patch.object(providers, "_get_local_constants", lambda: nothing))
            providers.CONSTANTS_CACHE.cache.clear()
            patches.callback(providers.CONSTANTS_CACHE.cache.clear)
        yield

"""Cut a development down to the files on which some theorems rest.

Nothing here is trusted: what is left is built and checked in full, so a wrong cut can only fail.
"""

import re
from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath

import networkx as nx

from counterboost.paper.provers.coq.development import LIBRARY

_THEOREM = re.compile(r"^Theorem (\w+) :.*?\b(?:Qed|Admitted)\.", re.MULTILINE | re.DOTALL)
_REQUIRED = re.compile(rf"From {LIBRARY} Require\s+(?:Import\s|Export\s)?([\w\s]+)\.")


def _reached(needs: Mapping[str, Iterable[str]], starts: Iterable[str]) -> list[str]:
    graph = nx.DiGraph({name: set(needed) for name, needed in needs.items()})
    found = {
        x for start in starts if start in needs for x in (start, *nx.descendants(graph, start))
    }
    return [name for name in needs if name in found]


def excerpt(sources: Mapping[str, bytes], theorems: Iterable[str]) -> dict[str, bytes]:
    """A Paper.v with these theorems and those that their proofs name, and the files it needs."""
    files = {PurePosixPath(name).stem: name for name in sources}
    texts = {module: sources[name].decode(errors="replace") for module, name in files.items()}
    blocks = {found[1]: found[0] for found in _THEOREM.finditer(texts.pop("Paper", ""))}
    cited = {name: re.findall(r"(?<![\w.])\w+", text) for name, text in blocks.items()}
    paper = "\n".join(blocks[name] for name in _reached(cited, theorems))
    required = {module: " ".join(_REQUIRED.findall(text)).split() for module, text in texts.items()}
    named = sorted(texts.keys() & re.findall(r"(\w+)\.\w", paper))
    head = "".join(f"From {LIBRARY} Require {module}.\n" for module in named)
    kept = (files[module] for module in _reached(required, named))
    return {name: sources[name] for name in kept} | {"Paper.v": f"{head}{paper}\n".encode()}

"""Run mutmut over the exact layers: python tools/mutate.py FOLDER [mutant names].

The work happens on a copy in FOLDER; afterwards use `mutmut results` and `mutmut show` there.
Left out are changes to the text of strings, and dropped arguments, which mypy would reject.
"""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
LAYERS = ("exact", "paper/model", "paper/proof", "paper/audit", "paper/exchange", "practice/laws")
READ_BY_TESTS = ("proofs", "docs")

SETTINGS = f"""
[tool.mutmut]
source_paths = ["counterboost"]
also_copy = {list(READ_BY_TESTS)}
only_mutate = {[f"counterboost/{layer}/*" for layer in LAYERS]}
# mutmut wraps each function, and `==` in this file would take the wrapper for its caller.
do_not_mutate = ["counterboost/exact/atom.py"]
pytest_add_cli_args_test_selection = {[f"tests/{layer}" for layer in LAYERS]}
disable_mutation_types = ["string.wrap", "string.lower", "string.upper", "argument.removal"]
timeout_multiplier = 2.0
timeout_constant = 2.0

[tool.pytest.ini_options]
addopts = "--import-mode=importlib -p no:xdist -p no:cacheprovider --tb=no"
pythonpath = ["tests"]
"""


class Undecorate(ast.NodeTransformer):
    """mutmut skips decorated functions, so write `@d def f` as `def f` and then `f = d(f)`."""

    def visit_FunctionDef(self, node: ast.FunctionDef) -> list[ast.stmt]:
        decorators = [ast.unparse(decorator) for decorator in node.decorator_list]
        if decorators in ([], ["classmethod"], ["staticmethod"], ["abstractmethod"]):
            return [node]
        node.decorator_list = []
        return [node, *ast.parse(f"{node.name} = {decorators[0]}({node.name})").body]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    for source, name in (
        (ROOT / "verify" / "counterboost", "counterboost"),
        (ROOT / "tests", "tests"),
    ):
        shutil.copytree(
            source, folder / name, dirs_exist_ok=True, ignore=shutil.ignore_patterns("__pycache__")
        )
    for path in (
        path for layer in LAYERS for path in (folder / "counterboost" / layer).rglob("*.py")
    ):
        path.write_text(ast.unparse(Undecorate().visit(ast.parse(path.read_text()))))
    shutil.copy(ROOT / "tools" / "mutation_conftest.py", folder / "tests" / "conftest.py")
    for name in READ_BY_TESTS:
        shutil.copytree(ROOT / name, folder / name, dirs_exist_ok=True)
    (folder / "pyproject.toml").write_text(SETTINGS)
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    sys.exit(subprocess.call(["mutmut", "run", *sys.argv[2:]], cwd=folder, env=environment))

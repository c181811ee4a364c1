"""Run the notebooks named, or all, and store their outputs, without timings or widget state."""

import shutil
import sys
from base64 import b64decode
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient

WIDGET = "application/vnd.jupyter.widget-view+json"

for path in sys.argv[1:] or sorted((Path(__file__).parent.parent / "notebooks").glob("*.ipynb")):
    notebook = nbformat.read(path, as_version=4)
    with TemporaryDirectory() as folder:
        shutil.copy(Path(path).with_name("requests.csv"), folder)
        options = {"record_timing": False, "store_widget_state": False, "coalesce_streams": True}
        NotebookClient(notebook, resources={"metadata": {"path": folder}}, **options).execute()
    for cell in notebook.cells:
        if "outputs" in cell:  # a widget shows only in a running notebook
            cell.outputs = [
                output for output in cell.outputs if WIDGET not in output.get("data", {})
            ]
    nbformat.write(notebook, path)
    if Path(path).name.startswith("8-"):  # docs/beyond.md shows its first two pictures
        shown = (x.get("data", {}) for cell in notebook.cells for x in cell.get("outputs", ()))
        pictures = (data["image/png"] for data in shown if "image/png" in data)
        for name, picture in zip(("origin.png", "jump.png"), pictures):
            (Path(path).parent.parent / "docs" / name).write_bytes(b64decode(picture))

"""Makes examples/samples.ipynb from the tutorial that it mirrors.

Usage: python scripts/notebook.py
"""

import doctest
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/tutorial-samples.md"
NOTEBOOK = ROOT / "examples/samples.ipynb"


def text_cell(text: str) -> dict[str, Any]:
    """Markdown, with its links made to work from the notebook's folder."""
    return {"cell_type": "markdown", "source": re.sub(r"\]\((?!\.\./)", "](../docs/", text)}


def code_cells(block: str) -> Iterator[dict[str, Any]]:
    """A notebook shows only the last value of a cell, so each example with an output ends one."""
    source = ""
    for example in doctest.DocTestParser().get_examples(block):
        source += example.source
        if example.want:
            yield {"cell_type": "code", "execution_count": None, "outputs": [], "source": source}
            source = ""
    assert not source, "a block must end with an output"


def ruff(text: str, *arguments: str) -> str:
    """The notebook after one pass of ruff, which holds it to the style of all other code."""
    command = [sys.executable, "-m", "ruff", *arguments, "--quiet", f"--stdin-filename={NOTEBOOK}"]
    return subprocess.check_output(command, input=text, text=True, cwd=ROOT)


def notebook() -> str:
    """The content of the notebook's file."""
    page = re.sub(r" It is also \[a notebook\]\(.*?\)\.", "", PAGE.read_text())
    parts = re.split(r"^```python\n(.*?)^```\n", page, flags=re.MULTILINE | re.DOTALL)
    cells: list[dict[str, Any]] = []
    for position, part in enumerate(parts):
        is_code = position % 2 == 1
        cells += code_cells(part) if is_code else [text_cell(part)]
    for number, cell in enumerate(cells):
        lines = cell["source"].strip().splitlines(keepends=True)
        cell.update(id=f"cell-{number}", metadata={}, source=lines)
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    content = {"cells": cells, "metadata": {"kernelspec": kernel}}
    text = json.dumps(content | {"nbformat": 4, "nbformat_minor": 5}, indent=1, sort_keys=True)
    return ruff(ruff(text + "\n", "check", "--select=I", "--fix"), "format")


if __name__ == "__main__":
    NOTEBOOK.write_text(notebook())

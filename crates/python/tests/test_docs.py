"""Runs the examples, and the `python` blocks of the README and the docs."""

import doctest
import re
import runpy
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[3]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
EXPECTED = {
    "fit_model.py": r"12 pieces became .*\n.* within \d\.\d\de-0[3-9] ",
    "compare_strategies.py": r"(?s)gaussian .*recommended: .*'(unit-complex|roots-of-unity)'",
    # The cardioid meets the axis at t = pi.
    "kernel_to_scipy.py": r"(?s)corank 1\n.*e-1\d\n.* at -3\.000000000\n",
}


@pytest.mark.parametrize("example", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_example(example, capsys, monkeypatch):
    monkeypatch.setattr(sys, "argv", [str(example)])
    runpy.run_path(str(example), run_name="__main__")
    assert re.search(EXPECTED[example.name], capsys.readouterr().out)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_python_blocks(page, tmp_path, monkeypatch):
    """The blocks of a page share their names. One with `>>>` prompts must show its real output."""
    (tmp_path / "data").symlink_to(ROOT / "data")
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start(1))
        if block[1].startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(block[1], names, page.name, str(page), line)
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs
        else:
            exec(compile("\n" * line + block[1], page, "exec"), names)


def test_the_notebook_mirrors_its_tutorial_and_runs(tmp_path):
    script = runpy.run_path(str(ROOT / "scripts/notebook.py"))
    assert script["NOTEBOOK"].read_text() == script["notebook"](), "run scripts/notebook.py"
    notebook = nbformat.read(script["NOTEBOOK"], as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert any("image/svg+xml" in data for data in shown)

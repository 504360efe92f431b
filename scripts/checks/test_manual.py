"""Runs every `console` block of the README and the docs, and follows their links."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def pattern(expected):
    """A line `...` stands for any lines, and `...` within a line for any text."""
    parts = (
        r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r" *\n"
        for line in expected.splitlines()
    )
    return "".join(parts)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_console_blocks(page, tmp_path):
    (tmp_path / "data").symlink_to(ROOT / "data")
    folder = Path(os.environ["IMPLICITIZE"]).resolve().parent
    environment = {**os.environ, "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
        for step in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, expected = re.split(r"(?<!\\)\n", step, maxsplit=1)
            run = subprocess.run(
                command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
            )
            assert run.returncode == 0 or "error" in expected, (command, run.stderr)
            # A page may leave out the notes on standard error.
            shown = [run.stdout, run.stderr + run.stdout, run.stdout + run.stderr]
            assert any(re.fullmatch(pattern(expected), text) for text in shown), (command, shown[1])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.S)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_page_is_listed_and_its_rust_is_compiled():
    readme, doctests = (
        (ROOT / name).read_text() for name in ["README.md", "crates/implicitize/src/manual.rs"]
    )
    for page in PAGES[1:]:
        assert f"docs/{page.name}" in readme
        assert "```rust" not in page.read_text() or f"docs/{page.name}" in doctests

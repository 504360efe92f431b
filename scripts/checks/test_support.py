"""The page of the paper's tables against the script that makes them."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_the_page_holds_the_sizes_that_the_script_finds():
    script = [sys.executable, str(ROOT / "scripts" / "paper_tables.py")]
    output = subprocess.run(script, capture_output=True, text=True, check=True).stdout
    rows = [line for line in output.split("## Table 3")[1].splitlines() if line.startswith("|")]
    page = (ROOT / "docs" / "paper.md").read_text().splitlines()
    assert len(rows) == 21 + 2 * 2
    assert [row for row in rows if row not in page] == []

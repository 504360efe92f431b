#!/usr/bin/env python3
"""Our Tables 1, 3 and 5 of Emiris, Kalinka and Konaxis (2011), beside the printed figures.

It prints Markdown. With --write it replaces the tables of docs/paper.md, which hold no times.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "paper.md"
# The paper gives its constants nonzero values. These cancel no term.
VALUES = {"a": 3, "b": 5, "c": 7}
# With more coefficients than this the symbolic polytope is out of reach, here as in the paper.
MOST_COEFFICIENTS = 16

# Seconds in Maple: SVD at roots of unity, unit complex numbers and integers, then an exact kernel.
TABLE_1 = {
    "cardioid": "0.356 0.289 0.076 0.132",
    "conchoid": "0.12 0.092 0.048 0.084",
    "nephroid": "0.012 1.15 0.012 2.3",
    "talbot": "0.132 0.084 0.108 1.562",
    "ranunculoid": "83.749 - 121.084 8809.43",
}
# The rows for each column of a square matrix. A complex sample gives two real rows.
SAMPLINGS = {"roots-of-unity": 2, "unit-complex": 2, "integers": 1}
PAPER_RECIPE = ["--angles", "half-angle", "--scaling", "raw", "--refine", "0"]
IMPROVED_RECIPE = ["--sampling", "unit-complex", "--rows", "2", "--scaling", "equilibrated"]
PAPER_COLUMNS = ["--columns", "predicted", "--predictor", "simplex"]

SIZES = ["Degree", "Coefficients", "Lat. pts.", "Gen. matr.", "Map. matr.", "Terms"]
# The SIZES, and then "Cur. matr.".
TABLE_3 = {
    "cardioid": "4 3,4 33 33 25 7 15",
    "conchoid": "4 2,4 6 6 15 6 15",
    "folium": "3 3,3 10 5 11 3 10",
    "nephroid": "6 4,5 454 426 49 10 28",
    "ranunculoid": "12 7,12 - - - - 91",
    "talbot": "6 4,7 1600 421 - 23 28",
    "tricuspoid": "4 3,4 33 33 25 8 15",
    "agnesi": "3 2,2 2 2 4 3 4",
}
TABLE_5 = {
    "cylinder": "2 2,3,2 4 4 9 3",
    "hyperbolic-paraboloid": "2 2,2,3 3 3 7 3",
    "cone": "4 4,3,2 14 8 19 3",
    "whitney-umbrella": "3 2,2,2 2 2 4 2",
    "monkey-saddle": "3 2,2,3 3 3 8 3",
    "handkerchief": "3 2,2,5 2 2 4 5",
    "crossed": "4 2,2,2 5 5 10 2",
    "quartoid": "4 2,2,4 4 4 16 4",
    "peano": "4 2,2,4 4 4 10 4",
    "bohemian-dome": "4 2,6,3 142 58 125 7",
    "swallowtail-variant": "5 3,3,2 12 12 25 6",
    "sine": "6 3,3,8 1027 87 125 7",
    "enneper-variant": "9 4,3,3 439 258 106 57",
}


@dataclass
class Example:
    """One file of data/, with values for its constants."""

    binary: Path
    name: str

    def run(self, command: str, *options: str) -> Any:
        """The JSON answer of one command."""
        path = ROOT / "data" / f"{self.name}.txt"
        used = set(re.findall(r"\w+", re.sub(r"#.*", "", path.read_text())))
        values = [f"--set={c}={value}" for c, value in VALUES.items() if c in used]
        words = [str(self.binary), command, str(path), *values, *options, "-q", "--format=json"]
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{' '.join(words)}: {done.stderr.strip()}")
        return json.loads(done.stdout)

    def points(self, *options: str) -> int:
        """The size of one predicted support."""
        return int(self.run("support", *options)["lattice_point_count"])

    def paper_recipe(self, sampling: str) -> Any:
        """The summary of trials on a square, unscaled matrix."""
        choice = [f"--sampling={sampling}", f"--rows={SAMPLINGS[sampling]}"]
        return self.run("stability", *choice, *PAPER_RECIPE, *PAPER_COLUMNS)["summaries"][0]

    def symbolic(self, printed: str) -> list[object]:
        """The coefficients of each coordinate, the lattice points, and the distinct products."""
        if sum(map(int, printed.split(","))) > MOST_COEFFICIENTS:
            return ["-", "-", "-"]
        answer = self.run("support", "--symbolic")
        systems = [name.split("_")[0] for name in answer["variables"]]
        counts = ",".join(str(systems.count(system)) for system in sorted(set(systems)))
        return [counts, answer["lattice_point_count"], answer["product_count"]]

    def sizes(self, printed: Sequence[str]) -> list[object]:
        """Our values of the SIZES."""
        terms = self.run("equation")["polynomials"][0]["terms"]
        degree = max(sum(term["exponents"]) for term in terms)
        mapped = self.points("--predictor=resultant", "--angles=half-angle")
        return [degree, *self.symbolic(printed[1]), mapped, len(terms)]


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def beside(ours: object, printed: str) -> str:
    """Our figure, with the printed one in brackets if it differs."""
    if str(ours) == printed:
        return printed
    return f"{ours} ({printed})" if "-" in (ours, printed) else f"**{ours}** ({printed})"


def size_table(binary: Path, printed: dict[str, str], curves: bool) -> str:
    rows = []
    for name, text in printed.items():
        example, figures = Example(binary, name), text.split()
        ours = example.sizes(figures)
        if curves:
            ours.append(example.points("--predictor=curve"))
        cells = [beside(*pair) for pair in zip(ours, figures, strict=True)]
        rows.append([name, *cells, example.points("--predictor=simplex"), example.points()])
    extra = ["Cur. matr."] if curves else []
    return markdown(["Example", *SIZES, *extra, "Simplex", "Auto"], rows)


def outcome(summary: Any) -> str:
    """The correct digits of a recipe, and the share of its trials that certified."""
    digits = "none" if summary["digits"] is None else f"{summary['digits']:.0f}"
    return f"{digits}, {summary['certified']:.0%}"


def strategy_tables(binary: Path) -> tuple[str, str]:
    """The accuracy and the time of each strategy of Table 1."""
    accuracy, times = [], []
    for name, printed in TABLE_1.items():
        example = Example(binary, name)
        paper = [example.paper_recipe(sampling) for sampling in SAMPLINGS]
        improved = example.run("stability", *IMPROVED_RECIPE)["summaries"][0]
        columns = example.points("--predictor=simplex")
        accuracy.append([name, columns, *map(outcome, [*paper, improved])])
        start = time.perf_counter()
        example.run("equation")
        seconds = [summary["seconds"] for summary in paper] + [time.perf_counter() - start]
        pairs = zip(seconds, printed.split(), strict=True)
        times.append([name, *(f"{ours:.2g} ({theirs})" for ours, theirs in pairs)])
    return (
        markdown(["Example", "Columns", *SAMPLINGS, "Improved"], accuracy),
        markdown(["Example", *SAMPLINGS, "Exact, whole process"], times),
    )


def rewrite(tables: dict[str, str]) -> None:
    """Replaces what follows each `<!-- Table N -->` in the page, up to the next blank line."""
    page = PAGE.read_text()
    for title, table in tables.items():
        marker = f"<!-- {title} -->\n"
        before, after = page.split(marker)
        page = before + marker + table + after[after.index("\n\n") :]
    PAGE.write_text(page)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    built = os.environ.get("IMPLICITIZE", ROOT / "target" / "release" / "implicitize")
    parser.add_argument("--bin", type=Path, default=built, help="the binary to run")
    parser.add_argument("--write", action="store_true", help="update docs/paper.md")
    arguments = parser.parse_args()
    if not arguments.bin.is_file():
        parser.error(f"{arguments.bin} is missing: run `cargo build --release`, or give --bin")
    binary = arguments.bin.resolve()
    accuracy, times = strategy_tables(binary)
    tables = {
        "Table 1": accuracy,
        "Table 3": size_table(binary, TABLE_3, curves=True),
        "Table 5": size_table(binary, TABLE_5, curves=False),
    }
    if arguments.write:
        rewrite(tables)
    for title, table in {"Table 1, in seconds": times, **tables}.items():
        print(f"## {title}\n\n{table}\n")
    print("Printed figures are in brackets. docs/paper.md explains the columns and differences.")


if __name__ == "__main__":
    main()

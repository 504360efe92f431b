"""Every released JSON field with its type, and the columns of every table.

A file in `fields/` has a line for each field of one kind of result: its path, then its types.
In a path, `[]` stands for the items of an array. A field that is `optional` is in some results
only. Any other is in every object that can hold it.
"""

import csv
from collections import defaultdict
from pathlib import Path

import pytest
from released_command import output, results

CASES = {
    "equation": [
        "equation CUBIC",
        "equation 'x = t; y = sqrt(2)*a*t^2' --params t --certify proof",
        "equation CUBIC --method svd",
        "equation CUBIC --method sylvester",
        "equation TWISTED --max-degree 2",
    ],
    "equation-pieces": ["equation inputs/arch.svg", "equation inputs/cylinder.g2"],
    "equation-float": ["equation CUBIC --float"],
    "support": ["support CUBIC", "support CUBIC --no-count", "support SADDLE --points"],
    "support-symbolic": ["support CUBIC --symbolic --points"],
    "kernel": ["kernel CUBIC", "kernel CUBIC --columns products"],
    "stability": [
        "stability CUBIC --trials 1 --sampling annulus --rows 2",
        "stability CUBIC --trials 1 --sampling annulus --rows 2 --max-columns 1",
    ],
    "approx-equations": [
        "approx SCALED --params u --set a=2 --domain 0..1 --degree 2",
        "approx SADDLE --domain s=0..1,t=0..1 --degree 2 --basis bernstein",
        "approx TWISTED --domain 0..1 --degree 2 --basis bernstein",
    ],
    "approx-pieces": ["approx inputs/arch.svg --tolerance 1e-3"],
    "approx-joint": ["approx inputs/cylinder.g2 --degree 2 --joint"],
    "approx-points": ["approx inputs/ellipse.csv --degree 2"],
    "patches": ["patches inputs/forms.step", "patches inputs/cylinder.g2"],
    "locate": [
        "locate PARABOLA 1,1 1,2",
        "locate CIRCLE 0.6,0.8",
        "locate TWISTED 1,1,1 1,2,3",
        "locate inputs/arch.svg 1,1 1,2",
        "locate inputs/cylinder.g2 1.2,1.6,1 3,4,1",
        "locate envelope-plain.json 1,0 2,0",
    ],
    "intersect-points": [
        "intersect PARABOLA LINE",
        "intersect PARABOLA CIRCLE",
        "intersect inputs/arch.svg --ray 0.5,-1:0,1",
    ],
    "intersect-curves": [
        "intersect PARABOLA PARABOLA --domain-a 0..2 --domain-b 1..3",
        "intersect inputs/cylinder.g2 'x = s; y = t; z = 1' --piece-a 0 --domain-b s=-3..3,t=-3..3",
    ],
    "analyze": [
        "analyze CUBIC",
        "analyze 'x = t^2; y = t^4'",
        "analyze 'x = s + t; y = (s + t)^2'",
        "analyze 'x = s^2; y = t; z = s^2*t'",
    ],
    "envelope": [
        "envelope FAMILY",
        "envelope 'params: t; vars: x, y; y = t*(x - t)^2'",
        "envelope 'params: t; vars: x, y; y = t*x*(x - 1) + t^2*x'",
    ],
    "groebner": ["groebner SYSTEM", "groebner SYSTEM --order lex --eliminate t --certify proof"],
}
"""For each kind of result, command lines that together write all its fields."""

JSON_TYPES = {
    type(None): "null",
    bool: "boolean",
    int: "integer",
    float: "number",
    str: "string",
    list: "array",
    dict: "object",
}

CSV_COLUMNS = {
    "locate TWISTED 1,1,1": "x y z status side exact distance zero_set_distance pieces parameters",
    "kernel CUBIC": "array row column row_name column_name real imag",
    "kernel CUBIC --array support": "x y",
    "kernel CUBIC --array samples": "t",
    "stability CUBIC --trials 1": (
        "input sampling angles rows_per_column scaling refine columns predictor matrix_rows"
        " matrix_columns sigma_1_over_sigma_m sigma_1_over_sigma_m_minus_1 corank digits"
        " refined_digits steps trials certified seconds failure"
    ),
}


def values_by_path(lines):
    """All the values in the results of some command lines. The path of a whole result is empty."""
    found = defaultdict(list)

    def visit(path, value):
        found[path].append(value)
        if isinstance(value, dict):
            for name, field in value.items():
                visit(f"{path}.{name}", field)
        elif isinstance(value, list):
            for item in value:
                visit(f"{path}[]", item)

    for line in lines:
        for result in results(line):
            visit("", result)
    return found


@pytest.mark.parametrize("kind", CASES)
def test_json_fields_keep_their_names_and_types(kind):
    found = values_by_path(CASES[kind])
    for row in (Path(__file__).parent / "fields" / f"{kind}.txt").read_text().splitlines():
        path, *words = row.split()
        assert found[path], f"no result has {path}"

        released = set(words) - {"optional"}
        written = {JSON_TYPES[type(value)] for value in found[path]}
        if "number" in released:
            released.add("integer")
        assert written <= released, f"{path} has a new type"

        if "optional" not in words and not path.endswith("[]"):
            parent, name = path.rsplit(".", 1)
            objects = [value for value in found[parent] if isinstance(value, dict)]
            assert all(name in fields for fields in objects), f"some result lacks {path}"


@pytest.mark.parametrize(
    ("line", "field", "value"),
    [
        ("equation CUBIC --method mu-basis", "method", "mu-basis"),
        ("locate PARABOLA 1,1", "status", "on"),
        ("locate PARABOLA 1,2", "status", "off"),
        ("locate PARABOLA 2,4 --domain 0..1", "status", "beyond"),
        ("intersect PARABOLA LINE", "kind", "point"),
        (CASES["intersect-curves"][0], "kind", "overlap"),
        (CASES["intersect-curves"][1], "kind", "curve"),
    ],
)
def test_a_value_that_programs_branch_on(line, field, value):
    assert results(line)[0][field] == value


@pytest.mark.parametrize("line", CSV_COLUMNS)
def test_csv_columns_keep_their_names_and_places(line):
    header = next(csv.reader(output(f"{line} --format csv").decode().splitlines()))
    released = CSV_COLUMNS[line].split()
    assert header[: len(released)] == released

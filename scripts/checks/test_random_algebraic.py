"""A short run of scripts/random_algebraic.py, and a check that its judge can fail an answer."""

import json
import os
import random
import runpy
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).resolve().parents[1]
with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(SCRIPTS)
    SCRIPT = runpy.run_path(str(SCRIPTS / "random_algebraic.py"))


def test_random_algebraic_input():
    command = [os.environ["IMPLICITIZE"], "equation"]
    reports = [SCRIPT["check"](seed, command, 60)[1] for seed in range(55)]
    assert list(filter(None, reports)) == []


@pytest.mark.parametrize(
    ("formula", "terms", "fault"),
    [
        ("sqrt(t^4 + 2*t^2 + 1)", {(2, 0): 1, (0, 1): -1, (0, 0): 1}, ""),
        ("sqrt(t^4 + 2*t^2 + 1)", {(2, 0): 1, (0, 1): 1, (0, 0): 1}, "does not vanish"),
        ("sqrt(t^4)", {(4, 0): 1, (0, 2): -1}, "the extra factor"),
        ("sqrt(2*t^4)", {(4, 0): 2, (0, 2): -1}, "a polynomial of lower degree"),
        ("abs(t)", {(1, 0): 1, (0, 1): -1}, "does not vanish"),
    ],
)
def test_the_judge(formula, terms, fault):
    terms = [{"exponents": e, "coefficient": str(c)} for e, c in terms.items()]
    names = ["x", "y"]
    answer = {"variables": names, "coordinates": names, "polynomials": [{"terms": terms}]}
    case = SCRIPT["Case"](["t", formula])
    _, found = SCRIPT["judge"](case, 0, json.dumps(answer), "", random.Random(0))
    assert found.startswith(fault)
    assert bool(found) == bool(fault)

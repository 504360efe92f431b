"""A short run of scripts/random_maps.py, and a check that its judge can fail an answer."""

import json
import os
import random
import runpy
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).resolve().parents[1]
with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(SCRIPTS)
    SCRIPT = runpy.run_path(str(SCRIPTS / "random_maps.py"))


def test_random_maps():
    command = [os.environ["IMPLICITIZE"], "equation"]
    reports = [SCRIPT["check"](seed, command, 60)[1] for seed in range(300)]
    assert list(filter(None, reports)) == []


@pytest.mark.parametrize(
    ("terms", "fault"),
    [
        ({(2, 0): 1, (0, 1): -1}, ""),
        ({(2, 0): 1, (0, 1): 1}, "does not vanish"),
        ({(3, 0): 1, (1, 1): -1}, "not one irreducible polynomial"),
    ],
)
def test_the_judge(terms, fault):
    t = SCRIPT["PLAIN"][0]
    terms = [{"exponents": e, "coefficient": str(c)} for e, c in terms.items()]
    output = json.dumps({"variables": ["x", "y"], "polynomials": [{"terms": terms}]})
    assert SCRIPT["judge"]([t, t**2], 0, output, random.Random(0)) == ("hypersurface", fault)

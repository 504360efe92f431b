"""Groebner bases and implicit ideals against Singular: a short run of against_singular.py."""

import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from against_singular import KINDS, Case, compare, singular_objects


def test_random_inputs_agree_with_singular():
    faults, tally = compare(os.environ["IMPLICITIZE"], 4 * len(KINDS), seed=1, limit=3)
    assert faults == []
    assert all(tally[kind] == 4 for kind in KINDS)


def test_only_the_reduced_basis_is_accepted():
    cubic = Case([], ["x - t", "y - t^2", "z - t^3"], ["t"], ["x", "y", "z"])
    basis = ["x^2 - y", "2*x*y - 2*z", "y^2 - x*z"]
    assert not singular_objects(cubic, basis, 10)
    for wrong in basis[:2], [*basis, "x^3 - z"], [*basis[:2], "y^2 - x*z + x^2 - y"]:
        assert singular_objects(cubic, wrong, 10)

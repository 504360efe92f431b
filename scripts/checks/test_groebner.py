"""Groebner bases and implicit ideals against Singular: a short run of against_singular.py."""

import os
import sys
from dataclasses import replace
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


def test_only_minimal_generators_are_accepted():
    cubic = Case([], ["x - t", "y - t^2", "z - t^3"], ["t"], ["x", "y", "z"], minimal=True)
    generators = ["x^2 - y", "x*y - z"]
    for case in cubic, replace(cubic, modulus=2), replace(cubic, modulus=2**62 - 57):
        assert not singular_objects(case, generators, 10)
        for wrong in generators[:1], [*generators, "y^2 - x*z"], ["x^2 - y", "x*y - z + 1"]:
            assert singular_objects(case, wrong, 10)

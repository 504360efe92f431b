"""A short run of scripts/random_queries.py, and a check that its judges can fail an answer."""

import math
import os
import runpy
from pathlib import Path

import pytest

SCRIPT = runpy.run_path(str(Path(__file__).resolve().parents[1] / "random_queries.py"))


def test_random_queries():
    results = [SCRIPT["check"](seed, os.environ["IMPLICITIZE"], 60) for seed in range(200)]
    assert [report for _, _, report in results if report] == []
    assert sum(outcome == "undecided" for _, outcome, _ in results) <= 2


def test_the_judge_finds_roots_between_poles():
    found = list(SCRIPT["roots"](SCRIPT["compiled"]("tan(t) - [1]"), -4, 5))
    assert found == pytest.approx([math.pi * (k + 0.25) for k in (-1, 0, 1)], abs=1e-14)


@pytest.mark.parametrize(
    ("reported", "fault"), [([1.0], "lost"), ([1.0, 2.0, 3.0], "false"), ([1.0, 1.0, 2.0], "twice")]
)
def test_the_judge_refutes_wrong_roots(reported, fault):
    answers = [{"kind": "point", "parameters": [[t]], "multiplicity": 1} for t in reported]
    with pytest.raises(SCRIPT["WrongAnswerError"], match=fault):
        SCRIPT["judge_roots"](answers, [(1.0, 1e-9), (2.0, 1e-9)])

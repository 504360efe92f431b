"""`intersect` against the `bezier` package, exact algebra, and a fine tessellation.

IMPLICITIZE_PAIRS sets the number of random pairs, IMPLICITIZE_RAYS the number of rays, and
IMPLICITIZE_BPT the bicubic model that they are shot at, such as the Utah teapot.
"""

import json
import math
import os
import random
import subprocess
from collections import Counter
from pathlib import Path

import bezier
import numpy as np
import sympy

ROOT = Path(__file__).resolve().parents[2]
PAIRS = int(os.environ.get("IMPLICITIZE_PAIRS", "240"))
RAYS = int(os.environ.get("IMPLICITIZE_RAYS", "20"))
MODEL = Path(os.environ.get("IMPLICITIZE_BPT", ROOT / "data/cad/vase.bpt"))
T, S = sympy.symbols("t s")
# The cells of the tessellation along each parameter, and how far its hits may be off.
CELLS = 96
CHORD = 2e-3


def intersect(*arguments):
    words = [os.environ["IMPLICITIZE"], "intersect", *arguments, "--format=json", "--quiet"]
    output = subprocess.run(words, check=True, capture_output=True, text=True, timeout=60).stdout
    return [json.loads(line) for line in output.splitlines()]


def both(hit):
    """The parameter on each curve."""
    return [t for (t,) in hit["parameters"]]


def formulas(nodes, t):
    n = len(nodes[0]) - 1
    return [
        " + ".join(f"({math.comb(n, k) * c})*{t}^{k}*(1 - {t})^{n - k}" for k, c in enumerate(row))
        for row in nodes
    ]


def random_curve(generator, reach):
    """A small reach gives shared ends, tangencies, overlaps and curves that are really lines."""
    while True:
        size = generator.randint(2, 5)
        nodes = [[generator.randint(0, reach) for _ in range(size)] for _ in "xy"]
        if len(set(zip(*nodes, strict=True))) > 1:
            return nodes


def same(a, b, tolerance):
    def covered(one, other):
        return all(any(math.dist(p, q) <= tolerance for q in other) for p in one)

    return len(a) == len(b) and covered(a, b) and covered(b, a)


def by_the_package(a, b):
    curves = [bezier.Curve.from_nodes(np.asfortranarray(nodes, dtype=float)) for nodes in (a, b)]
    try:
        return [tuple(pair) for pair in curves[0].intersect(curves[1]).T]
    except (NotImplementedError, ValueError, RuntimeError):
        return None


def exactly(a, b):
    """The isolated solutions in the unit square, and the factor that both equations share.

    A solution is a root of both resultants. With a slope that keeps the sums of their roots apart,
    it is a pair whose sum `t + slope * s` is a root of the sheared resultant too.
    """
    gaps = [
        sympy.Poly(sympy.sympify(f"{p} - ({q})"), S, T)
        for p, q in zip(formulas(a, "t"), formulas(b, "s"), strict=True)
    ]
    common = sympy.gcd(*gaps)
    f, g = (sympy.quo(gap, common).as_expr() for gap in gaps)
    if f.is_number or g.is_number:
        return [], common.as_expr()
    slope, width = 1_000_003, sympy.Rational(1, 10**40)

    def roots(p, q, eliminated, kept, high):
        resultant = sympy.Poly(sympy.resultant(p, q, eliminated), kept).sqf_part()
        return [ends for ends, _ in resultant.intervals(eps=width, inf=0, sup=high, fast=True)]

    sums = roots(*(p.subs(T, T - slope * S).expand() for p in (f, g)), S, T, slope + 1)
    found = [
        (float(t[0]), float(s[0]))
        for t in roots(f, g, S, T, 1)
        for s in roots(f, g, T, S, 1)
        if any(low <= t[1] + slope * s[1] and t[0] + slope * s[0] <= high for low, high in sums)
    ]
    return found, common.as_expr()


def without_repeats(pairs):
    """The start of a closed curve is also its end, and is reported once."""
    return sorted({tuple(0.0 if x == 1 else x for x in pair) for pair in pairs})


def settle(a, b, ours):
    """Checks our answer by exact algebra."""
    isolated, common = exactly(a, b)
    points = [both(hit) for hit in ours if hit["kind"] == "point"]
    if common.is_number:
        assert len(points) == len(ours), (a, b)
        assert same(without_repeats(points), without_repeats(isolated), 1e-12), (a, b)
        return
    stretches = [
        [end["parameters"][0][0] for end in hit["vertices"]] for hit in ours if "vertices" in hit
    ]
    for t in (sympy.Rational(k, 101) for k in range(1, 101)):
        is_shared = sympy.Poly(common.subs(T, t), S).count_roots(0, 1) > 0
        assert is_shared == any(low <= t <= high for low, high in stretches), (a, b, t)


def test_random_pairs_agree_with_bezier_or_are_settled_exactly():
    generator, tally = random.Random(7), Counter()
    for index in range(PAIRS):
        a, b = (random_curve(generator, [1000, 3, 1][index % 3]) for _ in "ab")
        texts = ["x = {}; y = {}".format(*formulas(nodes, "t")) for nodes in (a, b)]
        ours, theirs = intersect(*texts, "--domain=0..1"), by_the_package(a, b)
        pairs = [both(hit) for hit in ours]
        tally["intersections"] += len(ours)
        is_plain = all(hit["kind"] == "point" for hit in ours)
        if theirs is not None and is_plain and same(pairs, theirs, 1e-7):
            tally["agreed"] += 1
            if index % 20 == 0:
                settle(a, b, ours)
        else:
            settle(a, b, ours)
            tally["the package gave up" if theirs is None else "settled for us"] += 1
    print(dict(tally))
    assert tally["agreed"] > 0.7 * PAIRS
    assert tally["intersections"] > PAIRS / 2


def tessellation():
    """A corner and two sides of each triangle."""
    numbers = np.array(MODEL.read_text().split()[1:], dtype=float).reshape(-1, 50)
    t = np.linspace(0, 1, CELLS + 1)
    basis = np.stack([math.comb(3, k) * t**k * (1 - t) ** (3 - k) for k in range(4)], axis=1)
    grid = np.einsum("ai,pijc,bj->pabc", basis, numbers[:, 2:].reshape(-1, 4, 4, 3), basis)
    corner = np.concatenate([grid[:, :-1, :-1], grid[:, 1:, 1:]]).reshape(-1, 3)
    ends = (np.concatenate([end, end]) for end in (grid[:, 1:, :-1], grid[:, :-1, 1:]))
    return corner, *(end.reshape(-1, 3) - corner for end in ends)


def mesh_hits(mesh, origin, direction):
    """The parameter of each hit and the cosine of its angle, by Moller and Trumbore's test."""
    corner, first, second = mesh
    across, offset = np.cross(direction, second), origin - corner
    volume = np.einsum("ij,ij->i", first, across)
    turned = np.cross(offset, first)
    with np.errstate(divide="ignore", invalid="ignore"):
        u, v = np.einsum("ij,ij->i", offset, across) / volume, turned @ direction / volume
        t = np.einsum("ij,ij->i", second, turned) / volume
        hit = (u >= 0) & (v >= 0) & (u + v <= 1) & (t >= 0)
    areas = np.linalg.norm(np.cross(first[hit], second[hit]), axis=1)
    return sorted(zip(t[hit], abs(volume[hit]) / areas / np.linalg.norm(direction), strict=True))


def test_rays_hit_what_a_fine_tessellation_hits():
    mesh, generator, hits = tessellation(), np.random.default_rng(7), 0
    low, high = mesh[0].min(axis=0), mesh[0].max(axis=0)
    for _ in range(RAYS):
        origin = np.round(generator.uniform(2 * low - high, 2 * high - low), 3)
        direction = np.round(generator.uniform(low, high) - origin, 3)
        ray = ":".join(",".join(map(str, vector)) for vector in (origin, direction))
        ours = [hit["parameters"][1][0] for hit in intersect(MODEL, f"--ray={ray}")]
        theirs = mesh_hits(mesh, origin, direction)
        assert len(ours) == len(theirs), ray
        for t, (expected, cosine) in zip(ours, theirs, strict=True):
            assert abs(t - expected) * np.linalg.norm(direction) * cosine < CHORD, ray
        hits += len(ours)
    print(f"{RAYS} rays, {hits} hits")
    assert hits >= RAYS / 2

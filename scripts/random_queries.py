"""Checks `locate` and `intersect` on seeded random queries, judged by ball arithmetic.

The inputs have poles, fast growth, oscillation, edges of definition, long and tiny domains, folded
patches, and shapes far from the origin. An answer fails if it loses a root, shows a false one, has
a wrong status or multiplicity, or has a distance or lower bound that python-flint refutes. What is
reported as undecided is no fault, but it is counted.

    python scripts/random_queries.py --count 10000
"""

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import flint
import numpy as np

flint.ctx.prec = 128
Ball: Any = flint.arb
Series: Any = flint.arb_series
Answer = dict[str, Any]
Run = Callable[..., list[Answer]]
Function = Callable[[Any], Any]

EPSILON = sys.float_info.epsilon
# The judge gives up on a stretch this narrow, relative to its ends. It holds a pole or an edge.
FINEST = 1e-14
FUNCTIONS = {
    name: (lambda x, name=name: getattr(x, name)())
    for name in ("sin", "cos", "exp", "log", "sqrt", "atan")
} | {"tan": lambda x: x.sin() / x.cos()}


class WrongAnswerError(Exception):
    """The judge refutes an answer."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise WrongAnswerError(message)


def number(value: float, digits: int = 6) -> str:
    """A short decimal in brackets, which both the command and the judge read exactly."""
    return f"[{value:.{digits}g}]"


def typed(text: str) -> str:
    return text.replace("[", "(").replace("]", ")")


def compiled(text: str) -> Function:
    """The function of `t` that `text` gives, on balls or on series."""
    constants = {f"c{k}": Ball(part.split("]")[0]) for k, part in enumerate(text.split("[")[1:])}
    parts = text.split("[")
    source = parts[0] + "".join(f"c{k}" + part.split("]")[1] for k, part in enumerate(parts[1:]))
    function: Function = eval(f"lambda t: {source.replace('^', '**')}", FUNCTIONS | constants)
    return function


def coefficients(function: Function, at: Any, count: int) -> list[Any]:
    """The first Taylor coefficients on the ball `at`, which are not finite at a pole."""
    try:
        found = list(function(Series([at, 1], prec=count)).coeffs())
    except (ValueError, ZeroDivisionError):
        return [Ball("nan")] * count
    return found + [Ball(0)] * (count - len(found))


def roots(function: Function, low: float, high: float, order: int = 0) -> Iterator[float]:
    """Every simple root of a function, or of its derivative, except within FINEST of a pole."""

    def value(at: float) -> Any:
        return coefficients(function, Ball(at), order + 1)[order]

    stack = [(low, high)]
    while stack:
        a, b = stack.pop()
        middle = (a + b) / 2
        ball = Ball(a).union(Ball(b))
        *_, whole, slope = coefficients(function, ball, order + 2)
        if not whole.contains(0):
            continue
        if slope.is_finite() and whole.is_finite():
            if not (value(middle) + (order + 1) * slope * (ball - middle)).contains(0):
                continue
            if not slope.contains(0):
                is_negative = value(a) < 0
                if is_negative != (value(b) < 0):
                    while a < (middle := (a + b) / 2) < b and b - a > 1e-30:
                        a, b = (middle, b) if (value(middle) < 0) == is_negative else (a, middle)
                    yield middle
                continue
        if b - a > FINEST * max(abs(a), abs(b), 1e-15):
            stack += [(middle, b), (a, middle)]


def magnitude(rng: random.Random, least: float, greatest: float) -> float:
    """A number whose exponent is even between two powers of ten."""
    return float(10 ** rng.uniform(least, greatest))


def short(value: float) -> float:
    return float(f"{value:.6g}")


@dataclass
class Graph:
    """A function of `t` on a range."""

    kind: str
    text: str
    low: float
    high: float

    def inside(self, rng: random.Random) -> float:
        return rng.uniform(self.low, self.high)


def random_graph(rng: random.Random) -> Graph:
    def n(low: float, high: float) -> str:
        return number(rng.uniform(low, high))

    start = short(rng.uniform(-3, 3))
    rate = magnitude(rng, 0, 1.8)
    length = short(magnitude(rng, 2, 6))
    width = magnitude(rng, -9, -3)
    choices = [
        Graph("poles", f"tan({n(0.5, 3)}*t) + {n(-1, 1)}*t", -4, 5),
        Graph("poles", f"sin({n(1, 4)}*t) + {n(-1, 1)}/(t - {n(-1, 1)})", -2, 3),
        Graph("poles", f"exp(t/[4])/cos({n(1, 2)}*t)", -3, 6),
        Graph("growth", f"exp({n(0.5, 2)}*t)", start, rng.choice([22, 60, 300])),
        Graph("growth", f"t*exp(t^2) - {n(0, 5)}*t", -rng.choice([2, 9]), rng.choice([3, 12])),
        Graph("oscillation", f"sin({number(rate)}*t) + {n(0, 1)}*cos({n(1, 9)}*t)", start, 4),
        Graph("oscillation", f"t*sin({n(1, 3)}*t^2)", 0.5, rng.choice([4, 9])),
        Graph("edge", f"log(t) + {n(-0.2, 0.2)}*t", 0, rng.choice([1, 100])),
        Graph("edge", f"sqrt({n(1, 4)} - t^2)*exp({n(-1, 1)}*t)", -1, 1),
        Graph("long", f"atan(t - {n(0, 99)}) + t/{number(length)}", -length, length),
        Graph("long", f"exp(-(t - {number(length / 3)})^2) + sin(t/{number(length)})", 0, length),
        Graph("tiny", f"sin({number(9 / width)}*t)", 0, short(width)),
        Graph("tiny", "exp(t) + sin(t)", start, float(f"{start + 1e3 * width:.15g}")),
    ]
    return rng.choice(choices)


@dataclass
class Motion:
    """A turn and a shift of the plane, which take a graph far from the origin and off the axes."""

    cosine: str = "[1]"
    sine: str = "[0]"
    shift: tuple[float, float] = (0, 0)

    @classmethod
    def random(cls, rng: random.Random, graph: Graph) -> "Motion":
        motion = cls()
        # Turned, the huge values of a fast growth would leave no digits for the rest.
        if graph.kind in ("oscillation", "edge", "poles") and rng.random() < 0.4:
            motion.cosine, motion.sine = rng.choice([("[0.6]", "[0.8]"), ("[-0.28]", "[0.96]")])
        if graph.kind != "tiny" and rng.random() < 0.3:
            x, y = (short(rng.choice([-1, 1]) * magnitude(rng, 2, 7)) for _ in "xy")
            motion.shift = (x, y)
        return motion

    def of(self, x: str, y: str) -> tuple[str, str]:
        if self.sine != "[0]":
            c, s = self.cosine, self.sine
            x, y = f"{c}*({x}) - {s}*({y})", f"{s}*({x}) + {c}*({y})"
        if self.shift == (0, 0):
            return x, y
        return f"{number(self.shift[0])} + ({x})", f"{number(self.shift[1])} + ({y})"

    def curve(self, graph: Graph, name: str = "t") -> str:
        x, y = self.of("t", graph.text)
        text = typed(f"x = {x}; y = {y}; {graph.low!r} <= t <= {graph.high!r}")
        return text if name == "t" else renamed(text, name)

    @property
    def reach(self) -> float:
        return max(map(abs, self.shift))


def renamed(text: str, name: str) -> str:
    """The text with another name for the parameter `t`."""
    hidden = text.replace("sqrt", "\0").replace("tan", "\1")
    return hidden.replace("t", name).replace("\0", "sqrt").replace("\1", "tan")


def judge_roots(
    answers: Sequence[Answer], expected: Sequence[tuple[float, float]], is_sharp: bool = True
) -> str:
    """Compares the points of `answers` with roots, each given with how far rounding can move it."""
    points = [hit for hit in answers if hit["kind"] == "point"]
    stretches = [
        [end["parameters"][0][0] for end in hit["vertices"]]
        for hit in answers
        if hit["kind"] == "undecided"
    ]
    require(len(points) + len(stretches) == len(answers), "an overlap where there is none")
    matched = Counter[float]()
    for hit in points:
        t = hit["parameters"][0][0]
        near = [root for root, slack in expected if abs(t - root) <= slack]
        require(near, f"a false root at {t}")
        matched[min(near, key=lambda root: abs(t - root))] += 1
        require(hit["multiplicity"] == 1 or not is_sharp, f"a crossing at {t} is called a tangency")
    require(max(matched.values(), default=0) <= 1, "a root comes twice")
    for root, slack in expected:
        is_found = root in matched or (
            not is_sharp and any(abs(root - other) <= slack for other in matched)
        )
        is_flagged = any(low - slack <= root <= high + slack for low, high in stretches)
        require(is_found or is_flagged, f"the root at {root} is lost")
    return "undecided" if any(not hit["cut_off"] for hit in answers if hit not in points) else ""


def curve_against_shape(rng: random.Random, run: Run) -> str:
    """A graph against a line, a segment, another graph, or a circle that is given implicitly."""
    graph = random_graph(rng)
    motion = Motion.random(rng, graph)
    through = graph.inside(rng)
    height = float(compiled(graph.text)(Ball(through)))
    width = graph.high - graph.low
    slope = number(rng.choice([0, rng.uniform(-1, 1), rng.uniform(-9, 9) / width]))
    level = f"{number(height, 13)} + {slope}*(t - {number(through, 13)})"
    low, high = graph.low, graph.high
    form = rng.choice(["line", "segment", "graph", "circle"])
    if form == "circle" and abs(height) < 1e6 and motion.sine == "[0]":
        radius = number(width * rng.uniform(0.05, 0.4))
        centre = number(through, 13), number(height, 13)
        gap = f"(t - {centre[0]})^2 + ({graph.text} - {centre[1]})^2 - {radius}^2"
        x, y = motion.of(*centre)
        other = typed(f"(x - ({x}))^2 + (y - ({y}))^2 = {radius}^2")
        # Expanded, the equation has terms as large as the square of its coordinates.
        size = (motion.reach + abs(height) + abs(through) + width) * (abs(height) + width + 1)
    else:
        if form == "graph":
            level += f" + {number(rng.uniform(0, 0.5))}*sin({number(7 / width)}*t)"
        gap = f"{graph.text} - ({level})"
        if form in ("segment", "graph"):
            low, high = (float(f"{end:.15g}") for end in sorted(graph.inside(rng) for _ in "ab"))
            other = motion.curve(Graph("", level, low, high), "s")
        else:
            other = renamed(typed("x = {}; y = {}".format(*motion.of("t", level))), "s")
        size = (motion.reach + abs(height) + abs(through) + 1) * (1 + abs(float(slope[1:-1])))
    function = compiled(gap)
    expected = []
    for root in roots(function, low, high):
        steepness = abs(float(coefficients(function, Ball(root), 2)[1]))
        slack = 1e3 * EPSILON * (size / steepness + abs(root) + motion.reach) + 1e-13 * width
        expected.append((root, slack))
    is_sharp = all(slack < 1e-6 * min(width, 1) for _, slack in expected)
    return judge_roots(run("intersect", motion.curve(graph), other), expected, is_sharp)


def planted_roots(rng: random.Random, run: Run) -> str:
    """Roots that are very close, double, at the ends, or at an edge of definition."""
    centre = short(rng.uniform(-2, 2))
    c, weight = number(centre), f"exp({number(rng.uniform(-1, 1))}*t)"
    gap = short(magnitude(rng, -11, -2))
    low, high = math.floor(centre) - 1, math.ceil(centre) + 1
    radius = short(rng.uniform(0.2, 0.9))
    cases: list[tuple[str, list[float], int | None]] = [
        (f"(t - {c})*(t - {c} - {number(gap)})*{weight}", [centre, centre + gap], 1),
        (f"(t - {c})^2*{weight}", [centre], None),
        (f"((t - {c})^2 + {number(gap)})*{weight}", [], 1),
        (f"sin(pi*(t - [{low}])/[{high - low}])*{weight}", [low, high], 1),
        (f"sqrt({number(radius)}^2 - (t - {c})^2)", [centre - radius, centre + radius], 1),
        (f"[1]/(t - {c}) - [1]/{number(gap)} + [0]*{weight}", [centre + gap], 1),
    ]
    text, planted, multiplicity = rng.choice(cases)
    axis = rng.choice(["x = s; y = 0", "y = 0", "x = s; y = 0; -9 <= s <= 9"])
    answers = run("intersect", Motion().curve(Graph("", text, low, high)), axis)
    slack = 1e-14 if multiplicity == 1 else 1e-7
    if multiplicity is None:
        require(all(hit["multiplicity"] != 1 for hit in answers), "a tangency is called a crossing")
    return judge_roots(answers, [(root, slack) for root in planted], multiplicity == 1)


def judge_placement(answer: Answer, distance: float, noise: float, tolerance: float | None) -> str:
    """Compares a placement with the true `distance`, which doubles know to within `noise`."""
    found, bound = answer["distance"], answer["lower_bound"]
    require(bound <= distance + noise, f"the lower bound {bound} is above the distance {distance}")
    require(abs(found - distance) <= 2e-6 * distance + noise, f"distance {found}, not {distance}")
    if answer["status"] == "undecided":
        return "undecided"
    limit = 0 if tolerance is None else tolerance
    # Without a tolerance, a point may be off in its twelfth digit.
    leeway = noise + (2e-11 * max(map(abs, answer["point"])) if tolerance is None else 0)
    if abs(distance - limit) > leeway:
        require((answer["status"] == "on") == (distance <= limit), f"status {answer['status']}")
    return ""


def ask(run: Run, shape: str, point: str, tolerance: float | None) -> Answer:
    options = [] if tolerance is None else [f"--tolerance={tolerance!r}"]
    return run("locate", shape, f"--point={point}", *options)[0]


def point_against_curve(rng: random.Random, run: Run) -> str:
    """The nearest point is an end, or a root of the derivative of the squared distance."""
    graph = random_graph(rng)
    motion = Motion.random(rng, graph)
    coordinates = motion.of("t", graph.text)
    foot = graph.inside(rng)
    if graph.kind == "growth":
        foot = min(max(foot, -2.5), 2.5 + max(graph.low, 0))
    if rng.random() < 0.2:
        texts = [renamed(typed(text), f"({foot!r})") for text in coordinates]
        answer = ask(run, motion.curve(graph), ", ".join(texts), None)
        require(answer["status"] == "on", f"a point of the curve is {answer['status']}")
        return ""
    away = magnitude(rng, -7, 1)
    point = [float(compiled(x)(Ball(foot))) + away * rng.uniform(-1, 1) for x in coordinates]
    square = compiled(
        " + ".join(f"({x} - [{p!r}])^2" for x, p in zip(coordinates, point, strict=True))
    )
    # No point is nearer than the planted one unless its first coordinate on the graph is near too.
    low, high = max(graph.low, foot - 3 * away), min(graph.high, foot + 3 * away)
    candidates = [low, high, *roots(square, low, high, order=1)]
    squares = [square(Ball(t)) for t in candidates]
    distance = min(math.sqrt(abs(float(x))) for x in squares if x.is_finite())
    steepness = abs(float(coefficients(compiled(graph.text), Ball(foot), 2)[1]))
    noise = 100 * EPSILON * (max(map(abs, point)) + motion.reach + 1 + steepness * abs(foot))
    tolerance = rng.choice([None, distance * rng.choice([0.5, 0.999, 1.001, 2]) + 1e-300])
    answer = ask(run, motion.curve(graph), ", ".join(map(repr, point)), tolerance)
    return judge_placement(answer, distance, noise, tolerance)


class Patch:
    """A bicubic with random control points, which is folded many times, perhaps far from zero."""

    def __init__(self, rng: random.Random) -> None:
        self.shift = rng.choice([0, 0, 1000, 10**6])
        self.net = [[rng.randint(-5, 5) + self.shift for _ in "xyz"] for _ in range(16)]

    def text(self) -> str:
        return "1\n3 3\n" + "".join("{} {} {}\n".format(*point) for point in self.net)

    def point(self, u: float, v: float) -> list[Any]:
        us, vs = (
            [math.comb(3, k) * Ball(t) ** k * (1 - Ball(t)) ** (3 - k) for k in range(4)]
            for t in (u, v)
        )
        return [
            sum(us[k // 4] * vs[k % 4] * p[axis] for k, p in enumerate(self.net))
            for axis in range(3)
        ]

    def distance(self, at: Sequence[float], point: Sequence[Any]) -> float:
        gaps = [float(a - b) for a, b in zip(self.point(*at), point, strict=True)]
        return math.hypot(*gaps)

    def nearest_sample(self, point: Sequence[float]) -> tuple[float, float]:
        t = np.linspace(0, 1, 120)
        basis = np.stack([math.comb(3, k) * t**k * (1 - t) ** (3 - k) for k in range(4)], axis=1)
        offsets = (np.array(self.net) - np.array(point)).reshape(4, 4, 3)
        squares = sum((basis @ offsets[:, :, axis] @ basis.T) ** 2 for axis in range(3))
        row, column = divmod(int(np.argmin(squares)), len(t))
        return float(t[row]), float(t[column])

    def ask(self, question: Callable[[str], Any]) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "patch.bpt")
            path.write_text(self.text())
            return question(str(path))


def point_against_patch(rng: random.Random, run: Run) -> str:
    """The reported foot must be real, and no planted or sampled point may be nearer."""
    patch = Patch(rng)
    planted = [rng.choice([rng.random(), rng.random(), 0.0, 1.0]), rng.random()]
    away = magnitude(rng, -8, 0.5)
    point = [float(x) + away * rng.uniform(-1, 1) for x in patch.point(*planted)]
    balls = [Ball(repr(x)) for x in point]
    tolerance = away * rng.choice([0.01, 0.3, 2])
    answer = patch.ask(lambda path: ask(run, path, ",".join(map(repr, point)), tolerance))
    places = [planted, patch.nearest_sample(point), answer["nearest"]["parameters"]]
    distance = min(patch.distance(at, balls) for at in places)
    return judge_placement(answer, distance, 300 * EPSILON * (patch.shift + 9), tolerance)


def curve_against_patch(rng: random.Random, run: Run) -> str:
    """A helix is planted through a point of the patch. Every other point must be real too."""
    patch = Patch(rng)
    start = [
        f"[{float(x)!r}]" for x in patch.point(rng.uniform(0.01, 0.99), rng.uniform(0.01, 0.99))
    ]
    radius, rate = number(rng.uniform(0.2, 2)), number(rng.uniform(1, 6))
    helix = [
        f"{start[0]} + {radius}*sin({rate}*t)",
        f"{start[1]} + {radius}*(cos({rate}*t) - [1])",
        f"{start[2]} + t",
    ]
    text = typed("x = {}; y = {}; z = {}; -3 <= t <= 2".format(*helix))
    answers = patch.ask(lambda path: run("intersect", text, path))
    noise = 1e4 * EPSILON * (patch.shift + 9)
    for hit in (hit for hit in answers if hit["kind"] == "point"):
        (t,), at = hit["parameters"]
        point = [compiled(x)(Ball(t)) for x in helix]
        require(patch.distance(at, point) <= noise, f"a false root at {t}")
    others = [(hit["parameters"][0][0], 0.0) for hit in answers if hit["kind"] == "point"]
    expected = [(0.0, 10 * noise)] + [root for root in others if abs(root[0]) > 10 * noise]
    return judge_roots(answers, expected, is_sharp=False)


def loops_on_a_surface(rng: random.Random, run: Run) -> str:
    """A plane cuts one loop from each hill of a product of sines, however near to the top."""
    columns, rows = rng.randint(1, 4), rng.randint(1, 3)
    depth = rng.choice([magnitude(rng, -9, -0.3), magnitude(rng, -9, -0.3), 0, -1e-9])
    level = 1 - short(depth)
    shift = rng.choice([0, 0, 1e5])
    domain = f"0 <= u <= {columns}*pi; 0 <= v <= {rows}*pi"
    hills = f"x = {shift} + u; y = v; z = sin(u)*sin(v); {domain}"
    plane = f"x = {shift} + r; y = s; z = {level!r}"
    plane = rng.choice([plane, f"z = {level!r}", plane + "; -1 <= r <= 20; -1 <= s <= 20"])
    answers = run("intersect", hills, plane)
    if any(hit["kind"] == "undecided" for hit in answers):
        return "undecided"
    noise = 1e-11 + 100 * EPSILON * shift
    tops = (columns * rows + 1) // 2
    expected = ["curve"] * tops if depth > 0 else ["point"] * tops if depth == 0 else []
    require([hit["kind"] for hit in answers] == expected, f"not {expected}")
    for hit in answers:
        require(hit.get("closed", True), "a loop is not closed")
        for vertex in hit.get("vertices", [hit])[::5]:
            u, v = map(Ball, vertex["parameters"][0])
            require(abs(float(u.sin() * v.sin()) - level) < noise, "a vertex is off the plane")
    return ""


def curve_against_itself(rng: random.Random, run: Run) -> str:
    """A trochoid has a loop in each period if its arm is longer than 1, however slightly."""
    arm = 1 + short(rng.choice([1, 1, -1]) * magnitude(rng, -4, -0.1))
    periods = rng.randint(1, 4)
    motion = Motion(shift=rng.choice([(0, 0), (0, 0), (300, -70)]))
    x, y = motion.of(f"t - [{arm!r}]*sin(t)", f"[1] - [{arm!r}]*cos(t)")
    answers = run("intersect", typed(f"x = {x}; y = {y}; -3 <= t <= {periods - 1}*2*pi + 3"))
    half = list(roots(compiled(f"t - [{arm!r}]*sin(t)"), 1e-4, 3))
    return judge_roots(answers, [(k * math.tau - t, 1e-7) for k in range(periods) for t in half])


# Each kind of query, as often as it is listed.
KINDS = (
    [curve_against_shape] * 8
    + [planted_roots] * 2
    + [point_against_curve] * 5
    + [point_against_patch] * 2
    + [curve_against_patch, loops_on_a_surface, curve_against_itself]
)


def check(seed: int, command: str, limit: float) -> tuple[str, str, str]:
    """The kind of query `seed`, its outcome, and a report if it is wrong."""
    kind = KINDS[seed % len(KINDS)]
    asked: list[str] = []

    def run(*words: str) -> list[Answer]:
        asked.extend(words)
        line = [command, *words, "--format=json", "--quiet", "--threads=1"]
        done = subprocess.run(line, capture_output=True, text=True, timeout=limit, check=False)
        require(done.returncode == 0, f"exit {done.returncode}: {done.stderr.strip()[:200]}")
        return [json.loads(row) for row in done.stdout.splitlines()]

    try:
        return kind.__name__, kind(random.Random(seed), run) or "right", ""
    except (WrongAnswerError, subprocess.TimeoutExpired) as fault:
        return kind.__name__, "wrong", f"seed {seed}: {fault}\n  {asked}"


def main() -> int:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("--bin", default="target/release/implicitize", help="the command")
    parser.add_argument("--count", type=int, default=1000, help="the number of queries")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--limit", type=float, default=30, help="seconds for one query")
    options = parser.parse_args()
    tally = Counter[tuple[str, str]]()
    for seed in range(options.first, options.first + options.count):
        kind, outcome, report = check(seed, options.bin, options.limit)
        tally[kind, outcome] += 1
        if outcome != "right":
            print(report or f"seed {seed}: {outcome}", flush=True)
    for (kind, outcome), count in sorted(tally.items()):
        print(f"{kind:24}{outcome:12}{count:6}")
    return int(any(outcome == "wrong" for _, outcome in tally))


if __name__ == "__main__":
    sys.exit(main())

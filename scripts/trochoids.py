#!/usr/bin/env python3
"""Implicitize the epicycloids and hypocycloids for m, n from 1 to 10, with symbolic coefficients.

The numbers m and n set the frequencies. In the coefficients they stay symbols, beside the scale a.
Each equation is checked here: it must have the known degree, and vanish at a random point of its
curve.
"""

import argparse
import json
import math
import random
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PRIME = 2**64 - 59
IMAGINARY = pow(2, (PRIME - 1) // 4, PRIME)  # 2 is not a square, so this squares to -1


@dataclass(frozen=True)
class Cycloid:
    """A circle of radius n that rolls outside (side 1) or inside (side -1) one of radius m."""

    side: int
    m: int
    n: int

    @property
    def name(self) -> str:
        return f"{'epi' if self.side > 0 else 'hypo'}cycloid-{self.m}-{self.n}"

    @property
    def frequency(self) -> int:
        return self.m + self.side * self.n

    @property
    def degree(self) -> int:
        """The degree in x and y: the number of poles of the parametrization, traced once."""
        return 2 * max(self.n, abs(self.frequency)) // math.gcd(self.m, self.n)

    def text(self) -> str:
        plus, minus = ("+", "-") if self.side > 0 else ("-", "+")
        slow, fast = f"{self.n}*t", f"{self.frequency}*t"
        return (
            f"params: t\nx = a*((m {plus} n)*cos({slow}) {minus} n*cos({fast}))/n\n"
            f"y = a*((m {plus} n)*sin({slow}) - n*sin({fast}))/n\n"
        )

    def point(self, generator: random.Random) -> dict[str, int]:
        """Random constants modulo the prime, and a random point of the curve that they give."""
        a, m, n, z = (generator.randrange(2, PRIME) for _ in range(4))

        def cos_sin(k: int) -> tuple[int, int]:
            forth, back = pow(z, k, PRIME), pow(z, -k, PRIME)
            return (forth + back) * pow(2, -1, PRIME), (forth - back) * pow(
                2 * IMAGINARY, -1, PRIME
            )

        (slow_cos, slow_sin), (fast_cos, fast_sin) = (
            cos_sin(self.n),
            cos_sin(self.frequency),
        )
        arm = a * (m + self.side * n) * pow(n, -1, PRIME)
        x, y = arm * slow_cos - self.side * a * fast_cos, arm * slow_sin - a * fast_sin
        return {"a": a, "m": m, "n": n, "x": x, "y": y}


def fault(curve: Cycloid, answer: dict[str, Any]) -> str | None:
    """What is wrong with an answer, if anything."""
    terms = answer["polynomials"][0]["terms"]
    degree = max(sum(term["exponents"][:2]) for term in terms)
    if degree != curve.degree:
        return f"degree {degree}, not {curve.degree}"
    point = curve.point(random.Random(curve.name))
    values = [point[name] for name in answer["variables"]]
    total = sum(
        int(term["coefficient"])
        * math.prod(pow(v, e, PRIME) for v, e in zip(values, term["exponents"], strict=True))
        for term in terms
    )
    return "does not vanish on the curve" if total % PRIME else None


def sweep_one(curve: Cycloid, options: argparse.Namespace) -> bool:
    """Prints the line of one curve, and tells whether it passed."""
    command = [
        options.bin,
        "equation",
        "-",
        "--format",
        "json",
        "--method",
        options.method,
    ]
    start = time.perf_counter()
    run = subprocess.run(
        [*command, "--timeout", options.timeout],
        input=curve.text(),
        capture_output=True,
        text=True,
        check=False,
    )
    seconds = time.perf_counter() - start
    if run.returncode:
        print(f"{curve.name:20} FAILED: {run.stderr.strip()}", flush=True)
        return False
    answer = json.loads(run.stdout)
    polynomial, problem = answer["polynomials"][0], fault(curve, answer)
    verdict = f"FAILED: {problem}" if problem else "ok"
    size = f"{curve.degree:6} {len(polynomial['terms']):6}"
    print(f"{curve.name:20} {size} {seconds:8.3f}  {verdict}", flush=True)
    if options.output and not problem:
        (options.output / f"{curve.name}.txt").write_text(polynomial["text"] + "\n")
    return not problem


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default="target/release/implicitize", help="the command to run")
    parser.add_argument("--method", default="auto", help="as for `implicitize equation`")
    parser.add_argument("--up-to", type=int, default=10, help="the largest m and n")
    parser.add_argument("--timeout", default="60", help="the seconds allowed for one curve")
    parser.add_argument("--output", type=Path, help="a folder to save the equations in")
    options = parser.parse_args()
    if options.output:
        options.output.mkdir(parents=True, exist_ok=True)
    sizes = range(1, options.up_to + 1)
    curves = [Cycloid(side, m, n) for side in (1, -1) for m in sizes for n in sizes]
    print(f"{'curve':20} degree  terms  seconds")
    passed = sum(sweep_one(curve, options) for curve in curves)
    print(f"{passed} passed, {len(curves) - passed} failed")
    return int(passed < len(curves))


if __name__ == "__main__":
    sys.exit(main())

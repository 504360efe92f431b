"""Print the time that FLINT takes for a resultant, and then the resultant.

Arguments: a thread count, and a file with the variables on its first line and two polynomials
below. The first variable is eliminated.
"""

import sys
import time
from pathlib import Path

import flint


def main() -> None:
    flint.ctx.threads = int(sys.argv[1])
    names, *lines = Path(sys.argv[2]).read_text().splitlines()
    ring = flint.fmpz_mpoly_ctx.get(names.split(), "lex")
    f, g = (flint.fmpz_mpoly(line, ring) for line in lines)
    start = time.perf_counter()
    resultant = f.resultant(g, names.split()[0])
    print(time.perf_counter() - start, resultant, sep="\n")


if __name__ == "__main__":
    main()

"""Compare sample strategies, one of them our own: python examples/compare_strategies.py"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import implicitize

CURVES = {
    "folium": "x = 3t/(1 + t^3); y = 3t^2/(1 + t^3)",
    "septic": "x = t^7 - 4t^3 + t; y = 2t^6 + 3t^4 - t + 5",
}


def gaussian(count: int, variables: int, generator: np.random.Generator) -> NDArray[np.float64]:
    """Real samples from the normal distribution."""
    return generator.normal(size=(count, variables))


report = implicitize.stability(
    *CURVES.values(),
    labels=list(CURVES),
    sampling=["unit-complex", "roots-of-unity", "integers", gaussian],
    scaling=["equilibrated", "raw"],
    trials=3,
)

rows = pd.DataFrame(report)
print("correct digits of the kernel vector, before refinement:")
print(rows.pivot_table("digits", index="sampling", columns=["input", "scaling"]).round(1))
print("recommended:", report.recommendation)

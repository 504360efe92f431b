"""Fit a CAD model to a tolerance: python examples/fit_model.py [MODEL [TOLERANCE]]"""

import sys
from collections import Counter
from pathlib import Path

import numpy as np

import implicitize

path = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1] / "data/cad/vase.bpt"
tolerance = float(sys.argv[2]) if len(sys.argv) > 2 else 1e-2

model = implicitize.patches(path)
fits = implicitize.approx(model, tolerance=tolerance)
degrees = Counter(fit.degree for fit in fits)
print(f"{len(model)} pieces became {len(fits)} polynomials; by degree: {dict(degrees)}")
print(f"every point is proved to lie within {fits.bound:.2e} of its polynomial's zero set")

# A fit is a function on arrays of points. Near its piece it is roughly the signed distance.
first, corner = fits[0], model[0].points.reshape(-1, len(fits[0].coordinates))[0]
normal = first.gradient(corner) / np.linalg.norm(first.gradient(corner))
steps = np.array([-3, 0, 3]) * tolerance
print("values below, at and above a corner:", first(corner + np.outer(steps, normal)))

# The same polynomials as source code, for a ray tracer.
print(fits[:1].export("glsl"))

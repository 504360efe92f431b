"""Take a kernel vector into SciPy: python examples/kernel_to_scipy.py"""

import numpy as np
from scipy import linalg, optimize

import implicitize

found = implicitize.kernel("x = 2cos(t) - cos(2t); y = 2sin(t) - sin(2t)")
print(f"a matrix of {found.matrix.shape} with the corank {found.corank}")

# SciPy finds the same null space in the matrix.
angle = linalg.subspace_angles(linalg.null_space(found.matrix, rcond=1e-10), found.kernel).max()
print(f"angle to SciPy's null space: {angle:.0e}")

# The vector holds the coefficients of the cardioid's equation on the support.
coefficients = found.coefficients[:, 0]


def cardioid(x: float, y: float) -> float:
    return float(np.prod(np.array([x, y]) ** found.support, axis=1) @ coefficients)


print(f"the curve crosses the negative x axis at {optimize.brentq(cardioid, -5, 0, args=(0,)):.9f}")

"""Points in any dimension, given as an array or sampled from a function."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._options import Given
from ._source import Domain, Input, Source, source_of
from ._splines import splines_in
from ._symbolic import is_sympy
from .errors import InputError

Reals = NDArray[np.float64]
Function = Callable[..., Any]
Range = tuple[float, float]

PROBES = 16
"""The points at which a function is tested for being analytic."""
STEP = 1e-5
"""The step of the differences there: far above rounding, and short even for a high frequency."""


@dataclass(frozen=True, repr=False, eq=False)
class Points:
    """Points for `numerical_equation` and `kernel`. Real and imaginary parts alternate in a row."""

    values: Reals
    names: list[str] | None = None
    samples: Reals | None = None
    """The parameters at each point, if a function gave them."""


def points(values: ArrayLike, names: Iterable[str] | None = None) -> Points:
    """Real or complex points, one in each row, for `numerical_equation` and `kernel`.

    A bare array would be a control net. The coordinates are called `names`, or as the columns of a
    `DataFrame`, or `x`, `y` and `z`, or beyond three `x1`, `x2` and so on.
    """
    if names is None and all(isinstance(name, str) for name in getattr(values, "columns", [0])):
        names = getattr(values, "columns", None)
    try:
        table = _interleaved(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"the points are no array of numbers: {error}") from None
    if table.ndim != 2:
        raise InputError(f"the points have the shape {np.shape(values)}, not one in each row")
    return Points(table, None if names is None else list(names))


def numerical_input(
    shape: Input, common: Given, engine: Given, piece: int | None, domain: Domain | None
) -> Source | Points:
    """Reads `shape` as any other command would, unless it is points or a plain function."""
    if is_function(shape):
        return sampled(shape, domain, engine)
    if domain is not None:
        raise InputError(
            "`domain` is for functions\nhelp: formulas take ranges such as `0 < t < 1`"
        )
    return shape if isinstance(shape, Points) else source_of(shape, common, piece=piece)


def is_function(shape: Input) -> bool:
    """Whether `shape` is a plain function. Results, splines and SymPy objects can be called too."""
    if not callable(shape) or hasattr(shape, "_as_source") or is_sympy(shape):
        return False
    return splines_in(shape) is None


def function_geometry(function: Function, domain: Domain | None) -> _native.Geometry:
    """The function on a grid of its `domain`, for `approx`."""
    if domain is None:
        raise InputError("a function needs a `domain` to be approximated on")
    ranges = [pair for pair in _ranges(function, domain) if pair is not None]
    samples = np.frombuffer(_native.Geometry.samples(ranges)).reshape(-1, len(ranges))
    values = _called(function, samples)[0]
    if np.any(values.imag):
        raise InputError("only a function with real values can be approximated")
    return _native.Geometry.at_samples(ranges, values.real.tolist())


def native_input(shape: Source | Points, options: Given) -> _native.NumericalInput:
    if isinstance(shape, Source):
        return _native.NumericalInput(shape, options)
    return _native.NumericalInput.of_points(shape.values, shape.names, shape.samples, options)


def sampled(function: Function, domain: Domain | None, options: Given) -> Points:
    """The values of a function from one array for each parameter to one for each coordinate.

    With a `domain` the samples are real. Without one they are complex, if the function is analytic.
    """
    ranges = _ranges(function, domain)
    if domain is None:
        try:
            with warnings.catch_warnings():
                # NumPy only warns when it drops an imaginary part.
                warnings.filterwarnings("error", "Casting complex values")
                if _is_analytic(function, len(ranges)):
                    return _evaluated(function, ranges, True, options)
        except (TypeError, ValueError, RuntimeWarning):
            pass
    return _evaluated(function, ranges, False, options)


def _is_analytic(function: Function, parameters: int) -> bool:
    """Whether the Cauchy-Riemann equations hold at a few points.

    `abs`, `real` and `sign` take complex arguments too, but then describe another shape.
    """
    generator = np.random.default_rng(0)
    start, direction = np.exp(2j * np.pi * generator.random((2, PROBES, parameters)))
    steps = STEP * np.array([1, -1, 1j, -1j])
    samples = (start + steps[:, None, None] * direction).reshape(-1, parameters)
    right, left, up, down = _called(function, samples)[0].reshape(len(steps), PROBES, -1)
    with np.errstate(all="ignore"):
        allowed = 1e-3 * abs(right - left) + 1e-12 * abs(right)
        return bool(np.all(abs(up - down - 1j * (right - left)) <= allowed))


def _evaluated(
    function: Function, ranges: list[Range | None], is_complex: bool, options: Given
) -> Points:
    drawn = _native.NumericalInput.samples(ranges, is_complex, options)
    samples = np.frombuffer(drawn, np.complex128).reshape(-1, len(ranges))
    values, names = _called(function, samples if is_complex else samples.real)
    return Points(_interleaved(values), names, _interleaved(samples))


def _called(function: Function, samples: NDArray[Any]) -> tuple[NDArray[Any], list[str] | None]:
    """The point for each row of `samples`, and the names of the coordinates if it gives any."""
    with np.errstate(all="ignore"):
        result = function(*(column.copy() for column in samples.T))
    names = None
    if isinstance(result, Mapping):
        names, result = [str(name) for name in result], list(result.values())
    elif isinstance(result, np.ndarray) and result.ndim == 2 and len(result) == len(samples):
        result = result.T
    if not isinstance(result, Iterable) or (isinstance(result, np.ndarray) and result.ndim < 2):
        raise InputError("the function must return one array for each coordinate")
    coordinates = list(result)
    if not coordinates or any(np.shape(x) not in ((), (len(samples),)) for x in coordinates):
        raise InputError("each coordinate must have one value for each sample, or be a constant")
    columns = [np.broadcast_to(x, len(samples)) for x in coordinates]
    return np.stack(columns, axis=1), names


def _ranges(function: Function, domain: Domain | None) -> list[Range | None]:
    """One range for each parameter, or `None` where the engine is to choose."""
    try:
        listed = inspect.signature(function).parameters.values()
        positional = (p for p in listed if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD))
        names = [p.name for p in positional if p.default is p.empty]
    except ValueError:
        names = []
    if domain is None:
        if not names:
            raise InputError(
                "the function shows no parameters\nhelp: give each a range in `domain`"
            )
        return [None] * len(names)
    if isinstance(domain, Mapping):
        if set(domain) != set(names):
            raise InputError(f"`domain` must have a range for each of {', '.join(names)}")
        domain = [domain[name] for name in names]
    try:
        ends = np.array(domain, dtype=np.float64, ndmin=2)
    except (TypeError, ValueError):
        ends = np.empty(0)
    if ends.shape[1:] != (2,) or (names and len(ends) not in (1, len(names))):
        raise InputError(
            "the `domain` of a function is `(low, high)`, or one such pair a parameter"
        )
    ranges: list[Range | None] = [(low, high) for low, high in ends.tolist()]
    return ranges * len(names) if len(ranges) < len(names) else ranges


def _interleaved(values: ArrayLike) -> Reals:
    return np.array(values, dtype=np.complex128, order="C", ndmin=1).view(np.float64)

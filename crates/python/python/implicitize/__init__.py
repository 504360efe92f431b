"""From a parametric curve, surface or hypersurface to its certified implicit equation.

The functions are named after the commands:

>>> import implicitize
>>> implicitize.equation("x = cos(t); y = sin(t)")
x^2 + y^2 - 1

All take the keyword arguments of `Common`, and those that read equations also those of `Symbols`.
Notes on how an input was read go to the logger `implicitize`.
"""

from ._analysis import Analysis, Fraction, Reparametrization, analyze
from ._approx import Approximation, Approximations, approx
from ._degree import Degrees, degree
from ._equation import Equation, Equations, equation, equations
from ._faces import Face, FaceFit, FaceModel, Faces, Hits, Locations, faces
from ._kernel import Kernel, kernel
from ._model import Model, Piece, patches
from ._native import VERSION as __version__
from ._numerical import NumericalEquation, numerical_equation
from ._numerical_points import points
from ._options import Common, Symbols
from ._plot import Picture, plot
from ._polynomial import Polynomial
from ._query import Intersection, Intersections, Placement, Placements, intersect, locate
from ._source import cloud
from ._splines import Spline, bezier, nurbs
from ._stability import Report, stability
from ._support import Support, support
from ._systems import Basis, Envelope, envelope, groebner
from .errors import Error, FileError, InputError, LimitError, NoAnswerError, PartialError

__all__ = [
    "Analysis",
    "Approximation",
    "Approximations",
    "Basis",
    "Common",
    "Degrees",
    "Envelope",
    "Equation",
    "Equations",
    "Error",
    "Face",
    "FaceFit",
    "FaceModel",
    "Faces",
    "FileError",
    "Fraction",
    "Hits",
    "InputError",
    "Intersection",
    "Intersections",
    "Kernel",
    "LimitError",
    "Locations",
    "Model",
    "NoAnswerError",
    "NumericalEquation",
    "PartialError",
    "Picture",
    "Piece",
    "Placement",
    "Placements",
    "Polynomial",
    "Reparametrization",
    "Report",
    "Spline",
    "Support",
    "Symbols",
    "__version__",
    "analyze",
    "approx",
    "bezier",
    "cloud",
    "degree",
    "envelope",
    "equation",
    "equations",
    "faces",
    "groebner",
    "intersect",
    "kernel",
    "locate",
    "numerical_equation",
    "nurbs",
    "patches",
    "plot",
    "points",
    "stability",
    "support",
]

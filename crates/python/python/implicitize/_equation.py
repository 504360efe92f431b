"""`equation` and `equations`."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import numpy as np

from . import _native
from ._curves import Unwritten, curves_in
from ._model import OfPiece, choice
from ._numerical import Numerical
from ._options import Given, split
from ._polynomial import Implicit, typeset
from ._result import Field, Forms, Results
from ._source import Input, Source, source_of
from ._spread import Executor, Tasks, opened, spread
from .errors import Error, InputError, NoAnswerError


class Exact(Numerical, total=False):
    """The keyword arguments of `equation`. Those of the matrix choose the method `svd`."""

    method: str
    """`auto`, `modular`, `svd`, `sylvester`, `bezout`, `mu-basis` or `groebner`."""
    certify: str
    """`probable`, with an error bound of 2^-100, or `proof`."""
    max_degree: int
    """Only the equations up to this degree, which may not be all."""
    minimal: bool
    """Minimal generators of an ideal, in place of its Groebner basis."""
    modulus: int
    """A prime of up to 62 bits to compute modulo."""


class Certified(Implicit):
    """Exact polynomials that have passed a check."""

    parameters = Field[list[str]]("What was eliminated.")
    modulus = Field[int | None]("The prime that the coefficients are taken modulo, or `None`.")
    method = Field[str]("The method that ran.")
    certificate = Field[dict[str, Any]](
        "The check that they passed: its `kind` and its `error_bound`."
    )
    stats = Field[dict[str, Any]](
        "The route and the work that it took. It may differ between versions."
    )


class Equation(Certified, OfPiece):
    """A certified implicit equation, or the Groebner basis or minimal generators of an ideal."""

    complete = Field[bool](
        "Whether the polynomials generate the whole ideal. Only `max_degree` leaves it open."
    )

    @property
    def degree(self) -> int:
        """The highest total degree in the coordinates."""
        count = len(self.coordinates)
        return max((sum(e[:count]) for p in self.polynomials for e in p.terms), default=0)


class Equations(Results[Equation]):
    """The equation of each piece of a model."""

    def export(self, language: str) -> str:
        """All the equations as one text, under distinct names."""
        if language in ("text", "json"):
            return "".join(equation.export(language) for equation in self)
        return _native.export_polynomials([each.to_json() for each in self], language, {})

    def _repr_latex_(self) -> str | None:
        return typeset(self)


def equation(
    shape: Input,
    *,
    piece: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[Exact],
) -> Equation:
    """The certified implicit equation of a parametrization, or its implicit ideal.

    No degree is needed. The answer has no extra factor, and has passed its `certificate`.

    Args:
        shape: Equations as text, in SymPy or in a file; a control net or spline; or a CAD file.
        piece: The piece of a model that has several, counted from 0. `equations` takes them all.
        executor: A Dask client or an executor, which shares out the primes.
        params: The parameters, as `"s, t"` or a list. The other free symbols are constants.
        set: Values for constants, such as `{"a": 2, "b": "1/3"}`.
        method: `auto`, `modular`, `svd`, `sylvester`, `bezout`, `mu-basis` or `groebner`.
        certify: `probable`, with an error bound of 2^-100, or `proof`, which can be far slower.
        max_degree: Only the equations up to this degree, which may not be all.
        minimal: Whether to give minimal generators of an ideal, in place of its Groebner basis.
        modulus: A prime of up to 62 bits to compute modulo. The polynomials are then monic.
        predictor: How the support is predicted: `auto`, `curve`, `resultant`, `simplex` or `box`.
        sampling, angles, rows, scaling, columns, refine: The recipe of the method `svd`, as for
            `numerical_equation`. Any of them chooses that method.
        seed: The seed of all random choices; 0 by default.
        timeout: The seconds after which the call gives up.
        max_memory: The bytes past which work is refused; 4 GiB by default.
        threads: One for each core by default. The result does not depend on it.
        quiet: Whether to log no notes and show no progress.

    Raises:
        InputError: The text or an option is faulty. The message points at the place.
        FileError: The file cannot be read.
        NoAnswerError: The coordinates satisfy no polynomial, or the method does not apply.
        LimitError: Time or memory ran out.

    >>> folium = equation("x = 3a t/(1 + t^3); y = 3a t^2/(1 + t^3)", certify="proof")
    >>> folium
    x^3 + y^3 - 3*a*x*y
    >>> folium.degree, folium.certificate["kind"]
    (3, 'proof')
    """
    common, engine = split(options, Exact)
    source = source_of(shape, common, piece=piece)
    is_cad = _native.is_cad(source, engine)
    model = _native.Model(source, engine | {"quiet": True}) if is_cad else None
    if model is not None and source.piece is None and len(model) > 1:
        raise InputError(
            f"the model has {len(model)} pieces, counted from 0\n"
            "help: choose one with `piece=`, or call `equations` for all"
        )
    parsed = _native.Parametrization(source, engine)
    if executor is None:
        forms = parsed.equation(engine)
    else:
        forms = _by_primes(executor, source, parsed.job(engine), engine)
    if model is not None:
        forms = model.with_equation(source.piece or 0, forms[0], {})
    return Equation(forms, source.symbols)


def _by_primes(
    executor: Executor, source: Source, job: _native.Job | None, options: Given
) -> Forms:
    if job is None:
        with Tasks(executor, partial(_whole, source), options) as whole:
            whole.add(None)
            return whole.next()
    with Tasks(executor, partial(_prime, source), options) as tasks:
        workers, received = tasks.workers(), 0
        while True:
            # A second task waits behind each running one, unless it is unlikely to be needed.
            while len(tasks) < min(2 * workers, max(workers, job.expected_tasks() - received)):
                tasks.add(job.next_task())
            if found := job.add(tasks.next()):
                return found
            received += 1
            if received % (4 * workers) == 0:
                workers = tasks.workers()


def _whole(source: Source, options: Given, _: None) -> Forms:
    return opened(_native.Parametrization, source, options).equation(options)


def _prime(source: Source, options: Given, task: bytes) -> bytes:
    return opened(_native.Parametrization, source, options).run_task(task, options)


def equations(
    model: Input,
    *,
    pieces: int | Iterable[int] | None = None,
    surfaces: bool = False,
    executor: Executor | None = None,
    **options: Unpack[Exact],
) -> Equations:
    """The certified equation of every piece of a model.

    Args:
        model: A CAD file, a spline, or a list or array of control nets.
        pieces: Only the pieces with these numbers.
        surfaces: Whether to pass over curves.
        executor: A Dask client or an executor, which shares out the pieces.
        **options: All those of `equation`.

    Raises:
        PartialError: Some pieces failed. It holds the equations of the others.

    >>> arches = np.array([[[0, 0], [1, 0], [2, 4]], [[0, 0], [1, 0], [2, 8]]])
    >>> [found.polynomial for found in equations(arches)]
    [x^2 - y, 2*x^2 - y]
    """
    common, engine = split(options, Exact)
    if isinstance(model, np.ndarray) and model.ndim == 3 and model.shape[2] == 2:
        model = list(model)
    takes_all = pieces is None and not surfaces and not common.keys() & {"params", "set"}
    if takes_all and executor is None and (curves := curves_in(model)):
        # If a curve is at fault, the general way below names it and keeps the other results.
        with suppress(InputError, NoAnswerError):
            found = _native.CurveEquations(curves.points, curves.weights, curves.sizes, engine)
            return Equations._over(Unwritten(found, Equation))
    source = source_of(model, common)
    is_plain = source.params is None and not source.values and source.piece is None
    if not (is_plain and _native.is_cad(source, engine)):
        if pieces is not None or surfaces:
            raise InputError("`pieces` and `surfaces` choose among the pieces of a whole CAD file")
        return Equations([equation(replace(source, values=()), executor=executor, **options)])
    parsed = _native.Model(source, engine)
    chosen = parsed.choose(choice(pieces, surfaces))
    if executor is None:
        return Equations._of(parsed.equations(chosen, engine), Equation)
    outcomes = spread(executor, partial(_pieces, source), chosen, engine)
    return Equations._of(outcomes, Equation)


def _pieces(source: Source, options: Given, run: Sequence[int]) -> list[Forms | Error]:
    return opened(_native.Model, source, options).equations(run, options)

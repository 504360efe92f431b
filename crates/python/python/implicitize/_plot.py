"""`plot`: pictures and meshes."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar, Unpack

from . import _native
from ._options import Symbols, given
from ._source import Domain, Input, ranges_text, source_of
from .errors import Error, InputError

NOTEBOOK_SECONDS = 10
"""A result whose picture takes longer shows as text."""

Bundle = dict[str, str | bytes]


@dataclass(frozen=True)
class Picture:
    """A picture or a mesh, as the bytes of a file.

    Attributes:
        data: The content of the file.
        format: `svg`, `png`, `obj` or `stl`.
        media_type: Such as `image/png`.
    """

    data: bytes = field(repr=False)
    format: str
    media_type: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file, whose extension must be that of the format."""
        if Path(path).suffix.lower() != f".{self.format}":
            raise InputError(f"{path} is no name for {self.format}\nhelp: `plot` takes a `format`")
        Path(path).write_bytes(self.data)

    def _repr_mimebundle_(self, **_: object) -> Bundle:
        if not self.media_type.startswith("image/"):
            return {}
        return {self.media_type: self.data.decode() if self.format == "svg" else self.data}


class Pictured:
    """Shows in a notebook as its plot."""

    _view: ClassVar[str] = "parametric"

    def _repr_mimebundle_(self, **_: object) -> Bundle:
        try:
            picture = plot(self, view=self._view, timeout=NOTEBOOK_SECONDS, quiet=True)
        except Error:
            return {}
        return picture._repr_mimebundle_()


def plot(
    shape: Input,
    *,
    view: str = "zero-set",
    format: str | None = None,
    domain: Domain | None = None,
    piece: int | None = None,
    bounds: Domain | None = None,
    size: tuple[int, int] | None = None,
    resolution: int | None = None,
    camera: tuple[float, float] | None = None,
    title: str | None = None,
    section: str | None = None,
    predictor: str = "auto",
    **options: Unpack[Symbols],
) -> Picture:
    """A picture or a mesh of a shape, with the zero set of its equation.

    Args:
        shape: Parametric or implicit equations, a family, a CAD file, or a result.
        view: `zero-set`, `parametric`, `error` for fits, or `newton` for the polytope. A model of
            faces also has `kind` and `bound`.
        format: `png` for a surface and `svg` for all else, or `obj` or `stl` for a mesh.
        domain: The range of each parameter.
        piece: The piece of a CAD file, counted from 0.
        bounds: The ranges of the coordinates.
        size: The width and height in pixels.
        resolution: The cells along each axis of a grid.
        camera: The azimuth and elevation in degrees.
        title: The heading; by default the equation.
        section: A plane such as `"z=2.5"`, in which the signed distance to a model is drawn.
        predictor: The prediction that the view `newton` shows.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        InputError: A constant has no value, or the view or format does not suit the shape.

    >>> plot("x = cos t; y = sin 2t").media_type
    'image/svg+xml'
    """
    engine = given(options, view=view, format=format, size=size, resolution=resolution)
    engine |= {"camera": camera, "title": title, "section": section, "predictor": predictor}
    engine |= {"bounds": None if bounds is None else ranges_text(bounds)}
    return Picture(*_native.plot(source_of(shape, options, piece=piece, domain=domain), engine))

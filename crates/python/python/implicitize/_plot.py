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
    """A picture or a mesh, as the bytes of a file."""

    data: bytes = field(repr=False)
    format: str
    """`svg`, `png`, `obj` or `stl`."""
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
    """Draws a shape, a family or a result. The `view` may be `parametric`, `error` or `newton`.

    The `format` is `png` for a surface and `svg` for all else, or `obj` or `stl` for a mesh.
    `bounds` are ranges of the coordinates, and `camera` is the azimuth and elevation in degrees.
    A model of faces also has the views `kind` and `bound`, and a `section` such as `"z=2.5"`.
    """
    engine = given(options, view=view, format=format, size=size, resolution=resolution)
    engine |= {"camera": camera, "title": title, "section": section, "predictor": predictor}
    engine |= {"bounds": None if bounds is None else ranges_text(bounds)}
    return Picture(*_native.plot(source_of(shape, options, piece=piece, domain=domain), engine))

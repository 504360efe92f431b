"""The CAD readers against independent ones: Open CASCADE, Splipy, geomdl and svgpathtools.

The samples in data/cad are checked, and so is every file under $IMPLICITIZE_CAD_FILES if it is set.
"""

import json
import math
import os
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

SAMPLES = Path(__file__).resolve().parents[2] / "data" / "cad"
FOLDERS = [SAMPLES, *map(Path, filter(None, [os.environ.get("IMPLICITIZE_CAD_FILES")]))]
PARAMETERS = [(0.01, 0.99), (0.37, 0.21), (0.83, 0.55)]


def files(*suffixes):
    found = [p for d in FOLDERS for p in sorted(d.rglob("*")) if p.is_file()]
    chosen = [path for path in found if path.suffix in suffixes]
    return pytest.mark.parametrize("path", chosen, ids=lambda path: path.name)


def run(command, path):
    arguments = [os.environ["IMPLICITIZE"], command, str(path), "--format", "json"]
    output = subprocess.run(arguments, capture_output=True, text=True, check=True, timeout=60)
    return [json.loads(line) for line in output.stdout.splitlines()]


def bernstein(n, t):
    return np.array([math.comb(n, k) * t**k * (1 - t) ** (n - k) for k in range(n + 1)])


def basis(source, at):
    factors = [bernstein(n, t) for n, t in zip(source["degrees"], at, strict=False)]
    return factors[0] if len(factors) == 1 else np.outer(*factors).ravel()


def evaluate(piece, at):
    weights = basis(piece["source"], at) * piece["weights"]
    return weights @ np.array(piece["points"]) / weights.sum()


def compare(path, references, key="object"):
    """`references` has, for each object, a function from its parameters to a point, or None."""
    pieces = run("patches", path)
    assert {piece["source"][key] for piece in pieces} == set(references)
    for piece in pieces:
        source = piece["source"]
        for at in PARAMETERS if references[source[key]] is not None else []:
            outer = [a + t * (b - a) for (a, b), t in zip(source["domain"], at, strict=False)]
            expected = np.ravel(references[source[key]](*outer))
            size = np.abs(piece["points"]).max()
            assert np.abs(evaluate(piece, at) - expected).max() <= 1e-12 * size, source


@files(".bpt", "")
def test_bezier_patches_agree_with_splipy(path):
    from splipy import BSplineBasis, Surface

    rows = [line.replace(",", " ").split() for line in path.read_text().splitlines()]
    count = int(rows[0][0])
    if path.suffix:
        nets = [rows[2 + 17 * k : 18 + 17 * k] for k in range(count)]
    else:
        nets = [[rows[count + 1 + int(i)] for i in row] for row in rows[1 : count + 1]]
    cubic = BSplineBasis(4)
    patches = [Surface(cubic, cubic, np.array(net, float)).swap() for net in nets]
    compare(path, dict(enumerate(patches)))


@files(".g2")
def test_g2_agrees_with_splipy(path, tmp_path):
    from splipy.io import G2

    # Splipy refuses the old version number 0.9, which has the same layout.
    copy = tmp_path / path.name
    copy.write_text(path.read_text().replace("100 0 9 0", "100 1 0 0"))
    with G2(str(copy)) as file:
        compare(path, dict(enumerate(file.read())))


@files(".json")
def test_json_agrees_with_geomdl(path):
    from geomdl import exchange

    shapes = exchange.import_json(str(path))
    compare(path, {k: lambda *at, s=s: s.evaluate_single(at) for k, s in enumerate(shapes)})


@files(".step", ".stp")
def test_step_agrees_with_open_cascade(path):
    from OCP import StepGeom
    from OCP.STEPControl import STEPControl_Reader
    from OCP.StepData import StepData_Factors
    from OCP.StepToGeom import StepToGeom

    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    model, references = reader.StepModel(), []
    for entity in map(model.Entity, range(1, model.NbEntities() + 1)):
        if isinstance(entity, StepGeom.StepGeom_BSplineSurface):
            shape = StepToGeom.MakeSurface_s(entity, StepData_Factors())
        elif isinstance(entity, StepGeom.StepGeom_BSplineCurve):
            if entity.ControlPointsListValue(1).NbCoordinates() == 2:
                continue
            pieces = (entity.NbControlPointsList() - 1) // entity.Degree()
            if isinstance(entity, StepGeom.StepGeom_BezierCurve) and pieces > 1:
                references.append(None)  # Open CASCADE reads only Bezier curves of one piece.
                continue
            shape = StepToGeom.MakeCurve_s(entity, StepData_Factors())
        else:
            continue
        # The standard starts uniform knots at minus the degree, and Open CASCADE at zero.
        shift = 0
        if isinstance(entity, StepGeom.StepGeom_UniformSurface):
            shift = np.array([entity.UDegree(), entity.VDegree()])
        elif isinstance(entity, StepGeom.StepGeom_UniformCurve):
            shift = entity.Degree()
        references.append(lambda *at, s=shape, d=shift: s.Value(*np.add(at, d)).Coord())
    compare(path, dict(enumerate(references)))


@files(".igs", ".iges")
def test_iges_agrees_with_open_cascade(path):
    from OCP.IGESControl import IGESControl_Reader
    from OCP.IGESToBRep import IGESToBRep_BasicCurve, IGESToBRep_BasicSurface

    reader = IGESControl_Reader()
    reader.ReadFile(str(path))
    model, references = reader.IGESModel(), {}
    for number in range(1, model.NbEntities() + 1):
        entity = model.Entity(number)
        if entity.TypeNumber() == 128:
            converter = IGESToBRep_BasicSurface()
            convert = converter.TransferBSplineSurface
        elif entity.TypeNumber() == 126 and entity.UseFlag() != 5:
            converter = IGESToBRep_BasicCurve()
            convert = converter.TransferBSplineCurve
        else:
            continue
        # Open CASCADE follows only the first transform of a chain, so they are applied here.
        converter.SetModeTransfer(True)
        shape = convert(entity)

        def moved(*at, shape=shape, entity=entity):
            point = shape.Value(*at).XYZ()
            while entity.HasTransf():
                entity = entity.Transf()
                entity.Value().Transforms(point)
            return point.Coord()

        references[f"D{2 * number - 1}"] = moved
    if path == SAMPLES / "shell.igs":
        del references["D7"]  # Only its use by a type 142 shows that it is in parameter space.
    compare(path, references, "name")


@files(".svg")
def test_svg_agrees_with_svgpathtools(path):
    from scipy.optimize import minimize_scalar
    from svgpathtools import Document

    pieces = run("patches", path)
    segments = [s for p in Document(str(path)).paths() for s in p if s.length() > 1e-9]
    grid = np.linspace(0, 1, 65)
    ours = np.array([[complex(*evaluate(piece, [t])) for t in grid] for piece in pieces])
    size = np.abs(ours).max()

    def distance(point, k):
        def gap(t):
            return abs(complex(*evaluate(pieces[k], [t])) - point) ** 2

        near = grid[np.abs(ours[k] - point).argmin()]
        return minimize_scalar(gap, (near - 0.01, near + 0.01), tol=1e-12).fun ** 0.5

    for point in (segment.point(t) for segment in segments for t in (0.13, 0.58, 0.91)):
        nearest = np.abs(ours - point).min(axis=1).argsort()[:4]
        assert any(distance(point, k) <= 1e-7 * size for k in nearest)
    length = sum(segment.length(error=1e-8) for segment in segments)
    assert np.abs(np.diff(ours)).sum() == pytest.approx(length, rel=1e-4)


@pytest.mark.parametrize("name", ["vase.bpt", "forms.step", "shell.igs", "wave.json", "badge.svg"])
def test_equations_vanish_exactly_on_their_pieces(name):
    for line in run("equation", SAMPLES / name):
        net = np.array([[int(x) for x in row] for row in line["source"]["net"]], object)
        *scaled, weight = basis(line["source"], [Fraction(2, 7), Fraction(9, 11)]) @ net
        point = [x / weight for x in scaled]
        assert line["polynomials"]
        for polynomial in line["polynomials"]:
            terms = polynomial["terms"]
            powers = (math.prod(map(pow, point, term["exponents"])) for term in terms)
            assert sum(int(t["coefficient"]) * p for t, p in zip(terms, powers, strict=True)) == 0

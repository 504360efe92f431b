"""`faces`, `locate` and `intersect` on models that Open CASCADE builds, writes and then judges.

The judge works on the shape as built, so a fault in Open CASCADE's own readers hides nothing.
"""

import functools
import json
import math
import os
import random
import subprocess
from pathlib import Path

import numpy as np
import pytest
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeVertex,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_NurbsConvert,
)
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.BRepFilletAPI import BRepFilletAPI_MakeFillet
from OCP.BRepOffsetAPI import BRepOffsetAPI_ThruSections
from OCP.BRepPrimAPI import (
    BRepPrimAPI_MakeBox,
    BRepPrimAPI_MakeCone,
    BRepPrimAPI_MakeCylinder,
    BRepPrimAPI_MakePrism,
    BRepPrimAPI_MakeRevol,
    BRepPrimAPI_MakeSphere,
    BRepPrimAPI_MakeTorus,
)
from OCP.BRepTools import BRepTools
from OCP.collections import Array1_gp_Pnt, Array2_gp_Pnt
from OCP.GC import GC_MakeArcOfCircle
from OCP.Geom import Geom_OffsetSurface
from OCP.GeomAPI import GeomAPI_PointsToBSpline, GeomAPI_PointsToBSplineSurface
from OCP.gp import gp_Ax1, gp_Ax2, gp_Circ, gp_Dir, gp_Elips, gp_Pnt, gp_Pnt2d, gp_Trsf, gp_Vec
from OCP.IGESControl import IGESControl_Controller, IGESControl_Writer
from OCP.Interface import Interface_Static
from OCP.IntTools import IntTools_FClass2d
from OCP.Message import Message
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Controller, STEPControl_Writer
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_IN, TopAbs_REVERSED, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Compound

as_face = getattr(TopoDS, "Face_s", None) or TopoDS.Face
as_edge = getattr(TopoDS, "Edge_s", None) or TopoDS.Edge
Z_AXIS = gp_Ax1(gp_Pnt(0, 0, 0), gp_Dir(0, 0, 1))
TOLERANCE = 1e-5
PROBES = 12


def each(shape, kind):
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def compound(shapes):
    whole, builder = TopoDS_Compound(), BRep_Builder()
    builder.MakeCompound(whole)
    for shape in shapes:
        builder.Add(whole, shape)
    return whole


def frame(point, axis):
    return gp_Ax2(gp_Pnt(*point), gp_Dir(*axis))


def box(corner, sides):
    return BRepPrimAPI_MakeBox(gp_Pnt(*corner), *sides).Shape()


def cylinder(point, axis, radius, height):
    return BRepPrimAPI_MakeCylinder(frame(point, axis), radius, height).Shape()


def sphere(centre, radius):
    return BRepPrimAPI_MakeSphere(gp_Pnt(*centre), radius).Shape()


def cut(shape, *tools):
    return functools.reduce(lambda rest, tool: BRepAlgoAPI_Cut(rest, tool).Shape(), tools, shape)


def moved(shape, angle, shift):
    motion = gp_Trsf()
    motion.SetRotation(gp_Ax1(gp_Pnt(1, 2, 3), gp_Dir(1, -2, 2)), angle)
    motion.SetTranslationPart(gp_Vec(*shift))
    return shape.Moved(TopLoc_Location(motion))


def wire(*curves):
    maker = BRepBuilderAPI_MakeWire()
    for curve in curves:
        ends = [gp_Pnt(*end) for end in curve] if isinstance(curve, tuple) else [curve]
        maker.Add(BRepBuilderAPI_MakeEdge(*ends).Edge())
    return maker.Wire()


def spline(*points):
    array = Array1_gp_Pnt(1, len(points))
    for index, point in enumerate(points, 1):
        array.SetValue(index, gp_Pnt(*point))
    return GeomAPI_PointsToBSpline(array).Curve()


def revolved(*curves, angle=2 * math.pi):
    return BRepPrimAPI_MakeRevol(
        BRepBuilderAPI_MakeFace(wire(*curves)).Face(), Z_AXIS, angle
    ).Shape()


def spindle(bulge):
    """An arc between two points of the axis, turned about it: a lemon or an apple."""
    ends = (0, 0, -4), (0, 0, 4)
    arc = GC_MakeArcOfCircle(gp_Pnt(*ends[0]), gp_Pnt(bulge, 0, 0), gp_Pnt(*ends[1])).Value()
    return revolved(arc, ends[::-1])


def rounded_block():
    block = cut(box((0, 0, 0), (20, 14, 8)), cylinder((10, 7, -1), (0, 0, 1), 3, 10))
    maker = BRepFilletAPI_MakeFillet(block)
    for edge in each(block, TopAbs_EDGE):
        maker.Add(1.5, as_edge(edge))
    return maker.Shape()


def vase():
    wall = spline((0, 0, 0), (4, 0, 1), (6, 0, 5), (3, 0, 10), (4, 0, 14))
    return cut(
        revolved(wall, ((4, 0, 14), (0, 0, 14)), ((0, 0, 14), (0, 0, 0))),
        cylinder((-9, 0, 6), (1, 0, 0), 1.5, 18),
    )


def prism():
    side = spline((0, 0, 0), (4, 3, 0), (8, 2, 0), (12, 5, 0), (15, 0, 0))
    base = BRepBuilderAPI_MakeFace(wire(side, ((15, 0, 0), (0, 0, 0)))).Face()
    oval = BRepBuilderAPI_MakeFace(wire(gp_Elips(frame((7, -3, 4), (0, 1, 0)), 3, 1.5))).Face()
    return cut(
        BRepPrimAPI_MakePrism(base, gp_Vec(1, 0, 9)).Shape(),
        BRepPrimAPI_MakePrism(oval, gp_Vec(0, 12, 0)).Shape(),
    )


def loft():
    maker = BRepOffsetAPI_ThruSections(True)
    for centre, axis, radius in [
        ((0, 0, 0), (0, 0, 1), 4),
        ((2, 0, 6), (0.2, 0, 1), 2),
        ((1, 3, 12), (0, 0.3, 1), 3),
    ]:
        maker.AddWire(wire(gp_Circ(frame(centre, axis), radius)))
    return maker.Shape()


def offset_sheet():
    grid = Array2_gp_Pnt(1, 5, 1, 5)
    for i in range(5):
        for j in range(5):
            grid.SetValue(i + 1, j + 1, gp_Pnt(4 * i, 4 * j, math.sin(i) * math.cos(j)))
    basis = GeomAPI_PointsToBSplineSurface(grid).Surface()
    return BRepBuilderAPI_MakeFace(Geom_OffsetSurface(basis, 1.0), 0.1, 0.9, 0.1, 0.8, 1e-7).Face()


def assembly():
    pin = BRepAlgoAPI_Fuse(cylinder((0, 0, 0), (0, 0, 1), 1, 6), sphere((0, 0, 6), 2)).Shape()
    pair = compound([moved(pin, 0.4, (5, 0, 0)), moved(pin, 2.0, (-9, 1, 0))])
    return compound(
        [moved(pair, 0, (0, 0, 0)), moved(pair, 1.0, (0, 20, 3)), box((0, 8, 0), (3, 3, 3))]
    )


def primitives():
    ring = BRepPrimAPI_MakeTorus(frame((12, 0, 0), (0, 1, 1)), 4, 1.5).Shape()
    tip = BRepPrimAPI_MakeCone(frame((0, 12, 0), (1, 0, 2)), 3, 0, 6).Shape()
    return compound([sphere((0, 0, 0), 4), ring, tip])


def as_splines(build):
    return lambda: BRepBuilderAPI_NurbsConvert(build(), True).Shape()


MODELS = {
    "primitives": primitives,
    "primitives as splines": as_splines(primitives),
    "void": lambda: cut(box((0, 0, 0), (10, 10, 10)), sphere((5, 5, 5), 3)),
    "bitten ball": lambda: cut(
        sphere((0, 0, 0), 5), cylinder((-9, 0, 1), (1, 0, 0), 2, 18), box((0, 0, 3), (9, 9, 9))
    ),
    "bitten ring": lambda: cut(
        BRepPrimAPI_MakeTorus(6, 2).Shape(), sphere((8, 0, 0), 1.5), box((-9, -1, -3), (6, 2, 6))
    ),
    "conic sections": lambda: BRepAlgoAPI_Common(
        BRepPrimAPI_MakeCone(6, 0, 8).Shape(), box((-9, -2, -1), (12, 12, 12))
    ).Shape(),
    "lemon": lambda: spindle(2),
    "apple": lambda: spindle(9),
    "rounded block": rounded_block,
    "rounded block as splines": as_splines(rounded_block),
    "vase": vase,
    "prism": prism,
    "loft": loft,
    "offset sheet": offset_sheet,
    "assembly": assembly,
}
WRITERS = ["step", "step without pcurves in inches", "iges faces", "iges solids"]


def write(shape, writer, folder):
    Message.DefaultMessenger_s().ChangePrinters().Clear()
    path = folder / f"model.{writer[:4]}"
    if writer.startswith("step"):
        STEPControl_Controller.Init_s()
        Interface_Static.SetIVal_s("write.surfacecurve.mode", int(writer == "step"))
        Interface_Static.SetCVal_s("write.step.unit", "MM" if writer == "step" else "INCH")
        Interface_Static.SetIVal_s("write.step.assembly", 2)
        step = STEPControl_Writer()
        step.Transfer(shape, STEPControl_AsIs)
        step.Write(str(path))
    else:
        IGESControl_Controller.Init_s()
        iges = IGESControl_Writer("MM", int(writer == "iges solids"))
        iges.AddShape(shape)
        iges.Write(str(path))
    return path


def points_of(face, generator):
    """Two random points of a face, each with its outward normal."""
    u0, u1, v0, v1 = BRepTools.UVBounds_s(face)
    surface, trims = BRepAdaptor_Surface(face), IntTools_FClass2d(face, 1e-7)
    places = [(generator.uniform(u0, u1), generator.uniform(v0, v1)) for _ in range(12)]
    for u, v in [place for place in places if trims.Perform(gp_Pnt2d(*place)) == TopAbs_IN][:2]:
        point, du, dv = gp_Pnt(), gp_Vec(), gp_Vec()
        surface.D1(u, v, point, du, dv)
        normal = np.array(du.Crossed(dv).Normalized().Coord())
        yield np.array(point.Coord()), -normal if face.Orientation() == TopAbs_REVERSED else normal


@functools.cache
def truth(name):
    """The shape, its size, points on it, and points with their distances and sides."""
    shape, bounds, generator = MODELS[name](), Bnd_Box(), random.Random(name)
    BRepBndLib.AddOptimal_s(shape, bounds, False, False)
    low, high = np.array(bounds.CornerMin().Coord()), np.array(bounds.CornerMax().Coord())
    size = float(np.linalg.norm(high - low))
    faces = [as_face(face) for face in each(shape, TopAbs_FACE)]
    on = [found for face in faces for found in points_of(face, generator)]
    points = [
        low + (high - low) * [generator.uniform(-0.1, 1.1) for _ in range(3)] for _ in range(PROBES)
    ]
    points += [
        p + n * size * generator.uniform(-0.03, 0.03) for p, n in generator.choices(on, k=PROBES)
    ]
    gap = BRepExtrema_DistShapeShape()
    gap.LoadS1(compound(faces))
    classifiers = [BRepClass3d_SolidClassifier(solid) for solid in each(shape, TopAbs_SOLID)]
    probes = []
    for point in points:
        gap.LoadS2(BRepBuilderAPI_MakeVertex(gp_Pnt(*point)).Vertex())
        gap.Perform()
        for classifier in classifiers:
            classifier.Perform(gp_Pnt(*point), 1e-7)
        sides = [classifier.State() == TopAbs_IN for classifier in classifiers]
        probes.append((point, gap.Value(), any(sides) if sides else None))
    return shape, size, on, probes


def run(*arguments):
    command = [os.environ["IMPLICITIZE"], *map(str, arguments), "--format", "json"]
    output = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert output.returncode == 0 and "left out" not in output.stderr, output.stderr
    return [json.loads(line) for line in output.stdout.splitlines()]


def height_and_normal(fit, point):
    """The distance to the zero set to first order, and the direction of the gradient."""
    axes = np.array(fit["axes"])
    local = axes @ (point - fit["origin"])
    exponents = np.array([term["exponents"] for term in fit["terms"]])
    coefficients = np.array([term["coefficient"] for term in fit["terms"]])
    lowered = [np.maximum(exponents - unit, 0) for unit in np.eye(3, dtype=int)]
    partials = [coefficients * exponents[:, k] @ (local ** lowered[k]).prod(1) for k in range(3)]
    gradient = axes.T @ partials
    length = np.linalg.norm(gradient)
    return abs(coefficients @ (local**exponents).prod(1)) / length, gradient / length


def carries(fit, point, normal, slack):
    if not all(
        low - slack <= x <= high + slack for x, (low, high) in zip(point, fit["box"], strict=True)
    ):
        return False
    height, direction = height_and_normal(fit, point)
    return height <= fit["distance"]["bound"] + slack and (
        normal is None or direction @ normal > 0.9
    )


def test_the_box_of_a_fit_is_close_around_it():
    # The knob is one long spline with far control points. Its radius is at most 8.1.
    knob = Path(__file__).resolve().parents[2] / "data/cad/knob.step"
    (fit,) = run("faces", knob, "--faces", 7)[0]["fits"]
    assert all(8 < abs(end) < 9 for axis in fit["box"][:2] for end in axis)


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("name", MODELS)
def test_a_model_agrees_with_open_cascade(name, writer, tmp_path):
    shape, size, on, probes = truth(name)
    path = write(shape, writer, tmp_path)
    unit = 25.4 if "inches" in writer else 1
    has_solids = writer != "iges faces" and probes[0][2] is not None
    # The writers keep nine digits, and approximate some surfaces.
    slack = 1e-6 * size / unit

    faces = run("faces", path, "--tolerance", TOLERANCE * size / unit)
    assert len(faces) == len(list(each(shape, TopAbs_FACE)))
    assert faces[0]["unit_in_metres"] == pytest.approx(unit / 1000)
    fits = [fit for face in faces for fit in face["fits"]]
    assert all(fit["distance"]["bound"] <= TOLERANCE * size / unit for fit in fits)
    for point, normal in on:
        assert any(
            carries(fit, point / unit, normal if has_solids else None, slack) for fit in fits
        )

    saved, table = tmp_path / "saved.json", tmp_path / "points.csv"
    saved.write_text("\n".join(map(json.dumps, faces)))
    np.savetxt(table, [point / unit for point, _, _ in probes], delimiter=",")
    located = run("locate", path, table)
    assert run("locate", saved, table) == located
    for found, (_, distance, inside) in zip(located, probes, strict=True):
        assert found["distance"] == pytest.approx(distance / unit, abs=10 * slack)
        assert found["inside"] == (inside if has_solids else None)

    point, normal = on[0]
    start = ",".join(map(str, (point + normal * size * 1e-3) / unit))
    first = run("intersect", saved, "--ray", f"{start}:{','.join(map(str, -normal))}")[0]
    assert first["point"] == pytest.approx(point / unit, abs=10 * slack)


def test_splines_are_recognized_with_their_sizes(tmp_path):
    faces = run("faces", write(truth("primitives as splines")[0], "step", tmp_path))
    ball, ring, tip, base = faces
    assert [face["kind"] for face in faces] == ["sphere", "torus", "cone", "plane"]
    assert all(face["recognized"] and face["surface"] == "spline" for face in faces)
    assert [ball["radius"], ring["radius"], ring["minor_radius"]] == pytest.approx([4, 4, 1.5])
    assert tip["half_angle"] == pytest.approx(math.atan(3 / 6))
    assert base["axis"] == pytest.approx(-np.array([1, 0, 2]) / math.sqrt(5), abs=1e-9)

"""Signed distances by Open CASCADE on the faces themselves, and by libigl on a mesh of them.

Each peer is set up once, and its time leaves that out. Lengths are in millimetres.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import igl
import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.Extrema import Extrema_ExtFlag_MIN
from OCP.gp import gp_Pnt
from OCP.IGESControl import IGESControl_Reader
from OCP.Message import Message
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_IN, TopAbs_REVERSED, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Compound

Reals = NDArray[np.float64]

# Open CASCADE's own default for the distance at which two points are one.
CONFUSION = 1e-7
# The greatest angle between neighbouring triangles, in radians: so wide that the distance decides.
ANGULAR_DEFLECTION = 0.5


def read(path: Path) -> Any:
    """The shape in a STEP or IGES file."""
    Message.DefaultMessenger_s().ChangePrinters().Clear()
    is_iges = path.suffix.lower() in (".igs", ".iges")
    reader = IGESControl_Reader() if is_iges else STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    return reader.OneShape()


def parts(shape: Any, kind: Any) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


class OpenCascade:
    """The distance to all faces, and a classifier for each solid."""

    def __init__(self, shape: Any, is_parallel: bool) -> None:
        # The distance to a solid would be zero throughout its inside.
        skin, builder = TopoDS_Compound(), BRep_Builder()
        builder.MakeCompound(skin)
        for face in parts(shape, TopAbs_FACE):
            builder.Add(skin, face)
        self.search = BRepExtrema_DistShapeShape()
        self.search.SetFlag(Extrema_ExtFlag_MIN)
        self.search.SetMultiThread(is_parallel)
        self.search.LoadS1(skin)
        self.solids = [BRepClass3d_SolidClassifier(solid) for solid in parts(shape, TopAbs_SOLID)]

    def signed_distance(self, row: Reals) -> float:
        point = gp_Pnt(*row)
        self.search.LoadS2(BRepBuilderAPI_MakeVertex(point).Vertex())
        self.search.Perform()
        distance = float(self.search.Value())
        for solid in self.solids:
            solid.Perform(point, CONFUSION)
            if solid.State() == TopAbs_IN:
                return -distance
        return distance


class Libigl:
    """A tree of boxes for the distance, and fast winding numbers for the sign."""

    def __init__(self, shape: Any, deflection: float) -> None:
        BRepMesh_IncrementalMesh(shape, deflection, False, ANGULAR_DEFLECTION, True)
        vertices: list[Any] = []
        triangles: list[list[int]] = []
        for face in map(TopoDS.Face, parts(shape, TopAbs_FACE)):
            location = TopLoc_Location()
            if (mesh := BRep_Tool.Triangulation_s(face, location)) is None:
                continue
            direction = -1 if face.Orientation() == TopAbs_REVERSED else 1
            for k in range(1, mesh.NbTriangles() + 1):
                corners = mesh.Triangle(k).Get()[::direction]
                triangles.append([len(vertices) + corner - 1 for corner in corners])
            placement = location.Transformation()
            nodes = map(mesh.Node, range(1, mesh.NbNodes() + 1))
            vertices += [node.Transformed(placement).Coord() for node in nodes]
        self.vertices, self.triangles = np.array(vertices), np.array(triangles)
        self.boxes = igl.AABB()
        self.boxes.init(self.vertices, self.triangles)
        self.winding = igl.FastWindingNumberBVH()
        self.winding.init(self.vertices, self.triangles)

    def signed_distances(self, points: Reals) -> Reals:
        squares = self.boxes.squared_distance(self.vertices, self.triangles, points)[0]
        signs = np.where(self.winding.winding_number(points) > 0.5, -1.0, 1.0)
        return np.asarray(signs * np.sqrt(squares), dtype=np.float64)

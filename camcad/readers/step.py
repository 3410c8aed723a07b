"""The solids in a STEP file: their sections, and where a ray meets them."""

from typing import Any

import numpy as np

from camcad.arrays import Array, Points
from camcad.curves.chain import Chain
from camcad.errors import InputError
from camcad.occ import cadquery, scratch_file
from camcad.readers.loops import Outline, assemble, follow

_UPRIGHT = 1 - 1e-12


class Solid:
    def __init__(self, shape: Any) -> None:
        self.shape, self.faces = shape, shape.Faces()
        self.valid = bool(shape.isValid())
        heights = [vertex.Z for vertex in shape.Vertices()]
        self.bottom, self.top = float(min(heights)), float(max(heights))

    def section(self, z: float) -> Outline:
        """Upright faces are followed exactly; the kernel's own section is slower and coarser."""
        curves = []
        for face in self.faces:
            heights = [vertex.Z for vertex in face.Vertices()]
            if min(heights) < z < max(heights):
                if (curve := _upright(face)) is None:
                    return self._cut_at(z)
                curves.append(curve)
        return assemble(curves)

    def _cut_at(self, z: float) -> Outline:
        from OCP.BRepAlgoAPI import BRepAlgoAPI_Section
        from OCP.gp import gp_Dir, gp_Pln, gp_Pnt

        section = BRepAlgoAPI_Section(
            self.shape.wrapped, gp_Pln(gp_Pnt(0, 0, z), gp_Dir(0, 0, 1)), False
        )
        section.Approximation(True)
        section.Build()
        return assemble([_edge(edge) for edge in cadquery().Shape.cast(section.Shape()).Edges()])

    def reach(self, origins: Array, directions: Array) -> Array:
        """How far each ray runs to the first face that it meets."""
        from OCP.gp import gp_Dir, gp_Lin, gp_Pnt
        from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector

        rays, found = IntCurvesFace_ShapeIntersector(), []
        rays.Load(self.shape.wrapped, 1e-7)
        for origin, direction in zip(origins.tolist(), directions.tolist()):
            rays.Perform(gp_Lin(gp_Pnt(*origin), gp_Dir(*direction)), 0, 1e6)
            found.append(min((rays.WParameter(n + 1) for n in range(rays.NbPnt())), default=np.inf))
        return np.array(found)


def read_step(content: bytes) -> list[Solid]:
    """From the lowest up."""
    library = cadquery()
    if b"ISO-10303-21" not in content[:200] or b"END-ISO-10303-21" not in content[-2000:]:
        raise InputError("is not a whole STEP file. Export it again.")
    with scratch_file("cam.step") as path:
        path.write_bytes(content)
        try:
            shapes = library.importers.importStep(str(path)).solids().vals()
            solids = [Solid(shape) for shape in shapes]
        except Exception:  # the kernel's errors have no common base
            raise InputError("cannot be read as STEP. Export it again.") from None
    if not solids:
        raise InputError("holds no solid. Export the cam as a solid body.")
    return sorted(solids, key=lambda solid: solid.bottom)


def _upright(face: Any) -> Chain | None:
    """The face seen from above, if it is a plain wall from its bottom to its top."""
    from OCP.BRepAdaptor import BRepAdaptor_Surface

    surface, kind = BRepAdaptor_Surface(face.wrapped), face.geomType()
    corners = np.array([vertex.toTuple() for vertex in face.Vertices()])
    ends = corners[:, 0] + 1j * corners[:, 1]
    heights = corners[:, 2]
    if (np.minimum(heights - heights.min(), heights.max() - heights) > 1e-7).any():
        return None
    if len(set(ends.round(6).tolist())) > 2:
        return None
    if kind == "PLANE" and abs(surface.Plane().Axis().Direction().Z()) < 1e-9:
        return Chain.through([ends[0], ends[abs(ends - ends[0]).argmax()]])
    if kind == "CYLINDER" and abs(surface.Cylinder().Axis().Direction().Z()) > _UPRIGHT:
        count = 1
    elif kind == "EXTRUSION" and abs(surface.Direction().Z()) > _UPRIGHT:
        basis = surface.BasisCurve()
        count = basis.NbKnots() if basis.GetType().name == "GeomAbs_BSplineCurve" else 1
    else:
        return None
    v = surface.FirstVParameter()
    places = np.linspace(surface.FirstUParameter(), surface.LastUParameter(), count + 1)
    return follow(lambda u: _flat([surface.Value(each, v) for each in u.tolist()]), places)


def _edge(edge: Any) -> Chain:
    from OCP.BRepAdaptor import BRepAdaptor_Curve

    curve = BRepAdaptor_Curve(edge.wrapped)
    count = curve.NbKnots() if edge.geomType() == "BSPLINE" else 1
    places = np.linspace(curve.FirstParameter(), curve.LastParameter(), count + 1)
    return follow(lambda u: _flat([curve.Value(each) for each in u.tolist()]), places)


def _flat(points: list[Any]) -> Points:
    return np.array([complex(point.X(), point.Y()) for point in points])

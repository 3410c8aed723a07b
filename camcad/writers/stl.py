"""Binary STL in mm, for printing a trial cam."""

import struct
from typing import Any

import numpy as np

from camcad.errors import CheckError

_ANGLE = 0.3  # radians between neighbouring facets


def stl_tolerance(solid: Any) -> float:
    """In mm: well below what a printer can hold on a part of that size."""
    return max(0.02, round(float(solid.BoundingBox().DiagonalLength) / 10_000, 2))


def write_stl(solid: Any, tolerance: float) -> bytes:
    solid = _meshed(solid, tolerance)
    vertices, triangles = solid.tessellate(1e3, 3)  # loose, so that it keeps the mesh
    corners = np.array([vertex.toTuple() for vertex in vertices])[np.array(triangles)]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    facets = np.zeros(len(corners), dtype=[("points", "<f4", (4, 3)), ("spare", "<u2")])
    facets["points"] = np.concatenate([normals[:, None], corners], axis=1)
    return b"camcad, in mm".ljust(80) + struct.pack("<I", len(facets)) + facets.tobytes()


def _meshed(solid: Any, tolerance: float) -> Any:
    """The mesher takes its tolerance as a wish, so its own measure of the result is checked."""
    from OCP.BRep import BRep_Tool
    from OCP.BRepMesh import BRepMesh_IncrementalMesh
    from OCP.TopLoc import TopLoc_Location

    for share in (1 / 2, 1 / 8, 1 / 32):
        copy = solid.copy()
        BRepMesh_IncrementalMesh(copy.wrapped, share * tolerance, False, _ANGLE)
        meshes = [
            BRep_Tool.Triangulation_s(face.wrapped, TopLoc_Location()) for face in copy.Faces()
        ]
        if all(mesh and mesh.Deflection() <= tolerance for mesh in meshes):
            return copy
    raise CheckError(f"the solid cannot be meshed within {tolerance} mm. Use the STEP file.")

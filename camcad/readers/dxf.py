"""The outlines in a DXF from any source."""

import io
import logging
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader

from camcad import bounds
from camcad.arrays import Array, Points
from camcad.curves.chain import Chain
from camcad.design.text import decode
from camcad.design.units import INCH, Units
from camcad.errors import CamcadError, InputError
from camcad.readers.loops import READING, Outline, assemble, follow
from camcad.writers.drawing import CONSTRUCTION

_MILLIMETRES = {
    1: INCH,
    2: 12 * INCH,
    4: 1.0,
    5: 10.0,
    6: 1000.0,
    9: INCH / 1000,
    13: 1e-3,
    14: 100.0,
}
_REMARKS = {
    "TEXT",
    "MTEXT",
    "DIMENSION",
    "ARC_DIMENSION",
    "LEADER",
    "MULTILEADER",
    "POINT",
    "HATCH",
}
_REMARKS |= {"ATTDEF", "ATTRIB", "VIEWPORT", "XLINE", "RAY", "SOLID", "TOLERANCE"}
_DEEPEST_BLOCK = 16


def read_dxf(content: bytes, units: Units) -> Outline:
    log = logging.getLogger("ezdxf")
    silent, log.disabled = log.disabled, True
    try:
        document = _load(content)
        scale, notes = _scale(document, units)
        curves, skipped = [], set()
        for count, entity in enumerate(_flattened(document.modelspace(), 0)):
            if count > bounds.ROWS:
                raise InputError(f"has over {bounds.ROWS:,} entities. Export the cam alone.")
            if entity.dxftype() in _REMARKS:
                skipped.add(entity.dxftype())
            elif entity.dxftype() != "INSERT" and entity.dxf.get("layer") not in CONSTRUCTION:
                with np.errstate(all="ignore"):
                    curves.append(_curve(entity, READING / scale).moved(scale))
    except CamcadError:
        raise
    except Exception as error:  # a damaged file makes ezdxf raise almost anything
        raise InputError(
            f"cannot be read as DXF ({type(error).__name__}). Export it again."
        ) from None
    finally:
        log.disabled = silent
    notes += [f"These were not checked: {', '.join(sorted(skipped))}."] * bool(skipped)
    return assemble(curves, notes)


def _load(content: bytes) -> Any:
    if content.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(content))
    if content.startswith(b"AC10"):
        raise InputError("is a DWG drawing. Save it as DXF.")
    text = decode(content)
    try:
        return Drawing.read(io.StringIO(text))
    except DXFError:  # the slower reader mends what other programs get slightly wrong
        return recover.read(io.BytesIO(text.encode()))[0]


def _scale(document: Any, units: Units) -> tuple[float, list[str]]:
    code = 0 if document.loaded_dxfversion == "AC1009" else document.header.get("$INSUNITS", 0)
    if not code:
        return units.size("length"), [f"The file states no unit, and was read in {units.system}."]
    if code not in _MILLIMETRES:
        raise InputError(f"has the unit code {code} in $INSUNITS. Save it in mm or inches.")
    return _MILLIMETRES[code], []


def _flattened(entities: Any, depth: int) -> Iterator[Any]:
    def refuse(entity: Any, reason: str) -> None:
        if entity.dxftype() not in _REMARKS:
            raise InputError(
                f"has a {entity.dxftype()} in a block that cannot be placed. Explode it."
            )

    if depth > _DEEPEST_BLOCK:
        raise InputError("has blocks that hold themselves. Explode them.")
    for entity in entities:
        yield entity
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _flattened(
                    copy.virtual_entities(skipped_entity_callback=refuse), depth + 1
                )


def _flat(points: Any) -> Points:
    return np.array([complex(point[0], point[1]) for point in points])


def _curve(entity: Any, tolerance: float) -> Chain:
    kind, data = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return Chain.through(_flat([data.start, data.end]))
    if kind == "SPLINE":
        return _spline(entity.construction_tool(), tolerance)
    if kind not in ("ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE"):
        raise InputError(f"has a {kind} entity, which camcad cannot read. Convert it to polylines.")
    up = data.extrusion.normalize()
    if abs(up.z) < 1 - 1e-12:
        raise InputError(f"has a {kind} that is tilted out of the XY plane. Lay it flat.")
    if kind == "ELLIPSE":
        centre, major = _flat([data.center, data.major_axis])
        sweep = (data.end_param - data.start_param) % math.tau
        ends = data.start_param + np.linspace(0, sweep if sweep > 1e-9 else math.tau, 5)
        minor = 1j * data.ratio * math.copysign(1, up.z)
        return follow(lambda u: centre + major * (np.cos(u) + minor * np.sin(u)), ends, tolerance)
    if kind in ("ARC", "CIRCLE"):
        first, last = (data.start_angle, data.end_angle) if kind == "ARC" else (0, 360)
        angles = np.radians(first + np.linspace(0, (last - first) % 360 or 360, 3))
        points = _flat([data.center]) + data.radius * np.exp(1j * angles)
        chain = Chain.through(points, np.diff(angles))
    else:
        chain = _polyline(entity)
    # An entity drawn from below has its own x reversed.
    return chain.moved(mirror=up.z < 0)


def _polyline(entity: Any) -> Chain:
    if entity.dxftype() == "LWPOLYLINE":
        rows = entity.get_points("xyb")
    elif entity.is_2d_polyline or entity.is_3d_polyline:
        frame = 16  # the flag of a spline's control points, which are not on the curve
        on_curve = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & frame]
        rows = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in on_curve]
    else:
        raise InputError("has a POLYLINE that is a mesh. Export the cam's outline instead.")
    x, y, bulge = np.array(list(rows) or [(0, 0, 0)], dtype=float).T
    points = np.append(x + 1j * y, [x[0] + 1j * y[0]] * entity.is_closed)
    bulge = bulge[: len(points) - 1]
    # A bulge can pass half a turn, so each arc is taken in two halves.
    middles = points[:-1] + np.diff(points) / 2 * (1 - 1j * bulge)
    halves = np.append(np.column_stack([points[:-1], middles]), points[-1])
    return Chain.through(halves, 2 * np.arctan(bulge).repeat(2))


def _spline(spline: Any, tolerance: float) -> Chain:
    from scipy.interpolate import BSpline

    poles, knots, degree = _flat(spline.control_points), np.array(spline.knots()), spline.degree
    weights = np.array(spline.weights() or np.ones(len(poles)))
    curve = BSpline(
        knots, np.column_stack([poles.real * weights, poles.imag * weights, weights]), degree
    )

    def at(u: Array) -> Points:
        x, y, weight = curve(u).T
        return np.asarray((x + 1j * y) / weight)

    return follow(at, np.unique(knots[degree : len(poles) + 1]), tolerance)

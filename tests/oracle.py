"""A second opinion on exported files, from the documented axes and shapely. It takes only the lift
from camcad, and the published tables check that.
"""

import ezdxf
import numpy as np
import shapely
from scipy.optimize import brentq


def unit(data):
    return 25.4 if data.get("units") == "in" else 1.0


def sense(data):
    return -1 if data["cam"].get("rotation") == "cw" else 1


def poses(data, angles, lifts):
    """In mm and in the cam's frame: a round follower's centres, or a face's points and normals."""
    cam, follower = data["cam"], data["follower"]
    radius, flat = follower.get("radius", 0), follower["type"] == "flat"
    if cam.get("type") == "linear":
        return (angles + upright(data, cam["base_height"] + radius, lifts)) * unit(data), None
    back, base = np.exp(-1j * sense(data) * np.radians(angles)), cam["base_radius"]
    if "pivot" not in follower:
        offset = 0 if flat else follower.get("offset", 0)
        centres = offset + 1j * (np.sqrt((base + radius) ** 2 - offset**2) + lifts)
        return centres * back * unit(data), 1j * back
    pivot, side = complex(*follower["pivot"]), -1 if follower.get("side") == "right" else 1

    def pose(swing):
        along = -pivot / abs(pivot) * np.exp(-1j * side * swing)
        normal = -1j * side * along
        if flat:
            return pivot - follower.get("face_offset", 0) * normal, normal
        return pivot + follower["arm_length"] * along, normal

    def off_the_base_circle(swing):
        point, normal = pose(swing)
        return ((point * normal.conjugate()).real if flat else abs(point) - radius) - base

    rest = brentq(off_the_base_circle, 0, np.pi / 2 if flat else np.pi, xtol=1e-14)
    points, normals = pose(rest + np.radians(lifts))
    return points * back * unit(data), normals * back


def upright(data, level, lifts):
    """The follower's centre over a linear, barrel or end cam, in the fixed frame."""
    follower = data["follower"]
    if "pivot" not in follower:
        return follower.get("offset", 0) + 1j * (level + lifts)
    (x, y), arm = follower["pivot"], follower["arm_length"]
    tilt = np.arcsin((level - y) / arm) + np.radians(lifts)
    return x - np.sign(x) * arm * np.cos(tilt) + 1j * (y + arm * np.sin(tilt))


def as_ring(points):
    return shapely.LinearRing(np.column_stack([points.real, points.imag]))


def distances(lines, points):
    """From each point to the nearest of some polylines."""
    edges = np.concatenate([np.column_stack([line[:-1], line[1:]]) for line in lines])
    tree = shapely.STRtree(shapely.linestrings(np.stack([edges.real, edges.imag], axis=-1)))
    spots = shapely.points(points.real, points.imag)
    return tree.query_nearest(spots, return_distance=True, all_matches=False)[1]


def outside(loop, points):
    """The distance from a closed polyline, negative inside."""
    within = shapely.contains_xy(shapely.Polygon(as_ring(loop)), points.real, points.imag)
    return np.where(within, -1, 1) * distances([np.append(loop, loop[0])], points)


def play(data, cam, loop):
    """Between the follower and an outline, in mm, over the whole cycle."""
    table = cam.table(step=0.37 if data["cam"].get("type") != "linear" else None)
    points, normals = poses(data, table["angle"], table["lift"])
    if data["follower"]["type"] == "flat":
        return np.array([((p - loop) * n.conjugate()).real.min() for p, n in zip(points, normals)])
    return outside(loop, points) - data["follower"].get("radius", 0) * unit(data)


def dxf_loops(path, unitless=1.0):
    """The largest first, each within 0.00001 mm of the file's arcs."""
    document = ezdxf.readfile(path)
    scale = unitless if document.acad_release == "R12" else {1: 25.4, 4: 1.0}[document.units]
    loops = []
    for polyline in document.modelspace():
        assert polyline.is_closed
        points = []
        for part in polyline.virtual_entities():
            if part.dxftype() == "LINE":
                run = [part.dxf.start, part.dxf.end]
            else:
                run = list(part.flattening(1e-5 / scale))
            run = np.array([complex(p.x, p.y) for p in run]) * scale
            here = points[-1] if points else first_vertex(polyline) * scale
            points += list(run if abs(run[0] - here) < abs(run[-1] - here) else run[::-1])[1:]
        loops.append(np.array(points))
    return sorted(loops, key=lambda loop: -shapely.Polygon(as_ring(loop)).area)


def first_vertex(polyline):
    first = next(
        iter(polyline.vertices() if polyline.dxftype() == "LWPOLYLINE" else polyline.points())
    )
    return complex(first[0], first[1])


def nearest_on(shape, point):
    """The distance from a point to a cadquery shape's faces."""
    import cadquery

    return cadquery.Vertex.makeVertex(*point).distance(shape)

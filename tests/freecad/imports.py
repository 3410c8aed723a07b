import FreeCAD
import Part
from harness import report


def test():
    for name in ("barrel", "disc"):
        shape = Part.read(f"{name}.step")
        assert shape.isValid() and len(shape.Solids) == 1
    document = FreeCAD.newDocument()
    __import__("Import").readDXF("disc.dxf", document.Name)
    edges = [edge for obj in document.Objects for edge in obj.Shape.Edges]
    wires = [Part.Wire(group) for group in Part.sortEdges(edges)]
    assert [wire.isClosed() for wire in wires] == [True, True]
    bore, profile = sorted(wires, key=lambda wire: wire.Length)
    assert abs(bore.BoundBox.YLength - 22.8) < 0.01
    assert abs(profile.distToShape(Part.Vertex(0, 0, 0))[0] - 42) < 0.001
    assert abs(6 * (Part.Face(profile).Area - Part.Face(bore).Area) / shape.Volume - 1) < 1e-3


report("imports", test)

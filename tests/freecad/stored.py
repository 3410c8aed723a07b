import FreeCAD
import Part
from camcad_freecad import properties
from harness import report


def test():
    document = FreeCAD.openDocument("stored.FCStd")
    volume = document.Cam001.Shape.Volume
    document.Cam.BaseRadius = 45
    document.Cam001.touch()
    document.recompute()
    assert all(obj.isValid() for obj in document.Objects)
    assert abs(document.Cam001.Shape.Volume / volume - 1) < 1e-5
    assert properties.driven(document.Cam) == {"Segment1Lift": "Sizes.stroke"}
    assert document.Follower.Shape.distToShape(document.Cam.Shape)[0] < 1e-4
    Part.export([document.Cam], "stored.step")


report("stored", test)

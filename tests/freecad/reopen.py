import sys

import FreeCAD
import Part
from camcad_freecad import files
from harness import report


def test():
    document = FreeCAD.openDocument("cams.FCStd")
    cam, tabled = document.Cam, document.Cam001
    assert not document.Follower.Shape.isNull()
    volume = tabled.Shape.Volume
    cam.BaseRadius, tabled.Thickness = 50, 12
    document.recompute()
    assert abs(tabled.Shape.Volume / volume - 2) < 1e-6
    Part.export([cam], "changed.step")
    files.export_gcode(cam, "changed.nc")
    files.save_design(tabled, "saved/tabled.toml")
    assert not {"ezdxf", "cadquery", "click"} & set(sys.modules)


report("reopen", test)

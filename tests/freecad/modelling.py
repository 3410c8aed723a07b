import math

import FreeCAD
from camcad_freecad import feature, files, properties
from harness import WIRE_FORMER, report


def test():
    document = FreeCAD.newDocument()
    cam = files.open_design(document, WIRE_FORMER)
    follower = feature.add_follower(cam)
    document.recompute()
    volume = cam.Shape.Volume
    drives_from_a_spreadsheet(document, cam, volume)
    turns_and_fails_openly(document, cam, follower)
    serves_other_features(document, cam, volume)


def drives_from_a_spreadsheet(document, cam, volume):
    sheet = document.addObject("Spreadsheet::Sheet", "Sizes")
    sheet.set("A1", "9 mm")
    sheet.setAlias("A1", "plate")
    document.recompute()
    cam.setExpression("Thickness", "Sizes.plate")
    document.recompute()
    assert math.isclose(cam.Shape.Volume, 1.5 * volume)
    sheet.set("A1", "6 mm")
    document.recompute()
    assert math.isclose(cam.Shape.Volume, volume)
    cam.AutoSize = True
    document.recompute()
    assert 30 < cam.BaseRadius.Value < 42
    cam.AutoSize, cam.BaseRadius = False, 42


def turns_and_fails_openly(document, cam, follower):
    cam.CamAngle = 60
    cam.Placement.Base = FreeCAD.Vector(5, 0, 0)
    document.recompute()
    centre = follower.Shape.Solids[0].CenterOfMass
    assert math.isclose(centre.x, 5) and math.isclose(centre.y, 42 + 18 + 8)
    assert follower.Shape.Solids[0].distToShape(cam.Shape)[0] < 1e-4
    for name, bad, reason in (("BaseRadius", 15, "undercut"), ("Segment1Lift", 9, "not close")):
        good = getattr(cam, name)
        setattr(cam, name, bad)
        document.recompute()
        assert "Invalid" in cam.State and reason in cam.getStatusString()
        assert cam.Shape.isNull() and follower.Shape.isNull()
        setattr(cam, name, good)
        document.recompute()
        assert cam.isValid() and follower.Shape.isValid()
        assert cam.Placement.Base.x == 5
    cam.CamAngle, cam.Placement, cam.FollowerType = 0, FreeCAD.Placement(), "knife"
    document.recompute()
    assert cam.isValid() and "radius" not in properties.design_of(cam)["follower"]
    cam.FollowerType = "roller"


def serves_other_features(document, cam, volume):
    pin, cut = document.addObject("Part::Cylinder"), document.addObject("Part::Cut")
    pin.Placement.Base = FreeCAD.Vector(25, 0, -1)
    cut.Base, cut.Tool = cam, pin
    body = document.addObject("PartDesign::Body")
    body.BaseFeature = cam
    drilled = body.newObject("PartDesign::SubtractiveCylinder", "Drilled")
    drilled.Radius, drilled.Placement = 2, pin.Placement
    document.recompute()
    for shape in (cut.Shape, body.Shape):
        assert math.isclose(volume - shape.Volume, math.pi * 4 * 6, rel_tol=1e-3)


report("modelling", test)

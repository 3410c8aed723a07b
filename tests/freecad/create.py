import FreeCAD
from camcad_freecad import feature, files
from harness import WIRE_FORMER, report


def test():
    document = FreeCAD.newDocument()
    cam = files.open_design(document, WIRE_FORMER)
    feature.add_follower(cam)
    files.open_design(document, "tabled.toml")
    sheet = document.addObject("Spreadsheet::Sheet", "Sizes")
    sheet.set("A1", "8 mm")
    sheet.setAlias("A1", "stroke")
    document.recompute()
    cam.setExpression("Segment1Lift", "Sizes.stroke")
    document.recompute()
    assert all(obj.isValid() for obj in document.Objects)
    document.saveAs(str(files.Path("cams.FCStd").absolute()))


report("create", test)

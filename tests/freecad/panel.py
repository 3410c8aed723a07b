"""Drives the real panel with keys and clicks. It leaves panel.png, the picture in the docs."""

import os
import time

import FreeCAD
import FreeCADGui
from camcad_freecad import properties
from camcad_freecad.qt import QtCore, QtGui, QtWidgets
from harness import ROOT, WIRE_FORMER, report

import camcad


def settle(seconds=0.35):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        QtWidgets.QApplication.processEvents()
    QtWidgets.QApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)


def widget(name):
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QWidget, name)


def type_in(name, text):
    widget(name).selectAll()
    for letter in text:
        QtWidgets.QApplication.sendEvent(
            widget(name), QtGui.QKeyEvent(QtCore.QEvent.KeyPress, 0, QtCore.Qt.NoModifier, letter)
        )
    settle()


def choose(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())
    settle()


def click(name, file=None):
    for dialog in ("getOpenFileName", "getSaveFileName"):
        setattr(QtWidgets.QFileDialog, dialog, staticmethod(lambda *_: (str(file), "")))
    widget(name).click()
    settle()


def close(button):
    boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QDialogButtonBox)
    next(box for box in boxes if box.isVisible()).button(button).click()
    settle()
    assert not FreeCADGui.Control.activeDialog()


def run_macro():
    FreeCADGui.doCommand(
        f"exec(open({FreeCAD.getUserMacroDir(True) + '/camcad.FCMacro'!r}).read())"
    )
    settle()


def cancel_leaves_nothing():
    run_macro()
    close(QtWidgets.QDialogButtonBox.Cancel)
    assert not FreeCAD.listDocuments()
    document = FreeCAD.newDocument()
    FreeCADGui.activateWorkbench("CamcadWorkbench")
    FreeCADGui.runCommand("camcad_NewCam")
    click("Show follower")
    for kind in ("groove", "conjugate", "barrel", "end", "linear", "disc"):
        choose(widget("Kind"), kind)
        assert document.Cam.isValid(), (kind, document.Cam.Findings)
    choose(widget("Mounting"), "swinging")
    assert document.Cam.isValid() and document.Cam.Segment1Lift.Unit.Type == "Angle"
    close(QtWidgets.QDialogButtonBox.Cancel)
    assert not document.Objects and not document.UndoCount
    return document


def edits_show_at_once(document):
    run_macro()
    cam = document.Cam
    type_in("Thickness", "1/2 in")
    assert abs(cam.Shape.BoundBox.ZLength - 12.7) < 1e-6
    type_in("BaseRadius", "8")
    assert "bore-breakout" in widget("Findings").text() and cam.Shape.isNull()
    type_in("BaseRadius", "wide")
    assert "cam.base_radius" in widget("Findings").text()
    type_in("BaseRadius", "60")
    click("Smallest base circle")
    assert "Passes every check" in widget("Findings").text()
    assert cam.BaseRadius.Value == camcad.size(ROOT / "camcad/examples/disc.toml").value
    widget("Motion").item(0, 2).setText("15")
    widget("Motion").item(2, 2).setText("to 0")
    choose(widget("Motion").cellWidget(0, 0), "3-4-5")
    click("Add")
    assert cam.isValid()
    assert properties.design_of(cam)["motion"][:2] == [
        {"law": "3-4-5", "span": 120, "lift": 15},
        {"law": "dwell", "span": 10},
    ]
    click("Load", WIRE_FORMER.with_name("wire-former-loads.toml"))
    click("Save", "loads.toml")
    assert "guide_friction = 0.15" in open("loads.toml").read()  # noqa: PTH123, SIM115
    click("Load", WIRE_FORMER)
    click("Show follower")
    click("Save", "from-panel.toml")
    click("G-code", "from-panel.nc")
    type_in("BaseRadius", "38")
    take_picture()
    close(QtWidgets.QDialogButtonBox.Ok)
    assert document.UndoNames == ["New cam"]
    document.undo()
    assert not document.Objects
    document.redo()


def take_picture():
    FreeCADGui.ActiveDocument.ActiveView.viewIsometric()
    settle(1)
    FreeCADGui.SendMsgToActiveView("ViewFit")
    settle(1)
    window = FreeCADGui.getMainWindow()
    QtWidgets.QApplication.primaryScreen().grabWindow(window.winId()).save("panel.png")


def a_double_click_reopens_it(document):
    cam = document.Cam
    cam.setExpression("Segment2Span", "20 deg + 8.8 deg")
    document.recompute()
    for button, radius in (
        (QtWidgets.QDialogButtonBox.Cancel, 38),
        (QtWidgets.QDialogButtonBox.Ok, 50),
    ):
        steps = document.UndoCount
        cam.ViewObject.Proxy.doubleClicked(cam.ViewObject)
        settle()
        assert widget("BaseRadius").text() == "38"
        type_in("BaseRadius", "50")
        widget("Motion").setCurrentCell(0, 1)
        click("Add")
        close(button)
        assert cam.BaseRadius.Value == radius and cam.isValid()
        assert abs(cam.Shape.BoundBox.XMin + radius) < 0.1
        assert list(properties.driven(cam)) == ["Segment3Span" if radius == 50 else "Segment2Span"]
        assert document.UndoCount == steps + (radius == 50)


def test():
    window = FreeCADGui.getMainWindow()
    window.setGeometry(0, 0, 1280, 980)
    window.resizeDocks(
        [window.findChild(QtWidgets.QDockWidget, "Combo View")], [440], QtCore.Qt.Horizontal
    )
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/OutputWindow").SetBool(
        "checkShowReportViewOnError", False
    )
    document = cancel_leaves_nothing()
    edits_show_at_once(document)
    a_double_click_reopens_it(document)


def main():
    report("panel", test)
    os._exit(0)


QtCore.QTimer.singleShot(500, main)

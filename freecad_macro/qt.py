"""Qt, through FreeCAD's own shim. In FreeCAD 0.20 the widgets are in QtGui."""

import PySide
from PySide import QtCore, QtGui

try:
    __import__("PySide.QtWidgets")
    QtWidgets = PySide.QtWidgets
except ImportError:
    QtWidgets = QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets"]

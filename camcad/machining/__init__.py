"""Toolpaths as neutral moves. Nothing here knows a control's words."""

"""Loading cadquery and its kernel, for the STEP and STL writers and the STEP reader."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from camcad.errors import InputError


@cache
def cadquery() -> Any:
    try:
        import cadquery as library
    except (ImportError, OSError) as error:
        fix = "Install it with `pip install cadquery`"
        if ".so" in str(error):
            fix = (
                "Install the system libraries that it needs: `sudo apt install libgl1 libxrender1` "
                "on Debian or Ubuntu, `sudo dnf install mesa-libGL libXrender` on Fedora"
            )
        raise InputError(
            f"STEP and STL need cadquery, which cannot load ({error}). {fix}. "
            "Or build without them: --only dxf,gcode,csv,html."
        ) from None
    return library


@contextmanager
def scratch_file(name: str) -> Iterator[Path]:
    """The kernel reads and writes by path, and prints to standard output unless hushed."""
    from OCP.Message import Message, Message_Gravity

    printers = list(Message.DefaultMessenger_s().Printers())
    levels = [printer.GetTraceLevel() for printer in printers]
    for printer in printers:
        printer.SetTraceLevel(Message_Gravity(4 + 1))
    try:
        with tempfile.TemporaryDirectory() as folder:
            yield Path(folder, name)
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        raise InputError(
            f"the temporary folder cannot be used: {reason}. Free it, or set TMPDIR."
        ) from None
    finally:
        for printer, level in zip(printers, levels):
            printer.SetTraceLevel(level)

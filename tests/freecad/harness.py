"""For the scripts that run inside FreeCAD."""

import os
import traceback
from pathlib import Path

ROOT = Path(os.environ["CAMCAD_ROOT"])
WIRE_FORMER = ROOT / "tests/data/designs/wire-former.toml"


def report(name, test):
    try:
        test()
        outcome = "passed"
    except Exception:
        outcome = traceback.format_exc()
    Path(f"{name}.outcome").write_text(outcome)

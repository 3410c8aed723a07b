"""What many tests share: designs to vary, the command, and the programs that CI must have."""

import copy
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import camcad
from camcad.design.toml import write_toml

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
EXAMPLES = ROOT / "camcad" / "examples"
COMMAND = [sys.executable, "-m", "camcad"]


def path_of(name):
    return DATA / "designs" / f"{name}.toml"


def design(name="wire-former", /, **changes):
    """A design as a dict. A table in `changes` is merged in, and None removes a key."""
    path = EXAMPLES / f"{name[8:]}.toml" if name.startswith("example/") else path_of(name)
    data = tomllib.loads(path.read_text())
    for key, value in copy.deepcopy(changes).items():
        if isinstance(value, dict):
            value = {k: v for k, v in (data.get(key, {}) | value).items() if v is not None}
        data[key] = value
    return {key: value for key, value in data.items() if value is not None}


def cam(name="wire-former", /, **changes):
    return camcad.Cam(design(name, **changes))


def saved(data, name="cam.toml"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(write_toml(data), encoding="utf-8")
    return name


def rise_and_fall(law, lift, span=120, **more):
    return [
        {"law": law, "span": span, "lift": lift, **more},
        {"law": "dwell", "until": 180},
        {"law": law, "span": span, "lift": -lift, **more},
        {"law": "dwell", "until": 360},
    ]


def codes(check):
    return {finding.code for finding in check.findings}


def run(*arguments, status=0, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", **options
    )
    assert "Traceback" not in done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


def program(*names):
    """Its path. A test skips without it on a user's machine, and fails in CI."""
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return found

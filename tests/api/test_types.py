"""An editor's type checker understands a user's script."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from crbgeom.api.design_keys import DesignKeys
from crbgeom.ring.design.choices import Choices
from crbgeom.table.design.plate import TableChoices

ROOT = Path(__file__).parents[2]
SCRIPT = """\
import crbgeom

bearing = crbgeom.bearing("RB5013")
section: float = bearing.D - bearing.d
bearing.Dhh  # wrong
name: int = bearing.name  # wrong
crbgeom.mount("RB5013", rotatin="outer")  # wrong
mount = crbgeom.mount(bearing, rotating="outer", housing={"wall": 12}, travel=(-30, 120))
seat: float = mount.dimensions.housing.seat
mount.dimensions.housing.seet  # wrong
mount.cutter("flange")  # wrong
total: float = mount.mass.total
print(crbgeom.rate("RB5013", moment=100).M0)
print(crbgeom.rate("VRU3105", force=100).MA)
crbgeom.rate("RB5013", momnt=100)  # wrong
crbgeom.rate("RB5013").M00  # wrong
bore: float = crbgeom.select(moment=100, bore_min=30)[0].d
crbgeom.select(boremin=30)  # wrong
"""


def test_the_keywords_of_mount_are_the_design_keys():
    assert set(DesignKeys.__annotations__) == {
        *Choices.model_fields,
        *TableChoices.model_fields,
        "accept",
    }


@pytest.mark.slow
def test_mypy_flags_the_misspellings_and_nothing_else(tmp_path):
    pytest.importorskip("mypy")
    script = tmp_path / "script.py"
    script.write_text(SCRIPT)
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", script]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    flagged = {int(line) for line in re.findall(r"script.py:(\d+): error", printed)}
    wrong = {n for n, line in enumerate(SCRIPT.splitlines(), 1) if line.endswith("# wrong")}
    assert flagged == wrong, printed

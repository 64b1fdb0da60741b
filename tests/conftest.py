import json
import shlex
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parent.parent


def pytest_addoption(parser):
    what = "put each design that is checked to the properties in tests/support/properties.py"
    parser.addoption("--properties", action="store_true", help=what)


def pytest_configure(config):
    if config.getoption("--properties"):
        import properties

        properties.is_on = True


@pytest.fixture(scope="session")
def samples():
    """Other people's files, which are kept outside the project."""
    folder = ROOT.parent / "shared" / "samples"
    if not folder.is_dir():
        pytest.skip("the folder of third-party samples is not beside the project")
    return folder


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs a crbgeom command line in this process, in an empty folder."""
    from crbgeom.cli.main import main

    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run

"""What `check` puts before a designer's eyes, and what it keeps for --verbose and JSON."""

import pytest
from assembly_shapes import joint, tube

import crbgeom


@pytest.fixture(scope="module")
def capless(tmp_path_factory):
    """Its inner ring is held on one face only, and it gets warnings under earlier rules."""
    path = tmp_path_factory.mktemp("joint") / "joint.step"
    joint(upper=None, lower=None, cap=None).export(str(path))
    return path.as_posix()


def test_failures_come_first_and_use_the_names_in_the_file(command, capless):
    lines = command(f"check RB5013 --assembly {capless}").out.splitlines()
    assert lines[1].startswith("FAIL  retention")
    assert "the spindle" in lines[1]
    assert not any("in your file" in line for line in lines)


def test_notes_on_how_the_file_was_read_need_verbose(command, capless):
    line = f"check RB5013 --assembly {capless}"
    notes = command(f"{line} --json").json["notes"]
    assert any("centre at" in note for note in notes)
    assert "centre at" not in command(line).out
    assert all(note in command(f"{line} --verbose").out for note in notes)


def test_advice_takes_one_closing_line_and_keeps_its_status_in_json(command):
    # No removal hole fits in the shoulder of this thin ring.
    *_, closing = lines = command("check RA5008").out.splitlines()
    assert "There is advice on removal." in closing
    assert not any(line.startswith("WARN") for line in lines)
    findings = command("check RA5008 --json").json["findings"]
    assert "warn" in {each["status"] for each in findings if each["rule"] == "removal"}


def test_advice_that_fails_a_strict_check_is_printed_in_full(command):
    outcome = command("check RA5008 --strict")
    assert outcome.status == 1
    assert "Nothing can push" in outcome.out


def test_a_remedy_is_a_flag_in_the_terminal_and_a_keyword_in_python():
    report = crbgeom.mount("RB5013").check(
        assembly=joint(upper=None, lower=None, M1=tube(57, 73, 22, 26))
    )
    assert "--ignore M1" in report.failures[0].message
    assert 'ignore="M1"' in str(report)
    assert "--ignore" not in str(report)

"""A design file describes a check, accepts findings, and gives CI its results."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
from machine_shapes import arm, thin_wall

import crbgeom

ACCEPT = '[[accept]]\nrule = "housing-wall"\nreason = "Tested <b> & rigid"\n'


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    """Its elbow's wall is 8, where THK asks 9."""
    path = tmp_path_factory.mktemp("cad") / "arm.step"
    arm(elbow={"base": thin_wall(8)}).export(str(path))
    return path


@pytest.fixture
def design(machine, command):
    def write(text="", name="joints/arm.toml"):
        Path(name).parent.mkdir(exist_ok=True)
        (Path(name).parent / "the arm.step").write_bytes(machine.read_bytes())
        Path(name).write_text(f'assembly = "the arm.step"\n{text}', "utf-8")
        return name

    return write


def wall(result):
    (found,) = (f for f in result["findings"] if f["rule"] == "housing-wall" and f["measured"] == 8)
    return found


def test_the_terminal_has_a_line_for_each_joint_and_then_the_faults(command, machine):
    result = command(f"check {machine.as_posix()}")
    _, shoulder, elbow, _, fault, *_ = result.out.splitlines()
    assert result.status == 1
    assert (shoulder.split()[1:4], elbow.split()[:2]) == (
        ["shoulder", "THK", "RB5013"],
        ["FAIL", "elbow"],
    )
    assert fault.split()[:3] == ["FAIL", "elbow", "housing-wall"]


@pytest.mark.slow
def test_a_joints_keys_apply_to_it_alone(command, design):
    text = '[[joint]]\nname = "ELB*"\nbearing = "RE5013"\nloads.moment = 100\n'
    shoulder, elbow = command(f"check {design(text)} --json").json["joints"]
    assert (shoulder["bearing"], elbow["bearing"]) == ("THK RB5013", "THK RE5013")
    assert {f["rule"] for f in elbow["findings"]} - {f["rule"] for f in shoulder["findings"]} >= {
        "static-safety"
    }


def test_an_accepted_failure_is_green_in_the_report_and_in_junit(command, design):
    name = design(f'{ACCEPT}joint = "elbow"\npart = "base"\nmeasured = 8\n')
    result = command(f"check {name} --json --report --junit ci/results.xml")
    assert result.status == 0
    assert (wall(result.json)["status"], wall(result.json)["reason"]) == (
        "accepted",
        "Tested <b> & rigid",
    )
    page = Path(result.json["files"]["report"]).read_text("utf-8")
    assert "Accepted: Tested &lt;b&gt; &amp; rigid" in page
    assert page.count('class="section"') == 2
    suites = ElementTree.parse("ci/results.xml").getroot()
    assert (suites.get("failures"), len(suites)) == ("0", 2)
    for suite in suites:
        names = [case.get("name") for case in suite]
        assert len(names) == len(set(names)) > 20


@pytest.mark.slow
def test_a_finding_of_another_joint_is_not_accepted(command, design):
    result = command(f"""check {design(ACCEPT + 'joint = "shoulder"')} --json --junit r.xml""")
    assert (result.status, wall(result.json)["status"]) == (1, "fail")
    assert [f["status"] for f in result.json["findings"] if f["rule"] == "accept"] == ["warn"]
    (failed,) = ElementTree.parse("r.xml").iterfind(".//testcase[failure]")
    assert (failed.get("name"), failed.get("classname")[-5:]) == ("housing-wall", "elbow")


@pytest.mark.parametrize(("size", "status"), [(8.5, "accepted"), (8, "accepted"), (7.99, "fail")])
def test_an_accepted_finding_counts_again_once_it_is_worse(size, status):
    entry = {"rule": "housing-wall", "reason": "Light duty", "measured": 8}
    report = crbgeom.mount("RB5013", housing={"wall": size}, accept=[entry]).check()
    assert [f.status for f in report.findings if f.rule == "housing-wall"] == [status]


def test_an_accepted_finding_stops_neither_a_strict_check_nor_an_export(command):
    entry = '[[accept]]\nrule = "removal"\nreason = "It is glued"\n'
    Path("thin.toml").write_text(f'bearing = "RA5008"\n{entry}')
    assert command("check RA5008 --strict").status == 1
    assert "assembly" in command("build thin.toml --strict --json").json["files"]


@pytest.mark.slow
def test_several_targets_are_checked_in_one_run(command, design, machine):
    design(ACCEPT)
    Path("joints/hip.toml").write_text('bearing = "RU66"')
    result = command(f"check joints/*.toml {machine.as_posix()} --json")
    assert [(Path(j["file"]).name, j["ok"]) for j in result.json["joints"]] == [
        ("hip.toml", True),
        ("arm.toml", True),
        ("arm.toml", True),
        ("arm.step", True),
        ("arm.step", False),
    ]
    assert (result.status, result.json["ok"]) == (1, False)


@pytest.mark.slow
def test_a_windows_path_is_read_as_it_is_typed(command, design):
    design(name="tools/arm.toml")
    Path("a.toml").write_bytes('Assembly = "tools\\the arm.step"\r\n'.encode("utf-16"))
    assert command("check a.toml").status == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[[accept]]\nrule = "seat"', r"[[accept]] number 1, reason is missing"),
        ('[[joint]]\nname = "wrist"', "The joints are: shoulder, elbow."),
        ("[[joint]]\ntravel = 90", "has no name"),
        ('[[joint]]\nname = "elbow"\ntravl = 90', "For elbow: travl is not a known key"),
        ('[[joint]]\nname = "elbow"\nbearing = "RB6013"', "and not RB6013"),
        (
            '[[joint]]\nname = "elbow"\ntravel = 90\n' * 2
            + "play = 0\n[[joint]]\nname = 'elbow'\ntravel = 9",
            "different values",
        ),
        ('bearing = "RB8016"', "and not RB8016"),
        (ACCEPT + "measured = true", "it must be the number"),
        ("[joint]\nname = 'a'\n[joint]\nname = 'b'", "two pairs of brackets"),
        ('with_inner = "link"', "Put it under a [[joint]]"),
    ],
)
def test_a_wrong_entry_is_one_clear_error(command, design, text, message):
    result = command(f"check {design(text)}")
    assert result.status == 2
    assert message in result.err
    assert "arm.toml" in result.err


@pytest.mark.slow
def test_a_full_name_overrides_a_wildcard_and_the_command_line_overrides_both(command, design):
    entries = (
        f'[[joint]]\nname = "{name}"\nloads.moment = {m}\n'
        for name, m in (("elbow", 5000), ("*", 9))
    )
    name = design("".join(entries))

    def overloaded(flags):
        findings = command(f"check {name} --json {flags}").json["findings"]
        return [
            f["joint"] for f in findings if (f["rule"], f["status"]) == ("static-safety", "fail")
        ]

    assert overloaded("") == ["elbow"]
    assert overloaded("--set loads.moment=5000") == ["shoulder", "elbow"]


def test_junit_never_takes_the_place_of_a_design_file(command):
    Path("a.toml").write_text('bearing = "RU66"')
    assert command("check --junit a.toml RB5013").status == 2
    assert Path("a.toml").read_text() == 'bearing = "RU66"'


def test_an_input_error_replaces_an_earlier_result(command):
    assert command("check RU66 --junit r.xml").status == 0
    assert command("check gone.toml --junit r.xml").status == 2
    assert ElementTree.parse("r.xml").getroot().get("errors") == "1"


def test_design_files_of_one_name_get_a_page_each(command):
    for folder in map(Path, "ab"):
        folder.mkdir()
        (folder / "hip.toml").write_text('bearing = "RU66"')
    assert (
        len({*command("check a/hip.toml b/hip.toml --report --json").json["files"].values()}) == 2
    )


def test_only_check_reads_an_assembly_from_a_design(command, design):
    assert "only `crbgeom check" in command(f"build {design()}").err
    with pytest.raises(crbgeom.InputError, match="names an assembly"):
        crbgeom.mount("RB5013", assembly="arm.step")

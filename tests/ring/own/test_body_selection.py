"""Naming the bodies of an assembly, and results that depend on neither order nor pose."""

import random

import cadquery as cq
import properties
import pytest
from assembly_shapes import checked, clamped_parts, noted, tube
from own_shapes import block, check, disc, spun

from crbgeom import InputError
from crbgeom.assembly import solids as solids_module
from crbgeom.assembly.names import bought_item
from crbgeom.assembly.selection import Selection
from crbgeom.measure.step_reader import read_solids
from crbgeom.ring.design.choices import AssemblyKeys


@pytest.fixture(scope="module")
def solids():
    """From the largest to the smallest: Base_Plate, stator, rotor, and two unnamed."""
    drive = cq.Assembly(name="drive").add(disc(30, 0, 9), name="stator")
    drive.add(disc(20, 10, 19), name="rotor [v2]")
    whole = cq.Assembly(name="joint").add(drive).add(block(90, 90, -9, 0), name="Base_Plate")
    return read_solids(whole.add(disc(9, 20, 29)).add(disc(5, 30, 39)))


def selected(solids, **keys):
    selection = Selection(**AssemblyKeys(**keys).model_dump(exclude={"travel"}))
    kept = selection.select(solids)
    selection.refuse_unmatched()
    return selection, {each.label: each for each in kept}


@pytest.mark.parametrize(
    ("name", "ignored"),
    [
        ("Base_Plate", ("Base_Plate",)),
        ("base plate", ("Base_Plate",)),
        ("drive", ("stator", "rotor [v2]")),
        ("drive/stator", ("stator",)),
        ("rotor [v2]", ("rotor [v2]",)),
        ("*tor*", ("stator", "rotor [v2]")),
        (4, ("body #4",)),
        ("#5", ("body #5",)),
        ("body #5", ("body #5",)),
    ],
)
def test_a_body_is_named_in_many_ways(solids, name, ignored):
    selection, kept = selected(solids, ignore=name)
    assert selection.ignored == ignored
    assert len(kept) == 5 - len(ignored)


def test_the_argument_that_findings_offer_suits_a_shell(solids):
    arguments = [each.argument for each in selected(solids)[1].values()]
    assert arguments == ["Base_Plate", "stator", "3", "4", "5"]


def test_a_bodys_own_name_outranks_its_sub_assemblys(solids):
    _, kept = selected(solids, with_outer="drive", with_inner="rotor [v2]")
    assert (kept["stator"].side, kept["rotor [v2]"].side) == ("outer", "inner")
    with pytest.raises(InputError, match="Both --with-inner and --with-outer match"):
        selected(solids, with_outer="stator", with_inner="stator")


@pytest.mark.parametrize(("name", "hint"), [("statr", "names are: stator"), ("6", "from 1 to 5")])
def test_a_name_that_matches_nothing_is_refused(solids, name, hint):
    with pytest.raises(InputError, match=f"--with-inner '{name}' matches no body.*{hint}"):
        selected(solids, with_inner=name)


def test_ignoring_everything_is_refused():
    with pytest.raises(InputError, match="leaves nothing"):
        checked({"ignore": "*"})


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("NEMA17", "motor"),
        ("O-Ring 57x2", "seal"),
        ("SKF 61810-2RS1", "second bearing"),
        ("MotorMount", None),
        ("bearing_cover", None),
        ("6061 plate", None),
        ("sealed lid", None),
    ],
)
def test_a_name_tells_a_bought_item_from_the_part_that_holds_it(name, kind):
    assert bought_item(name) == kind


def unnamed(seed, **extra):
    """The joint as bare solids, with solids and faces shuffled, in a random pose."""
    dice = random.Random(seed)
    parts = {k: v for k, v in clamped_parts().items() if not isinstance(v, tuple)} | extra
    axis = [dice.gauss(0, 1) for _ in "xyz"]
    place = [dice.uniform(-500, 500) for _ in "xyz"]
    pose = cq.Location(cq.Vector(*place), cq.Vector(*axis), dice.uniform(0, 360))
    shapes = []
    for part in dice.sample(list(parts.values()), len(parts)):
        faces = part.val().Faces()
        shell = cq.Shell.makeShell(dice.sample(faces, len(faces)))
        shapes.append(
            cq.Solid.makeSolid(shell).transformShape(cq.Matrix(pose.wrapped.Transformation()))
        )
    return cq.Compound.makeCompound(shapes)


def test_the_number_in_a_finding_ignores_that_body_in_any_copy_of_the_file():
    rubbing = tube(57, 73, 21, 27)
    (failure,) = check(assembly=unnamed(1, rubbing=rubbing)).failures
    number = failure.message.rpartition("--ignore ")[2]
    report = check(assembly=unnamed(2, rubbing=rubbing), settings={"ignore": number})
    assert report.ok
    assert report.ignored == (failure.part,) == (f"body #{number}",)
    assert noted(report, "Ignored", failure.part)


DESIGNS = {
    "stops and a loose tag": lambda: {
        "arm": block(90, 10, 39, 44, at=(25, 0)),
        "tag": block(6, 6, 0, 5, at=(59, 0)),
        **{str(a): spun(disc(6, 19, 43, at=(60, 0)), a) for a in (50, 130, -50)},
    },
    "shim and doubtful wheel": lambda: {
        "base": clamped_parts()["base"].cut(disc(80, 5.9, 7)),
        "shim": tube(71, 79.8, 5.9, 6),
        "wheel": tube(57.2, 80, 27.5, 35),
    },
    "no shoulder, and a clash": lambda: {
        "base": clamped_parts()["base"].cut(disc(80, 0, 7)),
        "stray": block(10, 6, 5, 15, at=(56, 0)),
    },
}


@pytest.mark.parametrize(
    ("design", "seeds"),
    [
        ("stops and a loose tag", range(2)),
        *(pytest.param(design, range(2, 6), marks=pytest.mark.slow) for design in DESIGNS),
    ],
)
def test_no_verdict_depends_on_the_order_of_solids_and_faces_or_on_the_pose(design, seeds):
    def verdicts(seed):
        findings = check(assembly=unnamed(seed, **DESIGNS[design]())).findings
        return sorted((f.rule, f.status, f.part or "", sorted(f.bodies)) for f in findings)

    first, *rest = map(verdicts, seeds)
    assert any(status == "fail" for _, status, _, _ in first)
    assert rest == [first] * len(rest)


def test_a_part_is_meshed_once_and_a_far_one_not_at_all(monkeypatch):
    monkeypatch.setattr(properties, "is_on", False)  # They would mesh it again.
    meshed = []
    survey = solids_module.survey
    monkeypatch.setattr(solids_module, "survey", lambda *a: meshed.append(a[0]) or survey(*a))
    rack = tube(100, 700, -5, 0)
    far = block(9, 9, -300, -291, at=(900, 0))
    report = checked(rack=rack, chip=(block(5, 5, 0, 3), 60, 600), far=far)
    assert report.ok
    assert sum(name.startswith("chip") for name in meshed) == 1
    assert "far" not in meshed

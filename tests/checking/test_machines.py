"""A whole machine is checked with nothing stated: its bearings are found, and each is judged."""

import cadquery as cq
import pytest
from assembly_shapes import clamped_parts, tube
from machine_shapes import arm, joint_parts, pair, thin_wall, unit
from own_shapes import block, circle_of, disc, turned

import crbgeom
from crbgeom import InputError

slow = pytest.mark.slow


def failures(report):
    return [(each.joint, each.rule) for each in report.failures]


def said(report, rule):
    return " ".join(each.message for each in report.faults if each.rule == rule)


def test_each_joint_is_found_named_placed_and_judged():
    report = crbgeom.check(arm(elbow={"base": thin_wall(8)}, pose=None))
    assert [(j.name, j.bearing, j.centre, j.axis, j.ok) for j in report.joints] == [
        ("shoulder", "THK RB5013", (0, 0, 12.5), (0, 0, 1), True),
        ("elbow", "THK RB5013", (200, 0, 61.5), (0, 0, 1), False),
    ]
    assert failures(report) == [("elbow", "housing-wall")]
    assert report.findings == tuple(f for joint in report.joints for f in joint.findings)
    assert not report.ok


@slow
def test_a_clash_is_reported_once_with_the_nearest_joint():
    sunk = block(8, 8, -4, 4, at=(-48, 48))
    assert failures(crbgeom.check(arm(shoulder={"sunk": sunk}))) == [("shoulder", "interference")]


def test_naming_one_designation_says_which_bearings_were_not_judged():
    report = crbgeom.mount("RB5013").check(assembly=arm(pose=None), seats={"assembly": 1})
    assert any("were not judged: RB5013 at" in note for note in report.notes)


def test_a_name_in_the_file_gives_the_maker_and_the_order_code():
    ring = clamped_parts()["vendor"]
    (joint,) = crbgeom.check(unit("hip", vendor=None, **{"HIWIN CRBA05013 WW": ring})).joints
    assert joint.candidates == (joint.bearing,) == ("HIWIN CRBA05013 WW",)


@pytest.mark.parametrize(
    ("shoulder", "changed"), [(73, "with which this fails"), (71.5, "does not fail")]
)
@slow
def test_a_rival_whose_limit_would_change_the_verdict_is_a_warning(shoulder, changed):
    # Dh is 72 for THK RB5013. Other rings of this size have more, and others less.
    base = clamped_parts()["base"].union(tube(shoulder, 75, 0, 6))
    report = crbgeom.check(unit("hip", base=base))
    assert report.ok == (shoulder >= 72)
    assert "IKO CRBC5013" in report.joints[0].candidates
    assert "taken for THK RB5013, but it could also be" in said(report, "housing-shoulder")
    assert changed in said(report, "housing-shoulder")


def ball_bearing():
    track = cq.Solid.makeTorus(32.5, 4, (0, 0, 12.5))
    return tube(50, 62, 6, 19).cut(track).add(tube(68, 80, 6, 19).cut(track))


@pytest.mark.parametrize(
    "bearing",
    [lambda: {"vendor": ball_bearing()}, lambda: {"vendor": None, "6010-2RS": tube(50, 80, 6, 19)}],
    ids=["by its track", "by its number"],
)
def test_a_ball_bearing_of_the_same_size_is_not_one(bearing):
    with pytest.raises(InputError, match=r"holds no crossed roller bearing.*ball"):
        crbgeom.check(unit("hip", **bearing()))


def test_a_file_with_no_bearing_names_its_seats_and_the_rings_that_fit():
    with pytest.raises(InputError, match=r"RB5013.*\(50 × 80 × 13\): the Ø80 seat.*the Ø50 seat"):
        crbgeom.check(unit("hip", vendor=None))


@slow
def test_a_ring_that_has_a_bearings_name_and_not_its_sizes_is_a_warning():
    report = crbgeom.check(arm(elbow={"vendor": None, "RB5013": tube(50, 80, 6, 18)}))
    assert "is 50 × 80 × 12, but THK RB5013 is 50 × 80 × 13" in said(report, "bearing")


@pytest.mark.parametrize("style", ["RU124", pytest.param("RU124 G", marks=slow), "RU124 X"])
def test_the_holes_of_an_unnamed_model_give_its_style(style):
    solids = crbgeom.mount(style).assembly().toCompound()
    report = crbgeom.check(solids)
    assert (report.joints[0].bearing, report.ok) == (f"THK {style}", True)


def test_one_ring_of_a_pair_may_float():
    report = crbgeom.check(pair_of("RE5013"))
    (joint,) = report.joints
    assert (joint.paired_with, joint.ok) == (("THK RE5013",), True)
    assert [each.status for each in joint.findings if each.rule == "pair"] == ["pass"]


def pair_of(lower, **changes):
    return pair(second=None, **{lower: clamped_parts()["vendor"].translate((0, 0, -33))} | changes)


@slow
def test_a_split_ring_may_not_float():
    (failure,) = crbgeom.check(pair_of("RB5013")).failures
    assert failure.message.startswith("At RB5013: The base does not touch the outer ring")


@slow
def test_a_pair_that_is_clamped_on_all_four_rings_is_a_warning():
    base = clamped_parts()["base"].union(tube(80, 110, -27, -14)).union(tube(73, 110, -14, 0))
    lid = clamped_parts()["cover"].mirror("XY", (0, 0, -4))
    report = crbgeom.check(pair(base=base.cut(circle_of(8, 92, 3.242, -27, -16)), lid=lid))
    assert report.ok
    assert "each clamped on both rings" in said(report, "pair")


@slow
def test_two_joints_on_one_axis_are_no_pair():
    stacked = (
        cq.Assembly()
        .add(unit("pan"))
        .add(tube(20, 110, 39, 44).union(tube(73, 110, 44, 54)), name="plate")
    )
    stacked.add(unit("roll", cq.Location((0, 0, 54))))
    report = crbgeom.check(stacked)
    assert [(j.name, j.paired_with, j.ok) for j in report.joints] == [
        ("pan", (), True),
        ("roll", (), True),
    ]


@slow
def test_lettering_is_part_of_the_vendors_model():
    letters = {f"mark {n}": block(2, 2, 19, 19.05, at=(34, 3 * n)) for n in range(3)}
    assert crbgeom.check(unit("hip", **letters)).ok


def outline_joint(shoulder):
    """SHG-20's outline, with made-up shoulders and holes in its model."""
    ring = crbgeom.bearing("SHG-20")
    outer = tube(74, ring.D, 0, 16).cut(circle_of(12, 84, 3.4, 0, 16))
    inner = tube(ring.d, 68, 2, ring.B).cut(circle_of(8, 61, 2.5, 2, ring.B))
    table = turned((20, ring.B), (34, ring.B), (34, 30), (20, 30)).cut(circle_of(8, 61, 3.4, 0, 30))
    plate = tube(shoulder, 110, -10, 0).cut(circle_of(12, 84, 2.5, -10, 0))
    whole = cq.Assembly().add(outer.add(inner), name="SHG-20")
    return whole.add(plate, name="plate").add(table, name="table")


@pytest.mark.parametrize(("shoulder", "failed"), [(74, []), (73, ["housing-shoulder"])])
@pytest.mark.parametrize("named", [(), pytest.param(("SHG-20",), marks=slow)])
def test_what_the_catalogue_lacks_is_measured_from_the_model(shoulder, failed, named):
    report = crbgeom.check(*named, outline_joint(shoulder))
    assert [each.rule for each in report.failures] == failed
    assert any("ds 68, Dh 74, 8 x M3 on PCD 61 and 12 x M3 on PCD 84" in n for n in report.notes)


def test_a_pad_on_a_round_track_is_one_warning():
    parts = joint_parts()
    disc_on_shaft = parts["spindle"].union(tube(56, 104, 36, 39))
    report = crbgeom.check(
        unit("hip", spindle=disc_on_shaft, **{"P-17": block(6, 6, 27.5, 36, at=(42, 17))})
    )
    assert report.ok
    assert said(report, "rotation").count("taken for the pad") == 1


@slow
def test_a_brush_that_an_arm_strikes_fails():
    with_arm = joint_parts()["spindle"].union(block(40, 10, 34, 39, at=(-35, 0)))
    report = crbgeom.check(unit("hip", spindle=with_arm, brush=disc(6, 27.5, 36, (42, 17))))
    assert failures(report) == [("vendor", "rotation")]


@slow
def test_a_joint_whose_bearing_was_left_out_is_a_warning():
    report = crbgeom.check(arm(elbow={"vendor": None}, pose=None))
    assert "The seats at (200, 0, 61.5) would take RB5013, but are empty" in said(report, "bearing")


@slow
def test_the_keys_for_one_bearing_of_a_pair_apply_to_both(tmp_path):
    with_arm = tube(57, 58, 30, 39).union(block(45, 10, 33, 39, at=(51, 0)))
    stop = block(10, 10, 19, 39, at=(-60, 0)).union(block(20, 10, 10, 19, at=(-65, 0)))
    pair_of("RE5013", arm=with_arm, stop=stop).export(str(tmp_path / "pair.step"))
    design = tmp_path / "pair.toml"
    design.write_text('assembly = "pair.step"\n[[joint]]\nname = "vendor"\n')
    assert {rule for _, rule in failures(crbgeom.check(design))} == {"rotation"}
    design.write_text(design.read_text() + "travel = 90")
    assert crbgeom.check(design).ok

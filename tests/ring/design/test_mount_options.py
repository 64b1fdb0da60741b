"""The options of a generated mount: feet, robot flanges, grooves, and light and printed parts."""

import math
from itertools import product
from statistics import median

import pytest
from pytest import approx

import crbgeom
from crbgeom.catalog import Ring, sizes
from crbgeom.designation.lookup import lookup
from crbgeom.jobs import product_for
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.screw_circles import load_screws
from crbgeom.ring.mount.model import made_parts
from crbgeom.ring.mount.sized_keys import sized_keys
from crbgeom.ring.sizing.mount import size_mount
from crbgeom.settings import parse_assignments

CLAMPED = [each for each in sizes() if isinstance(each, Ring) and each.mounting == "clamped"]
FLANGE_50 = "shaft.flange=ISO9409-1-50-4-M6"
OPTIONS = [
    "housing.foot=square",
    "housing.foot=none",
    FLANGE_50,
    f"style=light housing.foot=square {FLANGE_50}",
    "material=PLA",
    "material=PETG threads=inserts housing.foot=none",
    "material=nylon threads=nuts arrangement=same-side",
    "housing.corner=groove shaft.corner=groove",
]
SPREAD = ["RB3010", "RE8016", "RA8008", "RB20030", "RU85", "RU124G"]


def mount(designation, settings=""):
    return crbgeom.mount(designation, **parse_assignments(settings.split()))


def faults(made):
    return {each.rule for each in made.check().faults}


@pytest.mark.parametrize(
    ("designation", "settings"),
    [
        *(("RB5013", settings) for settings in (OPTIONS[3], OPTIONS[5], OPTIONS[7])),
        *(pytest.param(*each, marks=pytest.mark.slow) for each in product(SPREAD, OPTIONS)),
    ],
)
def test_each_option_passes_and_gives_valid_solids(designation, settings):
    if designation == "RU85":  # its own screws are in the way of that flange
        settings = settings.replace("50-4-M6", "63-4-M6")
    made = mount(designation, settings)
    assert made.check().ok, str(made.check())
    assert not faults(made) & {"web", "flange-float", "seat", "thread-engagement"}
    for role in made.dimensions.parts:
        assert made.parts[role].isValid(), role
        assert len(made.parts[role].Solids()) == 1, role


def test_a_robot_flange_has_the_sizes_of_the_standard():
    made = mount("RB5013", FLANGE_50)
    shaft = made.dimensions.shaft
    assert (shaft.head, str(shaft.load)) == (63, "4 x M6 on PCD 50")
    assert (shaft.pilot.diameter, shaft.pilot.fit, shaft.dowel.diameter) == (31.5, "H7", 6)
    assert shaft.dowel.phase - shaft.load.phase == 45


@pytest.mark.parametrize(
    ("designation", "flange"),
    [("RB5013", "63-4-M6"), ("RU42", "63-4-M6"), ("RU178X", "50-4-M6")],
    ids=["wider than the bearing", "round the ring's screws", "inside the ring's screws"],
)
def test_the_shaft_is_sized_to_suit_its_robot_flange(designation, flange):
    made = mount(designation, f"shaft.flange=ISO9409-1-{flange}")
    assert made.check().ok
    assert faults(made) <= {"removal", "screw-strength"}


def test_a_hole_beside_a_narrow_head_is_drilled_from_the_plate():
    sized = mount("RU178X", FLANGE_50).dimensions
    screws, *_ = made_parts(sized)["shaft"].shape.holes
    plate = sized.shaft.face + sized.shaft.relief
    assert (screws.z, screws.steps[-1].depth) == (plate, sized.shaft.relief)
    assert plate - screws.steps[0].depth == approx(sized.shaft.fastening.z)


def test_a_square_foot_has_a_screw_in_each_corner():
    made = mount("RB5013", "housing.foot=square housing.foot_width=110 housing.foot_spacing=90")
    box, fixing = made.parts["housing"].BoundingBox(), made.dimensions.housing.fixing
    assert (box.xlen, box.ylen) == approx((110, 110), abs=0.01)
    assert (fixing.count, fixing.pcd, fixing.phase) == (4, approx(90 * math.sqrt(2)), 45)


@pytest.mark.parametrize(
    ("designation", "settings", "fix", "refused"),
    [
        ("RB50040", "housing.foot=square", "housing.foot_screw ", "foot_screws"),
        ("RB15025", FLANGE_50, "larger shaft.flange", "load_screw"),
    ],
)
def test_a_weak_interface_is_told_a_fix_that_it_can_take(designation, settings, fix, refused):
    report = mount(designation, settings).check()
    (weak,) = (each for each in report.faults if each.rule == "screw-strength")
    assert (fix in weak.message, refused in weak.message) == (True, False)


def test_light_parts_weigh_two_fifths_or_less():
    def mass(ring, **settings):
        parts = made_parts(size_mount(ring, Choices(**settings)))
        return sum(part.mass for part in parts.values())

    assert median(mass(ring, style="light") / mass(ring) for ring in CLAMPED[::9]) <= 0.4


@pytest.mark.parametrize("step", [97, pytest.param(3, marks=pytest.mark.slow)])
def test_a_light_mount_passes_with_steel_flanges(step):
    for ring in [each for each in CLAMPED if each.maker != "CyberX"][::step]:
        checked = product_for(ring).mounting({"style": "light"}).build("envelope", {})
        assert checked.report.ok, ring.designation
        assert all(flange.material.is_steel for flange in checked.dimensions.flanges)
        warned = {each.rule for each in checked.report.faults} - {"removal", "lubrication"}
        assert not warned or ring.d <= 20 or ring.name == "CRB700150", ring.designation


@pytest.mark.parametrize(
    ("designation", "settings", "part", "rule"),
    [
        ("RU66", "", "shaft", "screw-strength"),
        ("RB25025CC0", "loads.temperature=-20", "housing", "working-clearance"),
    ],
)
def test_a_light_part_stays_steel_where_a_rule_needs_it(designation, settings, part, rule):
    made = mount(designation, f"style=light {settings}")
    assert getattr(made.dimensions, part).material.name == "steel"
    assert f"The {part} is steel: in aluminium it would not pass {rule}." in made.check().notes
    assert rule not in faults(made)
    assert rule in faults(mount(designation, f"style=light {settings} {part}.material=aluminium"))


@pytest.mark.parametrize(("settings", "play"), [("", 0.2), ("play=0.35", 0.35)])
def test_a_printed_seat_has_play_and_no_class(settings, play):
    made = mount("RB5013", f"material=PLA {settings}")
    housing, shaft = made.dimensions.holders
    assert (housing.seat, shaft.seat) == approx((80 + play, 50 - play))
    assert (housing.fit, shaft.fit) == (None, None)
    assert "plastic" in faults(made)
    assert sum("on the bed" in note for note in made.check().notes) == 4


@pytest.mark.parametrize(
    ("settings", "fix"),
    [
        ("housing.play=0.6", "Set housing.play to 0."),
        ("material=PLA housing.play=0.7", "Set housing.play to 0.2."),
        ("housing.seat=80.6", "Set housing.seat to 80."),
    ],
)
def test_a_loose_seat_names_the_key_that_made_it_loose(settings, fix):
    (failure,) = (f for f in mount("RB5013", settings).check().failures if f.rule == "seat")
    assert failure.message.endswith(fix)


@pytest.mark.parametrize("designation", ["RAU19013", "RB30035"])
@pytest.mark.parametrize("threads", ["inserts", "nuts"])
def test_a_printed_flange_is_stiff_enough_and_its_screws_reach(designation, threads):
    assert mount(designation, f"material=PETG threads={threads}").check().ok


@pytest.mark.parametrize(
    ("settings", "keys"),
    [
        (f"{FLANGE_50} shaft.head=70", "shaft.flange shaft.head"),
        (f"{FLANGE_50} shaft.bore=35", "shaft.flange shaft.bore"),
        ("housing.foot_width=120", "housing.foot_width housing.foot"),
        ("housing.foot=square housing.foot_screws=6", "housing.foot housing.foot_screws"),
        ("housing.foot=square housing.foot_width=90", "housing.foot_width housing.wall"),
        ("housing.foot=none housing.foot_pcd=97", "housing.foot foot_pcd"),
        ("threads=inserts", "threads material"),
        ("material=PLA insert_hole=5", "insert_hole threads"),
        ("play=0.2 housing.fit=H7", "housing.play housing.fit"),
        ("material=PLA outer_flange.ground_step=true", "ground_step outer_flange.material"),
        ("housing.corner=groove housing.seat_depth=1", "housing.corner housing.seat_depth"),
        ("shaft.pilot=69", "shaft.pilot"),
        ("shaft.head=1 arrangement=same-side threads=nuts material=PLA", "shaft.head"),
    ],
)
def test_a_combination_that_cannot_be_made_names_its_keys(settings, keys):
    with pytest.raises(crbgeom.InputError) as refusal:
        mount("RB5013", settings).check()
    assert [key for key in keys.split() if key not in str(refusal.value)] == []


def test_a_part_over_20_kg_has_lifting_holes():
    assert all(part.lifting is None for part in mount("RB10020").dimensions.parts.values())
    assert all(part.lifting for part in mount("RB50040").dimensions.holders)


def test_lifting_holes_for_one_part_are_not_offered_for_a_heavier_joint():
    parts = made_parts(size_mount(lookup("RB1250110"), Choices()))
    for part in parts.values():
        (note,) = (note for note in part.notes if "eye bolts" in note)
        assert "Never lift the whole joint by them if it weighs more" in note


def test_a_note_says_where_the_shaft_stands_below_the_foot():
    assert any("below the foot" in note for note in mount("RU124").check().notes)
    assert not any("below the foot" in note for note in mount("RU124G").check().notes)


@pytest.mark.parametrize("designation", ["RB5013", "RU124G"])
@pytest.mark.parametrize("settings", ["", "housing.foot=square", "material=PLA threads=inserts"])
def test_setting_a_key_to_its_sized_value_changes_nothing(designation, settings):
    ring, given = lookup(designation), parse_assignments(settings.split())
    sized = product_for(ring).mounting(given).build("envelope", {}).dimensions
    keys = sized_keys(sized)
    assert {"material", "play", "threads", "housing.foot", "shaft.pilot"} <= set(keys)
    for key, (value, *_) in keys.items():
        again = product_for(ring).mounting(parse_assignments([*settings.split(), f"{key}={value}"]))
        assert sized_keys(size_mount(again.ring, again.choices))[key].value == approx(value), key


def test_a_short_thread_in_the_load_face_is_noted_and_its_strength_is_not_overrated():
    mount = crbgeom.mount("RB5013", shaft={"length": 21})
    shaft = mount.dimensions.shaft
    assert (shaft.load.size.name, shaft.load_depth) == ("M4", 5)
    assert load_screws(shaft).screw.engaged == approx(5 - 3 * 0.7)
    assert "only 2.9 of full thread" in " ".join(mount.check().notes)

"""Plates and brackets drawn here with plain CadQuery, from the catalogue's figures."""

import random

import cadquery as cq
import pytest
from crbgeom.templates.table import profiles

import crbgeom
from crbgeom.catalog.table_record import tables
from crbgeom.errors import InputError
from crbgeom.findings import Report
from crbgeom.geometry.materials import STEEL
from crbgeom.kernel.solids import solid
from crbgeom.measure.survey import survey
from crbgeom.table.own.placing import SolidSupport
from crbgeom.table.product import TableProduct
from crbgeom.table.rules.rule_table import check_stand
from crbgeom.table.rules.stand import Stand

# VRU2050: W 40, M 21, L 50, stroke 30, so it sweeps x = ±40. Its M3 screws pass 3 of base.
VRU = [(x, y) for x in (-20, 20) for y in (-15, 15)]
# VRT2050: the same length and stroke, with three M3 taps in a base 6 high.
VRT = [(-15, 0), (0, 0), (15, 0)]


def block(x, y, z):
    sizes = [high - low for low, high in (x, y, z)]
    return cq.Workplane().box(*sizes, centered=False).translate((x[0], y[0], z[0]))


def drilled(part, centres, diameter, top=0, depth=100):
    drills = cq.Workplane(origin=(0, 0, top)).pushPoints(centres).circle(diameter / 2)
    return part.cut(drills.extrude(-depth))


def plate(centres=VRU, diameter=2.5, depth=8, thickness=10):
    return drilled(block((-60, 60), (-35, 35), (-thickness, 0)), centres, diameter, 0, depth)


def with_wall(part, x):
    return part.union(block(sorted((x, x * 1.2)), (-35, 35), (0, 30)))


def tumbled(part, seed):
    draw = random.Random(seed).uniform
    axis, shift = ([draw(-200, 200) for _ in "xyz"] for _ in range(2))
    return part.rotate((0, 0, 0), axis, draw(0, 360)).translate(shift)


def check(part, name="VRU2050", seat=None, **housing):
    seats = {} if seat is None else {"housing": seat}
    return crbgeom.mount(name, housing=housing).check(housing=part, seats=seats)


def faults(report):
    return {each.rule: each.status for each in report.findings if each.status != "pass"}


def finding(report, rule):
    return next(each for each in report.findings if each.rule == rule)


def slotted(centres, width, angle=90):
    slots = cq.Workplane().pushPoints(centres).slot2D(width + 6, width, angle).extrude(-6)
    return block((-60, 60), (-35, 35), (-6, 0)).cut(slots)


def test_screws_pass_through_slots_into_a_tapped_base():
    assert not faults(check(tumbled(slotted(VRT, 3.4), 1), "VRT2050"))
    assert faults(check(slotted(VRT, 2.8), "VRT2050"))["bolt-pattern"] == "fail"


def test_a_screw_need_not_lie_in_the_middle_of_its_slot():
    mixed = drilled(slotted([(0, 2)], 3.4), VRT[::2], 3.4)
    assert not faults(check(mixed, "VRT2050"))


def test_slots_under_a_counterbored_base_call_for_nuts():
    found = faults(check(slotted(VRU, 3.4)))
    assert found == {"bolt-pattern": "warn", "thread-engagement": "skipped"}


def test_a_plate_passes_and_the_report_says_where_the_table_is():
    report = check(plate().rotate((0, 0, 0), (0, 1, 0), 90).translate((5, 6, 7)))
    assert len(report.findings) == 4 and not faults(report)
    assert "centred on (5, 6, 7), facing +X and travelling along Z" in report.notes[0]


@pytest.mark.parametrize("depth", [8, 100], ids=["blind", "through"])
@pytest.mark.parametrize("side", [-1, 1])
def test_a_wall_that_only_the_end_of_the_stroke_reaches(depth, side):
    clear, hit = (
        check(tumbled(with_wall(plate(depth=depth), side * x), depth + side)) for x in (40, 39.9)
    )
    assert not faults(clear)
    assert faults(hit) == {"interference": "fail"}
    assert (finding(hit, "interference").measured, finding(hit, "interference").limit) == (14.9, 15)


def test_a_bracket_upside_down_at_the_origin_does_not_pass_on_its_back():
    bracket = with_wall(plate(depth=100), 38).translate((0, 0, 10))
    bracket = bracket.rotate((0, 0, 0), (1, 0, 0), 180)
    report = check(bracket)
    assert not report.ok
    assert "--seat housing=1" in report.notes[1]
    assert check(bracket, seat=1).ok


def test_a_part_drawn_in_the_tables_frame_may_have_a_leg_under_it():
    assert not faults(check(plate(depth=100).union(block((-5, 5), (-35, 35), (-60, -10)))))


@pytest.mark.parametrize(
    ("obstacle", "expected"),
    [
        (block((-3, 3), (-3, 3), (0, 0.1)), {"interference": "fail"}),
        (block((30, 60), (-35, 35), (0, 6.9)), {}),  # under the skirt, which is at 7
        (block((30, 60), (-35, 35), (0, 7.1)), {"interference": "fail"}),
        (block((30, 60), (-2, 2), (0, 7.1)), {"interference": "warn"}),  # in the channel
        (block((-25, 25), (20, 35), (0, 6)), {}),  # a shoulder that locates the base
        (block((-60, 60), (20, 35), (0, 20)), {"interference": "warn"}),
        (block((-60, 60), (20.1, 35), (0, 20)), {}),
    ],
)
def test_what_stands_round_the_table(obstacle, expected):
    assert faults(check(plate().union(obstacle))) == expected


@pytest.mark.parametrize(("height", "status"), [(23.4, "fail"), (23.5, "warn")])
def test_a_roof_over_the_screws(height, status):
    roof = block((-60, 60), (-35, 35), (height, 40)).union(block((-60, 60), (30, 35), (0, 40)))
    assert faults(check(plate().union(roof))) == {"screw-access": status}
    assert not faults(check(plate().union(drilled(roof, VRU, 6, top=40))))


def test_a_floor_under_the_screws_of_a_tapped_base():
    top = drilled(plate(VRT, 3.4, depth=100), VRT, 6.5, top=-6)
    floor = block((-60, 60), (-35, 35), (-25, -20)).union(block((-60, 60), (30, 35), (-25, -10)))
    assert not faults(check(tumbled(top, 1), "VRT2050"))
    assert faults(check(top.union(floor), "VRT2050")) == {"screw-access": "fail"}
    assert not faults(check(top.union(drilled(floor, VRT, 7)), "VRT2050"))


@pytest.mark.parametrize(
    ("part", "status"),
    [
        (plate([*VRU[:3], (20.05, 15)]), "pass"),
        (plate([*VRU[:3], (20.25, 15)]), "warn"),
        (plate([*VRU[:3], (20.3, 15)]), "fail"),
        (plate(VRU[:3]), "fail"),
        (plate([(x * 1.05, y) for x, y in VRU]), "fail"),
        (plate(diameter=3), "pass"),
        (plate(diameter=2.9), "warn"),
        (plate(diameter=3.4), "fail"),
        (plate(diameter=2.05), "fail"),
    ],
)
def test_the_pattern(part, status):
    assert finding(check(tumbled(part, 2)), "bolt-pattern").status == status


def test_a_part_without_the_pattern_fails_and_the_rest_is_skipped():
    report = check(plate([(0, 0), (9, 0)]))
    assert sorted(faults(report).values()) == ["fail", "skipped", "skipped", "skipped"]
    assert "x = ±20" in finding(report, "bolt-pattern").message


@pytest.mark.parametrize(
    ("part", "housing", "status"),
    [
        (plate(depth=3.5), {}, "pass"),
        (plate(depth=3.4), {}, "fail"),
        (plate(depth=4), {"material": "aluminium"}, "fail"),
        (plate(depth=6), {"screw_length": 10}, "fail"),
        (plate(thickness=2.9), {}, "fail"),
        (drilled(plate(depth=5), VRU, 4, depth=2), {}, "fail"),
        (plate().cut(block((-60, 60), (16.75, 35), (-10, 0))), {}, "pass"),
        (plate().cut(block((-60, 60), (16.6, 35), (-10, 0))), {}, "fail"),
        (plate().cut(block((-60, 60), (16, 35), (-10, 0))), {}, "fail"),
    ],
)
def test_the_threads(part, housing, status):
    assert finding(check(part, **housing), "thread-engagement").status == status


def test_countersunk_holes():
    top = block((-60, 60), (-35, 35), (-10, 0)).faces(">Z").workplane()
    assert not faults(check(tumbled(top.pushPoints(VRU).cskHole(2.5, 4, 90, 8), 3)))


def test_two_places_must_be_chosen_between():
    long = block((-60, 200), (-35, 35), (-10, 0))
    part = with_wall(drilled(long, VRU + [(x + 130, y) for x, y in VRU], 2.5, depth=8), 160)
    with pytest.raises(InputError, match=r"1: centred on \(0, 0, 0\).*\n.*2: .* \(130, 0, 0\)"):
        check(part)
    assert check(part, seat=1).ok
    assert not check(part, seat=2).ok
    with pytest.raises(InputError, match="housing=3 is not one of"):
        check(part, seat=3)


def test_a_file_in_inches(tmp_path):
    path = tmp_path / "bracket.step"
    tumbled(with_wall(plate(), 39), 4).val().exportStep(str(path), outputUnit="INCH")
    assert "INCH" in path.read_text()
    report = check(path)
    assert faults(report) == {"interference": "fail"}
    assert finding(report, "interference").measured == 14


def test_a_wall_that_is_a_solid_of_its_own():
    bodies = [plate().val(), block((39, 50), (-35, 35), (0, 30)).val()]
    assert faults(check(cq.Compound.makeCompound(bodies))) == {"interference": "fail"}


@pytest.mark.parametrize("role", ["shaft", "outer_flange", "assembly"])
def test_other_parts_are_refused(role):
    with pytest.raises(InputError, match="give that as the housing"):
        crbgeom.mount("VRU2050").check(**{role: plate()})


def round_trip(table):
    generated = TableProduct(table).mounting({}).build("standard", {})
    part = cq.Workplane(obj=cq.Shape.cast(solid(generated.model.parts[0].shape)))
    assert check(tumbled(part, table.name), table.name).findings == generated.report.findings


@pytest.mark.parametrize("table", tables()[::21], ids=lambda table: table.name)
def test_the_kernel_measures_a_generated_plate_as_its_description_does(table):
    round_trip(table)


@pytest.mark.slow
@pytest.mark.parametrize("table", tables(), ids=lambda table: table.name)
def test_every_generated_plate_passes_as_a_users_own(table):
    round_trip(table)


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 200))]
)
def test_a_random_plate_gets_one_verdict_from_its_description_and_its_solid(seed):
    draw = random.Random(seed)
    table = draw.choice([each for each in tables() if each.L < 130])
    screw = float(table.base_screw[1:])
    ranges = {
        "length": (0.8 * table.L, 1.3 * table.L),
        "width": (0.7 * table.W, 2.5 * table.W),
        "thickness": (0.5 * screw, 5 * screw),
        "screw_length": (screw, 5 * screw),
    }
    if table.counterbore:
        ranges["hole_depth"] = (0.5 * screw, 3 * screw)
    else:
        ranges["hole"] = (0.9 * screw, 1.4 * screw)
        ranges["counterbore"] = (1.5 * screw, 2.3 * screw)
        ranges["counterbore_depth"] = (0, 2 * screw)
    housing = {
        key: round(draw.uniform(*ends), 1) for key, ends in ranges.items() if draw.random() < 0.5
    }
    mounting = TableProduct(table).mounting({"housing": housing})
    described = mounting.build("standard", {})
    shape = solid(described.model.parts[0].shape)
    stand = Stand(
        table,
        *profiles(table),
        SolidSupport(survey("plate", shape)),
        STEEL,
        housing.get("screw_length"),
    )
    measured = Report(tuple(check_stand(stand)))
    assert measured.ok == described.report.ok, housing


def test_a_hole_may_start_in_a_relief_but_not_on_a_lower_step():
    deep = plate(thickness=12, depth=10)
    assert not faults(check(drilled(deep, VRU[:1], 8, depth=2)))
    report = check(deep.cut(block((0, 70), (0, 40), (-2, 0))))
    assert faults(report) == {"bolt-pattern": "fail"}
    assert finding(report, "bolt-pattern").measured == 2

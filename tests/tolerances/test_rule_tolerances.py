"""Each tolerance of the ring rules, with one input just inside it and one just outside.

RB5013 lies between z = -6.5 and 6.5. Its radii are 25 and 40, with the pitch circle at 32.
"""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from shapely import Polygon, box, union_all

from crbgeom.catalog import screw_size
from crbgeom.designation.lookup import lookup
from crbgeom.fastening import Fastening, Screw
from crbgeom.geometry.body import Body, Bore, Hole
from crbgeom.geometry.materials import ALUMINIUM, STEEL
from crbgeom.geometry.plane import room_behind
from crbgeom.geometry.swing import Swinging, blocked_arcs, free_arcs
from crbgeom.geometry.turned import polar
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.interface import Interface
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import stacks_on
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.retainers.circlip import is_circlip
from crbgeom.ring.rules.bolt_pattern import faults_of_screw, match_holes
from crbgeom.ring.rules.flanges import flange_gap, screw_count
from crbgeom.ring.rules.retention import retention
from crbgeom.ring.rules.rotation import rotation
from crbgeom.ring.rules.screw_access import screw_access
from crbgeom.ring.rules.screw_strength import loaded_circles, screw_strength
from crbgeom.ring.rules.seats import seat, seat_depth
from crbgeom.ring.rules.shoulders import ring_clearance, shoulder_contact
from crbgeom.ring.rules.threads import thread_engagement
from crbgeom.ring.rules.web import web
from crbgeom.ring.rules.working_clearance import working_clearance
from crbgeom.settings import parse_assignments, validated

RING, M4 = lookup("RB5013"), screw_size("M4")


def cases(names, *rows):
    return pytest.mark.parametrize(names, rows)


def part(name, *sections, **fields):
    """A round steel part. Its name is also its role, unless another is given."""
    section = union_all(sections)
    return Body(name, section, **{"core": section, "role": name, "material": STEEL} | fields)


def hole(centre, diameter, low, high):
    return Hole(centre, (Bore(diameter, low, high),), open_low=True, open_high=True)


def holes(diameter, low, high, count=8, pcd=92, phase=0, span=360):
    angles = (phase + span * i / count for i in range(count))
    return tuple(hole(polar(pcd / 2, angle), diameter, low, high) for angle in angles)


def housing(*more, shoulder=36, mouth=6.5, **fields):
    return part("housing", box(shoulder, -12, 60, -6.5), box(40, -12, 60, mouth), *more, **fields)


def flange(*more, gap=0.5, top=14.5, **fields):
    step, plate = box(36, 6.5, 39.5, top), box(36, 6.5 + gap, 60, top)
    return part("outer_flange", step, plate, *more, **fields)


TAPPED, CLEAR = holes(3.3, -12, 6.5), holes(4.5, 7, 14.5)


def screws(length=16, z=14.5, size=M4, **fields):
    return tuple(Screw("outer", size, length, each.centre, z, -1, **fields) for each in CLEAR)


def joint(*outer, inner=(), ring=RING, **fields):
    return Joint(ring, outer, inner, **fields)


def choices(settings):
    return validated(Choices, parse_assignments(settings.split()))


def first(findings):
    return next(iter(findings))


def outer_ring():
    return Interface(RING, "outer")


# What touches a ring


@cases("gap, touches", (0.0036, True), (0.0044, False))
def test_a_gap_of_round_off_is_contact(gap, touches):
    spacer = part("spacer", box(36, 6.5 + gap, 39, 10))
    assert (outer_ring().contact(spacer) is not None) == touches


@cases("diameter, centres", (80.46, True), (80.56, False))
def test_a_loose_bore_still_centres_the_ring(diameter, centres):
    assert outer_ring().is_seated_in(part("housing", box(diameter / 2, -9, 50, 9))) == centres


@cases("length, is_seat", (0.22, True), (0.18, False))
def test_a_very_short_wall_is_no_seat(length, is_seat):
    assert (outer_ring().seat(housing(mouth=length - 6.5)) is not None) == is_seat


@cases(
    "degrees, share, is_seat",
    (4.5, 1, True),
    (5.5, 1, False),
    (2, 0.28, True),
    (2, 0.22, False),
)
def test_a_taper_is_a_seat_if_it_is_slight_and_long(degrees, share, is_seat):
    length = 13 * share
    mouth = 40 + length * math.tan(math.radians(degrees))
    section = Polygon([(40, -6.5), (70, -6.5), (mouth, length - 6.5)])
    assert (outer_ring().seat(part("housing", section)) is not None) == is_seat


@cases("width, may_touch", (0.36, False), (0.44, True))
def test_a_meshed_edge_that_leaves_the_face_slowly_may_touch_it(width, may_touch):
    """The edge takes that width to get as far from the face as the mesh may be wrong."""
    section = Polygon([(36, 6.5), (39, 6.5), (39, 9), (36 - 2 * width, 9), (36 - 2 * width, 6.54)])
    (contact,) = outer_ring().possible_contacts(part("pad", section, core=Polygon(), accuracy=0.02))
    assert (min(low for low, _ in contact.spans) < 35.9) == may_touch


@cases("overlap, room", (0.029, None), (0.035, pytest.approx(1)))
def test_walls_that_overlap_by_the_error_of_a_mesh_slide_past(overlap, room):
    sleeve, step = part("sleeve", box(30, 0, 36 + overlap, 5)), part("step", box(36, 6, 40, 9))
    assert room_behind(sleeve, step, 1) == room


@cases("gap, stops", (2.7, True), (3.3, False))
def test_a_shoulder_stops_the_ring_only_from_nearby(gap, stops):
    shoulder = part("housing", box(36, 6.5 + gap, 50, 20))
    assert bool(stacks_on(outer_ring(), 1, [shoulder], with_gaps=True)) == stops


def clip_in_groove(thickness, room):
    """The clip lies on the ring, and has that room behind it."""
    back = 6.5 + thickness + room
    grooved = housing(box(42, 0, 60, 20), box(40, back, 60, 20))
    return part("clip", box(37, 6.5, 41.5, 6.5 + thickness), role=None), grooved


@cases("thickness, is_clip", (4.5, True), (5.5, False))
def test_a_thick_ring_in_a_groove_is_no_circlip(thickness, is_clip):
    assert is_circlip(*clip_in_groove(thickness, 0.1)) == is_clip


@cases("room, status", (0.36, "warn"), (0.44, "fail"))
def test_a_circlip_may_leave_a_little_play(room, status):
    assert first(retention(joint(*clip_in_groove(2, room)))).status == status


# Seats and shoulders


@cases("play, status", (0.09, "pass"), (0.11, "warn"))
def test_a_seat_of_pads_may_let_the_ring_slide_a_little(play, status):
    probe = SimpleNamespace(lets_slide=lambda seat, is_bore, distance: distance <= play)
    assert first(seat(joint(housing(core=Polygon(), probe=probe)))).status == status


@cases("short, is_explained", (0.09, False), (0.12, True))
def test_a_seat_within_the_makers_depth_needs_no_excuse(short, is_explained):
    found = first(seat_depth(joint(housing(mouth=6.5 - short))))
    assert (found.status, "The rest is the gap" in found.message) == ("pass", is_explained)


@cases("short, status", (1.2, "pass"), (1.4, "warn"))
def test_a_seat_may_stop_short_to_leave_a_flat_flange_its_gap(short, status):
    assert first(seat_depth(joint(housing(mouth=6.5 - short)))).status == status


@cases("width, status", (0.11, "pass"), (0.085, "fail"))
def test_a_shoulder_must_meet_more_than_an_edge_of_the_flat(width, status):
    assert first(shoulder_contact(joint(housing(shoulder=39.4 - width)))).status == status


@cases("missing, status", (80, "pass"), (100, "warn"))
def test_a_flange_may_lack_a_quarter_of_a_turn(missing, status):
    def meets_rod(centre, rod):
        reach = math.degrees(math.asin(rod.diameter / 2 / math.hypot(*centre)))
        return abs(math.degrees(math.atan2(centre[1], centre[0]))) + reach > missing / 2

    horseshoe = flange(core=Polygon(), probe=SimpleNamespace(meets_rod=meets_rod))
    assert first(shoulder_contact(joint(horseshoe))).status == status


@cases(
    "name, clearance, width, status",
    ("RB5013", 0.2, 0.9, "pass"),
    ("RB5013", 0.2, 1.1, "fail"),
    # A ring that needs more clearance leaves the chamfer more room.
    ("RB30025", 0.3, 1.1, "pass"),
    ("RB30025", 0.3, 1.3, "fail"),
)
def test_a_shoulders_chamfer_must_soon_clear_the_other_ring(name, clearance, width, status):
    ring = lookup(name)
    edge, face = ring.Dh / 2, ring.B / 2
    chamfer_end = edge - 2 * width, face + 2 * clearance
    section = Polygon([(edge, face), (ring.D / 2, face), (ring.D / 2, face + 5), chamfer_end])
    assert first(ring_clearance(joint(part("housing", section), ring=ring))).status == status


@cases("thickness, status", (0.49991, "warn"), (0.49989, "fail"))
def test_a_web_as_thin_as_foil_fails(thickness, status):
    generated, *_ = generated_joint(RING, Choices(), {})
    sleeve = part("housing", box(40, -6.5, 40 + thickness, 6.5))
    assert first(web(replace(generated, outer=(sleeve,)))).status == status


# Holes and screws


def matched(tapped=TAPPED, clear=CLEAR, **fields):
    return match_holes(joint(housing(holes=tapped), flange(holes=clear), **fields), "outer")


@cases("offset, status", (0.045, "pass"), (0.055, "fail"))
def test_holes_may_be_slightly_out_of_line(offset, status):
    assert matched(clear=holes(4.5, 7, 14.5, pcd=92 + 2 * offset)).status == status


@cases("under, status", (0.027, "pass"), (0.033, "warn"))
def test_a_fine_clearance_hole_may_be_rounded_down(under, status):
    assert matched(clear=holes(4.3 - under, 7, 14.5), screws=screws()).status == status


@cases("diameter, status", (6.8, "pass"), (8.2, "fail"))
def test_a_wide_head_covers_a_wide_hole(diameter, status):
    wide = screws(size=M4.model_copy(update={"head": 10.0}))
    assert matched(clear=holes(diameter, 7, 14.5), screws=wide).status == status


@cases("diameter, stands_in", (4.36, True), (4.44, False))
def test_a_screw_of_nearly_the_rings_size_may_stand_in(diameter, stands_in):
    fastening = Fastening("none", (46, 0), (), M4.model_copy(update={"diameter": diameter}))
    assert (not list(faults_of_screw(fastening, M4))) == stands_in


@cases("diameters, status", (1.8, "fail"), (2.2, "pass"))
def test_two_spare_holes_that_nearly_meet_were_meant_to(diameters, status):
    spare = hole(polar(57, 22.5), 4.5, 7, 14.5)
    mate = hole(polar(57 - 4.5 * diameters, 22.5), 3.3, -12, 6.5)
    assert matched((*TAPPED, mate), (*CLEAR, spare)).status == status


@cases("off, is_named", (0.22, True), (0.28, False))
def test_a_circle_far_from_the_flanges_is_for_something_else(off, is_named):
    found = matched(holes(3.3, -12, 6.5, pcd=92 * (1 + off)))
    assert ("its nearest pattern" in found.message) == is_named


@cases("off, count", (0.09, 8), (0.11, 4))
def test_half_the_holes_are_as_wrong_as_a_tenth_of_the_diameter(off, count):
    too_few = holes(3.3, -12, 6.5, count=4, phase=10)
    found = matched((*too_few, *holes(3.3, -12, 6.5, pcd=92 * (1 + off))))
    assert f"its nearest pattern has {count} " in found.message


@cases("gap, status", (105, "pass"), (120, "warn"))
def test_screws_may_be_somewhat_bunched(gap, status):
    bunched = holes(4.5, 7, 14.5, span=(360 - gap) * 8 / 7)
    assert first(screw_count(joint(flange(holes=bunched)))).status == status


@cases("gap, status", (0.22, "pass"), (0.19, "warn"))
def test_a_rim_may_land_once_a_third_of_the_force_is_on_the_ring(gap, status):
    """The ring may be 0.1 under width, and the full force dishes this rim by 0.33."""
    thin = flange(gap=gap, top=13.5 + gap, holes=holes(4.5, 6.5 + gap, 13.5 + gap))
    found = first(flange_gap(joint(housing(holes=TAPPED), thin)))
    assert found.status == status


@cases("diameters, is_in_the_way", (3.6, True), (4.4, False))
def test_a_key_needs_room_beyond_the_screws_length(diameters, is_in_the_way):
    roof = 18.5 + 16 + 4 * diameters
    hooded = flange(box(55, 14, 60, 60), box(36, roof, 60, 60), holes=CLEAR)
    found = first(screw_access(joint(housing(holes=TAPPED), hooded, screws=screws())))
    assert (found.status == "fail") == is_in_the_way


@cases("lift, status", (1.1, "pass"), (1.3, "warn"))
def test_a_head_may_stand_off_by_a_washer(lift, status):
    screwed = joint(housing(holes=TAPPED), flange(holes=CLEAR), screws=screws(lift=lift))
    assert first(thread_engagement(screwed)).status == status


@cases(
    "height, engaged, status",
    (5, 3.5, "pass"),
    (5, 2.9, "fail"),
    (2.2, 2.2, "pass"),
    (1.8, 1.8, "fail"),
)
def test_a_screw_needs_a_nuts_height_or_all_of_a_thin_nut(height, engaged, status):
    low, thread = -12 - height, hole((46, 0), 3.3, -12 - height, -12)
    nut = part("nut", box(42.5, low, 49.5, -12), core=Polygon(), role=None, holes=(thread,))
    parts = housing(holes=holes(4.5, -12, 6.5)), flange(holes=CLEAR), nut
    found = first(thread_engagement(joint(*parts, screws=screws(26.5 + engaged)[:1])))
    assert (found.status, "a nut needs" in found.message) == (status, True)


@cases("short, length", (0.9e-6, 12), (1.1e-6, 16))
def test_a_stock_length_may_fall_short_by_floating_point_error(short, length):
    tapped = housing(holes=holes(3.3, -12, 6.5 - short))
    found = first(thread_engagement(joint(tapped, flange(holes=CLEAR), screws=screws(10))))
    assert found.message.endswith(f"Use M4 x {length}.")


@cases("safety, slips", (1.3, False), (1.1, True))
def test_friction_must_hold_the_radial_load_with_a_margin(safety, slips):
    flat, *_ = generated_joint(lookup("RU124"), choices("housing.seat_depth=0"), {})
    radial = first(loaded_circles(flat)).screws.radial_held() / safety
    found = first(screw_strength(replace(flat, choices=choices(f"loads.radial={radial}"))))
    assert ("slips" in found.message) == slips


# Turning


def lugs(name, *blocks):
    """A part made of wedges of 10°. Each is a box in (r, z), and the angle at which it starts."""

    def outline(z):
        sides = [np.empty((0, 2, 2))]
        for inside, low, outside, high, start in blocks:
            if low < z < high:
                arc = np.linspace(start, start + 10, 41)
                loop = [polar(outside, a) for a in arc] + [polar(inside, a) for a in arc[::-1]]
                sides.append(np.stack([loop, np.roll(loop, -1, axis=0)], axis=1))
        return np.concatenate(sides)

    sections = (box(*block[:4]) for block in blocks)
    return part(name, *sections, core=Polygon(), probe=SimpleNamespace(outline=outline))


@cases("past, status", (0.18, "pass"), (0.22, "fail"))
def test_a_travel_may_end_on_its_hard_stop(past, status):
    arm, stop = lugs("shaft", (50, 20, 55, 25, 0)), lugs("housing", (50, 20, 55, 25, 100))
    limited = joint(stop, inner=(arm,), choices=Choices(travel=(0, 90 + past)))
    assert first(rotation(limited)).status == status


@cases(
    "beside, above, grazes",
    (0.045, -5, True),
    (0.055, -5, False),
    (-5, 0.0038, True),
    (-5, 0.0055, False),
)
def test_a_lug_that_grazes_another_is_stopped_by_it(beside, above, grazes):
    """The first wedges are a hard stop, which leaves one free arc. A graze cuts that in two."""
    arm = lugs("shaft", (50, 0, 55, 5, 0), (50, 20, 55, 25, 0))
    frame = lugs("housing", (50, 0, 55, 5, 90), (55 + beside, 25 + above, 60, 30, 270))
    blocked = blocked_arcs(*(Swinging(body, body.probe.outline) for body in (arm, frame)))
    assert len(list(free_arcs(blocked))) == (2 if grazes else 1)


# Working clearance


def in_light_alloy(name, temperature):
    generated, *_ = generated_joint(lookup(name), Choices(), {})
    outer = tuple(replace(body, material=ALUMINIUM) for body in generated.outer)
    cold = replace(generated, outer=outer, choices=choices(f"loads.temperature={temperature}"))
    return first(working_clearance(cold))


@cases("temperature, status", (-4, "pass"), (-10, "warn"))
def test_cold_may_preload_a_little_beyond_the_makers_fits(temperature, status):
    """The tightest bearing is then 4.4 and 5.7 µm tighter than those fits make it in steel."""
    assert in_light_alloy("RAU5008", temperature).status == status


@cases("interference, fails", (0.85, False), (1.15, True))
def test_a_ring_that_takes_no_interference_allows_what_cannot_be_measured(interference, fails):
    """The seat shrinks on this ring by 0.73 µm for each degree."""
    found = in_light_alloy("RAU5005", 20 - interference / 0.73)
    assert ("takes none" in found.message) == fails

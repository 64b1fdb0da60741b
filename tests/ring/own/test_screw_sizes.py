"""A drawn screw gets its own size, though its shank is also the next size's tap drill or root."""

import random
from itertools import product

import cadquery as cq
import pytest
from assembly_shapes import checked, clamped_parts, screw
from own_shapes import circle_of, disc, failed, flange, housing, turned
from round_trip import random_pose

from crbgeom.catalog import screw_size
from crbgeom.catalog.screws import known_screw_sizes
from crbgeom.fastening.hole_sizes import best_suited
from crbgeom.geometry.body import Bore, Hole
from crbgeom.measure.fasteners import as_fastener
from crbgeom.measure.survey import survey

# Width and height in diameters. A hexagon's width is across its corners.
HEADS = {"hexagon": (1.85, 0.68), "button": (1.85, 0.55), "DIN 7991": (2, 0), "sunk": (2.24, 0)}


def drawn(size, kind, shank, scale=1.0):
    d = size.diameter
    width, height = HEADS.get(kind, (size.head / d, 1))
    width, height = scale * width * d, height * d
    if not height:
        cone = (width - shank) / 2
        return turned((0, 0), (width / 2, 0), (shank / 2, -cone), (shank / 2, -4 * d), (0, -4 * d))
    head = disc(width, 0, height)
    if kind == "hexagon":
        head = cq.Workplane().polygon(6, width).extrude(height)
    if kind == "button":
        head = head.faces(">Z").fillet(0.8 * height)
    return head.union(disc(shank, -4 * d, 0))


def sizes_of(part, rng):
    return as_fastener(survey("screw", part.val().moved(random_pose(rng)).wrapped)).sizes


def hole(diameter):
    return Hole((0, 0), (Bore(diameter, 0, 10),), True, True)


@pytest.mark.parametrize("kind", HEADS)
def test_an_m5_is_not_an_m6_at_its_tap_drill(kind):
    assert sizes_of(drawn(screw_size("M5"), kind, 5), random.Random(0))[0].name == "M5"


@pytest.mark.parametrize(("name", "clearance", "tapped"), [("M5", 5.5, 4.2), ("M6", 6.6, 5)])
def test_the_holes_decide_where_the_shape_does_not(name, clearance, tapped):
    report = checked(
        base=housing().cut(circle_of(8, 92, tapped, 7, 19)),
        cover=flange(hole=clearance).translate((0, 0, 19)),
        upper=(screw(5, 18, 9.3, 5.5, 27.5), 8, 92),
    )
    assert not failed(report)
    assert any(f"cover's {name} x 18 screws" in each.message for each in report.findings)


def test_a_standard_screw_stays_too_small_for_the_holes_of_the_next_size():
    report = checked(
        base=clamped_parts()["base"].cut(circle_of(8, 92, 5, 7, 19)),
        cover=flange(hole=6.6).translate((0, 0, 19)),
        upper=(screw(5, 18, 8.5, 5, 27.5), 8, 92),
    )
    assert "thread-engagement" in failed(report)


@pytest.mark.slow
@pytest.mark.parametrize("size", known_screw_sizes(), ids=lambda size: size.name)
def test_every_size_and_head_is_read_rightly_in_any_pose(size):
    rng = random.Random(size.name)
    holes = [hole(size.medium), hole(size.tap_drill)]
    root = size.diameter - 1.2269 * size.pitch  # ISO 898-1
    for kind, shank in product(("cap", *HEADS), (size.diameter, size.tap_drill, size.minor, root)):
        part = drawn(size, kind, shank, rng.choice([1, rng.uniform(0.95, 1.05)]))
        sizes = sizes_of(part, rng)
        assert sizes == sizes_of(part, rng), (kind, shank)
        # UNC and UNF of one diameter may share their tap drill.
        assert best_suited(sizes, holes).diameter == size.diameter, (kind, shank, sizes[0].head)

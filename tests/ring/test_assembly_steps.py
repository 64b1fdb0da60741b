"""The order of assembly, against the makers' procedures."""

import re

import pytest
from sheet_reading import checked


def steps(name, **settings):
    return " ".join(checked(name, **settings).model.steps)


@pytest.mark.parametrize(
    ("name", "rotating", "first", "second"),
    [
        ("RB5013", "outer", "inner flange", "outer flange"),
        ("RE5013", "inner", "outer flange", "inner flange"),
        ("RE5013", "outer", "into the housing", "push the shaft"),
        ("RAU5008", "inner", "inner flange", "outer flange"),
        ("RAU5008", "outer", "outer flange", "inner flange"),
        ("RU66", "inner", "Screw the inner ring", "Screw the outer ring"),
        ("RU66", "outer", "Screw the outer ring", "Screw the inner ring"),
    ],
)
def test_the_one_piece_or_turning_ring_comes_first(name, rotating, first, second):
    text = steps(name, rotating=rotating)
    assert text.index(first) < text.index(second)


@pytest.mark.parametrize(
    ("name", "phrase", "is_there"),
    [
        ("RE5013", "keeper bolts of the split inner ring", True),
        ("RAU5008", "keeper bolts", False),
        ("RB5013", "80 °C", True),
        ("RB5013", "every 3 to 6 months", True),
        ("CRBA05013", "every 1 to 6 months", True),
        ("CRBS608", "no grease", True),
        ("CRBS608 A UU", "no grease", False),
        ("RU124 CC0", "starting torque of 1 to 6 N·m.", True),
        ("RU124 UU CC0", "plus the drag of the seals", True),
        ("RU124 C0", "starting torque", False),
    ],
)
def test_what_the_steps_cover(name, phrase, is_there):
    assert (phrase in steps(name)) == is_there


@pytest.mark.parametrize(
    ("name", "settings", "in_order"),
    [
        # The housing's bore passes neither the shaft's head nor the bearing.
        ("RU124", {}, ["Screw the outer ring", "Screw the inner ring"]),
        # The bearing is held on the shaft before it is lowered.
        ("RB50040", {}, ["onto the shaft", "inner flange", "into the housing", "outer flange"]),
        # A platter covers the outer ring's screws and the foot's.
        (
            "RU66",
            {"shaft": {"head": 180}},
            ["the outer ring to", "to the machine", "inner ring and"],
        ),
        ("RB5013", {"shaft": {"head": 130}}, ["Put them in", "outer flange", "push the shaft"]),
        ("RU42", {"material": "PLA", "threads": "inserts"}, ["Do not heat", "Melt", "Screw the"]),
    ],
)
def test_the_order_is_one_that_the_shapes_allow(name, settings, in_order):
    text = steps(name, **settings)
    places = [text.index(words) for words in in_order]
    assert places == sorted(places)


def test_the_machines_spigot_passes_a_shaft_that_stands_below_the_foot():
    mount = checked("RU124")
    (step,) = (each for each in mount.model.steps if "to the machine" in each)
    spigot, hollow = re.search(r"a spigot of Ø([\d.]+).*hollow to Ø([\d.]+)", step).groups()
    assert "below the foot" in step
    assert mount.dimensions.shaft.head < float(hollow) < float(spigot)


def test_the_foot_and_the_load_get_their_screws_and_torque():
    # THK: an M4 is tightened to 4 N·m.
    assert len(re.findall(r"with \d+ × M4 at 4 N·m", steps("RB5013"))) == 2


def test_where_the_outer_ring_turns_the_housing_carries_the_load():
    text = steps("RE5013")
    assert "Fix the load to the housing" in text
    assert "Fix the shaft to the machine" in text


def test_the_loads_screws_stop_within_the_thread_of_a_short_shaft():
    # The M4 holes are 5 deep, and the tap's lead takes 3 pitches of 0.7: 2.9 of full thread.
    assert "reaching 2.5 into it and no further" in steps("RB5013", shaft={"length": 21})
    assert "reaching 5 to 7.5 into it" in steps("RB5013")

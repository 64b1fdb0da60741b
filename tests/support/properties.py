"""What must hold for every design, whatever it is: the tests' designs are all put to these.

`pytest --properties tests/ring/own` does that for each check that those tests make.
"""

import random

import cadquery as cq

import crbgeom
from crbgeom.measure.step_reader import read_solids

MISLEADING = (
    *("seal", "O-ring 50x2", "TB-1001-02-3", "gasket", "belt", "pinion", "motor", "gearbox"),
    *("encoder", "slip ring", "6810-2RS", "bush", "lock nut", "KM10", "nut_spacer", "screw"),
    *("stud", "insert", "pin", "dowel", "housing", "shaft", "outer_flange", "bearing"),
)
FOUR_ROLES = ("housing", "shaft", "outer_flange", "inner_flange")
ROUND_OFF = 0.001

is_on = False  # set by --properties


def bodies_of(source):
    """The name and the shape of each solid, where it lies."""
    solids = read_solids(source)
    return [(s.name if s.is_named else None, cq.Shape.cast(s.shape)) for s in solids]


def assembled(bodies, pose=None):
    whole = cq.Assembly(loc=pose)
    for index, (name, shape) in enumerate(bodies):
        whole.add(shape, name=name and f"{name}:{index}")
    return whole


def direction(dice):
    return cq.Vector(*(dice.gauss(0, 1) for _ in "xyz")).normalized()


def nudged(shape, dice):
    """Shifted and tilted, so that no point moves further than round-off on any axis."""
    box = shape.BoundingBox()
    tilt = 57.3 * (ROUND_OFF / 4) / (box.DiagonalLength / 2)
    shift = cq.Vector(*(dice.choice((-0.75, 0.75)) * ROUND_OFF for _ in "xyz"))
    turn = cq.Location(box.center) * cq.Location(cq.Vector(), direction(dice), tilt)
    return shape.moved(cq.Location(shift) * turn * cq.Location(-box.center))


def verdicts(report):
    return {(each.rule, each.status) for each in report.faults}


def difference(before, after):
    changed = verdicts(before) ^ verdicts(after)
    signed = [*(("-", each) for each in before.faults), *(("+", each) for each in after.faults)]
    return [f"{sign} {f.rule}: {f.message}" for sign, f in signed if (f.rule, f.status) in changed]


def failed(report):
    return {each.rule for each in report.failures}


def assert_names_make_no_pass(check, bodies, report, dice):
    """With one misleading name on every body, and then with a mixture of them."""
    for names in ([dice.choice(MISLEADING)], MISLEADING) if report.failures else ():
        renamed = [(dice.choice(names), shape) for _, shape in bodies]
        after = check(assembly=assembled(renamed))
        noticed = {each.rule for each in after.faults} & failed(report)
        assert after.failures or noticed, ([name for name, _ in renamed], difference(report, after))


def assert_round_off_order_and_pose_change_nothing(check, bodies, report, dice):
    moved = [(name, nudged(shape, dice)) for name, shape in dice.sample(bodies, len(bodies))]
    pose = cq.Location(direction(dice) * 400, direction(dice), dice.uniform(0, 360))
    after = check(assembly=assembled(moved, pose))
    assert verdicts(after) == verdicts(report), difference(report, after)


def assert_separate_files_agree(check, bodies, report):
    """For a joint of nothing but its four parts. The notes say which solid is which."""
    named = [(f"part{index}", shape) for index, (_, shape) in enumerate(bodies)]
    whole = check(assembly=assembled(named))
    parts = {}
    for note in whole.notes:
        role, _, solids = note.partition(": the solid")
        if role in FOUR_ROLES:
            own = [shape for name, shape in named if f"'{name}:" in solids]
            parts[role] = cq.Compound.makeCompound(own)
    # The one solid that is left is the bearing. A part that stands off its ring is not seen to,
    # since each file is brought up to the ring.
    is_whole = sum(len(part.Solids()) for part in parts.values()) == len(bodies) - 1
    stands_off = any("does not touch" in each.message for each in report.findings)
    is_one_piece = all(len(part.Solids()) == 1 for part in parts.values())
    if is_whole and is_one_piece and not stands_off:
        separate = check(**parts)
        unjudged = {each.rule for each in separate.findings if each.status == "skipped"}
        assert failed(report) - unjudged <= failed(separate) <= failed(report), difference(
            report, separate
        )


def assert_all(designation, settings, parts, report, seed):
    """Put the design of one check to every property that applies to it."""
    dice, mount = random.Random(seed), crbgeom.mount(designation, **settings)
    if {"ignore", "with_inner", "with_outer"} & {*settings}:
        return  # These go by name.
    if "assembly" in parts:
        bodies = bodies_of(parts["assembly"])
        assert_names_make_no_pass(mount.check, bodies, report, dice)
        assert_round_off_order_and_pose_change_nothing(mount.check, bodies, report, dice)
        assert_separate_files_agree(mount.check, bodies, report)
    elif not any(str(source).lower().endswith(("stl", "3mf")) for source in parts.values()):
        moved = {
            role: cq.Compound.makeCompound([nudged(s, dice) for _, s in bodies_of(source)])
            for role, source in parts.items()
        }
        after = mount.check(**moved)
        assert verdicts(after) == verdicts(report), difference(report, after)

"""Generated mounts, exported, thrown to a random pose and read back."""

import random
from collections import defaultdict
from itertools import product

import cadquery as cq

import crbgeom
from crbgeom.catalog import Ring, hole_styles, recommended_fits, sizes
from crbgeom.designation.lookup import lookup
from crbgeom.measure.step_reader import read_solids

ROLES = ("housing", "shaft", "outer_flange", "inner_flange")
# Separate parts carry no screws, so these rules judge the best stock screw for the holes.
BY_THE_SCREWS = {"thread-engagement", "rotation"}
# And where the holes do not match, they imply no screws to run into things.
BY_MISPLACED_SCREWS = {*BY_THE_SCREWS, "interference", "screw-access", "removal"}
BY_MISPLACED_SCREWS |= {"retention", "screw-strength"}
# These judge how a part was sized, which a file does not say.
ONLY_GENERATED = {"web", "flange-float"}


def random_pose(rng):
    shift, axis = ([rng.uniform(-size, size) for _ in "xyz"] for size in (500, 1))
    return cq.Location(cq.Vector(*shift), cq.Vector(*axis), rng.uniform(0, 360))


def posed_file(path, pose):
    """Without its names, so that nothing but its shape can tell what a solid is."""
    solids = [cq.Shape.cast(solid.shape).moved(pose) for solid in read_solids(path)]
    posed = path.with_name(f"posed-{path.name}")
    cq.Compound.makeCompound(solids).exportStep(str(posed))
    return posed


def with_stated_materials_and_fits(designation, settings):
    """A STEP file carries neither."""
    fits = recommended_fits(lookup(designation), "inner", "normal")
    stated = {"housing": {"fit": fits.housing[0]}, "shaft": {"fit": fits.shaft[0]}}
    if lookup(designation).mounting == "clamped":
        stated |= {"outer_flange": {}, "inner_flange": {}}
    return settings | {
        role: {"material": "steel", **keys, **settings.get(role, {})}
        for role, keys in stated.items()
    }


def summary(report, without_figures=()):
    found = defaultdict(set)
    for each in report.findings:
        # A file does not show what the holes of a foot or a load face are screwed to.
        if each.rule in ONLY_GENERATED or each.message.startswith(("The foot", "The load face")):
            continue
        measured = None if each.rule in without_figures else each.measured
        found[each.rule].add((each.status, each.part, measured and round(measured + 1e-4, 2)))
    return dict(found)


def torque_decides(report):
    """The flanges whose gap is enough for the thinnest ring, but not for their dishing too.

    A file does not give the torque, so there such a flange cannot fail.
    """
    return {each.part for each in report.findings if "The rim would then land" in each.message}


def round_trip(designation, settings, how, folder, seed=0, detail="standard"):
    """The summaries before and after. `how` is "assembly", "together" or "apart"."""
    rng = random.Random(seed)
    settings = with_stated_materials_and_fits(designation, settings)
    mount = crbgeom.mount(designation, **settings)
    files = mount.export(folder, detail, force=True)
    pose = random_pose(rng)
    roles = ["assembly"] if how == "assembly" else [role for role in ROLES if role in files]
    own = {
        role: posed_file(files[role], random_pose(rng) if how == "apart" else pose)
        for role in roles
    }
    # Nothing but what a file cannot carry is passed on to the second check.
    stated = {
        role: {key: keys[key] for key in ("material", "fit") if key in keys}
        for role, keys in settings.items()
        if role in ROLES
    }
    stated |= {key: settings[key] for key in ("outer_ring", "inner_ring") if key in settings}
    if how == "apart":
        stated["arrangement"] = settings.get("arrangement", "opposed")
    # The screws' strength takes the flange's pressing face as sized, or else from the catalogue.
    unmeasured = {"screw-strength", *(() if how == "assembly" else BY_THE_SCREWS)}
    after = crbgeom.mount(designation, **stated).check(**own)
    before = mount.check()
    summaries = summary(before, unmeasured), summary(after, unmeasured)
    for each, part in product(summaries, torque_decides(before) | torque_decides(after)):
        each["flange-gap"] = {found for found in each["flange-gap"] if found[1] != part}
    if how != "assembly" and any(found[0] == "fail" for found in summaries[0]["bolt-pattern"]):
        for each, rule in product(summaries, BY_MISPLACED_SCREWS):
            each.pop(rule, None)
    return summaries


def random_design(rng, rings):
    """A size, and most often one or two of its dimensions set wrong."""
    ring = rng.choice(rings)
    styles = [style.designation for style in hole_styles(ring)] if ring.inner_holes else []
    designation = f"{ring.maker} {rng.choice(styles or [ring.designation])}"

    def near(value, spread):
        return round(max(0.1, value + rng.uniform(-spread, spread)), 1)

    faults = [
        ("housing", "shoulder", near(ring.Dh, 3)),
        ("shaft", "shoulder", near(ring.ds, 3)),
        ("housing", "seat", near(ring.D, 1.5)),
        ("shaft", "seat", near(ring.d, 1.5)),
        ("housing", "material", "aluminium"),
        *((part, "corner", near(ring.r or 1, 0.8)) for part in ("housing", "shaft")),
        *((part, "relief", near(0.3, 0.3)) for part in ("housing", "shaft")),
        *((part, "seat_depth", near(ring.B * 0.8, ring.B / 4)) for part in ("housing", "shaft")),
        *((part, "grease_port", False) for part in ("housing", "shaft")),
        *((part, "removal_holes", False) for part in ("housing", "shaft")),
    ]
    if ring.mounting == "clamped":
        faults.append(("housing", "wall", near(0.3 * (ring.D - ring.d), 3)))
        for flange in ("outer_flange", "inner_flange"):
            faults += [
                (flange, "thickness", near(ring.B / 2, ring.B / 4)),
                (flange, "gap", rng.choice([0, 0.05, 1])),
                (flange, "screws", rng.choice([3, 4, 6])),
                (flange, "screw", rng.choice(["M2", "M3", "M6"])),
            ]
    else:
        for part, holes in (("housing", ring.outer_holes), ("shaft", ring.inner_holes)):
            faults += [(part, "screws", holes.count - 2), (part, "pcd", near(holes.pcd, 2))]
    settings = {"arrangement": "same-side"} if rng.random() < 0.3 else {}
    for part, key, value in rng.sample(faults, rng.choice([0, 1, 1, 2, 2])):
        settings.setdefault(part, {})[key] = value
    return designation, settings


def mountable_rings():
    """Bolted ones are few among the sizes, so they are counted several times."""
    rings = [each for each in sizes() if isinstance(each, Ring) and not each.envelope_only]
    return rings + 5 * [ring for ring in rings if ring.mounting == "bolted"]

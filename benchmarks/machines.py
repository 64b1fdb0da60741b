"""Time the check of a whole arm against the kernel's own read of its file."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import cadquery as cq
import psutil
from timing import Bench, Row, duration

import crbgeom

# Every joint is of another size, so that none can use what was measured for another.
JOINTS = (
    *("RB8016", "RU85", "RB5013", "RB10020", "RU124 X", "RB7013"),
    *("RB9016", "RU66", "RB4510", "RB6013", "RU42", "RB4010"),
)
FEW, TIMES_THE_READ, MOST_GROWTH, MOST_MEGABYTES = 3, 6, 5, 2048
REACH, THICKNESS = 260, 14
ASKEW = cq.Location(cq.Vector(120, -80, 35), cq.Vector(3, -1, 2), 50)


def machines(bench: Bench) -> Iterator[Row]:
    few, many = (bench.folder / f"arm-{count}.step" for count in (FEW, len(JOINTS)))
    arm(JOINTS[:FEW]).export(str(few))
    arm(JOINTS).export(str(many))
    short, read, long = bench.best(
        partial(_check, few, FEW),
        partial(cq.importers.importStep, str(few)),
        partial(_check, many, len(JOINTS)),
    )
    solids = len(cq.importers.importStep(str(few)).solids().vals())
    yield Row(
        f"`check arm.step`, {FEW} joints and {solids} solids",
        duration(short),
        f"the kernel's own read: {duration(read)}",
        f"{short / read:.1f}x the read",
        f"{TIMES_THE_READ}x or less",
        short <= TIMES_THE_READ * read,
    )
    megabytes = psutil.Process().memory_info().rss / 2**20
    yield Row(
        f"The same with {len(JOINTS)} joints",
        duration(long),
        f"{FEW} joints",
        f"{long / short:.1f}x the time, in {megabytes:.0f} MB",
        f"{MOST_GROWTH}x or less, in {MOST_MEGABYTES} MB",
        long <= MOST_GROWTH * short and megabytes <= MOST_MEGABYTES,
    )


def arm(names: Sequence[str]) -> cq.Assembly:
    """Generated mounts, each on a link that is screwed to the shaft of the one before."""
    mounts = [crbgeom.mount(name) for name in names]
    whole, z = cq.Assembly(name="arm", loc=ASKEW), 0.0
    for index, mount in enumerate(mounts):
        sized, x = mount.dimensions, REACH * index
        z -= sized.housing.back
        whole.add(mount.assembly(), name=f"J{index + 1}", loc=cq.Location((x, 0, z)))
        z += sized.shaft.back
        if following := mounts[index + 1 : index + 2]:
            link = _link(mount, following[0])
            whole.add(link, name=f"link {index + 1}", loc=cq.Location((x, 0, z)))
            z += THICKNESS
    return whole


def _link(carrier: crbgeom.Mount, carried: crbgeom.Mount) -> cq.Workplane:
    shaft, housing = carrier.dimensions.shaft, carried.dimensions.housing
    width = max(shaft.head, housing.foot_diameter)
    link = cq.Workplane().center(REACH / 2, 0).slot2D(REACH + width, width).extrude(THICKNESS)
    link = link.faces(">Z").edges().chamfer(1)
    for x, circle, hole in (
        (0, shaft.load, shaft.load.size.medium),
        (REACH, housing.fixing, housing.fixing.size.tap_drill),
    ):
        places = (
            cq.Workplane().center(x, 0).polarArray(circle.pcd / 2, circle.phase, 360, circle.count)
        )
        link = link.cut(places.circle(hole / 2).extrude(THICKNESS))
    return link.cut(cq.Workplane().center(REACH, 0).circle(housing.shoulder / 2).extrude(THICKNESS))


def _check(path: Path, joints: int) -> None:
    report = crbgeom.check(path)
    if not (report.ok and len(report.joints) == joints):
        raise SystemExit(f"The benchmark's arm fails its check:\n{report}")

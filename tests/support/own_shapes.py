"""Parts as a designer would draw them. The figures are THK's, for RB5013 and RU124."""

import os

import cadquery as cq
import properties

import crbgeom

# RB5013: 50 x 80 x 13, ds 57.4, Dh 72, r 0.6, so a wall of 0.6 (80 - 50) / 2 = 9.
# RU124: 80 x 165 x 22, ds 114, Dh 134, ten M5 on PCD 148 and on PCD 97.
ASKEW = cq.Location(cq.Vector(310, -45, 77), cq.Vector(1, 2, -0.7), 123)


def disc(diameter, low, high, at=(0, 0)):
    return cq.Workplane(origin=(*at, low)).circle(diameter / 2).extrude(high - low)


def block(x, y, low, high, at=(0, 0)):
    return cq.Workplane(origin=(*at, low)).rect(x, y).extrude(high - low)


def turned(*points):
    """From (r, z) corners."""
    return cq.Workplane("XZ").polyline(points).close().revolve(360, (0, 0), (0, 1))


def circle_of(count, pcd, diameter, low, high, phase=0):
    places = cq.Workplane(origin=(0, 0, low)).polarArray(pcd / 2, phase, 360, count)
    return places.circle(diameter / 2).extrude(high - low)


def spun(part, degrees):
    return part.rotate((0, 0, 0), (0, 0, 1), degrees)


def housing(seat=80, shoulder=73, side=110):
    """Square, with the shoulder at z = 6 and the seat's mouth at z = 19."""
    return block(side, side, 0, 19).cut(disc(seat, 6, 19)).cut(disc(shoulder, 0, 6))


def flange(phase=0, hole=4.5):
    """Pressing with z = 0."""
    plate = turned((36.5, 0), (39.5, 0), (39.5, 0.5), (52, 0.5), (52, 8.5), (36.5, 8.5))
    return plate.cut(circle_of(8, 92, hole, 0, 9, phase))


def shaft(shoulder=57):
    """With the shoulder at z = 20 and the seat's end at z = 33."""
    return turned((10, 0), (shoulder / 2, 0), (shoulder / 2, 20), (25, 20), (25, 33), (10, 33))


def plate(bore=136, count=10, pcd=148, hole=4.2, phase=7):
    return (
        block(200, 190, 0, 10).cut(disc(bore, 0, 10)).cut(circle_of(count, pcd, hole, 0, 10, phase))
    )


def askew(part):
    return part.val().moved(ASKEW)


def check(designation="RB5013", seats=None, settings=None, **parts):
    report = crbgeom.mount(designation, **settings or {}).check(seats=seats, **parts)
    if properties.is_on and not seats:
        seed = os.environ["PYTEST_CURRENT_TEST"]
        properties.assert_all(designation, settings or {}, parts, report, seed)
    return report


def verdict(report, rule, part=None):
    """The worst status under a rule, and what it measured."""
    found = [f for f in report.findings if f.rule == rule and part in (None, f.part)]
    worst = min(found, key=lambda f: ["fail", "warn", "pass", "skipped"].index(f.status))
    return worst.status, worst.measured


def failed(report):
    return {finding.rule for finding in report.failures}


def warnings(report, rule):
    """The text of a rule's warnings."""
    return " ".join(f.message for f in report.findings if (f.rule, f.status) == (rule, "warn"))

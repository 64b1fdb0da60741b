"""How a part takes its screws: in tapped holes, in heat-set inserts, or in nuts."""

import math
from dataclasses import dataclass, replace

from crbgeom.catalog import ScrewSize
from crbgeom.catalog.screws import insert_holes, nut_for
from crbgeom.geometry import practice
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.materials import Material
from crbgeom.geometry.turned import Fitting, HolePattern, Purpose, Step
from crbgeom.rating.tightening import Threads

# The least plastic beside a hole: five lines from a 0.4 mm nozzle.
_PRINTED_LIGAMENT = 2.0
# In screw diameters: the thread of a short insert, and the length and the hole of the others.
_INSERT_THREAD = 1.5
_LONGEST_INSERT = 2.0
_NARROWEST_INSERT = 1.2
# Room under an insert for the plastic that it pushes ahead.
_MELT_ROOM = 1.0
# The plastic that a nut pulls against, in screw diameters, and its play across the flats.
_NUT_COVER = 2.0
_NUT_PLAY = 0.3


@dataclass(frozen=True)
class Tapping:
    """The kind of thread in one part. Its methods give the room that a screw of some size needs."""

    material: Material
    kind: Threads = "tapped"
    insert_hole: float | None = None  # the user's, in place of the usual one for each size

    def takes(self, size: ScrewSize) -> bool:
        """Whether such a thread can be had in this size."""
        return self.kind != "inserts" or self.width(size) >= _NARROWEST_INSERT * size.diameter

    def width(self, size: ScrewSize) -> float:
        """The diameter that the thread, insert or nut takes up. It is 0 if there is no insert."""
        if self.kind == "inserts":
            listed = insert_holes(size)
            return self.insert_hole or (listed.usual if listed else 0.0)
        if self.kind == "nuts":
            return (nut_for(size).across_flats + _NUT_PLAY) * 2 / math.sqrt(3)
        return size.diameter

    def ligament(self, size: ScrewSize) -> float:
        """The material to leave beside the hole, and beyond its end."""
        return max(practice.ligament(size), _PRINTED_LIGAMENT if self.material.is_plastic else 0)

    def edge_distance(self, size: ScrewSize) -> float:
        """The least distance from the hole's centre to a surface."""
        return practice.round_up(self.width(size) / 2 + self.ligament(size), 0.25)

    def engagement(self, size: ScrewSize) -> float:
        """How far the screw must enter the part."""
        if self.kind == "inserts":
            return _INSERT_THREAD * size.diameter
        if self.kind == "nuts":
            return _NUT_COVER * size.diameter + nut_for(size).height + size.pitch
        return practice.engagement(size, self.material)

    def least_engagement(self, size: ScrewSize) -> float:
        """The same, with nothing to spare in a tapped hole."""
        if self.kind == "tapped":
            return practice.least_engagement(size, self.material)
        return self.engagement(size)

    def depth(self, size: ScrewSize, entered: float) -> float:
        """The depth of hole for a screw that enters this far."""
        depth = practice.drill_depth(size, max(entered, self.engagement(size)))
        return max(depth, _insert_depth(size)) if self.kind == "inserts" else depth

    def depth_for_any_screw(self, size: ScrewSize) -> float:
        """The depth for the user's screws. They come in steps of length, so there is some spare."""
        return self.depth(size, self.engagement(size) + size.diameter / 2)

    def holes(
        self, circle: Circle, purpose: Purpose, z: float, far: float, depth: float
    ) -> HolePattern:
        """The holes for screws that enter at the face `z`. Nuts go in from the face `far`."""
        size, direction = circle.size, 1 if far > z else -1
        tapped = circle.blind(purpose, z, direction, depth)
        if self.kind == "tapped":
            return tapped
        plain = replace(tapped, thread=None, thread_depth=None)
        width = self.width(size)
        if self.kind == "inserts":
            pocket = Step(width, min(depth, _insert_depth(size)))
            beyond = (
                [Step(size.medium, depth)] if size.medium < width and pocket.depth < depth else []
            )
            ends = sorted((z, z + direction * min(depth, _INSERT_THREAD * size.diameter)))
            insert = Fitting("insert", size.name, width, *ends)
            return replace(plain, steps=(pocket, *beyond), fitting=insert)
        length = abs(far - z)
        cover = min(_NUT_COVER * size.diameter, length / 2)
        ends = sorted((z + direction * cover, z + direction * (cover + nut_for(size).height)))
        steps = Step(width, length - cover), Step(size.medium, length)
        nut = Fitting("nut", size.name, width, *ends)
        return replace(plain, z=far, direction=-direction, steps=steps, fitting=nut)


def _insert_depth(size: ScrewSize) -> float:
    return _LONGEST_INSERT * size.diameter + _MELT_ROOM

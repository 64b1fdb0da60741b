"""A ring's own holes, shoulder limits, oil holes and grease, as a mount and a model need them."""

from crbgeom.catalog import Ring, Side, screw_size
from crbgeom.catalog.order import family_of
from crbgeom.geometry.practice import either
from crbgeom.geometry.turned import HolePattern, Step


def mounting_holes(ring: Ring, side: Side) -> tuple[HolePattern, ...]:
    """The one pattern of a bolted ring, or none."""
    holes = ring.holes(side)
    if holes is None:
        return ()
    low, high = ring.faces(side)
    size = screw_size(holes.screw)
    steps = [Step(size.minor if holes.tapped else either(holes.hole, size.medium), high - low)]
    if holes.counterbore and holes.counterbore_depth:
        steps.insert(0, Step(holes.counterbore, holes.counterbore_depth))
    entry = high if holes.face > 0 else low
    thread = size.name if holes.tapped else None
    return (
        HolePattern("bearing", holes.count, holes.pcd, entry, -holes.face, tuple(steps), thread),
    )


def advised_shoulder(ring: Ring, side: Side) -> float:
    """The stricter of the maker's figures, which is the one to size to."""
    advised = ring.Dh_advised if side == "outer" else ring.ds_advised
    figures = [figure for figure in (ring.shoulder(side), advised) if figure is not None]
    return max(figures) if side == "outer" else min(figures)


def oil_phase(ring: Ring) -> float:
    """Degrees to the first oil hole: midway between bolts, and clear of a slit."""
    holes = ring.holes(ring.oil.ring) if ring.oil else None
    if holes:
        return 180 / holes.count
    return 180 / ring.oil.count if ring.oil and ring.split == "slit" else 0.0


def grease_advice(ring: Ring) -> str:
    """What the bearing is packed with, and how often to grease it."""
    kind = family_of(ring)
    grease = kind.maker.grease
    if grease.kind is None or kind.maker.name != ring.maker or ring.envelope_only:
        return f"Ask {ring.maker} which grease the bearing takes, and how often."
    if kind.greased_only_if_sealed and len(ring.seal_faces) < 2:
        return (
            f"The bearing comes with no grease: pack it before it runs, such as with {grease.kind}."
        )
    packed = f"The bearing comes packed with {grease.kind}."
    if grease.months is None:
        return f"{packed} Mix no other grease with it."
    shortest, longest = grease.months
    return f"{packed} Add the same kind every {shortest} to {longest} months, and no other."

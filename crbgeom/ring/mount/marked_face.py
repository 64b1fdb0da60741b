"""Which way up a bearing goes, where its maker grinds one face as the datum.

The datum is the face without the marking. In the model of a bearing alone, the marked face is
at +Z.

Sources: THK General Catalogue 513C (Chinese edition), section A18, the note under RAU's order
code; HIWIN's crossed roller bearing catalogue (Chinese edition), note 3 under the tables of CRBA,
CRBB and CRBC.
"""

from crbgeom.catalog import Ring, Side
from crbgeom.ring.design.sides import HOLDER
from crbgeom.ring.joint import Joint

# THK advises RAU's datum face against the turning part. HIWIN names the ring that has the datum.
_AGAINST_THE_TURNING_PART = ("RAU",)
_RING_WITH_THE_DATUM: dict[str, Side] = {"CRBA": "inner", "CRBB": "outer", "CRBC": "outer"}


def datum_side(joint: Joint) -> Side | None:
    """Return the ring whose shoulder takes the unmarked face, or None if either way will do."""
    ring = joint.ring
    if ring.series in _AGAINST_THE_TURNING_PART:
        return joint.rotating
    return _RING_WITH_THE_DATUM.get(ring.series) if ring.maker == "HIWIN" else None


def marked_face(joint: Joint) -> int | None:
    """Return +1 if the marked face must look up in a generated mount, -1 if down, or else None."""
    side = datum_side(joint)
    if side is None or joint.dimensions is None:
        return None
    return -joint.dimensions.holder(side).side


def as_mounted(joint: Joint) -> Ring:
    """Return the bearing with a single seal on the face where the mount will have it."""
    ring = joint.ring
    if marked_face(joint) != -1 or len(ring.seal_faces) != 1:
        return ring
    return ring.model_copy(update={"seal_faces": (-ring.seal_faces[0],)})


def which_way_up(joint: Joint) -> tuple[str, ...]:
    """Return the assembly step that says which way up the bearing goes, if it matters."""
    side = datum_side(joint)
    if side is None:
        return ()
    turning = ", which turns" if side == joint.rotating else ""
    return (
        "Which way up: the bearing's unmarked face is its datum face. "
        f"It goes against the shoulder of the {HOLDER[side]}{turning}.",
    )

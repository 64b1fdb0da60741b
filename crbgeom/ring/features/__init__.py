"""The extras on a generated part, one file for each. `FEATURES` lists them."""

from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.dimensions import Holder, MountDimensions
from crbgeom.ring.features import grease_port, lifting_eyes, pilot, removal_holes

# Each adds its feature to a housing or a shaft, in the room that those before it have left. A
# robot flange is not here: it sets the size of the shaft's head, so it is sized with the shaft.
FEATURES = (pilot.add_if_asked, grease_port.add, removal_holes.add, lifting_eyes.add, pilot.add)


def with_features(mount: MountDimensions, choices: Choices) -> MountDimensions:
    """The mount with every feature that fits into its parts as they are."""

    def fitted(holder: Holder) -> Holder:
        for add in FEATURES:
            holder = add(holder, choices.holder(holder.holds), mount)
        return holder

    outer, inner = (
        f and lifting_eyes.add_to_flange(f) for f in (mount.outer_flange, mount.inner_flange)
    )
    return MountDimensions(fitted(mount.housing), fitted(mount.shaft), outer, inner)

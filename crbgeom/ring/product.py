"""Ring bearings, as a kind of product."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from crbgeom.catalog import Ring
from crbgeom.errors import InputError
from crbgeom.files import StrPath
from crbgeom.geometry.detail import Detail
from crbgeom.geometry.model import Model
from crbgeom.geometry.sized_key import SizedKey
from crbgeom.joint_figures import JointMass
from crbgeom.kinds import Description
from crbgeom.ring.bearing.inertia import bare_mass
from crbgeom.ring.bearing.model import bearing_model

if TYPE_CHECKING:
    from crbgeom.ring.design.choices import Choices
    from crbgeom.ring.design.dimensions import MountDimensions
    from crbgeom.ring.mounting import RingMounting


@dataclass(frozen=True)
class RingProduct:
    """A ring as ordered. `Product` says what each method does.

    What only a mount needs is imported late, so that a bearing alone is built sooner.
    """

    ring: Ring

    def describe(self, catalogs: Sequence[StrPath]) -> Description:
        from crbgeom.ring.describe import describe_ring

        return describe_ring(self.ring, catalogs)

    def model(self, detail: Detail, position: float | None) -> Model:
        self._refuse(position)
        return bearing_model(self.ring, detail)

    def mass(self) -> JointMass:
        return bare_mass(self.ring)

    def design_model(self) -> type["Choices"]:
        from crbgeom.ring.design.choices import Choices

        return Choices

    def takes_key(self, key: str) -> bool:
        from crbgeom.ring.mount.sized_keys import applies_to

        return applies_to(self.ring, key)

    def sized_keys(self, dimensions: "MountDimensions") -> dict[str, SizedKey]:
        from crbgeom.ring.mount.sized_keys import sized_keys

        return sized_keys(dimensions)

    def mounting(self, settings: Mapping[str, Any]) -> "RingMounting":
        from crbgeom.ring.mounting import RingMounting

        self._refuse(settings.get("position"))
        return RingMounting.of(self.ring, settings)

    def _refuse(self, position: float | None) -> None:
        if position is not None:
            raise InputError(f"A position is for linear tables. Leave it out for {self.ring.name}.")

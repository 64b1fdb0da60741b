"""The mount that `select` tries on a ring: its mass, and whether it passes the check."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from crbgeom.catalog import Ring
from crbgeom.errors import InputError
from crbgeom.rating.load_rules import ring_load_findings
from crbgeom.ring.bearing.mass import bearing_mass
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.mount.mass import joint_mass
from crbgeom.ring.mount.model import made_parts, mounted_model
from crbgeom.ring.mounting import RingMounting
from crbgeom.ring.rules.rule_table import check_joint
from crbgeom.ring.sizing.mount import size_mount
from crbgeom.ring.stiffness.joint_tilt import joint_tilt, tilt_findings
from crbgeom.settings import validated


class Trial(NamedTuple):
    """The mass in kg and the tilt in rad of a mount that passes, or else why it does not."""

    mass: float | None = None
    tilt: float | None = None
    fault: str | None = None


class TrialMounts:
    """One set of design keys, to be tried on many rings."""

    def __init__(self, settings: Mapping[str, Any], through_bore: float | None) -> None:
        validated(Choices, settings)  # a misspelt key is an error, and not a fault of each ring
        self._settings, self._through_bore = settings, through_bore

    def least_mass(self, ring: Ring) -> float:
        """The joint's mass without its screws, which is far quicker to find than a trial."""
        try:
            mounting = RingMounting.of(ring, self._settings)
            parts = made_parts(size_mount(mounting.ring, mounting.choices))
        except InputError:
            return bearing_mass(ring)  # its trial gives the reason
        return bearing_mass(ring) + sum(part.mass for part in parts.values())

    def trial(self, ring: Ring) -> Trial:
        """Size and check the ring's mount."""
        try:
            return self._trial(ring)
        except InputError as error:
            return Trial(fault=str(error))

    def _trial(self, ring: Ring) -> Trial:
        mounting = RingMounting.of(ring, self._settings)
        ring, choices, loads = mounting.ring, mounting.choices, mounting.choices.loads
        joint, parts = generated_joint(ring, choices, {})
        for body in joint.outer + joint.inner:
            bore = round(2 * body.swept.bounds[0], 6)
            if self._through_bore and bore < self._through_bore:
                return Trial(fault=f"The {body.name.replace('_', ' ')} has a bore of Ø{bore:g}.")
        findings = list(check_joint(joint))
        if loads:
            findings += ring_load_findings(ring, loads, shock=choices.load == "shock")
        faults = [each.message for each in findings if each.status == "fail"]
        tilt = None
        if loads and loads.max_tilt and not faults:
            shares = joint_tilt(joint, loads)
            tilt = shares.total
            faults = [
                each.message for each in tilt_findings(shares, loads) if each.status != "pass"
            ]
        if faults:
            return Trial(fault=faults[0])
        return Trial(joint_mass(joint, mounted_model(joint, parts, "envelope")).total, tilt)

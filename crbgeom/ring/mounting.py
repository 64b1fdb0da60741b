"""A ring in its mount, generated or the user's own, and the check of it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from crbgeom.catalog import Ring
from crbgeom.findings import Report
from crbgeom.geometry.detail import Detail
from crbgeom.geometry.model import Model
from crbgeom.kinds import Checked, OwnParts
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.conflicts import refuse_conflicts
from crbgeom.ring.design.supplied_figures import completed
from crbgeom.ring.joint import Joint
from crbgeom.ring.mount.failure_causes import with_causes
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.mount.mass import joint_mass
from crbgeom.ring.mount.model import mounted_model
from crbgeom.ring.rules.rule_table import check_joint
from crbgeom.settings import validated


@dataclass(frozen=True)
class RingMounting:
    """A ring with the choices for its mount. `Mounting` says what each method does."""

    ring: Ring
    choices: Choices

    @classmethod
    def of(cls, ring: Ring, settings: Mapping[str, Any]) -> Self:
        """Validate the design keys for this ring."""
        choices = validated(Choices, settings)
        refuse_conflicts(ring, choices)
        return cls(completed(ring, choices), choices)

    def build(self, detail: Detail, templates: Mapping[str, Any]) -> Checked:
        joint, parts = generated_joint(self.ring, self.choices, templates)
        model = mounted_model(joint, parts, detail)
        report = self._judge(joint, model, joint.dimensions.notes if joint.dimensions else ())
        if not templates:
            report = with_causes(report, self.choices, self._check_with)
        measured = tuple(body for _, body in joint.named() if body.name in templates)
        return Checked(report, model, measured, joint.dimensions)

    def check_own(self, own: OwnParts) -> Checked:
        from crbgeom.ring.own.own_joint import own_joint

        (joint, parts, notes, selectors, partners, axis), ignored = own_joint(
            self.ring, self.choices, own
        )
        model = mounted_model(joint, parts, "standard")
        # In a machine, the mass on each side of one joint says nothing.
        report = replace(
            self._judge(joint, model, notes, weigh=not own.in_machine), ignored=ignored
        )
        place = axis.as_numbers() if axis else None
        return Checked(report, model, joint.outer + joint.inner, None, selectors, partners, place)

    def _check_with(self, choices: Choices) -> Report:
        """The rules' findings with other values, to find which one causes a failure."""
        refuse_conflicts(self.ring, choices)
        joint, _ = generated_joint(self.ring, choices, {})
        return Report(check_joint(joint))

    def _judge(
        self, joint: Joint, model: Model, notes: tuple[str, ...], *, weigh: bool = True
    ) -> Report:
        choices = self.choices
        findings, tilt = check_joint(joint), None
        if choices.loads:
            # Imported late, so that a check without loads starts sooner.
            from crbgeom.rating.load_rules import ring_load_findings
            from crbgeom.ring.stiffness.joint_tilt import joint_tilt, tilt_findings

            shock = choices.load == "shock"
            findings += tuple(ring_load_findings(self.ring, choices.loads, shock=shock))
            tilt = joint_tilt(joint, choices.loads)
            findings += tuple(tilt_findings(tilt, choices.loads))
        if missing := joint.missing():
            notes += (f"Not given, so not judged: {', '.join(missing)}.",)
        mass = joint_mass(joint, model) if weigh else None
        return Report(findings, notes, mass=mass, tilt=tilt)

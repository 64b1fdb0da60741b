"""Linear tables, as a kind of product."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from crbgeom.catalog import Table
from crbgeom.errors import InputError
from crbgeom.files import StrPath
from crbgeom.findings import Finding, Report
from crbgeom.geometry.detail import Detail
from crbgeom.geometry.materials import STRUCTURAL, Material
from crbgeom.geometry.model import Model
from crbgeom.geometry.sized_key import SizedKey
from crbgeom.kinds import Checked, Description, OwnParts
from crbgeom.rating.load_rules import table_load_findings
from crbgeom.settings import validated
from crbgeom.table.describe import describe_table
from crbgeom.table.design.plate import Plate, TableChoices, keys_of_the_other_base, size_plate
from crbgeom.table.models import mounted_model, screw_notes, table_model
from crbgeom.table.rules.rule_table import check_stand, unplaced
from crbgeom.table.rules.stand import Stand
from crbgeom.table.support import PlateSupport, Support
from crbgeom.templates import base_plate
from crbgeom.templates import table as table_template


@dataclass(frozen=True)
class TableDimensions:
    """The sizes of a table's mount. Its one part, the base plate, has the role of a housing."""

    housing: Plate


@dataclass(frozen=True)
class TableProduct:
    """A linear table as ordered. `Product` says what each method does."""

    table: Table

    def describe(self, catalogs: Sequence[StrPath] = ()) -> Description:
        return describe_table(self.table)

    def model(self, detail: Detail, position: float | None) -> Model:
        choices = self.mounting({"position": position}).choices
        return table_model(self.table, detail, choices.position or 0.0)

    def mass(self) -> None:
        return None

    def design_model(self) -> type[TableChoices]:
        return TableChoices

    def takes_key(self, key: str) -> bool:
        return key.removeprefix("housing.") not in keys_of_the_other_base(self.table)

    def sized_keys(self, dimensions: TableDimensions) -> dict[str, SizedKey]:
        plate = dimensions.housing
        side, bottom = plate.width / 2, -plate.thickness
        return {
            "housing.length": SizedKey(plate.length),
            "housing.width": SizedKey(plate.width, ((-side, bottom), (side, bottom))),
            "housing.thickness": SizedKey(plate.thickness, ((side, bottom), (side, 0))),
            "housing.material": SizedKey(plate.material.name),
            "housing.foot_screw": SizedKey(plate.foot_screw.name),
        }

    def mounting(self, settings: Mapping[str, Any]) -> "TableMounting":
        choices, end = validated(TableChoices, settings), self.table.stroke / 2
        if abs(choices.position or 0) > end:
            raise InputError(
                f"Position {choices.position:g} is past the {self.table.stroke:g} mm stroke of "
                f"{self.table.name}. Give {-end:g} to {end:g}: 0 is the middle."
            )
        size_plate(self.table, choices.housing)  # so that a key of the wrong series is refused here
        return TableMounting(self.table, choices)


@dataclass(frozen=True)
class TableMounting:
    """A table with the choices for its plate. `Mounting` says what each method does."""

    table: Table
    choices: TableChoices

    def build(self, detail: Detail, templates: Mapping[str, Any]) -> Checked:
        _housing_only(templates)
        plate = size_plate(self.table, self.choices.housing)
        part = base_plate.build(plate)
        support: Support = PlateSupport(base_plate.shape(plate))
        notes = []
        if templates:
            from crbgeom.table.own.placing import from_template

            part, support = from_template(templates["housing"], part, plate)
        elif not plate.foot_centres:
            notes.append("The plate has no room beside the table for holes to fix it down.")
        stand = self._stand(support, part.material)
        report = self._report(check_stand(stand), [*notes, *screw_notes(stand)])
        model = mounted_model(self._alone(detail), (part,), stand)
        return Checked(report, model, dimensions=TableDimensions(plate))

    def check_own(self, own: OwnParts) -> Checked:
        _housing_only(own.sources)
        from crbgeom.table.own.placing import place_own

        stated = self.choices.housing.material
        stand_on = partial(self._stand, material=STRUCTURAL[stated or "steel"])
        source, seat = own.sources["housing"], own.seats.get("housing")
        placed, notes = place_own(self.table, source, seat, stand_on)
        if placed is None:
            return Checked(self._report(unplaced(self.table), notes), self._alone("standard"))
        notes += screw_notes(placed.stand)
        if placed.stand.tapped and not stated:
            notes.append("The housing is taken as steel. If it is not, set housing.material.")
        model = mounted_model(self._alone("standard"), placed.parts, placed.stand)
        return Checked(self._report(placed.findings, notes), model)

    def _stand(self, support: Support, material: Material) -> Stand:
        length = self.choices.housing.screw_length
        return Stand(self.table, *table_template.profiles(self.table), support, material, length)

    def _alone(self, detail: Detail) -> Model:
        return table_model(self.table, detail, self.choices.position or 0.0)

    def _report(self, findings: list[Finding], notes: list[str]) -> Report:
        if loads := self.choices.loads:
            shock = self.choices.load == "shock"
            findings = [*findings, *table_load_findings(self.table, loads, shock=shock)]
        return Report(tuple(findings), tuple(notes))


def _housing_only(roles: Iterable[str]) -> None:
    for role in roles:
        if role != "housing":
            raise InputError(
                f"A linear table's mount has no {role.replace('_', ' ')}. Its one part is the "
                "plate or bracket under the table: give that as the housing."
            )

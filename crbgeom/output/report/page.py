"""The HTML report, and its short form for a notebook."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from crbgeom.findings import Report
from crbgeom.geometry.body import Body
from crbgeom.geometry.model import Model, ScrewSet
from crbgeom.geometry.part import Fit
from crbgeom.output.labels import deviations, limits, title
from crbgeom.output.parts_list import HEADINGS, items, role_title
from crbgeom.output.report.finding_rows import finding_rows, verdict_of
from crbgeom.output.report.plots import tightening_diagram, tilt_plots
from crbgeom.output.report.rendering import render
from crbgeom.output.report.section_svg import section
from crbgeom.output.report.viewer import embedded_viewer
from crbgeom.output.slices import slices
from crbgeom.version import VERSION
from crbgeom.wording import number


class _Tightening(NamedTuple):
    part: str
    caption: str
    diagram: Markup


def page(model: Model, report: Report, bodies: Sequence[Body]) -> str:
    """The whole report. `bodies` are the measured sections of the parts that are not turned."""
    cut = slices(model, bodies)
    return render(
        "report.html",
        model=model,
        report=report,
        verdict=verdict_of(report),
        rows=finding_rows(model, report),
        section=section(model, cut, report.faults),
        viewer=embedded_viewer(model, report, cut),
        plots=tilt_plots(report.tilt),
        fits=_fit_rows(model, report),
        item_headings=HEADINGS,
        items=[item.cells for item in items(model, bodies)],
        sequences=[_tightening(model, screws) for screws in model.screws if screws.poses],
        version=VERSION,
    )


def notebook_view(model: Model, report: Report, bodies: Sequence[Body]) -> str:
    """The verdict, the section and the faults. It needs no CAD kernel."""
    return render(
        "notebook.html",
        model=model,
        verdict=verdict_of(report),
        rows=finding_rows(model, report),
        section=section(model, slices(model, bodies), report.faults),
    )


def _fit_rows(model: Model, report: Report) -> list[tuple[str, ...]]:
    """A row for each toleranced diameter. The first of a part's rows has its `fit` finding."""
    rows: list[tuple[str, ...]] = []
    for part in model.parts:
        findings = (
            each for each in report.findings if (each.rule, each.part) == ("fit", part.name)
        )
        said = " ".join(finding.message for finding in findings)
        fits = part.tolerances_of(Fit)
        if said and not fits:
            rows.append((title(part.name), "", "", "", said))
        for fit in fits:
            size = f"Ø{number(fit.diameter)} {fit.fit_class}"
            against_ring = said if fit is fits[0] else ""
            rows.append((title(part.name), size, deviations(fit), limits(fit), against_ring))
    return rows


def _tightening(model: Model, screws: ScrewSet) -> _Tightening:
    torque = "No torque is known for these"
    if screws.torque is not None:
        torque = f"Tighten to {number(screws.torque)} N·m"
    caption = f"{len(screws.poses)} screws, {screws.size} × {number(screws.length)}. {torque}."
    centres = [(pose.x, pose.y) for pose in screws.poses]
    diagram = tightening_diagram(centres, model.is_linear)
    return _Tightening(role_title(model, screws.holds), caption, diagram)

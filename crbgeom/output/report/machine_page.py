"""The HTML report on a whole machine: a 3D view of it, and each joint's section and findings."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from crbgeom.assembly.solids import Original, Solid
from crbgeom.findings import Finding, JointReport, Report
from crbgeom.kinds import Checked
from crbgeom.measure.space import spoken
from crbgeom.output.report.finding_rows import FindingRow, Verdict, finding_rows, verdict_of
from crbgeom.output.report.rendering import render
from crbgeom.output.report.section_svg import section
from crbgeom.output.report.viewer import FAILED, FIXED_SHADES, Scene, Switch, packed, three_js
from crbgeom.output.slices import slices
from crbgeom.version import VERSION

_BEARING = (0.88, 0.68, 0.22)


class _Joint(NamedTuple):
    report: JointReport
    verdict: Verdict
    rows: list[FindingRow]
    sections: dict[str, Markup]  # by bearing


def machine_page(
    title: str, report: Report, checks: Sequence[Mapping[str, Checked]], solids: Sequence[Solid]
) -> str:
    """`checks` has, for each of the report's joints, the check of each of its bearings."""
    joints = []
    for joint, by_bearing in zip(report.joints, checks, strict=True):
        own = replace(report, findings=joint.findings)
        sections = {
            name: section(
                each.model,
                slices(each.model, each.bodies),
                _marked(own, name, len(by_bearing)),
                has_parts_list=False,
            )
            for name, each in by_bearing.items()
        }
        rows = finding_rows(next(iter(by_bearing.values())).model, own)
        joints.append(_Joint(joint, verdict_of(own), rows, sections))
    return render(
        "machine.html",
        title=title,
        report=report,
        verdict=verdict_of(report),
        joints=joints,
        on_file=[finding for finding in report.findings if finding.joint is None],
        three_js=three_js(),
        scene=_scene(report, checks, solids),
        spoken=lambda vector: spoken(np.array(vector)),
        version=VERSION,
    )


def _marked(report: Report, bearing: str, count: int) -> list[Finding]:
    """The joint's faults, with a place in the section only for those of this bearing."""
    return [
        each
        if count == 1 or each.message.startswith(f"At {bearing}: ")
        else replace(each, where=None)
        for each in report.faults
    ]


def _scene(
    report: Report, checks: Sequence[Mapping[str, Checked]], solids: Sequence[Solid]
) -> Scene:
    """Copies of a part share one mesh and one check box, unless only some of them fail."""
    failing = {
        name
        for joint, by_bearing in zip(report.joints, checks, strict=True)
        for finding in joint.findings
        if finding.status == "fail"
        for body in filter(None, (finding.part, *finding.bodies))
        for checked in by_bearing.values()
        for name in checked.selectors.get(body, ())
    }
    judged = [
        {n for names in c.selectors.values() for n in names}
        for each in checks
        for c in each.values()
    ]
    alike: dict[tuple[Original, bool], list[Solid]] = defaultdict(list)
    for solid in solids:
        alike[solid.original, solid.name in failing].append(solid)
    middle = np.eye(4)
    middle[:3, 3] = -np.mean([joint.centre for joint in report.joints if joint.centre], axis=0)
    switches, meshes = [], []
    for item, ((original, fails), copies) in enumerate(alike.items(), 1):
        is_bearing = any(copies[0].name not in names for names in judged)
        colour = (
            FAILED if fails else _BEARING if is_bearing else FIXED_SHADES[item % len(FIXED_SHADES)]
        )
        name = copies[0].name + (f" and {len(copies) - 1} like it" if copies[1:] else "")
        switches.append(Switch(item, name, colour, "fail" if fails else None))
        vertices, corners = np.unique(original.survey.points, axis=0, return_inverse=True)
        poses = [middle @ solid.matrix for solid in copies]
        meshes.append(packed(item, colour, vertices, corners, poses))
    return Scene({"linear": False, "whole": True, "meshes": meshes}, switches, [], is_by_side=False)

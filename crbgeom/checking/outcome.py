"""The result for one target of a check, and for several together."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from crbgeom.catalog import Ring
from crbgeom.catalog.record_names import order_code
from crbgeom.errors import InputError
from crbgeom.files import StrPath, output_folder, write_whole
from crbgeom.findings import JointReport, Report
from crbgeom.jobs import Built, Job, write
from crbgeom.kinds import OwnParts
from crbgeom.output.junit import junit_bytes, junit_error


@dataclass(frozen=True)
class Outcome:
    """One target's report, and the way to write its HTML page into a folder."""

    title: str
    report: Report
    write_page: Callable[[StrPath, str], Built]  # takes the folder, and the start of its name
    stem: str
    is_machine: bool = False


def one_joint(
    job: Job, own: OwnParts | None, file: str | None = None, notes: Sequence[str] = ()
) -> Outcome:
    """The check of one product, in its generated mount or in the user's parts."""
    checked = job.checked(own)
    report, rivals = checked.report, job.record.rivals if isinstance(job.record, Ring) else ()
    candidates = tuple(map(order_code, (job.record, *rivals)))
    centre, axis = checked.place or (None, None)
    joint = JointReport(
        job.order_code, job.order_code, candidates, centre, axis, report.ok, report.findings, file
    )
    report = replace(report, joints=(joint,), notes=(*notes, *report.notes))
    options = replace(job.options, report=True)

    def write_page(folder: StrPath, stem: str) -> Built:
        shown = replace(checked, report=report, model=replace(checked.model, stem=stem))
        return write(shown, folder, options, models=False)

    return Outcome(job.order_code, report, write_page, job.stem)


@contextmanager
def recording_errors(junit: StrPath | None) -> Iterator[None]:
    """Put an input error in the JUnit file, so that CI does not show an earlier run's result."""
    if junit is not None and output_folder(junit).suffix.lower() != ".xml":
        raise InputError(
            f"The JUnit file's name must end in .xml, and {str(junit)!r} does not. "
            "Give one such as results.xml."
        )
    try:
        yield
    except InputError as error:
        if junit is not None:
            with suppress(InputError):
                write_whole(junit, junit_error(str(error)))
        raise


def _stems(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """Design files of one name in two folders must not share a page."""
    uses = Counter[str]()
    for stem in (each.stem for each in outcomes):
        uses[stem.casefold()] += 1
        yield stem if (count := uses[stem.casefold()]) == 1 else f"{stem}-{count}"


def written(outcomes: Sequence[Outcome], folder: StrPath | None, junit: StrPath | None) -> Built:
    """One report for all, with the files: an HTML page each in the folder, and one JUnit file."""
    files, removed, warnings = {}, list[Path](), list[str]()
    pages = (
        []
        if folder is None
        else [
            each.write_page(folder, stem)
            for each, stem in zip(outcomes, _stems(outcomes), strict=True)
        ]
    )
    for place, built in enumerate(pages, 1):
        files["report" if place == 1 else f"report_{place}"] = built.files["report"]
        removed += built.removed
        warnings += built.warnings
    if junit is not None:
        write_whole(junit, junit_bytes([each.report for each in outcomes]))
        files["junit"] = output_folder(junit)
    return Built(_together(outcomes), files, removed, warnings)


def _together(outcomes: Sequence[Outcome]) -> Report:
    """One report that covers them all. Each finding and note says where it is from."""
    first, *rest = reports = [each.report for each in outcomes]
    if not rest:
        return first
    findings = [
        replace(finding, joint=finding.joint or report.joints[0].file or outcome.title)
        for outcome, report in zip(outcomes, reports, strict=True)
        for finding in report.findings
    ]
    notes = (f"{r.joints[0].file}: {note}" for r in reports for note in r.notes)
    ignored = tuple(name for report in reports for name in report.ignored)
    joints = tuple(joint for report in reports for joint in report.joints)
    return Report(tuple(findings), tuple(notes), first.strict, ignored, joints=joints)

"""`crbgeom.check`: a whole machine, loose parts or design files, as `crbgeom check` takes them."""

from typing import Any, Unpack

from crbgeom.api.bearing import Bearing, Catalogs, target_of
from crbgeom.api.design_keys import DesignKeys
from crbgeom.checking.outcome import recording_errors, written
from crbgeom.checking.targets import Request, check_targets
from crbgeom.errors import InputError
from crbgeom.files import StrPath
from crbgeom.findings import Report
from crbgeom.jobs import BuildOptions, as_tuple
from crbgeom.rating.results import Result
from crbgeom.text import stated_encoding


def check(
    *targets: Any,
    strict: bool = False,
    report: StrPath | None = None,
    junit: StrPath | None = None,
    catalog: Catalogs = (),
    encoding: str | None = None,
    **settings: Unpack[DesignKeys],
) -> Report:
    """Find every crossed roller bearing in an assembly, and judge each joint.

    A target is a STEP, STL or 3MF file, a CadQuery, build123d or OCP object, a design file or a
    designation. Other keywords are design keys, and apply to every joint. `report` is a folder for
    the HTML report, and `junit` a file for JUnit XML. The result's `joints` has one entry a joint.
    """
    if isinstance(report, bool):
        raise InputError('report is the folder for the HTML report, as in report="out".')
    options = BuildOptions(settings=settings, catalogs=as_tuple(catalog), strict=strict)
    each_one = [each for target in targets for each in as_tuple(target)]
    given = [target_of(each) if isinstance(each, Bearing | Result) else each for each in each_one]
    with stated_encoding(encoding), recording_errors(junit):
        outcomes = check_targets(given, Request(options))
    return written(outcomes, report, junit).report

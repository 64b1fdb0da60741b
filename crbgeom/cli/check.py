"""`crbgeom check`: judge a machine, the user's own parts or a generated mount."""

import argparse

from crbgeom.checking.outcome import recording_errors, written
from crbgeom.checking.targets import Request, check_targets
from crbgeom.cli.options import (
    Commands,
    Parser,
    add_common,
    add_design,
    by_part,
    design_options,
)
from crbgeom.cli.printing import print_built, print_json, print_report
from crbgeom.errors import InputError
from crbgeom.kinds import OWN_ROLES, OwnParts

_TARGET_HELP = (
    "a STEP assembly, whose bearings are found; the part files of one joint; .toml design files; "
    "or a designation such as RB5013UU, alone or before the files"
)
_BODY_KEYS = {
    "ignore": "leave out a body or sub-assembly: its name, a wildcard such as motor*, or the "
    "number that a finding gives it; may be repeated",
    "with_inner": "this body or sub-assembly goes with the inner ring",
    "with_outer": "this body or sub-assembly goes with the outer ring",
}


def add_parser(commands: Commands) -> Parser:
    """Add the `check` command and its options."""
    summary = "check a machine, your own parts or a generated mount against the maker's rules"
    parser = commands.add_parser("check", help=summary, description=summary)
    parser.add_argument("target", nargs="*", metavar="TARGET", help=_TARGET_HELP)
    add_design(parser)
    add_common(parser)
    parser.add_argument("--junit", metavar="FILE", help="write the result as JUnit XML, for CI")
    own = parser.add_argument_group(
        "your own parts, as STEP files or meshes (STL, 3MF) in any position"
    )
    for role, meaning in OWN_ROLES.items():
        own.add_argument(f"--{role.replace('_', '-')}", metavar="FILE", help=meaning)
    own.add_argument(
        "--seat",
        action="append",
        default=[],
        metavar="PART=N",
        help="which seat is meant, when a part has several and the check lists them",
    )
    for key, meaning in _BODY_KEYS.items():
        own.add_argument(
            f"--{key.replace('_', '-')}", action="append", default=[], metavar="NAME", help=meaning
        )
    return parser


def run(args: argparse.Namespace) -> int:
    """Run the command, and return its exit status."""
    bodies = {key: getattr(args, key) for key in _BODY_KEYS}
    with recording_errors(args.junit):
        outcomes = check_targets(
            args.target, Request(design_options(args), _own_parts(args), bodies)
        )
    for index, each in enumerate(() if args.json else outcomes):
        file = each.report.joints[0].file
        title = f"{file}: {each.title}" if outcomes[1:] and not each.is_machine else each.title
        print_report(
            "\n" * bool(index) + title, each.report, args.verbose, by_joint=each.is_machine
        )
    built = written(outcomes, args.out if args.report else None, args.junit)
    if args.json:
        print_json(built.to_dict())
    else:
        print_built(built)
        if outcomes[1:]:
            failed = sum(not each.report.ok for each in outcomes)
            print(f"\n{len(outcomes) - failed} of {len(outcomes)} checks passed.")
    return 0 if built.report.ok else 1


def _own_parts(args: argparse.Namespace) -> OwnParts | None:
    sources = {role: path for role in OWN_ROLES if (path := getattr(args, role)) is not None}
    seats = by_part(args.seat, "--seat", "housing=2")
    for role, choice in seats.items():
        if role not in sources or not choice.isdecimal():
            raise InputError(
                f"--seat {role}={choice} must name a part that is given, and a number: "
                "--housing plate.step --seat housing=2."
            )
    return OwnParts(sources, {role: int(n) for role, n in seats.items()}) if sources else None

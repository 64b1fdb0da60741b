"""The flags that several commands share."""

import argparse
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeAlias

from crbgeom.catalog.makers import MAKERS
from crbgeom.errors import InputError
from crbgeom.jobs import DETAILS, FORMATS, BuildOptions
from crbgeom.settings import parse_assignments
from crbgeom.text import parse_number

Parser = argparse.ArgumentParser
Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

TARGET_HELP = 'a designation, such as RB5013UU or "HIWIN CRBA 05013 WW", or a .toml design file'


def add_catalogs(parser: Parser) -> None:
    """The options that say which of the user's own rows to read, and how."""
    parser.add_argument(
        "--catalog",
        action="append",
        default=[],
        metavar="FILE",
        help="add your own rows, from CSV, xlsx or Markdown",
    )
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help="the code page of input files that are not Unicode, such as cp949 (default: guessed)",
    )


def add_common(parser: Parser) -> None:
    """The options of every command that prints a result."""
    add_catalogs(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON value and nothing else")


def add_filters(parser: Parser) -> None:
    """The options that narrow the catalogue."""
    parser.add_argument("--maker", metavar="M", help=f"only this maker: {', '.join(MAKERS)}")
    parser.add_argument("--series", metavar="S", help="only this series, such as RB or VRU")


def add_design(parser: Parser) -> None:
    """The options that `build` and `check` share."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="set a design key, in mm: housing.shoulder=72, shaft.bore=20, outer_flange.screw=M5, "
        "rotating=outer, arrangement=same-side. An unknown key names the known ones",
    )
    parser.add_argument(
        "--template",
        action="append",
        default=[],
        metavar="PART=FILE.py",
        help="make a part with your own CadQuery function build(dimensions, part)",
    )
    parser.add_argument("--strict", action="store_true", help="treat warnings as failures")
    parser.add_argument("-v", "--verbose", action="store_true", help="print every finding and note")
    parser.add_argument("--report", action="store_true", help="write the check as an HTML report")
    parser.add_argument(
        "-o", "--out", default="out", metavar="DIR", help="where to write (default: out)"
    )


def add_build(parser: Parser) -> None:
    """Every option of `build`."""
    parser.add_argument(
        "--mount",
        action="store_true",
        help="add the housing, shaft, flanges and screws, or a table's base plate "
        "(a design file, --set and --template imply it)",
    )
    parser.add_argument(
        "--detail",
        choices=DETAILS,
        default="standard",
        help="one solid; separate rings (the default); or with rollers and spacers too",
    )
    parser.add_argument(
        "--position", type=number, metavar="MM", help="a linear table's travel from mid-stroke"
    )
    parser.add_argument(
        "--format",
        action="append",
        default=[],
        choices=FORMATS,
        type=str.lower,
        help="write this format beside STEP; may be repeated",
    )
    parser.add_argument("--drawings", action="store_true", help="add DXF, PDF and a parts list")
    parser.add_argument(
        "--force", action="store_true", help="export even if the check fails (still exits 1)"
    )
    add_design(parser)
    add_common(parser)


def design_options(args: argparse.Namespace) -> BuildOptions:
    """The options as `add_design` and `add_common` parse them."""
    return BuildOptions(
        settings=parse_assignments(args.set),
        templates=by_part(args.template, "--template", "housing=my_housing.py"),
        catalogs=tuple(args.catalog),
        report=args.report,
        strict=args.strict,
    )


def build_options(args: argparse.Namespace) -> BuildOptions:
    """The options as `add_build` parses them."""
    return replace(
        design_options(args),
        mount=args.mount,
        detail=args.detail,
        position=args.position,
        formats=tuple(args.format),
        drawings=args.drawings,
        force=args.force,
    )


def by_part(pairs: Iterable[str], flag: str, example: str) -> dict[str, str]:
    """The values of a repeated PART=VALUE flag, by part."""
    values = {}
    for pair in pairs:
        part, _, value = pair.partition("=")
        if not (part and value):
            raise InputError(f"{flag} {pair} is not PART=VALUE. Write {flag} {example}.")
        values[part.strip().replace("-", "_")] = value
    return values


def number(text: str) -> float:
    """An argparse type: finite, with a decimal point or comma."""
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error).rstrip(".")) from None
